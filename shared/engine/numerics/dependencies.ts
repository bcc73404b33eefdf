import type { Work } from "../core/work.ts";
import { type Matrix, unitVector, type Vector } from "./dense.ts";
import { CANCELLATION } from "./tolerances.ts";

/** Σ weights[p] · matrix[rows[p]] = 0, and no fewer of these rows are dependent. */
export interface Dependency {
  rows: number[];
  weights: number[];
}

/** A vector in the making, with the total size of the terms that went into each entry. */
class Tally {
  readonly values: Vector;
  private readonly sizes: Vector;

  constructor(start: Vector) {
    this.values = start.slice();
    this.sizes = start.map(Math.abs);
  }

  subtract(factor: number, other: Vector): void {
    const { values, sizes } = this;
    for (let j = 0; j < values.length; j++) {
      const term = factor * other[j];
      values[j] -= term;
      sizes[j] += Math.abs(term);
      if (Math.abs(values[j]) <= CANCELLATION * sizes[j]) values[j] = 0;
    }
  }
}

/**
 * Takes rows in the given order, by Gaussian elimination. For each one that depends on the independent rows before
 * it, gives that dependency, in which it comes last with the weight 1.
 */
export function* dependencies(matrix: Matrix, order: readonly number[], work: Work): Generator<Dependency> {
  const width = matrix[0]?.length ?? 0;
  const basis: { row: number; pivot: number; rest: Vector; weights: Vector }[] = [];
  for (const row of order) {
    work.arithmetic(1000 + 4 * basis.length * width);
    const rest = new Tally(matrix[row]);
    const weights = new Tally(unitVector(Math.min(width, order.length) + 1, basis.length));
    for (const earlier of basis) {
      const factor = rest.values[earlier.pivot] / earlier.rest[earlier.pivot];
      if (factor === 0) continue;
      rest.subtract(factor, earlier.rest);
      weights.subtract(factor, earlier.weights);
    }
    let pivot = 0;
    for (let j = 1; j < width; j++) if (Math.abs(rest.values[j]) > Math.abs(rest.values[pivot])) pivot = j;
    if (rest.values[pivot]) {
      basis.push({ row, pivot, rest: rest.values, weights: weights.values });
      continue;
    }
    const used = [...basis.keys()].filter((position) => weights.values[position] !== 0);
    yield {
      rows: [...used.map((position) => basis[position].row), row],
      weights: [...used.map((position) => weights.values[position]), 1],
    };
  }
}
