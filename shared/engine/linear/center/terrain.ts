// What finding a center asks of a problem without random columns. Small and large problems answer it in different ways.

import type { Slacks } from "../../numerics/barrier.ts";
import type { Vector } from "../../numerics/dense.ts";
import { RESIDUAL, TOLERANCE } from "../../numerics/tolerances.ts";
import type { WorkingRow } from "../../reduce/scale.ts";

/** The slack that counts as none in a scaled row whose terms have this size: an LP's tolerance, and their rounding. */
export const noSlack = (size: number): number => TOLERANCE + RESIDUAL * size;

/** The least that psi can be. Rows from some first hard one on do not count towards it, and must hold. */
export interface Summit {
  psi: number;
  /** A point that attains it, and the weight of each of the problem's rows in the sum that keeps it from being less. */
  x: Vector;
  multipliers(): Vector | null;
  /** Whether x leaves an inequality no room, once every slack must be at least `least`. */
  isTight(row: number, least: number): boolean;
}

export interface Inside {
  slacks: Slacks;
  /** Like `pointAt`. Where x can slide with no slack changing, the first columns come nearest to `near`. */
  pointNearest(x: Vector, near: Vector): Vector;
}

/** A problem as scaled rows over `width` coordinates x. */
export interface Terrain {
  readonly rows: WorkingRow[];
  readonly width: number;
  readonly columnScale: Vector;
  summit(): Summit;
  /** The value of each of the problem's columns. With `constant` 0, it maps a direction instead of a point. */
  pointAt(x: Vector, constant?: 0 | 1): Vector;
  /** Prepares to move within some of the rows. */
  inside(rows: number[]): Inside;
}
