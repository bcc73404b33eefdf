// A local search may end anywhere, so its point is checked before a result shows it.

import type { Vector } from "../numerics/dense.ts";
import { HUGE } from "../numerics/tolerances.ts";
import type { Prover } from "./prover.ts";

/** A point that is shown breaks no condition by more than this share of its size. Rounding to ten digits stays below it. */
const SHOWN = 2e-8;

/** How many digits a local search settles. */
export const DIGITS = 10;
export const settled = (value: number): number => Number(value.toPrecision(DIGITS)) + 0;

/** x, rounded as far as it then still meets the model with the inequalities relaxed by `level`. Null if it does not. */
export function printable(
  { conditions, solver: { chart } }: Prover,
  x: Vector,
  level: number,
): Vector | null {
  for (const digits of [DIGITS, 14]) {
    const point = x.map((value, j) => conditions.fixed.get(j) ?? Number(value.toPrecision(digits)) + 0);
    if (!chart.evaluation.at(point)) continue;
    chart.level = Math.max(level, -HUGE);
    chart.build(point, false);
    const meets = conditions.list.every(({ node, kind }, i) => {
      const excess =
        kind === "equality" ? Math.abs(chart.values[i]) : chart.values[i] - conditions.limit(i, level);
      // At the foot of a root a condition is steep, and its size alone would excuse too much.
      return excess <= SHOWN * Math.min(chart.sizes[i], 1 + chart.evaluation.magnitude(node));
    });
    if (meets) return point;
  }
  return null;
}
