import { unlessImprecise, type Work } from "../core/work.ts";
import { type Vector, vector } from "../numerics/dense.ts";
import { type Column, LinearProgram } from "../numerics/lp/program.ts";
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
/** A row with this much room is far. */
const FAR = 1e4;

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
    const columns = Array.from({ length: width - n + 1 }, (): Column => ({ rows: [], values: [] }));
    const enter = (column: number, row: number, value: number): void => {
      columns[column].rows.push(row);
      columns[column].values.push(value);
    };
    const rowScale = vector(rows.length, (i) => {
      const terms = rows[i].columns.map((j, p) => (j < n ? 0 : rows[i].values[p] * columnScale[j]));
      const scale = terms.reduce((most, term) => Math.max(most, Math.abs(term)), 0);
      for (const [p, term] of terms.entries()) if (term !== 0) enter(rows[i].columns[p] - n, i, term / scale);
      if (scale > 0 && !rows[i].equality) enter(width - n, i, -1);
      return scale;
    });
    const perColumn = (variable: number, worst: number): Vector =>
      vector(columns.length, (j) => (j < width - n ? variable : worst));
    const none = new Float64Array(rows.length);
    const program = new LinearProgram(
      {
        columns,
        cost: perColumn(0, -1),
        lower: perColumn(-Infinity, -AMPLE),
        upper: perColumn(Infinity, Infinity),
        rowLower: none,
        rowUpper: none,
        method: "dual",
      },
      work,
    );
    return { program, rowScale };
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
