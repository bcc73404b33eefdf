// What finding a center asks of a problem without random columns. Small and large problems answer it in different ways.

import type { Steps } from "../../core/work.ts";
import type { Vector } from "../../numerics/dense.ts";
import type { Problem } from "../../reduce/problem.ts";

/** The least that psi can be. Rows from some first hard one on do not count towards it, and must hold. */
export interface Summit {
  psi: number;
  /** A point that attains it, and the weight of each row in the sum that keeps it from being less. */
  point(): Vector;
  multipliers(): Vector | null;
  /** The rows that have no room at any point whose slacks are at least `least`. */
  pinned(least: number): number[];
}

/** A problem whose inequalities can all have slack at once, and a point inside it. */
export interface Middle {
  readonly columnScale: Vector;
  /** The problem's row behind each slack. */
  readonly sources: number[];
  /** Moves to the point that maximises Σ weight·log slack, but for loose rows, which settle at a modest slack. */
  center(weightOf: (source: number) => number): Steps<Vector>;
  /** Every column's value. Where the point can slide with no slack changing, its first columns come nearest to `near`. */
  pointNearest(near: Vector): Vector;
}

export interface Terrain {
  readonly columnScale: Vector;
  summit(): Summit;
  /** For each inequality, whether its slack can grow without end while none falls; and a direction in which those do. */
  loose(): { sources: number[]; loose: boolean[]; direction(): Vector };
  middleOf(face: Problem): Middle;
}
