import { reporting, type Steps, type Work } from "../../engine/core/work.ts";
import type { System } from "../../model/system.ts";
import { DEFAULTS } from "../common-schema.ts";
import { withoutInactive } from "../inactive.ts";
import { measured } from "../measured.ts";
import type { Outcome } from "../outcome.ts";
import { solve } from "../solve/solve.ts";
import type { RankOptions, RankResult } from "./rank-schema.ts";

export function* rank(model: System, options: RankOptions, work: Work): Steps<Outcome<RankResult>> {
  const total = options.maxRanks ?? DEFAULTS.maxRanks;
  const ranks: RankResult["ranks"] = [];
  let system = withoutInactive(model, options.inactive);
  while (ranks.length < total) {
    const level = measured(solve(system, { gap: options.gap }, work), work);
    const result = yield* reporting(level, () => ({ done: ranks.length, total }));
    const { status, notes } = result;
    if (status === "infeasible-mean") return { ranks, stopped: status, notes };
    if (status === "unbounded") {
      return {
        ranks,
        stopped: status,
        notes: ranks.length > 0 ? ["With these constraints dropped, nothing limits the set."] : notes,
      };
    }
    ranks.push(result);
    if (status === "limit")
      return { ranks, stopped: status, notes: [`Level ${ranks.length} has only bounds.`, ...notes] };
    if (result.sensitivities.length === 0) return { ranks, stopped: "equalities", notes };
    system = withoutInactive(
      system,
      result.sensitivities.map(({ constraint, side }) => (side ? { constraint, side } : constraint)),
    );
  }
  return { ranks, stopped: "max-ranks", notes: [] };
}
