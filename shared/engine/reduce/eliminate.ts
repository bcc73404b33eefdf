// Sparse Gaussian elimination of the equalities. It keeps its steps, so that multipliers can be traced back.
import { cleaned, type Vector } from "../math/dense.ts";
import type { Work } from "../work.ts";
import type { WorkingRow } from "./scale.ts";

/** An equality as elimination leaves it. */
export interface Equation {
  origin: WorkingRow;
  terms: Map<number, number>;
  rhs: number;
  size: number;
  /** What was subtracted from `origin`: each an earlier pivot, times a factor. */
  steps: { pivot: Equation; factor: number }[];
}

export interface Elimination {
  /** In order. Each equation is free of the columns of those before it. */
  pivots: { equation: Equation; column: number }[];
  /** Equations left with random variables only. They tie those together, or hold or fail outright. */
  ties: Equation[];
}

/** A pivot may be this much smaller than its row's largest entry, if that keeps the rows sparse. */
const PIVOT_THRESHOLD = 0.25;

function choosePivot({ terms }: Equation, users: Set<Equation>[], first: number): number {
  let largest = 0;
  for (const [column, value] of terms) if (column >= first) largest = Math.max(largest, Math.abs(value));
  let best = -1;
  for (const [column, value] of terms) {
    if (column < first || Math.abs(value) < PIVOT_THRESHOLD * largest) continue;
    if (best < 0 || users[column].size <= users[best].size) best = column;
  }
  return best;
}

function subtract(target: Equation, pivot: Equation, factor: number, users: Set<Equation>[]): void {
  for (const [column, value] of pivot.terms) {
    const before = target.terms.get(column) ?? 0;
    const after = cleaned(before - factor * value, Math.abs(before) + Math.abs(factor * value));
    if (after === 0) {
      target.terms.delete(column);
      users[column].delete(target);
    } else {
      target.terms.set(column, after);
      users[column].add(target);
    }
  }
  target.rhs -= factor * pivot.rhs;
  target.size = Math.max(target.size, Math.abs(factor) * pivot.size, Math.abs(target.rhs));
  target.steps.push({ pivot, factor });
}

/** Solves the equalities for columns from `first` on, shortest row first. */
export function eliminate(rows: WorkingRow[], first: number, width: number, work: Work): Elimination {
  const users = Array.from({ length: rows.length > 0 ? width : 0 }, () => new Set<Equation>());
  const equations = rows.map((origin): Equation => {
    const terms = new Map(origin.columns.map((column, p) => [column, origin.values[p]]));
    const equation = { origin, terms, rhs: origin.rhs, size: origin.size, steps: [] };
    for (const column of origin.columns) users[column].add(equation);
    return equation;
  });
  const result: Elimination = { pivots: [], ties: [] };
  let entries = 0;
  // True equalities go before pinned pairs, so that a pair is blamed only when no equality does its work.
  for (const pinned of [false, true]) {
    const waiting = equations.filter(({ origin }) => pinned === (origin.opposite !== undefined));
    while (waiting.length > 0) {
      let shortest = 0;
      for (let i = 1; i < waiting.length; i++)
        if (waiting[i].terms.size < waiting[shortest].terms.size) shortest = i;
      const [equation] = waiting.splice(shortest, 1);
      for (const column of equation.terms.keys()) users[column].delete(equation);
      const column = choosePivot(equation, users, first);
      work.charge(2 + 0.005 * waiting.length + 0.1 * equation.terms.size * (1 + (users[column]?.size ?? 0)));
      if (column < 0) {
        result.ties.push(equation);
        continue;
      }
      result.pivots.push({ equation, column });
      for (const other of [...users[column]]) {
        entries -= other.terms.size;
        subtract(other, equation, (other.terms.get(column) ?? 0) / (equation.terms.get(column) ?? 1), users);
        entries += other.terms.size + 1;
        // An entry of a map and of a set take the room of several numbers.
        work.allow(6 * entries);
      }
    }
  }
  return result;
}

/**
 * The weights on the original equalities that cancel every pivot column from `sum`, which is a sum of inequalities.
 * `weights` holds those already given to ties. Both arguments are used up.
 */
export function cancelPivots(
  { pivots, ties }: Elimination,
  sum: Vector,
  weights: Map<Equation, number>,
): Map<Equation, number> {
  const plus = (before: number, term: number): number =>
    cleaned(before + term, Math.abs(before) + Math.abs(term));
  for (const { equation, column } of pivots) {
    const weight = -sum[column] / (equation.terms.get(column) ?? 1);
    if (weight === 0) continue;
    weights.set(equation, weight);
    for (const [other, value] of equation.terms) sum[other] = plus(sum[other], weight * value);
  }
  for (const equation of [...ties, ...pivots.map((pivot) => pivot.equation).reverse()]) {
    const weight = weights.get(equation);
    if (!weight) continue;
    for (const { pivot, factor } of equation.steps)
      weights.set(pivot, plus(weights.get(pivot) ?? 0, -weight * factor));
  }
  return weights;
}
