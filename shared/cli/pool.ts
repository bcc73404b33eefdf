// `scenarios` on all cores. A scenario's result depends on nothing but its part, so not on which thread solves it.
import { availableParallelism } from "node:os";
import { InvalidArgumentError, Option } from "commander";
import type { Part, PartResult } from "../analyses/scenarios/one-scenario.ts";
import { ScenarioStudy } from "../analyses/scenarios/scenario-study.ts";
import type { ScenariosResult } from "../analyses/scenarios/scenarios-schema.ts";
import type { Control } from "../engine/core/control.ts";
import { withHighs } from "../engine/numerics/lp/runtime.ts";
import { FlexIndexError } from "../model/errors.ts";
import type { Model } from "../model/schema.ts";
import { number } from "./values.ts";

/** Starting threads takes about this long, so a study that ends sooner does without them. */
const ALONE_MS = 300;

interface Request {
  model: Model;
  options: object;
}

/** An error loses its class and its fields on the way between threads, so it travels as data. */
type Answer = PartResult | Pick<FlexIndexError, "code" | "issues">;

const solve = (study: ScenarioStudy, part: Part, control?: Control): Promise<PartResult> =>
  withHighs(async (highs) => study.solve(part, await highs(), control));

/** `AbortSignal.any`, which Node has only from 20.3. */
function eitherOf(...signals: AbortSignal[]): AbortSignal {
  const controller = new AbortController();
  for (const signal of signals) {
    if (signal.aborted) controller.abort(signal.reason);
    signal.addEventListener("abort", () => controller.abort(signal.reason));
  }
  return controller.signal;
}

export function coresFlag(): Option {
  return new Option(
    "--cores <number>",
    "The most cores to use. Default: all. The result does not depend on it.",
  )
    .conflicts("api")
    .argParser((text) => {
      const cores = number(text);
      if (Number.isInteger(cores) && cores >= 1) return cores;
      throw new InvalidArgumentError("Give a whole number, 1 or more.");
    });
}

let threadStudy: ScenarioStudy | undefined;

/** What a thread of the pool runs. In a bundle this file is part of main.ts, which therefore exports it too. */
export async function solveInThread(part: Part): Promise<Answer> {
  const { model, options }: Request = (await import("tinypool")).Tinypool.workerData;
  threadStudy ??= new ScenarioStudy(model, options);
  return solve(threadStudy, part).catch((error: unknown) => {
    if (!(error instanceof FlexIndexError)) throw error;
    return { code: error.code, issues: error.issues };
  });
}

async function solveInPool(
  request: Request,
  parts: Part[],
  threads: number,
  signal: AbortSignal,
  keep: (part: Part, result: PartResult) => void,
): Promise<void> {
  const { Tinypool } = await import("tinypool");
  signal.throwIfAborted();
  const pool = new Tinypool({
    filename: import.meta.url,
    name: "solveInThread",
    minThreads: threads,
    maxThreads: threads,
    workerData: request,
  });
  const waiting = parts.values();
  const feed = async (): Promise<void> => {
    for (const part of waiting) {
      const answer: Answer = await pool.run(part);
      if ("issues" in answer) throw new FlexIndexError(answer.code, answer.issues);
      keep(part, answer);
    }
  };
  const cancelled = new Promise((_, reject) => signal.addEventListener("abort", () => reject(signal.reason)));
  try {
    await Promise.race([Promise.all(Array.from({ length: threads }, feed)), cancelled]);
  } finally {
    await pool.destroy();
  }
}

export async function scenariosOnCores(
  request: Request,
  control: Required<Control>,
  most = Infinity,
): Promise<ScenariosResult> {
  const { signal, onProgress } = control;
  const study = new ScenarioStudy(request.model, request.options);
  const { parts } = study;
  const cores = Math.min(most, availableParallelism());
  const started = performance.now();
  const results: PartResult[] = [];
  const progress = { done: 0, total: parts.length, work: 0 };
  const show = (): void => onProgress({ ...progress });
  const keep = ({ position }: Part, result: PartResult): void => {
    results[position] = result;
    progress.done++;
    progress.work += result.work;
    show();
  };
  const handOver = cores > 1 && parts.length > 1 ? AbortSignal.timeout(ALONE_MS) : undefined;
  const alone = handOver ? eitherOf(signal, handOver) : signal;
  try {
    for (const part of parts) keep(part, await solve(study, part, { signal: alone, onProgress: show }));
  } catch (error) {
    if (error !== handOver?.reason) throw error;
    const left = parts.slice(progress.done);
    // The clock on the progress line goes on while every thread is in a long scenario.
    const ticker = setInterval(show, 200);
    await solveInPool(request, left, Math.min(cores, left.length), signal, keep).finally(() =>
      clearInterval(ticker),
    );
  }
  return study.assemble(results, (performance.now() - started) / 1000);
}
