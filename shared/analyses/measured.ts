import type { Steps, Work } from "../engine/core/work.ts";

/** Adds the work that some steps take, and their time, to their result. */
export function* measured<Result>(
  steps: Steps<Result>,
  work: Work,
): Steps<Result & { work: number; solutionTime: number | null }> {
  const [started, spent] = [performance.now(), work.spent];
  const result = yield* steps;
  // A deployed Worker's clock stands still while it computes, so no time means no measurement.
  return {
    ...result,
    work: Math.floor(work.spent - spent),
    solutionTime: (performance.now() - started) / 1000 || null,
  };
}
