// The engine's inner loops. They work in place on typed arrays, and their Cholesky factor tolerates the singular
// systems that interior-point methods end on; general matrix libraries do neither.
import { CANCELLATION, LAST_BITS } from "./tolerances.ts";

export type Vector = Float64Array;
/** A matrix, as its rows. */
export type Matrix = Float64Array[];

/** `sum`, or 0 if it is only what rounding leaves of terms whose absolute values add up to `size`. */
export function cleaned(sum: number, size: number): number {
  return Math.abs(sum) <= CANCELLATION * size ? 0 : sum;
}

/** Whether every entry is 0, or of a size whose products and squares neither overflow nor vanish. */
export function inRange(values: Iterable<number>): boolean {
  for (const value of values)
    if (value !== 0 && !(Math.abs(value) > 1e-70 && Math.abs(value) < 1e70)) return false;
  return true;
}

/** The matrix whose rows lie end to end in `data`, and share its memory. */
export function rowsOf(data: Vector, rows: number): Matrix {
  const columns = data.length / rows;
  const matrix: Matrix = [];
  for (let i = 0; i < rows; i++) matrix.push(data.subarray(i * columns, (i + 1) * columns));
  return matrix;
}

export function zeros(rows: number, columns: number): Matrix {
  return rowsOf(new Float64Array(rows * columns), rows);
}

export type Zeros = typeof zeros;

/**
 * For a loop whose every pass needs about the same matrices, which would pile up faster than they are collected. Each call gives
 * a `zeros` for one pass, which clears and hands out those of the pass before, in their order.
 */
export function reusedMatrices(): () => Zeros {
  const kept: Vector[] = [];
  return () => {
    let next = 0;
    return (rows, columns) => {
      const size = rows * columns;
      // Matrices that grow do so a row at a time.
      if (!(kept[next]?.length >= size))
        kept[next] = new Float64Array(Math.ceil(kept[next] ? 1.3 * size : size));
      return rowsOf(kept[next++].subarray(0, size).fill(0), rows);
    };
  };
}

/** `length` numbers, each from its position. */
export function vector(length: number, entry: (position: number) => number): Vector {
  const result = new Float64Array(length);
  for (let i = 0; i < length; i++) result[i] = entry(i);
  return result;
}

export function unitVector(length: number, axis: number, value = 1): Vector {
  const result = new Float64Array(length);
  result[axis] = value;
  return result;
}

export function dot(a: Vector, b: Vector, length: number = a.length): number {
  let even = 0;
  let odd = 0;
  let i = 0;
  for (; i + 3 < length; i += 4) {
    even += a[i] * b[i] + a[i + 2] * b[i + 2];
    odd += a[i + 1] * b[i + 1] + a[i + 3] * b[i + 3];
  }
  for (; i < length; i++) even += a[i] * b[i];
  return even + odd;
}

/** The sum of the sizes of the terms of a dot product. */
export function absDot(a: Vector, b: Vector): number {
  let size = 0;
  for (let i = 0; i < a.length; i++) size += Math.abs(a[i] * b[i]);
  return size;
}

export function norm(a: Vector): number {
  return Math.sqrt(dot(a, a));
}

export function absSum(a: Vector): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += Math.abs(a[i]);
  return sum;
}

export function maxAbs(a: Vector): number {
  let largest = 0;
  for (let i = 0; i < a.length; i++) largest = Math.max(largest, Math.abs(a[i]));
  return largest;
}

export function scaled(a: Vector, factor: number): Vector {
  const result = new Float64Array(a.length);
  for (let i = 0; i < a.length; i++) result[i] = factor * a[i];
  return result;
}

/** target += factor · source. */
export function addScaled(
  target: Vector,
  factor: number,
  source: Vector,
  length: number = source.length,
): void {
  if (factor === 0) return;
  let i = 0;
  for (; i + 3 < length; i += 4) {
    target[i] += factor * source[i];
    target[i + 1] += factor * source[i + 1];
    target[i + 2] += factor * source[i + 2];
    target[i + 3] += factor * source[i + 3];
  }
  for (; i < length; i++) target[i] += factor * source[i];
}

/** matrix · x. */
export function times(matrix: Matrix, x: Vector): Vector {
  const result = new Float64Array(matrix.length);
  for (let i = 0; i < matrix.length; i++) result[i] = dot(matrix[i], x);
  return result;
}

/** Σ weights[i] · rows[i], for rows of the given length. */
export function combine(rows: Matrix, weights: Vector, length: number): Vector {
  const result = new Float64Array(length);
  for (let i = 0; i < rows.length; i++) addScaled(result, weights[i], rows[i]);
  return result;
}

/** Like `combine`, but entries that cancel to this share of their terms are exactly zero. */
export function combineCleanly(
  rows: Matrix,
  weights: ArrayLike<number>,
  length: number,
  share: number = CANCELLATION,
): Vector {
  const result = new Float64Array(length);
  const size = new Float64Array(length);
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    const weight = weights[i];
    if (weight === 0) continue;
    for (let j = 0; j < length; j++) {
      result[j] += weight * row[j];
      size[j] += Math.abs(weight * row[j]);
    }
  }
  for (let j = 0; j < length; j++) if (Math.abs(result[j]) <= share * size[j]) result[j] = 0;
  return result;
}

export function transpose(matrix: Matrix, columns: number, make: Zeros = zeros): Matrix {
  const result = make(columns, matrix.length);
  for (let i = 0; i < matrix.length; i++) for (let j = 0; j < columns; j++) result[j][i] = matrix[i][j];
  return result;
}

/** Overwrites the lower triangle of `target` with Σ weights[i] · rows[i] rows[i]ᵀ. */
export function gram(rows: Matrix, weights: Vector, target: Matrix): Matrix {
  for (const row of target) row.fill(0);
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    for (let j = 0; j < target.length; j++) addScaled(target[j], weights[i] * row[j], row, j + 1);
  }
  return target;
}

/**
 * Factors the lower triangle of a positive semi-definite matrix in place, keeping the reciprocal of each pivot on
 * the diagonal. A pivot that has cancelled away gets the reciprocal 0, which makes solves leave its unknown at 0.
 */
export function cholesky(matrix: Matrix): Matrix {
  for (let i = 0; i < matrix.length; i++) {
    const row = matrix[i];
    for (let j = 0; j < i; j++) row[j] = (row[j] - dot(row, matrix[j], j)) * matrix[j][j];
    const pivot = row[i] - dot(row, row, i);
    row[i] = pivot > LAST_BITS * row[i] ? 1 / Math.sqrt(pivot) : 0;
  }
  return matrix;
}

/** Overwrites x with L⁻¹x, for a factor L from `cholesky`. */
export function forwardSolve(factor: Matrix, x: Vector): Vector {
  let i = 0;
  while (i < factor.length && x[i] === 0) i++;
  for (; i < factor.length; i++) x[i] = (x[i] - dot(factor[i], x, i)) * factor[i][i];
  return x;
}

/** Overwrites x with (LLᵀ)⁻¹x, for a factor L from `cholesky`. */
export function choleskySolve(factor: Matrix, x: Vector): Vector {
  forwardSolve(factor, x);
  for (let i = factor.length - 1; i >= 0; i--) {
    x[i] *= factor[i][i];
    addScaled(x, -x[i], factor[i], i);
  }
  return x;
}
