// What limits each scenario, with what sets it apart first.
import { KINDS } from "../constraint-kinds.ts";
import type { ScenarioResult } from "./scenarios-schema.ts";

export type Limit = ScenarioResult["conflict"][number] & { value?: number };

/** How many names stand for a longer list. */
const MOST_NAMES = 4;

const keyOf = ({ constraint, name, side }: Limit): string => `${constraint} ${side} ${name}`;

/** A server of an earlier release gives neither list. */
const listedIn = ({ conflict = [], sensitivities = [] }: ScenarioResult): Limit[] => [
  ...conflict,
  ...sensitivities,
];

/** Gives a scenario's limits by kind and, within a kind, from those that the fewest other scenarios share. */
export function limitsAmong(scenarios: ScenarioResult[]): (one: ScenarioResult) => Limit[] {
  const counts = new Map<string, number>();
  for (const key of scenarios.flatMap(listedIn).map(keyOf)) counts.set(key, (counts.get(key) ?? 0) + 1);
  const shared = (limit: Limit): number => counts.get(keyOf(limit)) ?? 0;
  return (one) =>
    listedIn(one).sort((a, b) => KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind) || shared(a) - shared(b));
}

/** Equalities always hold, so they explain a limit only where nothing else does. */
export function telling(limits: Limit[]): Limit[] {
  const inequalities = limits.filter(({ kind }) => kind !== "equality");
  return inequalities.length > 0 ? inequalities : limits;
}

export const nameWithSide = ({ name, side }: Pick<Limit, "name" | "side">): string =>
  side ? `${name} (${side} side)` : name;

/** The first few names. In a long list, controls are only counted if there is anything else to name. */
export function summaryOf(limits: Limit[]): string {
  const all = telling(limits);
  if (all.length <= MOST_NAMES + 1) return all.map(nameWithSide).join("; ");
  const named = all.filter(({ kind }) => kind === all[0].kind).slice(0, MOST_NAMES);
  return `${named.map(nameWithSide).join("; ")}; and ${all.length - named.length} more`;
}
