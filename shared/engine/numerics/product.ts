import type { Work } from "../core/work.ts";
import { addScaled, type Matrix, transpose, type Zeros } from "./dense.ts";

/** How many times cheaper a multiply-add is here than in a plain loop. */
const SPEED_UP = 4;

/** Adds the rows of `right`, four at a time, to the four rows of `target` from row i on. Each load serves four sums. */
function addTiles(target: Matrix, left: Matrix, right: Matrix, i: number, length: number): void {
  const t0 = target[i];
  const t1 = target[i + 1];
  const t2 = target[i + 2];
  const t3 = target[i + 3];
  const a = left[i];
  const b = left[i + 1];
  const c = left[i + 2];
  const d = left[i + 3];
  for (let p = 0; p + 3 < right.length; p += 4) {
    const a0 = a[p];
    const a1 = a[p + 1];
    const a2 = a[p + 2];
    const a3 = a[p + 3];
    const b0 = b[p];
    const b1 = b[p + 1];
    const b2 = b[p + 2];
    const b3 = b[p + 3];
    const c0 = c[p];
    const c1 = c[p + 1];
    const c2 = c[p + 2];
    const c3 = c[p + 3];
    const d0 = d[p];
    const d1 = d[p + 1];
    const d2 = d[p + 2];
    const d3 = d[p + 3];
    const r0 = right[p];
    const r1 = right[p + 1];
    const r2 = right[p + 2];
    const r3 = right[p + 3];
    for (let j = 0; j < length; j++) {
      const x0 = r0[j];
      const x1 = r1[j];
      const x2 = r2[j];
      const x3 = r3[j];
      t0[j] += a0 * x0 + a1 * x1 + (a2 * x2 + a3 * x3);
      t1[j] += b0 * x0 + b1 * x1 + (b2 * x2 + b3 * x3);
      t2[j] += c0 * x0 + c1 * x1 + (c2 * x2 + c3 * x3);
      t3[j] += d0 * x0 + d1 * x1 + (d2 * x2 + d3 * x3);
    }
  }
}

function addProduct(target: Matrix, left: Matrix, right: Matrix, lengthOf: (row: number) => number): Matrix {
  const [tiledRows, tiledTerms] = [target.length & ~3, right.length & ~3];
  for (let i = 0; i < tiledRows; i += 4) addTiles(target, left, right, i, lengthOf(i + 3));
  for (let i = 0; i < target.length; i++)
    for (let p = i < tiledRows ? tiledTerms : 0; p < right.length; p++)
      addScaled(target[i], left[i][p], right[p], Math.min(lengthOf(i), right[p].length));
  return target;
}

/** target += left · right. Gives the target. */
export function multiplyInto(target: Matrix, left: Matrix, right: Matrix, work: Work): Matrix {
  const length = target[0]?.length ?? 0;
  work.arithmetic((target.length * right.length * (8 + length)) / SPEED_UP);
  return addProduct(target, left, right, () => length);
}

/** The same for the lower triangle of a square target. What lies above it is left undefined. */
export function addLowerProduct(target: Matrix, left: Matrix, right: Matrix, work: Work): Matrix {
  work.arithmetic((target.length * right.length * (8 + target.length / 2)) / SPEED_UP);
  return addProduct(target, left, right, (row) => row + 1);
}

/** Copies the lower triangle to the upper. */
export function mirrored(matrix: Matrix): Matrix {
  for (let i = 0; i < matrix.length; i++) for (let j = 0; j < i; j++) matrix[j][i] = matrix[i][j];
  return matrix;
}

/** The dot product of each row with each. */
export function gramOf(rows: Matrix, make: Zeros, work: Work): Matrix {
  const columns = transpose(rows, rows[0]?.length ?? 0, make);
  work.arithmetic(rows.length * (rows.length + columns.length));
  return mirrored(addLowerProduct(make(rows.length, rows.length), rows, columns, work));
}
