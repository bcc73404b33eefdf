import type { Work } from "../../core/work.ts";
import type { Vector } from "../../numerics/dense.ts";
import { costOf, type LinearProgram } from "../../numerics/lp/program.ts";
import { programOf } from "../../numerics/lp/sparse-program.ts";
import type { Reduction } from "../../reduce/reduce.ts";
import { isFar } from "../../reduce/scale.ts";

/** About the iterations that take a basis from one sample to the next. */
const ITERATIONS = 40;

/** About the work of one sample's LP below. */
export function unreducedCost({ equalities, inequalities, problem }: Reduction): number {
  const rows = [...equalities.rows, ...inequalities.filter(({ columns }) => columns.length > 1)];
  const cost = costOf(
    rows.length,
    problem.width,
    rows.reduce((sum, { columns }) => sum + columns.length, 0),
  );
  return cost.solve + ITERATIONS * cost.iteration;
}

/**
 * Looks for a recourse by a warm LP that keeps the equalities. Where most rows bind, as over the periods of a store, that
 * is much sparser than the rows that eliminating them leaves.
 */
export class UnreducedProgram {
  private readonly program: LinearProgram;
  private readonly lower: Vector;
  private readonly upper: Vector;

  constructor({ equalities, inequalities, problem, n }: Reduction, work: Work) {
    this.lower = new Float64Array(problem.width).fill(-Infinity);
    this.upper = new Float64Array(problem.width).fill(Infinity);
    const rows = [...equalities.rows];
    for (const row of inequalities) {
      const [[column], [value]] = [row.columns, row.values];
      if (row.columns.length !== 1 || column < n || isFar(row)) rows.push(row);
      else if (value > 0) this.upper[column] = Math.min(this.upper[column], row.rhs / value);
      else this.lower[column] = Math.max(this.lower[column], row.rhs / value);
    }
    this.program = programOf(rows, new Float64Array(problem.width), work);
  }

  /** False proves nothing, since rounding in dependent equalities can cause it. */
  serves(deviation: Vector): boolean {
    this.lower.set(deviation);
    this.upper.set(deviation);
    this.program.setBounds(this.lower, this.upper);
    return this.program.solve() !== null;
  }
}
