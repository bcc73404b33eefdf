// Loads HiGHS on first use, keeps one instance for all calls, and replaces it after a failure.
import loadHighs, { type Highs } from "highs";
import { FlexIndexError } from "../../../model/errors.ts";
import { loaderOptions, type SolverSettings } from "./wasm.ts";

interface Instance {
  highs: Promise<Highs>;
  /** Set once the instance can no longer be trusted. */
  broken: boolean;
  /** Set once it was refused memory. */
  starved: boolean;
  /** Set once it has taken much memory, which it never gives back. */
  grown: boolean;
  /** The calls that have asked for it, and have not ended. */
  users: number;
}

/** A dropped instance counts until it is collected, so up to this size one takes less than it and its successor. */
const WORTH_KEEPING_BYTES = 32 * 2 ** 20;

let settings: SolverSettings | undefined;
let current: Instance | undefined;

/**
 * Tells the library where to find HiGHS, for the calls that follow. Node needs no such step. A Worker does,
 * and so does a browser bundle whose bundler leaves `highs.wasm` behind.
 *
 * @example
 * import { configureSolver, solve } from "flexindex";
 * import wasm from "flexindex/highs.wasm"; // A module under Wrangler; a URL under esbuild's file loader.
 *
 * configureSolver({ wasm });
 * const { index } = await solve(model);
 */
export function configureSolver(solver: SolverSettings): void {
  settings = { ...solver };
  current = undefined;
}

/**
 * Runs `use`, which may ask for HiGHS, and turns a failure inside WebAssembly into a `solver` error.
 *
 * @internal Keeps HiGHS' types, which need the DOM's, out of the package's.
 */
export async function withHighs<T>(use: (highs: () => Promise<Highs>) => Promise<T>): Promise<T> {
  let instance: Instance | undefined;
  let result: T;
  try {
    result = await use(() => {
      if (!instance) {
        instance = currentInstance();
        instance.users++;
      }
      return instance.highs;
    });
  } catch (error) {
    if (!instance || !(await isSolverFailure(error, instance))) throw error;
    instance.broken = true;
    throw failure(instance, error);
  } finally {
    if (instance) instance.users--;
  }
  // A concurrent call may have broken the instance, and what a damaged heap computes is no proof.
  if (instance?.broken) throw failure(instance);
  return result;
}

/**
 * Drops an instance that has leftovers, so that the next call gets a fresh one, and says whether one is ready.
 * A call that its host ends by force runs no `finally`: its models stay in HiGHS, and the heap may be half written.
 * A large call leaves memory that the next may need for JavaScript. Calls that are under way keep their instance.
 *
 * @internal
 */
export function retireUsedSolver(): boolean {
  if (current?.users || current?.broken || current?.grown) current = undefined;
  return current !== undefined;
}

function currentInstance(): Instance {
  if (current && !current.broken) return current;
  const instance: Instance = {
    broken: false,
    starved: false,
    grown: false,
    users: 0,
    highs: loaderOptions(settings, {
      onAbort: () => {
        instance.broken = true;
      },
      onMemoryGrown: (bytes) => {
        instance.grown = bytes > WORTH_KEEPING_BYTES;
      },
      onMemoryRefused: () => {
        instance.starved = true;
      },
    })
      .then(loadHighs)
      .catch((cause: unknown) => {
        instance.broken = true;
        const remedy = "Outside Node, say where `highs.wasm` is with `configureSolver({ wasm })`.";
        throw new FlexIndexError("solver", `HiGHS could not be loaded. ${remedy}`, { cause });
      }),
  };
  current = instance;
  return instance;
}

/** False for our own errors, a cancellation, and whatever the caller's `onProgress` threw. */
async function isSolverFailure(error: unknown, instance: Instance): Promise<boolean> {
  if (error instanceof FlexIndexError) return false;
  if (instance.broken || error instanceof WebAssembly.RuntimeError) return true;
  if (instance.starved && error instanceof RangeError) return true;
  return error instanceof (await instance.highs).errors.HighsError;
}

function failure(instance: Instance, cause?: unknown): FlexIndexError {
  const message = instance.starved
    ? "HiGHS ran out of memory on this model. Use a smaller model, or the command line, which has no memory cap."
    : "HiGHS failed on this model. Check it for coefficients of very different sizes, and try again.";
  return new FlexIndexError("solver", message, { cause });
}
