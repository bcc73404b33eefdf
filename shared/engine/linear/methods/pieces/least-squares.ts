// Weighted least squares with a sparse matrix and many right-hand sides, which are the columns of a matrix of rows.

import type { Work } from "../../../core/work.ts";
import {
  addScaled,
  cholesky,
  dot,
  type Matrix,
  transpose,
  type Vector,
  zeros,
} from "../../../numerics/dense.ts";

export interface Nonzeros {
  at: Int32Array;
  values: Vector;
}

/** The entries of a vector that are not 0, each times `factor`. */
export function nonzerosOf(entries: Vector, factor = 1): Nonzeros {
  let count = 0;
  for (let j = 0; j < entries.length; j++) if (entries[j] !== 0) count++;
  const result = { at: new Int32Array(count), values: new Float64Array(count) };
  for (let j = 0, p = 0; p < count; j++) {
    if (entries[j] === 0) continue;
    result.at[p] = j;
    result.values[p++] = factor * entries[j];
  }
  return result;
}

/** The nonzeros, or else all the entries if most are not 0, since a plain loop is then faster. */
export function packed(entries: Vector): Nonzeros {
  const some = nonzerosOf(entries);
  return 2 * some.at.length > entries.length
    ? { at: Int32Array.from(entries.keys()), values: entries }
    : some;
}

export function sparseDot({ at, values }: Nonzeros, x: Vector): number {
  if (at.length === x.length) return dot(values, x);
  let sum = 0;
  for (let p = 0; p < at.length; p++) sum += values[p] * x[at[p]];
  return sum;
}

/** target += factor · source. */
export function addSparse(target: Vector, factor: number, { at, values }: Nonzeros): void {
  if (at.length === target.length) addScaled(target, factor, values);
  else if (factor !== 0) for (let p = 0; p < at.length; p++) target[at[p]] += factor * values[p];
}

/** target += Σ values[p]·rows[at[p]]. It takes four rows at a time, to read and write the target less often. */
export function addRows(target: Vector, { at, values }: Nonzeros, rows: Matrix): void {
  const { length } = target;
  let p = 0;
  for (; p + 3 < at.length; p += 4) {
    const first = rows[at[p]];
    const second = rows[at[p + 1]];
    const third = rows[at[p + 2]];
    const fourth = rows[at[p + 3]];
    const a = values[p];
    const b = values[p + 1];
    const c = values[p + 2];
    const d = values[p + 3];
    for (let j = 0; j < length; j++)
      target[j] += a * first[j] + b * second[j] + (c * third[j] + d * fourth[j]);
  }
  for (; p < at.length; p += 2) {
    const last = Math.min(p + 1, at.length - 1);
    const first = rows[at[p]];
    const second = rows[at[last]];
    const a = values[p];
    const b = last > p ? values[last] : 0;
    for (let j = 0; j < length; j++) target[j] += a * first[j] + b * second[j];
  }
}

/** Keeps columns that are dependent, or nearly so, from growing without bound. */
const RIDGE = 1e-11;

const countOf = (lists: Nonzeros[]): number => lists.reduce((sum, { at }) => sum + at.length + 2, 0);

export class LeastSquares {
  readonly rows: Nonzeros[];
  /** The multiply-adds for each right-hand side, to solve and to multiply by the matrix. */
  cost = 0;
  private readonly columns: Nonzeros[];
  private readonly work: Work;
  private readonly normal: Matrix;
  /** The columns times the weights; and L and Lᵀ of the normal matrix L D Lᵀ, less their diagonal and negated. */
  private readonly weighted: Nonzeros[];
  private lower: Nonzeros[] = [];
  private upper: Nonzeros[] = [];

  constructor(columns: Matrix, rowCount: number, work: Work) {
    work.arithmetic(rowCount * (300 + 6 * columns.length));
    this.rows = transpose(columns, rowCount).map((row) => nonzerosOf(row));
    this.columns = columns.map((column) => nonzerosOf(column));
    this.weighted = this.columns.map(({ at, values }) => ({ at, values: values.slice() }));
    this.normal = zeros(columns.length, columns.length);
    this.work = work;
  }

  weigh(weights: Vector): void {
    const { normal, rows } = this;
    const k = normal.length;
    this.work.arithmetic(
      rows.reduce((sum, { at }) => sum + at.length * (at.length + 8), k * (1000 + k * (10 + k / 10))),
    );
    for (const row of normal) row.fill(0);
    for (const [i, { at, values }] of rows.entries()) {
      for (let p = 0; p < at.length; p++) {
        const row = normal[at[p]];
        const factor = weights[i] * values[p];
        for (let q = 0; q <= p; q++) row[at[q]] += factor * values[q];
      }
    }
    for (let j = 0; j < k; j++) normal[j][j] *= 1 + RIDGE;
    cholesky(normal);
    const unit = zeros(k, k);
    for (let i = 0; i < k; i++) for (let j = 0; j < i; j++) unit[i][j] = normal[i][j] * normal[j][j];
    this.lower = unit.map((row) => nonzerosOf(row, -1));
    this.upper = transpose(unit, k).map((column) => nonzerosOf(column, -1));
    for (const [j, { at, values }] of this.columns.entries())
      for (let p = 0; p < at.length; p++) this.weighted[j].values[p] = values[p] * weights[at[p]];
    this.cost = 2 * (countOf(rows) + countOf(this.lower));
  }

  /** Overwrites `solution` with the X for which the matrix times X is nearest to `wanted`. */
  solve(wanted: Matrix, solution: Matrix): void {
    const { normal, weighted, lower, upper } = this;
    for (let j = 0; j < normal.length; j++) {
      addRows(solution[j].fill(0), weighted[j], wanted);
      addRows(solution[j], lower[j], solution);
    }
    for (let j = normal.length - 1; j >= 0; j--) {
      const row = solution[j];
      const factor = normal[j][j] ** 2;
      for (let c = 0; c < row.length; c++) row[c] *= factor;
      addRows(row, upper[j], solution);
    }
  }
}
