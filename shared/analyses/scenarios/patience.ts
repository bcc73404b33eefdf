// The last digits of a proof can take hours, and among hundreds of scenarios a few are of that kind. So that a study
// ends, a search that has run long, and whose bounds are close, stops there with those bounds.
import { Halt, type Steps, type Work } from "../../engine/core/work.ts";

/** The note `HALT_NOTES.patience` gives these figures. */
const PATIENCE = { work: 2e7, gap: 1e-3 };

/** Runs the steps of a linear solve, and ends its search as a budget would once patience has run out. */
export function* withPatience<Result>(steps: Steps<Result>, work: Work, patience = PATIENCE): Steps<Result> {
  try {
    let step = steps.next();
    while (!step.done) {
      yield step.value;
      // Only the search reports bounds. It takes the halt, and what it has found is then checked as ever.
      const { lower, upper } = step.value?.bounds ?? {};
      const close = lower && upper && lower >= upper * (1 - patience.gap);
      step = close && work.spent > patience.work ? steps.throw(new Halt("budget")) : steps.next();
    }
    return step.value;
  } finally {
    steps.return(undefined as Result);
  }
}
