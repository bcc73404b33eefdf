import type { Covariance } from "../../model/covariance.ts";
import { Halt, type Work } from "../core/work.ts";
import {
  cleaned,
  combine,
  inRange,
  type Matrix,
  maxAbs,
  times,
  type Vector,
  vector,
  zeros,
} from "../numerics/dense.ts";
import type { Polyhedron } from "../reduce/polyhedron.ts";

/** A plane through `held`, which is a deviation from the mean and is 0 on the two `axes`. */
export interface Plane {
  axes: [number, number];
  held: Vector;
}

/** Coordinates u in which a set is plain: the random variables are mean + L u. */
export class Frame {
  readonly dimension: number;
  /** The length of each row of L. */
  readonly spread: Vector;
  /** The rows of L; null if L is diag(spread). */
  readonly factor: Matrix | null;

  constructor(spread: Vector, factor: Matrix | null = null) {
    this.dimension = factor ? factor[0].length : spread.length;
    this.spread = spread;
    this.factor = factor;
  }

  /** The frame in which the random variables are independent and standard normal. */
  static of({ stdDev, factor }: Covariance): Frame {
    return new Frame(stdDev, factor);
  }

  /** L u. */
  deviationOf(u: Vector): Vector {
    return this.factor ? times(this.factor, u) : vector(u.length, (j) => u[j] * this.spread[j]);
  }

  /** Lᵀa. It is exactly 0 for a normal along which a singular covariance does not move. */
  normalOf(a: Vector): Vector {
    if (!this.factor) return vector(a.length, (j) => a[j] * this.spread[j]);
    const size = a.reduce((sum, value, j) => sum + Math.abs(value) * this.spread[j], 0);
    const normal = combine(this.factor, a, this.dimension);
    // Small entries beside large ones stay. Without them, a normal that only touches a wall of the set would cross it.
    return cleaned(maxAbs(normal), size) === 0 ? normal.fill(0) : normal;
  }

  /** A polyhedron in deviations, in these coordinates. */
  express(polyhedron: Polyhedron, work: Work): Polyhedron {
    const { A, n } = polyhedron;
    if (!inRange(this.spread)) throw new Halt("precision");
    work.arithmetic(A.length * (200 + n * (this.factor ? this.dimension : 4)));
    // One buffer takes half the memory of a buffer for each short row.
    const normals = zeros(A.length, this.dimension);
    for (const [i, row] of A.entries()) normals[i].set(this.normalOf(row));
    return { ...polyhedron, A: normals, n: this.dimension };
  }
}
