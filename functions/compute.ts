// Runs a call in the Worker, on an instance of HiGHS that no other call has left anything in.
import type { Highs } from "highs";
import { runCall } from "../shared/analyses/run.ts";
import type { CallName, ResultOf } from "../shared/analyses/table.ts";
import { retireUsedSolver, withHighs } from "../shared/engine/lp/runtime.ts";
import type { Limits } from "../shared/model/size-limits.ts";

/**
 * A request computes without a pause, so a solver that is busy as it starts belongs to a request that Cloudflare
 * ended for CPU time, or else to a job, which keeps it.
 */
export const withOwnSolver: typeof withHighs = (use) => {
  retireUsedSolver();
  return withHighs(use);
};

/** Validates a call and computes its result. */
export async function compute<Name extends CallName>(
  name: Name,
  model: unknown,
  options: unknown,
  limits: Limits,
): Promise<ResultOf<Name>> {
  const run = (highs: () => Promise<Highs>): Promise<ResultOf<Name>> =>
    runCall(name, model, options, { highs, limits });
  return (retireUsedSolver() ? undefined : await withoutSolver(run)) ?? withOwnSolver(run);
}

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
