// Runs a call in the Worker, on an instance of HiGHS that no call which has ended has left anything in.
import type { Highs } from "highs";
import { runCall } from "../shared/analyses/run.ts";
import type { CallName, ResultOf } from "../shared/analyses/table.ts";
import { retireUsedSolver, withHighs } from "../shared/engine/numerics/lp/runtime.ts";
import { FlexIndexError } from "../shared/model/errors.ts";
import type { Limits } from "../shared/model/size-limits.ts";

/** Validates a call and computes its result. */
export type Compute = <Name extends CallName>(
  name: Name,
  model: unknown,
  options: unknown,
  limits: Limits,
) => Promise<ResultOf<Name>>;

/** How often HiGHS has failed in a request that had borrowed it. */
let spoilt = 0;

/**
 * While no job computes, a solver that is busy as a call starts belongs to a request that Cloudflare ended for CPU time,
 * since a request computes without a pause.
 */
export const withOwnSolver: typeof withHighs = (use) => {
  retireUsedSolver();
  return withHighs(use);
};

/** For a job, whose solver small requests borrow. A failure that one of those caused is not blamed on the job's model. */
export const lendingSolver: typeof withHighs = (use) => {
  const before = spoilt;
  return withOwnSolver(use).catch((error) => {
    throw spoilt === before ? error : new Error("HiGHS failed in a request beside the job.");
  });
};

/** For a request beside a job: a second instance would take another 20 MB. */
export const borrowingSolver: typeof withHighs = (use) =>
  withHighs(use).catch((error) => {
    if (error instanceof FlexIndexError && error.code === "solver") spoilt++;
    throw error;
  });

export const computeAlone: Compute = async (name, model, options, limits) => {
  const run = (highs: () => Promise<Highs>): Promise<ResultOf<typeof name>> =>
    runCall(name, model, options, { highs, limits });
  return (retireUsedSolver() ? undefined : await withoutSolver(run)) ?? withOwnSolver(run);
};

/**
 * A new instance takes longer to load than the free plan gives a request, and most small models need no LP. This
 * runs a call up to its first use of HiGHS, and gives its result if there was none.
 */
async function withoutSolver<T>(use: (highs: () => Promise<Highs>) => Promise<T>): Promise<T | undefined> {
  const needed = new Error("The call needs HiGHS.");
  const absent = new Proxy({} as Highs, {
    get(_, member): undefined {
      // `await` looks for `then` on whatever it is given.
      if (member !== "then") throw needed;
    },
  });
  try {
    return await use(async () => absent);
  } catch (error) {
    if (error !== needed) throw error;
  }
}
