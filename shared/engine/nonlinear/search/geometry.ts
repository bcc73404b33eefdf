// An uncertainty set in its own coordinates u, where the random variables are origin + L u, and the boxes that cover it.

import type { Work } from "../../core/work.ts";
import { absDot, addScaled, dot, norm, scaled, type Vector, vector } from "../../numerics/dense.ts";
import { project } from "../../numerics/projection.ts";
import { type Cell, nearestOf } from "../../sets/body.ts";
import type { Layout } from "../../sets/set.ts";
import {
  above,
  addDown,
  addUp,
  below,
  divideDown,
  EPSILON,
  Interval,
  multiplyDown,
  multiplyUp,
} from "../arithmetic/interval.ts";

export class Geometry {
  readonly layout: Layout;
  readonly dimension: number;
  /** With `onlyPositive`: the least of each coordinate, and the random variables whose 0 cuts across coordinates. */
  private readonly floors: Vector;
  private readonly walls: number[] = [];
  private readonly work: Work;
  private readonly tilted: Vector;

  constructor(layout: Layout, work: Work) {
    this.layout = layout;
    this.dimension = layout.body.up.length;
    this.work = work;
    this.floors = vector(this.dimension, () => -Infinity);
    this.tilted = new Float64Array(this.dimension);
    for (const [j, row] of layout.onlyPositive ? layout.factor.entries() : []) {
      const [s, ...others] = [...row.keys()].filter((axis) => row[axis] !== 0);
      if (others.length > 0 || row[s] < 0) this.walls.push(j);
      else if (s !== undefined)
        this.floors[s] = Math.max(this.floors[s], divideDown(-layout.origin[j], row[s]));
    }
  }

  /** The radius of the smallest set that holds u, up to rounding. */
  gauge(u: Vector): number {
    return this.layout.body.radiusAt(u);
  }

  /** A radius below that of every point of a box, and one above that of u. */
  distance(box: Cell): number {
    return Math.max(0, below(this.gauge(nearestOf(box)), (this.dimension + 2) * EPSILON));
  }

  radiusOf(u: Vector): number {
    return above(this.gauge(u), 1e-13);
  }

  /** The box around the whole set. */
  whole(radius: number): Cell {
    const { down, up } = this.layout.body;
    return {
      lo: down.map((side, s) => Math.max(-multiplyUp(radius, side), this.floors[s])),
      hi: up.map((side) => multiplyUp(radius, side)),
    };
  }

  /** Shrinks a box to what the set of this radius leaves of it. False if that is nothing. */
  clip(box: Cell, radius: number): boolean {
    const { body } = this.layout;
    const reaches = body.reachesBeside(nearestOf(box), radius);
    if (!reaches) return false;
    for (let s = 0; s < reaches.length; s++) {
      box.lo[s] = Math.max(box.lo[s], -multiplyUp(reaches[s], body.down[s]));
      box.hi[s] = Math.min(box.hi[s], multiplyUp(reaches[s], body.up[s]));
      if (box.lo[s] > box.hi[s]) return false;
    }
    return this.walls.every((j) => !this.rangeOf(j, box, new Interval()).empty);
  }

  /** Whether the set of this radius leaves out some of a box that it has clipped. */
  cuts({ lo, hi }: Cell, radius: number): boolean {
    const { down, up } = this.layout.body;
    const corner = hi.map((most, s) => (most * down[s] >= -lo[s] * up[s] && most > 0 ? most : lo[s]));
    return this.walls.length > 0 || this.gauge(corner) > radius * (1 + 4 * EPSILON);
  }

  /** Whether a box comes down to where `onlyPositive` cuts the set. */
  reachesZero(box: Cell): boolean {
    const walled = this.walls.some((j) => this.rangeOf(j, box, new Interval()).lo === 0);
    return walled || box.lo.some((least, s) => least <= this.floors[s]);
  }

  /** Sets `out` to enclose random variable j over a box. */
  rangeOf(j: number, { lo, hi }: Cell, out: Interval): Interval {
    const { origin, factor, onlyPositive } = this.layout;
    out.set(origin[j], origin[j]);
    for (let s = 0; s < lo.length; s++) {
      const weight = factor[j][s];
      if (weight === 0) continue;
      out.lo = addDown(out.lo, multiplyDown(weight, weight > 0 ? lo[s] : hi[s]));
      out.hi = addUp(out.hi, multiplyUp(weight, weight > 0 ? hi[s] : lo[s]));
    }
    return onlyPositive ? out.meet(0, Infinity) : out;
  }

  /** The random variables at u, a little wide, so that rounding alone never makes a point infeasible. */
  around(u: Vector): Interval[] {
    const { origin, factor, onlyPositive } = this.layout;
    return factor.map((row, j) => {
      const value = origin[j] + dot(row, u);
      const doubt = (8 + u.length) * EPSILON * (Math.abs(origin[j]) + absDot(row, u));
      const floor = onlyPositive ? 0 : -Infinity;
      return new Interval(Math.max(value - doubt, floor), Math.max(value + doubt, floor));
    });
  }

  /** Writes the random variables at u into the start of x. */
  place(u: Vector, x: Vector): Vector {
    const { origin, factor, onlyPositive } = this.layout;
    for (let j = 0; j < origin.length; j++)
      x[j] = Math.max(origin[j] + dot(factor[j], u), onlyPositive ? 0 : -Infinity);
    return x;
  }

  /** Lᵀ times a gradient by the random variables. */
  normalOf(gradient: Vector, out: Vector = new Float64Array(this.dimension)): Vector {
    const { factor } = this.layout;
    for (let s = 0; s < this.dimension; s++) out[s] = 0;
    for (let j = 0; j < factor.length; j++) {
      for (let s = 0; gradient[j] !== 0 && s < this.dimension; s++) out[s] += gradient[j] * factor[j][s];
    }
    return out;
  }

  /** The nearest point at which no random variable is negative, if none may be. */
  admit(u: Vector): Vector {
    const { factor, origin } = this.layout;
    if (!this.walls.some((j) => origin[j] + dot(factor[j], u) < 0))
      return u.map((value, s) => Math.max(value, this.floors[s]));
    const cutting = [...factor.keys()].filter((j) => norm(factor[j]) > 0);
    const normals = cutting.map((j) => scaled(factor[j], 1 / norm(factor[j])));
    return project(
      u,
      normals,
      Float64Array.from(cutting, (j) => origin[j] / norm(factor[j])),
      this.work,
    ).point;
  }

  /** The point nearest to the origin at which the same random variables are 0 as at u. Null if `onlyPositive` holds none. */
  footOf(u: Vector): Vector | null {
    const { factor, origin, onlyPositive } = this.layout;
    const zero = [...factor.keys()].filter(
      (j) => onlyPositive && origin[j] + dot(factor[j], u) < 1e-12 * origin[j],
    );
    const foot = new Float64Array(u.length);
    // Kaczmarz's method.
    for (let sweep = 0; sweep < 100; sweep++)
      for (const j of zero)
        addScaled(foot, -(origin[j] + dot(factor[j], foot)) / dot(factor[j], factor[j]), factor[j]);
    return zero.length > 0 ? this.admit(foot) : null;
  }

  private unwalled(a: Vector, box: Cell, radius: number, best: Vector): number {
    const { body } = this.layout;
    this.work.arithmetic(30 + a.length * body.supportCost);
    return body.supportOver(a, box, radius, best);
  }

  /** A proven bound on a·u over the part of a finite box that is in the set. `best` becomes a point that nears it. */
  support(a: Vector, box: Cell, radius: number, best: Vector): number {
    const { walls, tilted } = this;
    const { factor, origin } = this.layout;
    let bound = this.unwalled(a, box, radius, best);
    const broken = (j: number): boolean => origin[j] + dot(factor[j], best) < 0;
    if (walls.length === 0 || !walls.some(broken)) return bound;
    // Adding any multiple of a random variable that is not negative keeps a bound. Bisection finds the best of each.
    const prices = new Float64Array(origin.length);
    const priced = (j: number, price: number): boolean => {
      prices[j] = price;
      const size = prices.reduce(
        (sum, each, i) => sum + each * (origin[i] + 2 * radius * norm(factor[i])),
        0,
      );
      for (const s of this.normalOf(prices, tilted).keys()) tilted[s] += a[s];
      const error = 4 * (origin.length + a.length) * EPSILON * (size + radius * norm(a));
      bound = Math.min(bound, this.unwalled(tilted, box, radius, best) + dot(prices, origin) + error);
      return broken(j);
    };
    for (let sweep = 0; sweep < Math.min(walls.length, 3); sweep++) {
      for (const j of walls) {
        if (prices[j] > 0 ? !priced(j, 0) : !broken(j)) continue;
        let [low, high] = [0, norm(a) / norm(factor[j])];
        for (let step = 0; step < 10 && priced(j, high); step++) high *= 4;
        for (let step = 0; step < 24; step++) {
          if (priced(j, (low + high) / 2)) low = prices[j];
          else high = prices[j];
        }
      }
    }
    return bound;
  }

  /** A point of the set at which a·u is greatest. It stays at 0 along coordinates that do not matter. */
  farthest(a: Vector, radius: number, box: Cell = this.whole(radius)): Vector {
    const best = new Float64Array(this.dimension);
    this.support(a, box, radius, best);
    return this.admit(best);
  }
}
