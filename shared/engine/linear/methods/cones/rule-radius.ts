// The radius that a rule serves, by the LP of the rows that matter.

import { dot, type Vector, vector } from "../../../numerics/dense.ts";
import { GRAIN, SLIGHT } from "../../../numerics/tolerances.ts";
import type { Circuit } from "../../../reduce/polyhedron.ts";
import type { Tangent } from "../../../sets/body.ts";
import { type Outcome, servedRadius } from "../../search/served-radius.ts";
import type { RowProgram } from "./row-program.ts";
import type { Scout } from "./scout.ts";

/** On the set of radius r, row i moves by at most offset[i] + r · slope[i]. An offset of −∞ leaves the row out. */
export interface Movement {
  offset: Vector;
  slope: Vector;
  /** The same for how far the rule takes each cut's move below its value at the mean. */
  shifts: Tangent[];
}

export interface Proof {
  radius: number;
  /** The last rows that stood in the way of a larger one. */
  blocking: Circuit | null;
  /** From the last LP that found room: the recourse at the mean, and then how far u moves against each cut. */
  x?: Vector;
}

/** The LP looks for this much room in every row, as a share of its scale, to spare it from rounding. */
const MARGIN = 1e-8;
/** Short of the target, a radius that is served but for this share is not worth another LP. */
const ROUGHLY = 1e-4;

/** The radius at which some rows, whose recourse cancels, run out of room. */
function radiusOf(
  blocking: Circuit,
  start: Vector,
  { slope, shifts }: Omit<Movement, "offset">,
  { cuts }: RowProgram,
  scout: Scout,
): number {
  const sumOf = (values: Vector): number =>
    blocking.rows.reduce((sum, row, p) => sum + blocking.weights[p] * values[row], 0);
  let [room, rate] = [sumOf(start), sumOf(slope)];
  if (cuts.length === 0) return room / rate;
  const normal = scout.normalOf(blocking);
  for (const [p, shift] of shifts.entries()) {
    const weight = Math.max(0, -dot(normal, cuts[p]));
    [room, rate] = [room - weight * shift.offset, rate + weight * shift.slope];
  }
  return room / rate;
}

/** The largest radius, up to the bracket's upper bound, that a rule with this movement serves. None below `least` is tried. */
export function radiusUnder(
  { offset, slope, shifts }: Movement,
  program: RowProgram,
  scout: Scout,
  least = 0,
): Proof {
  const { bracket } = scout;
  const { b, size } = program.rows.polyhedron;
  const { cuts } = program;
  const start = vector(b.length, (i) => b[i] - offset[i]);
  for (const i of scout.settled) start[i] = Infinity;
  const proof: Proof = { radius: 0, blocking: null };
  const solve = (room: Vector, radius: number, attempt: number): Outcome => {
    bracket.work.arithmetic(8 * b.length);
    const leastShifts = shifts.map((shift) => shift.offset + radius * shift.slope);
    const { x, load, top, blocking } = program.solve(room, -MARGIN, leastShifts);
    if (top <= SLIGHT) proof.x = x;
    let next = radius;
    if (top > SLIGHT && blocking) {
      proof.blocking = blocking;
      if (cuts.length === 0) bracket.consider(blocking);
      next = Math.min(radiusOf(blocking, start, { slope, shifts }, program, scout), bracket.upper);
    }
    // A step to just short of the next radius saves the LPs that would find its neighbours.
    const { target } = bracket;
    next =
      next > target ? Math.max(target, next * (1 - 1e-11 * 10 ** attempt)) : next - 0.02 * (target - next);
    for (let i = 0; i < load.length; i++) load[i] -= GRAIN * (size[i] + Math.abs(load[i]));
    return { load: top <= SLIGHT ? load : null, next: next >= least ? next : 0 };
  };
  const enough = (served: number, radius: number): boolean =>
    served >= (radius < bracket.target ? radius * (1 - ROUGHLY) : bracket.target);
  proof.radius = servedRadius({ room: start, slope, most: bracket.upper }, solve, enough);
  return proof;
}
