import { cleaned, type Vector } from "../numerics/dense.ts";
import type { Source } from "./scale.ts";

/** A sum of a problem's rows that comes to 0 ≤ 0, as x ≥ 0, y ≥ 0 and x + y ≤ 0 do. */
export interface Pin {
  sum: Source[];
  /** The inequalities in it that it shows to hold as equalities. Its other rows are equalities, or were pinned before. */
  pinned: Source[];
}

/**
 * A pinned inequality was used as an equality, and may have a negative weight. Adding a pin changes no sum, so this adds
 * or takes out as much of each as leaves the least of its weights at 0.
 */
export function restoreSigns(multipliers: Vector, pins: readonly Pin[]): Vector {
  // Pins that share rows can leave one of them whole in the sum, which the second pass takes out.
  for (let pass = 0; pass < 2; pass++) {
    for (const { sum, pinned } of pins.toReversed()) {
      const amount = pinned.reduce(
        (most, { row, weight }) => Math.max(most, -multipliers[row] / weight),
        -Infinity,
      );
      for (const { row, weight } of amount === 0 ? [] : sum)
        multipliers[row] = cleaned(multipliers[row] + amount * weight, Math.abs(amount * weight));
    }
  }
  // What is still negative is rounding.
  for (const { pinned } of pins)
    for (const { row } of pinned) multipliers[row] = Math.max(multipliers[row], 0);
  return multipliers;
}
