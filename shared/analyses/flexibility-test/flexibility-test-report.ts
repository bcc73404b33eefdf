import { nameOf, textOf } from "../../model/rows.ts";
import type { Model } from "../../model/schema.ts";
import { boundsText, formatNumber, nameConstraints } from "../numbers.ts";
import { around, outcomeOf, type Report, reach, setName } from "../report.ts";
import type { FlexibilityTestOptions, FlexibilityTestResult } from "./flexibility-test-schema.ts";

export default function flexibilityTestReport(
  { status, passed, chi, bounds, criticalPoint, activeConstraints }: FlexibilityTestResult,
  model: Model,
  { scale = 1 }: FlexibilityTestOptions,
): Report {
  const set = reach(scale, model.uncertainty);
  const culprits = activeConstraints.length > 0 ? ` It fails at ${nameConstraints(activeConstraints)}.` : "";
  const [value, meaning] =
    passed === null
      ? ["Undecided", "Neither answer is proven."]
      : passed
        ? ["Passed", `The system stays feasible ${set}.`]
        : ["Failed", `The system does not stay feasible ${set}.${culprits}`];
  const known = chi === null ? status === "limit" && boundsText(bounds) : formatNumber(chi);
  const soFar = status === "limit" ? ", the worst found so far" : "";
  const rows = activeConstraints.map((constraint) => {
    const source = model.constraints[constraint - 1];
    return { constraint, name: nameOf(source) ?? textOf(source), side: null };
  });
  return {
    label: "Flexibility test",
    value,
    heading: `Flexibility test: ${value.toLowerCase()} (${setName(model)})`,
    figures: known ? [`chi: ${known} (the worst violation over the set; below 0 is slack)`] : [],
    lines: [meaning],
    outcome: outcomeOf(passed),
    tone: passed ? "good" : undefined,
    blocks: [
      { kind: "constraints", title: `Constraints that set chi${soFar}`, rows },
      { kind: "point", title: `Worst point${soFar && " so far"}`, values: criticalPoint },
    ],
    picture: around(model, criticalPoint, "Worst point", scale),
  };
}
