import { cleaned, type Vector } from "../math/dense.ts";

/**
 * A sum of a problem's rows that comes to 0 ≤ 0, as x ≥ 0, y ≥ 0 and x + y ≤ 0 do. So each of its inequalities holds as
 * an equality.
 */
export interface Pin {
  /** The weight of each row. */
  multipliers: Vector;
  /** The inequalities among them, whose weights are positive. */
  rows: number[];
}

/**
 * A pinned inequality was used as an equality, and may have a negative weight. Adding a pin changes no sum, so this adds
 * as much of each as leaves no weight negative, and then takes out as much as it can.
 */
export function restoreSigns(multipliers: Vector, pins: readonly Pin[]): Vector {
  for (const taking of [false, true]) {
    for (const pin of pins) {
      const amount = pin.rows.reduce(
        (most, i) => Math.max(most, -multipliers[i] / pin.multipliers[i]),
        -Infinity,
      );
      if (amount === 0 || amount < 0 !== taking) continue;
      for (const [i, weight] of pin.multipliers.entries())
        multipliers[i] = cleaned(multipliers[i] + amount * weight, Math.abs(amount * weight));
    }
  }
  return multipliers;
}
