import { unitVector, type Vector, vector } from "../math/dense.ts";
import type { Body, Extent, Outline, Separable, Tangent, Wall } from "./body.ts";

/** −radius·down ≤ u ≤ radius·up, and u ≥ −floor. It serves the hyperbox and the inf-norm. */
export class Box implements Body {
  readonly kind = "box";
  readonly clipped: boolean;
  private readonly down: Vector;
  private readonly up: Vector;
  private readonly floor: Vector;

  constructor(down: Vector, up: Vector, floor: Vector) {
    this.clipped = floor.some(Number.isFinite);
    this.down = down;
    this.up = up;
    this.floor = floor;
  }

  private fall(axis: number, radius: number): number {
    return Math.min(radius * this.down[axis], this.floor[axis]);
  }

  gauge(a: Vector): number {
    let sum = 0;
    for (let j = 0; j < a.length; j++) sum += a[j] * (a[j] > 0 ? this.up[j] : -this.down[j]);
    return sum;
  }

  tangent(a: Vector, radius: number): Tangent {
    let offset = 0;
    let slope = 0;
    for (let j = 0; j < a.length; j++) {
      if (a[j] > 0) slope += a[j] * this.up[j];
      else if (radius * this.down[j] < this.floor[j]) slope -= a[j] * this.down[j];
      else offset -= a[j] * this.floor[j];
    }
    return { offset, slope };
  }

  farthest(a: Vector, radius: number): Vector {
    return vector(a.length, (j) => (a[j] > 0 ? radius * this.up[j] : a[j] < 0 ? -this.fall(j, radius) : 0));
  }

  separable(radius: number): Separable {
    return {
      constant: 0,
      term: (j, value) => value * (value > 0 ? radius * this.up[j] : -this.fall(j, radius)),
    };
  }

  outline(radius: number): Outline {
    return {
      kind: "box",
      center: this.up.map((up, j) => (radius * up - this.fall(j, radius)) / 2),
      halfWidth: this.up.map((up, j) => (radius * up + this.fall(j, radius)) / 2),
      exact: true,
    };
  }

  wallsWithin(): Wall[] {
    return [];
  }

  extent(): Extent {
    const { up, down, floor } = this;
    const axes = [...up.keys()];
    const falling = axes.filter((j) => down[j] > 0 && floor[j] > 0);
    return {
      rays: axes.filter((j) => up[j] > 0).map((j) => unitVector(up.length, j)),
      radius: Math.max(0, ...falling.map((j) => floor[j] / down[j])),
      corners: falling.every((j) => up[j] > 0) ? [floor.map((depth, j) => (down[j] > 0 ? -depth : 0))] : null,
    };
  }
}
