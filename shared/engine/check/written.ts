import type { SparseRow } from "../../model/rows.ts";
import { unlessImprecise, type Work } from "../core/work.ts";
import { unitVector, type Vector, vector } from "../numerics/dense.ts";
import type { LinearProgram } from "../numerics/lp/program.ts";
import { programOf, withTerm } from "../numerics/lp/sparse-program.ts";
import { FAR } from "../numerics/tolerances.ts";
import { type Problem, rhsOf } from "../reduce/problem.ts";

/** What the LP found for one value of the random variables. Neither part is trusted until it is checked. */
export interface Verdict {
  /** Every column's value. */
  point: Vector;
  /** The weight of each row in the sum that leaves the least room. */
  multipliers: Vector;
}

/** The LP stops once every row has this much room, in multiples of its largest term. */
const AMPLE = 10;

/** Makes the worst inequality as slack as it can be, by an LP on the rows as written. It knows nothing of any reduction. */
export class WrittenProgram {
  readonly problem: Problem;
  readonly columnScale: Vector;
  private readonly work: Work;
  private built: { program: LinearProgram; rowScale: Vector } | undefined;

  /** `columnScale` holds each variable's usual size. The LP is made on first use. */
  constructor(problem: Problem, columnScale: Vector, work: Work) {
    this.problem = problem;
    this.columnScale = columnScale;
    this.work = work;
  }

  private build(): { program: LinearProgram; rowScale: Vector } {
    const { rows, mean, width } = this.problem;
    const { columnScale, work } = this;
    const n = mean.length;
    const rowScale = new Float64Array(rows.length);
    function* scaledRows(): Generator<SparseRow> {
      for (const [i, row] of rows.entries()) {
        const terms = row.columns.map((j, p) => (j < n ? 0 : row.values[p] * columnScale[j]));
        const scale = terms.reduce((most, term) => Math.max(most, Math.abs(term)), 0);
        const columns = row.columns.filter((_, p) => terms[p] !== 0).map((j) => j - n);
        const values = terms.filter((term) => term !== 0).map((term) => term / scale);
        rowScale[i] = scale;
        yield withTerm(
          { columns, values, rhs: 0, equality: row.equality },
          width - n,
          scale > 0 && !row.equality ? -1 : 0,
        );
      }
    }
    const cost = unitVector(width - n + 1, width - n, -1);
    const lower = cost.map((worst) => (worst ? -AMPLE : -Infinity));
    return { program: programOf(scaledRows(), cost, work, lower), rowScale };
  }

  /** Null if HiGHS finds no solution, which rounding in dependent equalities can cause. The rows keep `margins` besides. */
  solve(deviation: Vector, margins?: Vector): Verdict | null {
    this.built ??= this.build();
    const { program, rowScale } = this.built;
    const { problem, columnScale } = this;
    const { rows, mean, width } = problem;
    const n = mean.length;
    this.work.arithmetic(60 * rows.length);
    // A row without recourse is left to the check of the point.
    const upper = vector(rows.length, (i) => {
      const { columns, values, equality } = rows[i];
      const start = rhsOf(problem, rows[i]) - (equality ? 0 : (margins?.[i] ?? 0));
      const room = columns.reduce(
        (rest, j, p) => (j < n ? rest - values[p] * (mean[j] + deviation[j]) : rest),
        start,
      );
      return rowScale[i] > 0 ? room / rowScale[i] : 0;
    });
    return unlessImprecise(() => {
      const lower = upper.map((limit, i) => (rows[i].equality ? limit : -Infinity));
      // Far rows are left out until one is broken, or a variable that nothing else holds would go all the way to one.
      const far = [...rows.keys()].filter((i) => !rows[i].equality && upper[i] > FAR);
      const near = upper.slice();
      for (const i of far) near[i] = Infinity;
      const solveWithin = (limits: Vector): Verdict => {
        program.setRowBounds(lower, limits);
        const { x, duals } = program.optimum();
        return {
          point: vector(width, (j) => (j < n ? mean[j] + deviation[j] : x[j - n] * columnScale[j])),
          multipliers: duals.map((dual, i) =>
            rowScale[i] > 0 && (rows[i].equality || dual > 0) ? dual / rowScale[i] : 0,
          ),
        };
      };
      const verdict = solveWithin(near);
      const breaks = (i: number): boolean =>
        rows[i].columns.reduce((sum, j, p) => sum + (j < n ? 0 : rows[i].values[p] * verdict.point[j]), 0) >
        upper[i] * rowScale[i];
      return far.some(breaks) ? solveWithin(upper) : verdict;
    });
  }
}
