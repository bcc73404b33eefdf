import type { ScenarioResult } from "./scenarios-schema.ts";

/** What is proven of the index. It is rounded, so that scenarios which tie keep the model's order. */
function standing({ status, index, bounds }: ScenarioResult): number {
  if (status === "infeasible-mean") return -1;
  return Number((index ?? bounds?.lower ?? Infinity).toPrecision(9));
}

export function worstFirst(scenarios: readonly ScenarioResult[]): ScenarioResult[] {
  return scenarios.toSorted((a, b) => standing(a) - standing(b) || 0);
}
