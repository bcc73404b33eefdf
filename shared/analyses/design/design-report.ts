import type { Model } from "../../model/schema.ts";
import { boundsText, formatNumber, formatPercent } from "../numbers.ts";
import { type Block, outcomeOf, type Report, reach, setName } from "../report.ts";
import type { DesignOptions, DesignResult } from "./design-schema.ts";

type Relaxed = DesignResult["relaxed"];

/** The name of two limits without the one word in which they differ, or else that of the first. */
function commonName([first, second = first]: string[]): string {
  const others = new Set(second.split(" "));
  const shared = first.split(" ").filter((word) => others.has(word));
  return shared.length >= first.split(" ").length - 1 && !/[<>≤≥]/.test(first + second)
    ? shared.join(" ") || first
    : first;
}

/** Each design variable's name for a reader, its present value and its cost, by its name in a result. */
function variablesOf(
  model: Model,
  relaxed: Relaxed,
): Map<string, { label: string; value: number; cost: number }> {
  const declared = (model.design ?? []).map(
    ({ name, cost = 1, lower = 0, value = lower }) => [name, { label: name, value, cost }] as const,
  );
  const present = new Map(declared);
  const made = relaxed.map(({ name, cost, constraints }) => {
    const label = `${name}: ${commonName(constraints.map((constraint) => constraint.name))}`;
    return [name, { label, value: present.get(name)?.value ?? 0, cost }] as const;
  });
  return new Map([...declared, ...made]);
}

/** What a design changes in the model, and the action that writes it in. */
export function purchase(
  title: string,
  model: Model,
  design: Record<string, number>,
  relaxed: Relaxed,
): Block[] {
  const variables = variablesOf(model, relaxed);
  const rows = Object.entries(design).flatMap(([name, chosen]) => {
    const { label = name, value = 0, cost = 1 } = variables.get(name) ?? {};
    return chosen === value ? [] : [[label, value, chosen, cost * (chosen - value)]];
  });
  const unchanged: Block = { kind: "text", lines: [`${title}: nothing changes.`] };
  const used = relaxed.filter(({ name }) => design[name] !== 0);
  return [
    rows.length > 0
      ? { kind: "table", title, columns: ["Variable", "From", "To", "Added cost"], rows }
      : unchanged,
    { kind: "design", chosen: { design, relaxed: used } },
  ];
}

/** More limiting sets than this are listed as one. */
const MOST_SETS = 4;

export function limitBlocks({ status, limits }: Pick<DesignResult, "status" | "limits">): Block[] {
  const title = status === "unreachable" ? "No design variable helps" : "Limiting constraints";
  if (limits.length > MOST_SETS) {
    const rows = limits.map(({ scenario, constraints }) => [
      ...(scenario === null ? [] : [scenario]),
      constraints.map(({ constraint }) => constraint).join(", "),
    ]);
    return [
      {
        kind: "table",
        title,
        columns: [...(limits[0].scenario === null ? [] : ["Scenario"]), "Constraints that limit together"],
        rows,
      },
    ];
  }
  return limits.map(({ scenario, constraints }, at) => ({
    kind: "constraints",
    title: [
      title,
      ...(limits.length > 1 ? [`set ${at + 1}`] : []),
      ...(scenario === null ? [] : [`in ${scenario}`]),
    ].join(", "),
    rows: constraints,
  }));
}

export default function designReport(result: DesignResult, model: Model, { maxCost }: DesignOptions): Report {
  const { status, design, cost, index, confidenceLevel, bounds, relaxed } = result;
  const label = maxCost === undefined ? "Least cost" : "Highest index";
  const optimum = maxCost === undefined ? cost : index;
  const value = {
    optimal: formatNumber(optimum ?? 0),
    unreachable: "unreachable",
    unbounded: "unbounded",
    limit: bounds ? boundsText(bounds) : "not bounded yet",
  }[status];
  const lines = index
    ? [`With this design, the system stays feasible ${reach(index, model.uncertainty)}.`]
    : [];
  if (status === "unreachable" && design)
    lines.unshift("No design reaches the target. This is the cheapest of those that come nearest.");
  if (status === "limit")
    lines.unshift(
      design
        ? "This design is proven to work, but a better one may exist."
        : "No design is proven to work yet.",
    );
  const figures = [
    ...(cost === null || (status === "optimal" && maxCost === undefined)
      ? []
      : [`Cost: ${formatNumber(cost)}`]),
    ...(index === null || (status === "optimal" && maxCost !== undefined)
      ? []
      : [`Index: ${formatNumber(index)}`]),
    ...(confidenceLevel === null ? [] : [`Confidence level: ${formatPercent(confidenceLevel)}`]),
  ];
  return {
    label,
    value: value[0].toUpperCase() + value.slice(1),
    heading: `${label}: ${value} (${setName(model)})`,
    figures,
    lines,
    outcome: outcomeOf(status === "limit" ? null : status !== "unreachable"),
    tone: status === "unbounded" ? "warning" : undefined,
    blocks: [...(design ? purchase("What to change", model, design, relaxed) : []), ...limitBlocks(result)],
  };
}
