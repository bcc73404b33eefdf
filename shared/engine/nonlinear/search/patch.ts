import { absDot, dot, type Vector, zeros } from "../../numerics/dense.ts";
import { type Cell, nearestOf } from "../../sets/body.ts";
import { EPSILON, Interval, sharper } from "../arithmetic/interval.ts";
import { type Forms, radiusOf } from "../system/forms.ts";
import type { Geometry } from "./geometry.ts";

/** The box at hand, as u = center + half · ε for symbols ε in [−1, 1], of which only the part in the set matters. */
export class Patch {
  readonly geometry: Geometry;
  readonly center: Vector;
  readonly half: Vector;
  /** A point in both the box and the set, as u and as ε. */
  anchor: Vector;
  readonly offset: Vector;
  private box: Cell;
  radius = 0;
  /** Whether the set leaves out some of the box. */
  private cut = false;
  private readonly normal: Vector;
  private readonly best: Vector;

  constructor(geometry: Geometry) {
    this.geometry = geometry;
    [this.center, this.half, this.anchor, this.offset, this.normal, this.best] = zeros(6, geometry.dimension);
    this.box = geometry.whole(0);
  }

  moveTo(box: Cell, radius: number): void {
    const { geometry, center, half } = this;
    const side = new Interval();
    this.box = box;
    this.radius = radius;
    for (let s = 0; s < half.length; s++) {
      center[s] = side.set(box.lo[s], box.hi[s]).middle;
      half[s] = radiusOf(side, center[s]);
    }
    this.cut = geometry.cuts(box, radius);
    this.anchor = center.slice();
    if (this.cut) this.anchor = this.within(this.anchor, 0.9);
    for (let s = 0; s < half.length; s++) this.offset[s] = (this.anchor[s] - center[s]) / half[s] || 0;
  }

  /** Draws a point of the box toward the box's nearest one until it is in the set, by this factor at a time. */
  within(u: Vector, factor: number): Vector {
    const near = nearestOf(this.box);
    for (
      let pull = factor, round = 0;
      round < 8 && this.geometry.gauge(u) > this.radius;
      pull *= factor, round++
    )
      for (let s = 0; s < u.length; s++) u[s] = near[s] + (round < 7 ? pull : 0) * (u[s] - near[s]);
    return this.geometry.admit(u);
  }

  /** Gives the random variables their forms and ranges. */
  describe(forms: Forms): void {
    const { origin, factor } = this.geometry.layout;
    const { center, half } = this;
    for (let j = 0; j < origin.length; j++) {
      const row = factor[j];
      for (let s = 0; s < half.length; s++) forms.slopes[j][s] = row[s] * half[s];
      const size = Math.abs(origin[j]) + absDot(row, center) + absDot(row, half);
      forms.define(j, origin[j] + dot(row, center), (half.length + 2) * EPSILON * size);
      this.geometry.rangeOf(j, this.box, forms.ranges.of[j]);
    }
  }

  /** A proven bound on sign · slopes·ε. It looks at the set only if the whole box gives more than `enough`. */
  reach(slopes: Vector, enough: number, sign = 1): number {
    const { half, center, normal } = this;
    let whole = 0;
    for (let s = 0; s < half.length; s++) whole += Math.abs(slopes[s]);
    whole *= 1 + half.length * EPSILON;
    if (!this.cut || !(whole > enough)) return whole;
    for (let s = 0; s < half.length; s++) normal[s] = half[s] > 0 ? (sign * slopes[s]) / half[s] : 0;
    const error = 2 * (half.length + 2) * EPSILON * (whole + absDot(normal, center));
    const bound =
      this.geometry.support(normal, this.box, this.radius, this.best) - dot(normal, center) + error;
    return sharper(bound, whole);
  }

  /**
   * For a ball that cuts the box: a price p such that adding p · (radius² − ‖u‖²) to slopes·ε moves its greatest point
   * in the box onto the sphere, which it writes to `point`. Otherwise 0.
   */
  price(slopes: Vector, point: Vector): number {
    const { body } = this.geometry.layout;
    if (!this.cut || !body.stretchOver) return 0;
    for (let s = 0; s < slopes.length; s++) this.normal[s] = slopes[s] / this.half[s] || 0;
    const price = 0.5 / body.stretchOver(this.normal, this.box, this.radius, this.best);
    for (let s = 0; s < slopes.length; s++) point[s] = (this.best[s] - this.center[s]) / this.half[s] || 0;
    return price < Infinity ? price : 0;
  }

  /** The point at which slopes·ε is greatest. */
  farthest(slopes: Vector): Vector {
    const normal = this.half.map((half, s) => slopes[s] / half || 0);
    return this.geometry.farthest(normal, this.radius, this.box);
  }
}
