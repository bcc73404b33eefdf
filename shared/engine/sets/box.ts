import { type Vector, vector } from "../numerics/dense.ts";
import { type Point, rectangle } from "../numerics/polygon.ts";
import { Body, GRAZE, type Outline, type Separable, type Tangent, type Wall } from "./body.ts";
import type { Frame, Plane } from "./frame.ts";

function sumOfSizes(values: Vector, from: number, to: number): number {
  let sum = 0;
  for (let at = from; at < to; at++) sum += Math.abs(values[at]);
  return sum;
}

/** −radius·down ≤ u ≤ radius·up, and u ≥ −floor. It serves the hyperbox and the inf-norm. */
export class Box extends Body {
  readonly kind = "box";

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
      sum: sumOfSizes,
      total: (sum) => sum,
    };
  }

  override face(sides: Int8Array): Box {
    const { down, up, floor } = this;
    return new Box(
      down.map((value, j) => (sides[j] > 0 ? -up[j] : value)),
      up.map((value, j) => (sides[j] < 0 ? -down[j] : value)),
      floor,
    );
  }

  override wallsWithin(): Wall[] {
    return [];
  }

  override get supportCost(): number {
    return 6;
  }

  section({ spread }: Frame, { axes, held }: Plane, radius: number): Point[] {
    if (this.radiusAt(held.map((value, j) => value && value / spread[j])) > radius * GRAZE) return [];
    const [x, y] = axes.map(
      (j): Point => [-radius * this.down[j] * spread[j], radius * this.up[j] * spread[j]],
    );
    return rectangle(x, y);
  }
}
