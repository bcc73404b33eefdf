import { combineCleanly, type Matrix, type Vector } from "../numerics/dense.ts";
import type { Dependency } from "../numerics/dependencies.ts";
import { NOISE, RESIDUAL } from "../numerics/tolerances.ts";

/**
 * The system A u + B z ≤ b, in which u is the uncertainty as a deviation from the mean, and z is the recourse that the
 * equalities leave free. The feasible region is its projection on u.
 */
export interface Polyhedron {
  A: Matrix;
  B: Matrix;
  b: Vector;
  /** The total size of the terms that made each b, against which rounding error is judged. */
  size: Vector;
  /** The lengths of u and of z. */
  n: number;
  k: number;
}

/** Rows with positive weights that cancel the recourse, and no fewer of which can. */
export type Circuit = Dependency;

/** normal·u ≤ slack, which holds on the whole feasible region. */
export interface HalfSpace {
  normal: Vector;
  slack: number;
}

/**
 * A slack as it counts: 0 if it is within rounding of 0. The margin is wider below, so that a mean which is typed to
 * a dozen digits on the boundary is not called infeasible.
 */
export function cleanedSlack(slack: number, size: number): number {
  return slack <= NOISE * size && slack >= -RESIDUAL * size ? 0 : slack;
}

/** The half-space that a circuit proves, by Farkas' lemma. */
export function halfSpaceOf({ A, b, size, n }: Polyhedron, { rows, weights }: Circuit): HalfSpace {
  let slack = 0;
  let total = 0;
  for (let p = 0; p < rows.length; p++) {
    slack += weights[p] * b[rows[p]];
    total += weights[p] * size[rows[p]];
  }
  const normal = combineCleanly(
    rows.map((row) => A[row]),
    weights,
    n,
  );
  return { normal, slack: cleanedSlack(slack, total) };
}
