import { norm, unitVector, type Vector, vector } from "../math/dense.ts";
import type { Body, Extent, Outline, Separable, Tangent, Wall } from "./body.ts";

/** The outline of anything that fits in the ball of this radius. */
export function ballOutline(length: number, radius: number, exact: boolean): Outline {
  return {
    kind: "ball",
    center: new Float64Array(length),
    halfWidth: new Float64Array(length).fill(radius),
    exact,
  };
}

/** The extent of a set that grows along every axis, and reaches the corner −floor at radius `length(floor)`. */
export function orthantExtent(floor: Vector, length: (u: Vector) => number): Extent {
  const corner = floor.map((depth) => (Number.isFinite(depth) ? -depth : 0));
  return {
    rays: [...floor.keys()].map((j) => unitVector(floor.length, j)),
    radius: length(corner),
    corners: [corner],
  };
}

/** The walls u ≥ −floor that are nearer than the radius. */
export function floorsWithin(floor: Vector, radius: number): Wall[] {
  const near = [...floor.keys()].filter((j) => floor[j] < radius);
  return near.map((j) => ({ normal: unitVector(floor.length, j), depth: floor[j] }));
}

/** ‖u‖₂ ≤ radius and u ≥ −floor. It serves the 2-norm and the ellipsoid. */
export class Ball implements Body {
  readonly kind = "ball";
  readonly clipped: boolean;
  protected readonly floor: Vector;

  constructor(floor: Vector, clipped: boolean = floor.some(Number.isFinite)) {
    this.clipped = clipped;
    this.floor = floor;
  }

  gauge(a: Vector): number {
    return norm(a);
  }

  /** The farthest point is max(γa, −floor), for the γ that gives it the right length. This is 1/γ times the radius. */
  private slope(a: Vector, radius: number): number {
    const { floor } = this;
    // Holding an axis at its floor leaves more length for the others, so the slope only falls.
    for (let slope = Infinity; ; ) {
      let free = 0;
      let held = 0;
      for (let j = 0; j < a.length; j++) {
        if (a[j] < 0 && (floor[j] === 0 || -a[j] * radius >= floor[j] * slope)) held += floor[j] ** 2;
        else free += a[j] ** 2;
      }
      const next = Math.sqrt(held === 0 || free === 0 ? free : free / Math.max(0, 1 - held / radius ** 2));
      if (next === 0 || !(next < slope)) return Math.min(slope, next);
      slope = next;
    }
  }

  tangent(a: Vector, radius: number): Tangent {
    if (!this.clipped) return { offset: 0, slope: norm(a) };
    const slope = this.slope(a, radius);
    let offset = 0;
    for (let j = 0; j < a.length; j++) {
      const depth = this.floor[j];
      if (a[j] >= 0 || depth === 0 || depth === Infinity || radius === 0) continue;
      offset += depth * Math.max(0, -a[j] - (depth * slope) / radius);
    }
    return { offset, slope };
  }

  farthest(a: Vector, radius: number): Vector {
    if (radius === 0) return new Float64Array(a.length);
    const stretch = radius / this.slope(a, radius);
    return vector(a.length, (j) => (a[j] === 0 ? 0 : Math.max(stretch * a[j], -this.floor[j])));
  }

  separable(radius: number, around: Vector): Separable {
    // Charge ‖u‖² at a price instead of bounding it, and the axes come apart. The price is the one at which the bound is
    // exact for the multiple of `around` whose support is 1.
    const { offset, slope } = this.tangent(around, radius);
    const share = this.clipped ? (slope * radius) / (offset + slope * radius) || 0 : 1;
    const stretch = radius ** 2 / Math.max(share, 1e-6);
    return {
      constant: radius ** 2 / (2 * stretch),
      term: (j, value) => {
        const u = Math.max(stretch * value, -this.floor[j]);
        return u * (value - u / (2 * stretch));
      },
    };
  }

  outline(radius: number): Outline {
    return ballOutline(this.floor.length, radius, !this.clipped);
  }

  wallsWithin(radius: number): Wall[] {
    return floorsWithin(this.floor, radius);
  }

  extent(): Extent | null {
    return orthantExtent(this.floor, norm);
  }
}
