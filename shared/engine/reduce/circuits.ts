import type { Work } from "../core/work.ts";
import { combine, type Matrix, maxAbs, type Vector } from "../numerics/dense.ts";
import { dependencies } from "../numerics/dependencies.ts";
import { TRIFLE } from "../numerics/tolerances.ts";
import type { Circuit } from "./polyhedron.ts";

/** The rows whose weight is above `least`, heaviest first. */
export function heaviestRows(weights: Vector, least = 0): number[] {
  return [...weights.keys()].filter((i) => weights[i] > least).sort((i, j) => weights[j] - weights[i]);
}

/**
 * The circuit that an LP's weights stand for, recomputed from its rows alone so that it does not carry the LP's
 * tolerances. Where those hid a row of very small weight, it is the weights as they are, which the final check judges.
 * Null if they do not cancel the recourse.
 */
export function exactCircuit(B: Matrix, weights: Vector, work: Work): Circuit | null {
  const rows = heaviestRows(weights);
  for (const dependency of dependencies(B, rows, work)) {
    if (dependency.weights.every((weight) => weight > 0)) return dependency;
  }
  if (rows.length === 0) return null;
  const size = rows.reduce((sum, i) => sum + weights[i] * maxAbs(B[i]), 0);
  const cancels = maxAbs(combine(B, weights, B[0].length)) <= TRIFLE * size;
  return cancels ? { rows, weights: rows.map((i) => weights[i]) } : null;
}
