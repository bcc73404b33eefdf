// Reports on the other analyses.
import type {
  CenterResult,
  FeasibilityResult,
  FlexibilityTestResult,
  SliceResult,
  StochasticResult,
} from "../../analyses/results.ts";
import { nameOf, textOf } from "../../model/rows.ts";
import type { Model } from "../../model/schema.ts";
import {
  boundsText,
  constraintName,
  figure,
  percent,
  pointTables,
  RAISE_BUDGET,
  type Report,
  setName,
  table,
} from "./format.ts";

const UNFINISHED = `The work is not complete. ${RAISE_BUDGET}`;

const CENTER_HEADS: Record<CenterResult["status"], string> = {
  optimal: "Center: found",
  unbounded: "Center: none, because the slacks grow without end",
  infeasible: "Center: none, because no point is feasible",
  limit: `Center: not found. ${RAISE_BUDGET}`,
};

/** The outcome of a question with a yes or a no, which is null while it is undecided. */
function outcomeOf(yes: boolean | null): Report["outcome"] {
  return yes === null ? "limit" : yes ? "answered" : "negative";
}

export function stochasticReport({ status, value, interval, samples, seed }: StochasticResult): Report {
  const head =
    value === null
      ? ["Stochastic flexibility index: unknown, because no sample was tested"]
      : [
          `Stochastic flexibility index: ${figure(value)}`,
          `${percent(value)} of ${samples} samples are feasible (seed ${seed}).`,
          `95% interval: ${interval.map(figure).join(" to ")}`,
        ];
  return status === "limit"
    ? { blocks: [head, [UNFINISHED]], outcome: "limit" }
    : { blocks: [head], outcome: "answered" };
}

export function feasibilityReport(
  { feasible, psi, point, conflict }: FeasibilityResult,
  model: Model,
): Report {
  const head = [
    feasible === null ? `Feasible: undecided. ${RAISE_BUDGET}` : `Feasible: ${feasible ? "yes" : "no"}`,
  ];
  if (psi !== null) head.push(`psi: ${figure(psi)} (the least possible worst violation; below 0 is slack)`);
  const rows = conflict.map((one) => [one.constraint, constraintName(one)]);
  return {
    blocks: [
      head,
      table("Constraints in conflict", ["No.", "Constraint"], rows, Infinity),
      ...pointTables("Point", point, model),
    ],
    outcome: outcomeOf(feasible),
  };
}

export function centerReport({ status, center, slack }: CenterResult, model: Model): Report {
  const head = [CENTER_HEADS[status], ...(slack === null ? [] : [`Smallest slack: ${figure(slack)}`])];
  const outcome = outcomeOf(status === "limit" ? null : status === "optimal");
  return { blocks: [head, ...pointTables("Position", center, model)], outcome };
}

export function flexibilityTestReport(result: FlexibilityTestResult, model: Model): Report {
  const { status, passed, chi, bounds, criticalPoint, activeConstraints } = result;
  const head = [
    `Flexibility test: ${passed === null ? "undecided" : passed ? "passed" : "failed"} (${setName(model)})`,
  ];
  if (chi !== null) head.push(`chi: ${figure(chi)} (the worst violation over the set; below 0 is slack)`);
  else if (status === "limit") head.push(`chi: ${boundsText(bounds)}. ${RAISE_BUDGET}`);
  const rows = activeConstraints.map((number) => {
    const constraint = model.constraints[number - 1];
    return [number, nameOf(constraint) ?? textOf(constraint)];
  });
  return {
    blocks: [
      head,
      table("Constraints that set chi", ["No.", "Constraint"], rows, Infinity),
      ...pointTables("Worst point", criticalPoint, model),
    ],
    outcome: outcomeOf(passed),
  };
}

export function sliceReport(result: SliceResult, model: Model): Report {
  const { status, variables, held, region, edges, set, scale, mean, criticalPoint } = result;
  const pair = (point: number[]): string => `(${point.map(figure).join(", ")})`;
  const head = [`Slice on ${variables.join(" and ")}`, `Mean: ${pair(mean)}`];
  if (criticalPoint) head.push(`Critical point: ${pair(criticalPoint)}`);
  if (scale !== null)
    head.push(`Set: ${setName(model)} of size ${figure(scale)}; --json gives its ${set.length} points`);
  if (region.length === 0) head.push("The feasible region misses this slice, within the window.");
  const sides = edges.map(({ from, to, constraints }) => [pair(from), pair(to), constraints.join(", ")]);
  return {
    blocks: [
      head,
      table("Held at", ["Variable", "Value"], Object.entries(held)),
      table("Corners of the feasible region, within the window", variables, region),
      table("Its sides", ["From", "To", "Constraints"], sides),
      status === "limit" ? [UNFINISHED] : [],
    ],
    outcome: status === "limit" ? "limit" : "answered",
  };
}
