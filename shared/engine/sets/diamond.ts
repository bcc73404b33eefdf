import { maxAbs, type Vector } from "../math/dense.ts";
import { ballOutline, floorsWithin, orthantExtent } from "./ball.ts";
import type { Body, Extent, Outline, Separable, Tangent, Wall } from "./body.ts";

/** ‖u‖₁ ≤ radius and u ≥ −floor. */
export class Diamond implements Body {
  readonly kind = "diamond";
  readonly clipped: boolean;
  private readonly floor: Vector;

  constructor(floor: Vector) {
    this.clipped = floor.some(Number.isFinite);
    this.floor = floor;
  }

  gauge(a: Vector): number {
    return maxAbs(a);
  }

  /** Spends the radius on the best-paying axes first: those that reach their floor, and then the rest on one. */
  private spend(a: Vector, radius: number): { full: number[]; last: number | undefined; rest: number } {
    const order = [...a.keys()].filter((j) => a[j] !== 0).sort((i, j) => Math.abs(a[j]) - Math.abs(a[i]));
    let rest = radius;
    let count = 0;
    while (count < order.length && a[order[count]] < 0 && this.floor[order[count]] <= rest) {
      rest -= this.floor[order[count++]];
    }
    return { full: order.slice(0, count), last: order[count], rest };
  }

  tangent(a: Vector, radius: number): Tangent {
    if (!this.clipped) return { offset: 0, slope: maxAbs(a) };
    const { full, last } = this.spend(a, radius);
    const slope = last === undefined ? 0 : Math.abs(a[last]);
    return { offset: full.reduce((sum, j) => sum + (-a[j] - slope) * this.floor[j], 0), slope };
  }

  farthest(a: Vector, radius: number): Vector {
    const { full, last, rest } = this.spend(a, radius);
    const point = new Float64Array(a.length);
    for (const j of full) point[j] = -this.floor[j];
    if (last !== undefined) point[last] = Math.sign(a[last]) * rest;
    return point;
  }

  separable(radius: number, around: Vector, upper: Vector): Separable {
    // Put a price on the radius that no rising axis can beat. A falling axis then earns what it pays above it.
    const price = Math.max(this.tangent(around, radius).slope, ...upper);
    return {
      constant: price * radius,
      term: (j, value) => Math.min(radius, this.floor[j]) * Math.max(0, -value - price),
    };
  }

  outline(radius: number): Outline {
    return ballOutline(this.floor.length, radius, false);
  }

  wallsWithin(radius: number): Wall[] {
    return floorsWithin(this.floor, radius);
  }

  extent(): Extent {
    return orthantExtent(this.floor, (u) => u.reduce((sum, value) => sum + Math.abs(value), 0));
  }
}
