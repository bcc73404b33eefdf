// What an LP's multipliers prove, worked out from the demands themselves. It holds however the LP came by them.
import { addScaled, type Vector } from "../numerics/dense.ts";
import { cornerOf, type Demand, type Range, ROUNDING, surplusAt } from "./demands.ts";

/**
 * For multipliers y ≥ 0, no point of the range that meets the demands has an objective below that of x by more than
 * `gap`, which is Σ y·surplus(x) plus what each column can still gain against its reduced cost. `rounding` is how far the
 * demands' last digits leave that open.
 */
export function gapAt(
  x: Vector,
  objective: Vector,
  demands: readonly Demand[],
  multipliers: Vector,
  { lower, upper }: Range,
): { gap: number; rounding: number } {
  const reduced = objective.slice();
  const sizes = objective.map(Math.abs);
  let [gap, rounding] = [0, 0];
  for (const [k, demand] of demands.entries()) {
    const weight = multipliers[k];
    if (!(weight > 0)) continue;
    const { surplus, moves } = surplusAt(demand, x);
    gap += weight * surplus;
    rounding += weight * ROUNDING * (demand.size + moves);
    addScaled(reduced, -weight, demand.gain);
    for (let j = 0; j < x.length; j++) sizes[j] += Math.abs(weight * demand.gain[j]);
  }
  for (const [j, cost] of reduced.entries()) {
    if (cost === 0) continue;
    const gain = cost * (x[j] - (cost > 0 ? lower : upper)[j]);
    // A column that cancels but for rounding counts as cancelled, as the recourse does in a circuit, however far its limit.
    gap += Math.abs(cost) <= ROUNDING * sizes[j] ? Math.min(gain, Math.abs(cost * x[j])) : gain;
  }
  return { gap, rounding };
}

/** Whether multipliers prove, by Farkas' lemma, that no point of a range meets the demands. */
export function refutes(demands: readonly Demand[], multipliers: Vector, range: Range): boolean {
  const none = new Float64Array(range.lower.length);
  const sum = none.slice();
  for (const [k, { gain }] of demands.entries()) if (multipliers[k] > 0) addScaled(sum, multipliers[k], gain);
  // The most that the weighted sum of the surpluses can be is its gap for an objective of 0, from any point.
  const best = cornerOf(sum, range, 1).map((value, j) => (value < Infinity ? value : range.lower[j]));
  const { gap, rounding } = gapAt(best, none, demands, multipliers, range);
  return gap + rounding < 0;
}
