// What whole units imply, one demand at a time. No step here loses a design, and together they take the size out of a big M.

import type { Work } from "../core/work.ts";
import type { Vector } from "../numerics/dense.ts";
import { cornerOf, type Demand, movedBy, type Range, ROUNDING, roomIn, surplusAt } from "./demands.ts";

/** Limits can creep towards each other for ever, so they get only this many rounds. */
const ROUNDS = 4;

/** The largest number of which each whole unit's weight is a multiple; 0 if there is none, or another column counts. */
export function stepOf(weights: Vector, whole: readonly boolean[]): number {
  if (weights.some((weight, j) => weight !== 0 && !whole[j])) return 0;
  const sizes = weights.map(Math.abs);
  const largest = sizes.reduce((most, size) => Math.max(most, size), 0);
  let step = largest;
  for (let size of sizes)
    while (size > 1e-7 * largest) [step, size] = [size, Math.abs(step - size * Math.round(step / size))];
  step = largest / Math.round(largest / step);
  return sizes.every((size) => Math.abs(size - step * Math.round(size / step)) <= ROUNDING * size) ? step : 0;
}

/** A range without the whole numbers that some demand rules out; null if nothing is left. */
export function narrowed(
  demands: readonly Demand[],
  range: Range,
  whole: readonly boolean[],
  work: Work,
): Range | null {
  const [lower, upper] = [range.lower.slice(), range.upper.slice()];
  for (let [round, changed] = [0, true]; changed && round < ROUNDS; round++) {
    changed = false;
    work.arithmetic(demands.length * (100 + 10 * lower.length));
    for (const demand of demands) {
      const room = roomIn(demand, { lower, upper });
      if (room < 0) return null;
      for (let j = 0; room < Infinity && j < lower.length; j++) {
        const gain = demand.gain[j];
        if (gain === 0 || !(whole[j] || room === 0)) continue;
        const most = Math.floor(room / Math.abs(gain));
        if (most >= upper[j] - lower[j]) continue;
        if (gain > 0) lower[j] = upper[j] - most;
        else upper[j] = lower[j] + most;
        changed = true;
      }
    }
  }
  return { lower, upper };
}

/** The same demand, with some columns measured from a point. */
function anchoredAt(demand: Demand, point: Vector, isMoved: (column: number) => boolean): Demand {
  const anchor = demand.anchor.map((value, j) => (isMoved(j) ? point[j] : value));
  const { surplus, moves } = movedBy(demand, anchor, -demand.need);
  const scale = Math.max(demand.scale, Math.abs(surplus));
  const need = Math.abs(surplus) <= 0.1 * ROUNDING * moves ? 0 : -surplus;
  return { gain: demand.gain, anchor, need, size: demand.size + moves, scale };
}

/** A demand that allows the same whole numbers of a range, and fewer fractions; null if the whole range meets it. */
export function tightened(given: Demand, range: Range, whole: readonly boolean[]): Demand | null {
  const worst = cornerOf(given.gain, range, -1);
  const { surplus, moves } = surplusAt(given, worst);
  const rounding = ROUNDING * (given.size + moves);
  if (surplus > -Infinity && surplus >= -rounding) return null;
  const isFixed = (j: number): boolean => range.lower[j] === range.upper[j];
  // A unit that makes up for the worst case on its own counts as no more than that.
  const isAmple = (j: number): boolean => whole[j] && !isFixed(j) && Math.abs(given.gain[j]) > -surplus;
  const demand = anchoredAt(given, worst, (j) => isFixed(j) || isAmple(j));
  const gain = given.gain.map((value, j) =>
    isFixed(j) ? 0 : isAmple(j) ? Math.sign(value) * -surplus : value,
  );
  // Whole units can only meet a need that is a multiple of their step, which spares most of the branching.
  const step = stepOf(gain, whole);
  if (!step)
    return {
      ...demand,
      gain,
      scale: Math.min(demand.scale, whole.some((_, j) => isAmple(j)) ? -surplus : Infinity),
    };
  const need = Math.ceil((demand.need - 4 * ROUNDING * (demand.size + Math.abs(demand.need))) / step);
  const steps = gain.map((value) => Math.round(value / step));
  return { gain: steps, anchor: demand.anchor, need, size: 0, scale: Math.abs(need) };
}
