// When no rule serves a radius, the multipliers say why. A single limit has the same multipliers in every
// column. Columns that disagree are several limits, for all of which one rule has to keep room at once.

import type { Work } from "../../../core/work.ts";
import {
  addScaled,
  combine,
  dot,
  type Matrix,
  scaled,
  times,
  type Vector,
  vector,
} from "../../../numerics/dense.ts";
import type { Ranged } from "./splitting.ts";

/** An open side of a range is taken to be this many widths away. */
const OPEN_SIDE = 4;
const POWER_STEPS = 12;
/** A cut through the best limit is taken if it is at least this deep, beside the deepest. */
const DEEP_ENOUGH = 0.5;

/** Estimates only, in the splitting's coordinates. */
export class Obstacle {
  /** About the most that any rule serves, as a share of the splitting's radius. */
  readonly ceiling: number;
  /** The normal of the limits in the way, on average. */
  readonly normal: Vector;
  private readonly problem: Ranged;
  private readonly work: Work;
  /** For each line, how it moves without recourse, and the multipliers of those movements. */
  private readonly moves: Matrix;
  private readonly pulls: Matrix;

  constructor(problem: Ranged, X: Matrix, multipliers: Matrix, work: Work) {
    const { norm, C, lower, upper, shares } = problem;
    const ofLines = multipliers.slice(multipliers.length - C.length);
    work.arithmetic(2 * (multipliers.length + C.length) * shares.length);
    this.problem = problem;
    this.work = work;
    this.moves = C.map((row) => row.subarray(1));
    this.pulls = ofLines.map((row) => row.subarray(1));
    this.normal = combine(
      this.moves,
      Float64Array.from(ofLines, ([pull]) => pull),
      shares.length - 1,
    );
    let [room, demand] = [0, 0];
    for (const [i, row] of multipliers.entries()) {
      const [y] = X[i];
      const both = Math.max(Math.abs(row[0]), norm.length(row.subarray(1)));
      room += ((both + row[0]) * Math.min(upper[i], y + OPEN_SIDE)) / 2;
      room -= ((both - row[0]) * Math.max(lower[i], y - OPEN_SIDE)) / 2;
    }
    for (const [i, [pull]] of ofLines.entries()) {
      room -= pull * C[i][0];
      demand += dot(this.pulls[i], this.moves[i]);
    }
    this.ceiling = demand > 0 ? room / demand : Infinity;
  }

  /** Of the directions at right angles to a normal, the one along which the columns disagree most, by the power method. */
  private deepestAcross(normal: Vector): { cut: Vector; depth: number } {
    const { moves, pulls } = this;
    const shares = this.problem.shares.subarray(1);
    const { length } = shares;
    const lengthOf = this.problem.norm.length;
    this.work.arithmetic(POWER_STEPS * (4 * moves.length + 20) * length);
    const pointFor = (a: Vector): Vector => vector(length, (j) => a[j] / shares[j]);
    const byColumn = (point: Vector): Vector => combine(pulls, times(moves, point), length);
    const along = pointFor(normal);
    let cut = vector(length, (j) => Math.sin(1 + j * j));
    for (let step = 0; step < POWER_STEPS; step++) {
      const columns = byColumn(cut).map((value, j) => value * shares[j]);
      cut = pointFor(combine(moves, times(pulls, columns), length));
      addScaled(cut, -dot(cut, normal) / dot(along, normal) || 0, along);
      cut = scaled(cut, 1 / (lengthOf(cut) || 1));
    }
    return { cut, depth: lengthOf(byColumn(cut)) - Math.abs(dot(cut, this.normal)) };
  }

  /**
   * A direction whose two sides part the limits in the way. Near the best limit, a search ends much sooner if that
   * limit lies on the cuts, so a cut `through` its normal goes first.
   */
  cut(through?: Vector): Vector {
    const deepest = this.deepestAcross(this.normal);
    const other = through && this.deepestAcross(through);
    return other && other.depth > DEEP_ENOUGH * deepest.depth ? other.cut : deepest.cut;
  }
}
