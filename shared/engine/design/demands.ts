// The cuts as linear rows. Their columns are the design variables and then the radius.
import type { Vector } from "../numerics/dense.ts";
import { support } from "../sets/body.ts";
import type { Cut } from "./variant.ts";

/** The values that each column may take. Every lower limit is finite. */
export interface Range {
  lower: Vector;
  upper: Vector;
}

/** gain·(x − anchor) ≥ need. */
export interface Demand {
  gain: Vector;
  anchor: Vector;
  need: number;
  /** The size of the terms behind the need, against which rounding is judged. */
  size: number;
  /** The size of what is at stake in it, by which an LP is scaled. */
  scale: number;
}

/** A demand is only proven to fail where it is missed by more than this share of its terms. */
export const ROUNDING = 1e-13;

/** start + gain·(x − anchor), and the size of the products. The sum is compensated, so two big Ms cancel without a trace. */
export function movedBy(
  { gain, anchor }: Pick<Demand, "gain" | "anchor">,
  x: Vector,
  start: number,
): { surplus: number; moves: number } {
  let [sum, lost, moves] = [start, 0, 0];
  for (let j = 0; j < gain.length; j++) {
    if (gain[j] === 0) continue;
    const term = gain[j] * (x[j] - anchor[j]);
    const next = sum + term;
    lost += Math.abs(sum) >= Math.abs(term) ? sum - next + term : term - next + sum;
    sum = next;
    moves += Math.abs(term);
  }
  return { surplus: moves < Infinity ? sum + lost : sum, moves };
}

/** By how much a point exceeds a demand. */
export function surplusAt(demand: Demand, x: Vector): { surplus: number; moves: number } {
  return movedBy(demand, x, -demand.need);
}

/** The corner of a range at which some weights sum to the most (1) or the least (−1). */
export function cornerOf(weights: Vector, { lower, upper }: Range, way: 1 | -1): Vector {
  return lower.map((least, j) => (way * weights[j] > 0 ? upper[j] : least));
}

/** The most by which a range can exceed a demand, with the benefit of all rounding. Below 0, no point in it meets it. */
export function roomIn(demand: Demand, range: Range): number {
  const { surplus, moves } = surplusAt(demand, cornerOf(demand.gain, range, 1));
  return surplus + ROUNDING * (demand.size + moves);
}

function demandOf({ slack, gain, anchor, size }: Cut, offset: number, slope: number, unit: number): Demand {
  return {
    gain: Float64Array.of(...gain, -slope),
    anchor: Float64Array.of(...anchor, 0),
    need: offset - slack,
    size: size + offset,
    scale: Math.abs(slack) + offset + slope * unit + 1e-4 * size,
  };
}

/** A cut at one radius. */
export function demandAt(cut: Cut, radius: number): Demand {
  return demandOf(cut, support(cut.body, cut.normal, radius), 0, 0);
}

/** A cut at any radius, by its tangent at one. `unit` is the size of the radius. */
export function demandAround(cut: Cut, radius: number, unit: number): Demand {
  const { offset, slope } = cut.body.tangent(cut.normal, radius);
  return demandOf(cut, offset, slope, unit);
}
