import type { Matrix, Vector } from "../math/dense.ts";
import { dependencies } from "../math/dependencies.ts";
import type { Work } from "../work.ts";
import type { Circuit } from "./polyhedron.ts";

/** The rows whose weight is above `least`, heaviest first. */
export function heaviestRows(weights: Vector, least = 0): number[] {
  return [...weights.keys()].filter((i) => weights[i] > least).sort((i, j) => weights[j] - weights[i]);
}

/**
 * The circuit that an LP's weights stand for, recomputed from its rows alone so that it does not carry the LP's
 * tolerances. Null if those rows do not really cancel the recourse.
 */
export function exactCircuit(B: Matrix, weights: Vector, work: Work): Circuit | null {
  for (const dependency of dependencies(B, heaviestRows(weights), work)) {
    if (dependency.weights.every((weight) => weight > 0)) return dependency;
  }
  return null;
}
