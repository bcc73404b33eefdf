import { MinimaxProgram } from "../lp/minimax.ts";
import { combine, type Matrix, maxAbs, scaled, unitVector, type Vector } from "../math/dense.ts";
import { dependencies } from "../math/dependencies.ts";
import type { Work } from "../work.ts";
import type { Circuit } from "./polyhedron.ts";

/** The rows whose weight is above `least`, heaviest first. */
export function heaviestRows(weights: Vector, least = 0): number[] {
  return [...weights.keys()].filter((i) => weights[i] > least).sort((i, j) => weights[j] - weights[i]);
}

/**
 * Weights that nearly cancel B, with the rows of tiny weight that an LP's tolerance hid. A second LP cancels what is left,
 * magnified. In it, a row that has weight already may also lose some.
 */
export function completedWeights(B: Matrix, weights: Vector, work: Work): Vector {
  const leftover = combine(B, weights, B[0].length);
  const size = maxAbs(leftover);
  if (size === 0) return weights;
  const used = heaviestRows(weights, 1e3 * size);
  const rows = [scaled(leftover, 1 / size), ...B, ...used.map((i) => scaled(B[i], -1))];
  const program = new MinimaxProgram(rows, leftover.length, work);
  const more = program.solve(unitVector(rows.length, 0), 0, 1e-4).weights;
  program.dispose();
  if (more[0] === 0) return weights;
  const result = weights.map((weight, i) => weight + (size * more[1 + i]) / more[0]);
  for (const [p, i] of used.entries()) result[i] -= (size * more[1 + B.length + p]) / more[0];
  return result.map((weight) => Math.max(weight, 0));
}

/** An LP's weights that leave more than this share of any column are not a sum that cancels. */
const LEFTOVER = 1e-9;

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
  const cancels = maxAbs(combine(B, weights, B[0].length)) <= LEFTOVER * size;
  return cancels ? { rows, weights: rows.map((i) => weights[i]) } : null;
}
