import type { Model } from "../../model/schema.ts";
import { formatBound, formatNumber, formatPercent, listLabels } from "../numbers.ts";
import { type Bars, type Block, outcomeOf, type Report, setName } from "../report.ts";
import { indexText } from "../solve/solve-report.ts";
import type { ScenarioResult, ScenariosResult } from "./scenarios-schema.ts";
import { worstFirst } from "./worst-first.ts";

const MOST_BARS = 20;

const indexOf = (one: ScenarioResult): string =>
  one.status === "infeasible-mean" ? "infeasible mean" : indexText(one);

function tableOf(ordered: ScenarioResult[]): Block {
  const sampled = ordered.some(({ stochasticIndex }) => stochasticIndex !== null);
  const rows = ordered.map((one) => [
    one.name,
    one.index ?? indexOf(one),
    ...(sampled ? [one.stochasticIndex === null ? "" : formatPercent(one.stochasticIndex)] : []),
    listLabels(one.activeConstraints),
  ]);
  const columns = ["Scenario", "Index", ...(sampled ? ["Stochastic"] : []), "Limited by"];
  return { kind: "table", title: "Scenarios, the worst first", columns, rows };
}

function limitsOf({ name, activeConstraints }: ScenarioResult, model: Model): Block {
  const all = [...model.constraints, ...(model.scenarios?.find((one) => one.name === name)?.add ?? [])];
  const rows = activeConstraints.map((constraint) => {
    const source = all[constraint - 1] ?? "";
    const text = typeof source === "string" ? source : (source.name ?? ("expr" in source ? source.expr : ""));
    return { constraint, name: text, side: null };
  });
  return { kind: "constraints", title: "Limiting constraints in the worst", rows };
}

/** The worst scenario's notes, and the model's own `note` on the first few others, such as that the grid splits. */
function notesOf([worst, ...others]: ScenarioResult[], { scenarios = [] }: Model): Block {
  const written = new Map(scenarios.map(({ name, note }) => [name, note]));
  const noted = others.filter(({ name }) => written.get(name));
  const notes = [
    ...worst.notes.map((note) => `${worst.name}: ${note}`),
    ...noted.slice(0, 10).map(({ name }) => `${name}: ${written.get(name)}`),
  ];
  if (noted.length > 10) notes.push(`The full result has notes on ${noted.length - 10} more.`);
  return { kind: "notes", notes };
}

/** A bar has no room for an infinite index, so those are left to the table. */
function barsOf(ordered: ScenarioResult[]): Bars | undefined {
  const finite = ordered.filter(({ status }) => status !== "unbounded");
  const bars = finite.slice(0, MOST_BARS).map(({ name, status, index, bounds }) => ({
    label: name,
    length: index ?? bounds?.lower ?? 0,
    value:
      index !== null
        ? formatNumber(index, 4)
        : bounds
          ? `≥ ${formatBound(bounds.lower, "lower")}`
          : "infeasible",
    unproven: status === "limit",
  }));
  const shown = finite.length > MOST_BARS ? `The worst ${MOST_BARS} scenarios` : "Scenario";
  return bars.length > 0 ? { kind: "bars", axes: ["Flexibility index", shown], bars } : undefined;
}

export default function scenariosReport(
  { status, scenarios, expected }: ScenariosResult,
  model: Model,
): Report {
  const ordered = worstFirst(scenarios);
  const [worst] = ordered;
  const failed = scenarios.filter((one) => one.status === "infeasible-mean").length;
  const least = ordered[failed];
  const lines = [
    failed > 0
      ? `The mean itself is infeasible in ${failed} of ${scenarios.length} scenarios.`
      : `Its index, the least of ${scenarios.length}, is ${indexText(worst)}.`,
  ];
  if (failed > 0 && least)
    lines.push(`Of the others, ${least.name} has the least index: ${indexText(least)}.`);
  return {
    label: "Worst scenario",
    value: worst.name,
    heading: `Worst scenario: ${worst.name} (${setName(model)})`,
    figures: expected === null ? [] : [`Expected stochastic index: ${formatPercent(expected)}`],
    lines,
    outcome: outcomeOf(status === "limit" ? null : failed === 0),
    blocks: [tableOf(ordered), limitsOf(worst, model), notesOf(ordered, model)],
    picture: barsOf(ordered),
  };
}
