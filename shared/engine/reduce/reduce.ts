import {
  absDot,
  cleaned,
  dot,
  inRange,
  type Matrix,
  maxAbs,
  type Vector,
  vector,
  zeros,
} from "../math/dense.ts";
import { Halt, type Work } from "../work.ts";
import { cancelPivots, type Elimination, type Equation, eliminate } from "./eliminate.ts";
import { mergeColumns, mergeRows } from "./merge.ts";
import type { Circuit, Polyhedron } from "./polyhedron.ts";
import type { Problem } from "./problem.ts";
import { type Source, scaleRows, type WorkingRow } from "./scale.ts";

/** A value this small beside those it comes from is rounding, and would only puzzle a reader who expects 0. */
const NOISE = 1e-13;

/** An affine function of the columns that stay: the random ones, then the free ones, then the constant 1. */
interface Affine {
  values: Vector;
  /** The size of the terms behind the constant. */
  size: number;
}

/**
 * A problem without its equalities, as a dense polyhedron in the deviations of the random variables, with the way back
 * for points and for multipliers. Its first rows are the ties, each as two inequalities.
 */
export class Reduction {
  readonly polyhedron: Polyhedron;
  /** A scaled variable times this is the user's variable. */
  readonly columnScale: Vector;
  /** How many of the polyhedron's rows come from ties. */
  readonly tieRows: number;
  /** The rows behind the rest of the polyhedron. */
  readonly inequalities: WorkingRow[];
  private readonly problem: Problem;
  private readonly elimination: Elimination;
  private readonly scratch: Vector;
  private readonly solved = new Map<number, Affine>();
  /** The place of each column that stays. */
  private readonly places = new Map<number, number>();

  /** With `simplify`, the region stays the same but slacks and `pointAt` lose their meaning. */
  constructor(problem: Problem, simplify: boolean, work: Work) {
    const { mean, width } = problem;
    const n = mean.length;
    const scaled = scaleRows(problem, work);
    if (simplify) work.charge(scaled.rows.reduce((sum, row) => sum + 1 + 1.5 * row.columns.length, 0));
    const rows = simplify ? mergeColumns(mergeRows(scaled.rows), n, width) : scaled.rows;
    this.problem = problem;
    this.columnScale = scaled.columnScale;
    this.inequalities = rows.filter((row) => !row.equality);
    const equalities = rows.filter((row) => row.equality);
    this.elimination = eliminate(equalities, n, width, work);
    const { pivots, ties } = this.elimination;
    this.tieRows = 2 * ties.length;

    const free = new Set(rows.flatMap((row) => row.columns));
    for (const { column } of pivots) free.delete(column);
    for (let column = 0; column < width; column++) {
      if (column < n || free.has(column)) this.places.set(column, this.places.size);
    }
    const stay = this.places.size;
    const count = this.tieRows + this.inequalities.length;
    // The analyses go on to keep several scaled copies of the rows.
    work.allow((pivots.length + 3 * count) * (stay + 1));
    this.scratch = new Float64Array(stay + 1);
    const storage = zeros(pivots.length + count, stay + 1);
    for (const { equation, column } of pivots.toReversed()) {
      const factor = -1 / (equation.terms.get(column) ?? 1);
      const others = [...equation.terms].filter(([other]) => other !== column);
      this.solved.set(column, this.substitute(others, equation, factor, storage, work));
    }
    const dense = [
      ...ties.flatMap((tie) =>
        [1, -1].map((sign) => this.substitute([...tie.terms], tie, sign, storage, work)),
      ),
      ...this.inequalities.map((row) => {
        const terms = row.columns.map((column, p): [number, number] => [column, row.values[p]]);
        return this.substitute(terms, row, 1, storage, work);
      }),
    ];
    this.polyhedron = {
      A: dense.map(({ values }) => values.subarray(0, n)),
      B: dense.map(({ values }) => values.subarray(n, stay)),
      b: vector(count, (i) => -dense[i].values[stay]),
      size: vector(count, (i) => dense[i].size),
      n,
      k: stay - n,
    };
  }

  /** factor · (Σ terms − rhs), with each solved column replaced. It takes its room from `storage`. */
  private substitute(
    terms: [number, number][],
    constant: { rhs: number; size: number },
    factor: number,
    storage: Matrix,
    work: Work,
  ): Affine {
    const values = storage.pop() as Vector;
    const last = values.length - 1;
    const sizes = this.scratch.fill(0);
    let size = Math.abs(factor) * constant.size;
    values[last] = -factor * constant.rhs;
    for (const [column, coefficient] of terms) {
      const weight = factor * coefficient;
      const solved = this.solved.get(column);
      if (!solved) {
        const place = this.places.get(column) as number;
        values[place] += weight;
        sizes[place] += Math.abs(weight);
        continue;
      }
      work.arithmetic(2 * last);
      for (let j = 0; j <= last; j++) {
        values[j] += weight * solved.values[j];
        sizes[j] += Math.abs(weight * solved.values[j]);
      }
      size = Math.max(size, Math.abs(weight) * solved.size);
    }
    work.arithmetic(600 + 3 * last);
    for (let j = 0; j < last; j++) values[j] = cleaned(values[j], sizes[j]);
    if (!inRange(values.subarray(0, last)) || !Number.isFinite(size + values[last]))
      throw new Halt("precision");
    return { values, size: Math.max(size, sizes[last]) };
  }

  /** Every column's value in the user's units. With `constant` 0, it maps a direction instead of a point. */
  pointAt(deviation: Vector, z: Vector, constant: 0 | 1 = 1): Vector {
    const { mean, width } = this.problem;
    const noise = NOISE * maxAbs(z);
    const stay = Float64Array.from([
      ...deviation,
      ...z.map((value) => (Math.abs(value) < noise ? 0 : value)),
      constant,
    ]);
    return vector(width, (column) => {
      if (column < mean.length) return constant * mean[column] + deviation[column];
      const solved = this.solved.get(column);
      const place = this.places.get(column);
      const value = solved ? dot(solved.values, stay) : place === undefined ? 0 : stay[place];
      if (solved && Math.abs(value) <= NOISE * absDot(solved.values, stay)) return 0;
      return value * this.columnScale[column] + 0;
    });
  }

  /** The weight of each of the problem's rows, equalities included, in the sum that a circuit stands for. */
  multipliersOf(circuit: Circuit): Vector {
    const multipliers = new Float64Array(this.problem.rows.length);
    const credit = (sources: Source[], factor: number): void => {
      for (const { row, weight } of sources) multipliers[row] += factor * weight;
    };
    const sum = new Float64Array(this.problem.width);
    const onTies = new Map<Equation, number>();
    for (const [p, i] of circuit.rows.entries()) {
      const weight = circuit.weights[p];
      if (i < this.tieRows) {
        onTies.set(this.elimination.ties[i >> 1], i % 2 ? -weight : weight);
        continue;
      }
      const { columns, values, sources } = this.inequalities[i - this.tieRows];
      credit(sources, weight);
      for (const [q, column] of columns.entries()) {
        sum[column] = cleaned(sum[column] + weight * values[q], Math.abs(weight * values[q]));
      }
    }
    for (const [{ origin }, weight] of cancelPivots(this.elimination, sum, onTies)) {
      if (weight < 0 && origin.opposite) credit(origin.opposite, -weight);
      else credit(origin.sources, weight);
    }
    return multipliers;
  }
}
