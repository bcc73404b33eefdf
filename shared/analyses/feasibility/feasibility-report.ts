import type { Model } from "../../model/schema.ts";
import { formatNumber } from "../numbers.ts";
import { around, outcomeOf, type Report } from "../report.ts";
import type { FeasibilityOptions, FeasibilityResult } from "./feasibility-schema.ts";

export default function feasibilityReport(
  { feasible, psi, point, conflict }: FeasibilityResult,
  model: Model,
  options: FeasibilityOptions,
): Report {
  const where = options.point ? "this point" : "the mean";
  const [value, answer, meaning] =
    feasible === null
      ? ["Undecided", "undecided", `The work stopped before ${where} was checked.`]
      : feasible
        ? ["Feasible", "yes", `Every constraint can be met at ${where}.`]
        : ["Infeasible", "no", `The constraints cannot all hold at ${where}.`];
  return {
    label: "Feasibility",
    value,
    heading: `Feasible: ${answer}`,
    figures:
      psi === null
        ? []
        : [`psi: ${formatNumber(psi)} (the least possible worst violation; below 0 is slack)`],
    lines: [meaning],
    outcome: outcomeOf(feasible),
    tone: feasible ? "good" : undefined,
    blocks: [
      { kind: "constraints", title: "Constraints in conflict", rows: conflict },
      { kind: "point", title: "Point", values: point },
    ],
    picture: around(model, options.point ? point : null, "Point"),
  };
}
