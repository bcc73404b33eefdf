import {
  addScaled,
  dot,
  type Matrix,
  norm,
  scaled,
  transpose,
  type Vector,
} from "../../../numerics/dense.ts";
import { CANCELLATION } from "../../../numerics/tolerances.ts";
import type { Ranged } from "./splitting.ts";

/** A row, which is `share` times its pool's movement, about the middle of its own range. */
interface Member {
  row: number;
  share: number;
  middle: number;
}

type Problem = Pick<Ranged, "B" | "lower" | "upper">;

/**
 * A problem in which controls that move the working lines alike, such as the units of one plant, are one. They lose
 * nothing by moving in proportion to their ranges.
 */
export class Pooled implements Problem {
  readonly B: Matrix;
  readonly lower: Vector;
  readonly upper: Vector;
  /** The pools' rows, and then the lines'. */
  readonly X: Matrix;
  private readonly pools: Member[][] = [];

  constructor({ B, lower, upper }: Problem, X: Matrix) {
    const controls = X.length - B.length;
    const columns = transpose(B, controls);
    const leaders: Vector[] = [];
    const sums: Matrix = [];
    for (const [row, column] of columns.entries()) {
      const [half, length] = [(upper[row] - lower[row]) / 2, norm(column)];
      const pooling = half > 0 && half < Infinity && length > 0;
      const direction = scaled(column, pooling ? 1 / length : 0);
      let pool = leaders.findIndex((leader) => isAlike(leader, direction));
      if (pool < 0) {
        pool = leaders.push(direction) - 1;
        this.pools.push([]);
        sums.push(new Float64Array(B.length));
      }
      const share = pooling ? half * Math.sign(dot(leaders[pool], direction)) : 1;
      this.pools[pool].push({ row, share, middle: pooling ? lower[row] + half : 0 });
      addScaled(sums[pool], share, column);
    }
    this.B = transpose(sums, B.length);
    for (let row = controls; row < X.length; row++) this.pools.push([{ row, share: 1, middle: 0 }]);
    const sideOf = (limits: Vector): Vector =>
      Float64Array.from(this.pools, ([{ row, share, middle }]) => (limits[row] - middle) / share);
    [this.lower, this.upper] = [sideOf(lower), sideOf(upper)];
    // Weighing the members by their effect on the lines leaves the lines' rows as they are.
    this.X = this.pools.map((pool) => {
      const effects = pool.map(({ row, share }) =>
        pool.length > 1 ? Math.abs(share) * norm(columns[row]) : 1,
      );
      const total = effects.reduce((sum, effect) => sum + effect);
      const sum = new Float64Array(X[0].length);
      for (const [p, { row, share, middle }] of pool.entries()) {
        addScaled(sum, effects[p] / total / share, X[row]);
        sum[0] -= (effects[p] / total / share) * middle;
      }
      return sum;
    });
  }

  /** Writes the pools' rows back to their members. */
  shareOut(X: Matrix): void {
    for (const [p, pool] of this.pools.entries()) {
      for (const { row, share, middle } of pool) {
        X[row].set(scaled(this.X[p], share));
        X[row][0] += middle;
      }
    }
  }
}

function isAlike(a: Vector, b: Vector): boolean {
  const sign = Math.sign(dot(a, b));
  return sign !== 0 && a.every((value, j) => Math.abs(value - sign * b[j]) < CANCELLATION);
}
