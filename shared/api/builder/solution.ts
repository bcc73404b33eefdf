// Keeps the result of `solve` for as long as it describes the model, and says why a value is missing.
import type { SolveResult } from "../../analyses/solve/solve-schema.ts";
import { FlexIndexError } from "../../model/errors.ts";
import { copy, type Draft } from "./model-draft.ts";

const WHY_MISSING: Record<SolveResult["status"], string> = {
  optimal: "only the ellipsoid has one. Set that uncertainty set, and solve again.",
  unbounded: "nothing limits the set, so the index is infinite.",
  "infeasible-mean": "the mean is infeasible. `feasibility()` names the constraints that it breaks.",
  limit: "the solve stopped at a limit. See the `bounds`, `estimate` and `notes` of `getData().result`.",
};

export class Solution {
  private readonly draft: Draft;
  /** The latest solve to have started, and the revision that it was given. */
  private latest: { revision: number; result: SolveResult | null } | undefined;

  constructor(draft: Draft) {
    this.draft = draft;
  }

  /** Keeps what `solve` gives. A solve that a later one or a change overtakes is never read. */
  async record(solve: () => Promise<SolveResult>): Promise<SolveResult> {
    const attempt: Solution["latest"] = { revision: this.draft.revision, result: null };
    this.latest = attempt;
    const result = await solve();
    attempt.result = copy(result);
    return result;
  }

  current(): SolveResult | null {
    return this.latest?.revision === this.draft.revision ? this.latest.result : null;
  }

  /** The current result. `what` names the value that is wanted from it. */
  result(what: string): SolveResult {
    const result = this.current();
    if (result) return result;
    const cause =
      this.latest && this.latest.revision !== this.draft.revision
        ? "has changed since it was solved"
        : "is not solved";
    throw new FlexIndexError(
      "invalid",
      `There is no ${what}: the model ${cause}. Call \`await model.solve()\` first.`,
    );
  }

  field<Key extends keyof SolveResult>(key: Key, what: string): NonNullable<SolveResult[Key]> {
    const result = this.result(what);
    const value = result[key];
    if (value !== null && value !== undefined) return value;
    throw new FlexIndexError("invalid", `There is no ${what}: ${WHY_MISSING[result.status]}`);
  }
}
