import type { Work } from "../../core/work.ts";
import {
  addScaled,
  cholesky,
  choleskySolve,
  dot,
  gram,
  type Matrix,
  norm,
  scaled,
  transpose,
  type Vector,
  vector,
  zeros,
} from "../../numerics/dense.ts";
import { NOISE } from "../../numerics/tolerances.ts";
import type { Rows } from "./region.ts";

function isMultiple(row: Vector, factor: number, other: Vector): boolean {
  const tolerance = NOISE * norm(row);
  return row.every((value, j) => Math.abs(value - factor * other[j]) <= tolerance);
}

/** A region's rows, grouped into lines of rows that are multiples of each other, and what affine rules do to them. */
export class Lines {
  readonly region: Rows;
  /** For each line, the row that stands for it. */
  readonly leader: number[] = [];
  /** For each row, its line, and what multiple it is of the line's leader. */
  readonly line: number[] = [];
  readonly factor: Vector;
  private readonly work: Work;

  constructor(region: Rows, work: Work) {
    const { A, B, n, k } = region;
    work.arithmetic(A.length * (600 + 20 * (n + k)));
    this.region = region;
    this.work = work;
    this.factor = new Float64Array(A.length);
    // Any fixed vector without a pattern tells rows of different directions apart.
    const probe = vector(Math.max(n, k), (j) => Math.sin(1 + j * j));
    const seen = new Map<string, number>();
    for (let i = 0; i < A.length; i++) {
      const along = dot(B[i], probe);
      const key = `${Math.fround(Math.abs(along) / norm(B[i]))} ${Math.fround(dot(A[i], probe) / along)}`;
      const line = seen.get(key) ?? -1;
      const leader = this.leader[line];
      const factor = line < 0 ? 1 : along / dot(B[leader], probe);
      const joins = line >= 0 && isMultiple(B[i], factor, B[leader]) && isMultiple(A[i], factor, A[leader]);
      if (!joins) seen.set(key, this.leader.push(i) - 1);
      this.line.push(joins ? line : this.leader.length - 1);
      this.factor[i] = joins ? factor : 1;
    }
  }

  /** A + BW: how each row still moves with u when the recourse follows the rule W. */
  normalsUnder(rule: Matrix): Matrix {
    const { A, B, n, k } = this.region;
    this.work.arithmetic(this.leader.length * k * n + A.length * (200 + n));
    const ofLine = zeros(this.leader.length, n);
    for (const [line, i] of this.leader.entries()) {
      ofLine[line].set(A[i]);
      for (let j = 0; j < k; j++) addScaled(ofLine[line], B[i][j], rule[j]);
    }
    return this.line.map((line, i) =>
      this.factor[i] === 1 ? ofLine[line] : scaled(ofLine[line], this.factor[i]),
    );
  }

  /** The rule that moves the rows least, in least squares. */
  leastSquares(): Matrix {
    const { A, B, b, n, k } = this.region;
    this.work.arithmetic(A.length * k * (n + k) + n * k * k);
    const factor = cholesky(
      gram(
        B,
        b.map(() => 1),
        zeros(k, k),
      ),
    );
    const pull = zeros(k, n);
    for (let i = 0; i < A.length; i++) for (let j = 0; j < k; j++) addScaled(pull[j], -B[i][j], A[i]);
    const columns = transpose(pull, n).map((column) => choleskySolve(factor, column));
    return transpose(columns, k);
  }
}
