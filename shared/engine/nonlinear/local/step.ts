// One step of a local search: min t + ½ dᵀHd with values[r] + slopes[r]·d ≤ t. With H = LLᵀ, y = Lᵀd, and a slight
// curvature on t, that is the nearest point of a polyhedron, which the dual method of Goldfarb and Idnani finds.
// A proof takes millions of these steps, so it allocates nothing.
import { addScaled, dot, forwardSolve, type Matrix, type Vector, zeros } from "../../math/dense.ts";
import type { Work } from "../../work.ts";

export class Step {
  /** The rows, which the caller fills. A row that is not `soft` must stay below 0 instead of t. */
  readonly slopes: Matrix;
  readonly values: Vector;
  readonly soft: Vector;
  count = 0;
  /** The solution: d, t, and the rows that hold it with their multipliers. */
  readonly move: Vector;
  top = 0;
  readonly active: number[] = [];
  readonly multipliers: Vector;

  private readonly work: Work;
  /** The polyhedron: normals[r]·y ≤ room[r], with normals of length 1. */
  private readonly normals: Matrix;
  private readonly room: Vector;
  private readonly lengths: Vector;
  private readonly y: Vector;
  /** The active normals are Σ triangle[p][q] · basis[q], for an orthonormal basis. */
  private readonly basis: Matrix;
  private readonly triangle: Matrix;
  private readonly falls: Vector;
  private size = 0;

  constructor(rows: number, unknowns: number, work: Work) {
    this.work = work;
    this.slopes = zeros(rows, unknowns);
    this.normals = zeros(rows, unknowns + 1);
    [this.values, this.soft, this.room, this.lengths] = zeros(4, rows);
    [this.move, this.multipliers, this.y, this.falls] = zeros(4, unknowns + 2);
    this.basis = zeros(unknowns + 2, unknowns + 1);
    this.triangle = zeros(unknowns + 2, unknowns + 2);
  }

  /** Puts the part of row r's normal that the first p active ones do not span in basis[p], and gives its length. */
  private orthogonalise(r: number, p: number): number {
    const { basis, size } = this;
    const rest = basis[p];
    const along = this.triangle[p];
    for (let j = 0; j < size; j++) rest[j] = this.normals[r][j];
    for (let q = 0; q < p; q++) along[q] = 0;
    let length = 1;
    // A second pass keeps the basis orthogonal after a cancellation.
    for (let pass = 0; pass < 2 && p > 0 && (pass === 0 || length < 0.01); pass++) {
      for (let q = 0; q < p; q++) {
        const share = dot(basis[q], rest, size);
        along[q] += share;
        addScaled(rest, -share, basis[q], size);
      }
      length = Math.sqrt(dot(rest, rest, size));
    }
    along[p] = p < size && length > 1e-13 ? length : 0;
    for (let j = 0; j < size; j++) rest[j] = along[p] && rest[j] / length;
    this.work.arithmetic(40 + (p + 1) * (20 + 3 * size));
    return along[p];
  }

  /** Moves y onto a broken row, and lets go of the rows whose multipliers fall to 0 on the way. */
  private enforce(r: number): boolean {
    const { active, multipliers, triangle, falls, y, size } = this;
    for (let held = 0; ; ) {
      const p = active.length;
      const length = this.orthogonalise(r, p);
      let step = length > 0 ? (dot(this.normals[r], y, size) - this.room[r]) / (length * length) : Infinity;
      let leaving = -1;
      for (let q = 0; q < p; q++) falls[q] = triangle[p][q];
      for (let q = p - 1; q >= 0; q--) {
        falls[q] /= triangle[q][q];
        addScaled(falls, -falls[q], triangle[q], q);
        if (!(falls[q] > 1e-14 && multipliers[q] / falls[q] < step)) continue;
        step = multipliers[q] / falls[q];
        leaving = q;
      }
      if (!(step < Infinity)) return false;
      addScaled(y, -step * length, this.basis[p], size);
      for (let q = 0; q < p; q++) multipliers[q] = Math.max(0, multipliers[q] - step * falls[q]);
      held += step;
      if (leaving < 0) {
        multipliers[active.push(r) - 1] = held;
        return true;
      }
      for (let q = leaving; q < p - 1; q++) {
        active[q] = active[q + 1];
        multipliers[q] = multipliers[q + 1];
        this.orthogonalise(active[q], q);
      }
      active.pop();
    }
  }

  private mostBroken(): number {
    const { normals, room, y, size, active } = this;
    this.work.arithmetic(this.count * (10 + size));
    let worst = -1;
    let most = 1e-15;
    for (let r = 0; r < this.count; r++) {
      const excess = dot(normals[r], y, size) - room[r];
      if (!(excess > most) || active.includes(r)) continue;
      most = excess;
      worst = r;
    }
    return worst;
  }

  /** Solves for the factor L of H, as `cholesky` gives it. It lowers t from `top` by at most `reach`. */
  solve(factor: Matrix, top: number, reach: number): void {
    const [aim, root] = [top - reach, Math.sqrt(reach)];
    const { normals, y, move, active, lengths } = this;
    const k = factor.length;
    this.size = k + 1;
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
    active.length = 0;
    for (let round = 0; round < 10 * this.size; round++) {
      const broken = this.mostBroken();
      if (broken < 0 || !this.enforce(broken)) break;
    }
    this.top = aim + root * y[k];
    for (let j = k - 1; j >= 0; j--) {
      move[j] = y[j] * factor[j][j];
      addScaled(y, -move[j], factor[j], j);
    }
    for (let p = 0; p < active.length; p++) this.multipliers[p] /= lengths[active[p]] * (y[k] / root || 1);
  }
}
