// One step of a local search: min t + ½ dᵀHd with values[r] + slopes[r]·d ≤ t. With H = LLᵀ, y = Lᵀd, and a slight
// curvature on t, that is the nearest point of a polyhedron.

import type { Work } from "../../core/work.ts";
import { addScaled, dot, forwardSolve, type Matrix, type Vector, zeros } from "../../numerics/dense.ts";
import { NearestPoint } from "../../numerics/projection.ts";
import { GRAIN } from "../../numerics/tolerances.ts";

export class Step {
  /** The rows, which the caller fills. A row that is not `soft` must stay below 0 instead of t. */
  readonly slopes: Matrix;
  readonly values: Vector;
  readonly soft: Vector;
  count = 0;
  /** The solution: d, t, and the rows that hold it with their multipliers. */
  readonly move: Vector;
  top = 0;
  readonly active: number[];
  readonly multipliers: Vector;

  private readonly work: Work;
  /** The polyhedron: normals[r]·y ≤ room[r], with normals of length 1. */
  private readonly normals: Matrix;
  private readonly room: Vector;
  private readonly lengths: Vector;
  private readonly nearest: NearestPoint;

  constructor(rows: number, unknowns: number, work: Work) {
    this.work = work;
    this.slopes = zeros(rows, unknowns);
    this.normals = zeros(rows, unknowns + 1);
    [this.values, this.soft, this.room, this.lengths] = zeros(4, rows);
    this.move = new Float64Array(unknowns + 2);
    this.nearest = new NearestPoint(this.normals, this.room, new Float64Array(unknowns + 1), GRAIN, work);
    ({ active: this.active, multipliers: this.multipliers } = this.nearest);
  }

  /** Solves for the factor L of H, as `cholesky` gives it. It lowers t from `top` by at most `reach`. */
  solve(factor: Matrix, top: number, reach: number): void {
    const [aim, root] = [top - reach, Math.sqrt(reach)];
    const { normals, move, active, lengths } = this;
    const { y } = this.nearest;
    const k = factor.length;
    this.work.arithmetic(100 + this.count * (30 + k * (k + 8)));
    for (let r = 0; r < this.count; r++) {
      const normal = normals[r];
      for (let j = 0; j < k; j++) normal[j] = this.slopes[r][j];
      forwardSolve(factor, normal)[k] = -root * this.soft[r];
      lengths[r] = Math.sqrt(dot(normal, normal, k + 1)) || 1;
      for (let j = 0; j <= k; j++) normal[j] /= lengths[r];
      this.room[r] = (this.soft[r] * aim - this.values[r]) / lengths[r];
    }
    for (let j = 0; j <= k; j++) y[j] = 0;
    this.nearest.solve(this.count, k + 1, 1e-15, 10 * (k + 1));
    this.top = aim + root * y[k];
    for (let j = k - 1; j >= 0; j--) {
      move[j] = y[j] * factor[j][j];
      addScaled(y, -move[j], factor[j], j);
    }
    for (let p = 0; p < active.length; p++) this.multipliers[p] /= lengths[active[p]] * (y[k] / root || 1);
  }
}
