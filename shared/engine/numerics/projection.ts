// The nearest point of a polyhedron, by the dual active-set method of Goldfarb and Idnani with an identity Hessian.

import { Halt, type Work } from "../core/work.ts";
import { addScaled, combine, dot, type Matrix, norm, scaled, type Vector, zeros } from "./dense.ts";
import { GRAIN } from "./tolerances.ts";

/** An orthonormal basis of the span of some vectors, grown one vector at a time. */
export class Span {
  readonly basis: Matrix = [];
  /** The coordinates of each vector that was added: the columns of an upper triangular matrix. */
  private readonly coordinates: Vector[] = [];

  /** Splits x into its coordinates in the basis and the rest. Two passes keep the rest orthogonal. */
  split(x: Vector): { along: Vector; rest: Vector } {
    const along = new Float64Array(this.basis.length);
    const rest = x.slice();
    for (let pass = 0; pass < 2; pass++) {
      for (let i = 0; i < along.length; i++) {
        const share = dot(this.basis[i], rest);
        along[i] += share;
        addScaled(rest, -share, this.basis[i]);
      }
    }
    return { along, rest };
  }

  /** Adds a vector that is not in the span. */
  add(x: Vector): void {
    const { along, rest } = this.split(x);
    const length = norm(rest);
    this.basis.push(rest.map((value) => value / length));
    this.coordinates.push(Float64Array.of(...along, length));
  }

  /** The point of the span that has these products with the added vectors. */
  pointWith(products: Vector): Vector {
    const along = new Float64Array(products.length);
    for (const [i, column] of this.coordinates.entries())
      along[i] = (products[i] - dot(column, along, i)) / column[i];
    return combine(this.basis, along, this.basis[0].length);
  }

  /** The weights on the added vectors that give the point with these coordinates. */
  weightsOf(along: Vector): Vector {
    const weights = along.slice();
    for (let i = weights.length - 1; i >= 0; i--) {
      weights[i] /= this.coordinates[i][i];
      addScaled(weights, -weights[i], this.coordinates[i], i);
    }
    return weights;
  }
}

/** Of normals[r]·y ≤ room[r], with normals of length 1. A proof solves millions, so a repeat allocates nothing. */
export class NearestPoint {
  /** Where to start from, and afterwards the point. */
  readonly y: Vector;
  /** The rows that hold it, and their multipliers. */
  readonly active: number[] = [];
  readonly multipliers: Vector;
  private readonly normals: Matrix;
  private readonly room: Vector;
  /** A normal this near to the span of the active ones lies in it. */
  private readonly dependent: number;
  private readonly work: Work;
  /** The active normals are Σ triangle[p][q] · basis[q], for an orthonormal basis. */
  private readonly basis: Matrix = [];
  private readonly triangle: Matrix = [];
  private readonly falls: Vector;
  private size = 0;

  constructor(normals: Matrix, room: Vector, y: Vector, dependent: number, work: Work) {
    this.normals = normals;
    this.room = room;
    this.y = y;
    this.dependent = dependent;
    this.work = work;
    [this.multipliers, this.falls] = zeros(2, y.length + 1);
  }

  /** Puts the part of row r's normal that the first p active ones do not span in basis[p], and gives its length. */
  private orthogonalise(r: number, p: number): number {
    const { basis, size } = this;
    basis[p] ??= new Float64Array(this.y.length);
    this.triangle[p] ??= new Float64Array(p + 1);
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
    along[p] = p < size && length > this.dependent ? length : 0;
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
        if (!(falls[q] > this.dependent / 10 && multipliers[q] / falls[q] < step)) continue;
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

  private mostBroken(count: number, tolerance: number): number {
    const { normals, room, y, size, active } = this;
    this.work.arithmetic(count * (10 + size));
    let worst = -1;
    let most = tolerance;
    for (let r = 0; r < count; r++) {
      const excess = dot(normals[r], y, size) - room[r];
      if (!(excess > most) || active.includes(r)) continue;
      most = excess;
      worst = r;
    }
    return worst;
  }

  /** Moves the first `size` entries of y until the first `count` rows hold. False if so many rounds did not suffice. */
  solve(count: number, size: number, tolerance: number, rounds: number): boolean {
    this.size = size;
    this.active.length = 0;
    for (let round = 0; round < rounds; round++) {
      const broken = this.mostBroken(count, tolerance);
      // A row that cannot be enforced is broken only by rounding.
      if (broken < 0 || !this.enforce(broken)) return true;
    }
    return false;
  }

  /** The part of x that the active normals do not span. */
  freePart(x: Vector): Vector {
    const rest = x.slice();
    const basis = this.basis.slice(0, this.active.length);
    for (const unit of [...basis, ...basis]) addScaled(rest, -dot(unit, rest), unit);
    return rest;
  }
}

export interface Projection {
  point: Vector;
  /** The constraints that hold the point, and their multipliers. */
  active: number[];
  multipliers: number[];
  freePart(x: Vector): Vector;
}

/** The point nearest to `start` with normals[i]·x ≥ −floors[i]. Normals have length 1, and floors are ≥ 0. */
export function project(start: Vector, normals: Matrix, floors: Vector, work: Work): Projection {
  work.arithmetic(1000);
  const nearest = new NearestPoint(normals, floors, scaled(start, -1), 1e-10, work);
  if (!nearest.solve(normals.length, start.length, GRAIN * norm(start), 20 * (normals.length + 1)))
    throw new Halt("precision");
  const { y, active } = nearest;
  const multipliers = active.map((_, p) => nearest.multipliers[p]);
  return { point: scaled(y, -1), active, multipliers, freePart: (x) => nearest.freePart(x) };
}
