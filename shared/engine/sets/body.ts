// What an uncertainty set is to both engines. Each set is one file that extends `Body`, and a line in set.ts.

import { absDot, dot, unitVector, type Vector, vector } from "../numerics/dense.ts";
import type { Point } from "../numerics/polygon.ts";
import { CANCELLATION, NOISE } from "../numerics/tolerances.ts";
import type { Frame, Plane } from "./frame.ts";

/** A line that touches the support function at one radius, and lies on or above it at every other. */
export interface Tangent {
  offset: number;
  slope: number;
}

/** support(a) ≤ constant + Σ term(j, a[j]), where each term is convex. */
export interface Separable {
  constant: number;
  term(axis: number, value: number): number;
}

/** A box, or the ball that fits inside it. */
export interface Outline {
  kind: "ball" | "box";
  center: Vector;
  halfWidth: Vector;
  /** False if the set is smaller than this, as a clipped ball or a budget set is. */
  exact: boolean;
  /** The support of a normal whose entries are in half-widths: the `total` of the `sum`s of its parts. */
  sum(values: Vector, from: number, to: number): number;
  total(sum: number): number;
}

/** normal·u ≥ −depth, with a normal of length 1: where a random variable reaches 0. */
export interface Wall {
  normal: Vector;
  depth: number;
}

/** What a clipped set grows into: the set at `radius`, swept along `rays`. */
export interface Extent {
  rays: Vector[];
  radius: number;
  /** Points from whose hull the rays alone sweep all of it, if they are few. */
  corners: Vector[] | null;
}

/** A box in the set's coordinates, by its two corners. */
export interface Cell {
  lo: Vector;
  hi: Vector;
}

/** A plane that misses the set by this share of its radius still meets it, as one through the critical point must. */
export const GRAZE = 1 + 1e-9;

/** The point of a cell that is nearest to the origin, in any of the norms. */
export const nearestOf = ({ lo, hi }: Cell): Vector =>
  lo.map((least, j) => Math.min(Math.max(0, least), hi[j]));

/** More than the rounding and underflow of a sum over the axes whose terms add up to `size`. */
export const roundingOf = ({ length }: Vector, size: number): number =>
  4 * (length + 2) * Number.EPSILON * size + 1e-300;

/**
 * An uncertainty set in its own coordinates u, around the origin. Its support, the most that a·u can be, is concave in
 * the radius, and is proportional to it unless the set is clipped to non-negative random variables.
 *
 * Every set lies within the box −radius·down ≤ u ≤ radius·up, and what is not abstract here holds for that box.
 */
export abstract class Body {
  /** The plain shape that it is, for a method that has a routine for each. A simplex is one of the axes' two parts. */
  abstract readonly kind: "ball" | "box" | "simplex";
  /** How many axes may take their whole widths at once, where that is what bounds it. Up to 1, it is the hull of the axes. */
  readonly gamma: number = Infinity;
  readonly down: Vector;
  readonly up: Vector;
  readonly clipped: boolean;
  /** u ≥ −floor. */
  protected readonly floor: Vector;

  constructor(down: Vector, up: Vector, floor: Vector, clipped: boolean = floor.some(Number.isFinite)) {
    this.down = down;
    this.up = up;
    this.floor = floor;
    this.clipped = clipped;
  }

  protected widthToward(axis: number, sign: number): number {
    return sign > 0 ? this.up[axis] : this.down[axis];
  }

  /** A deviation along an axis, in that side's widths. */
  protected widthsOf(axis: number, value: number): number {
    return value && Math.abs(value) / this.widthToward(axis, value);
  }

  /** The least radius at which it holds u, without clipping. */
  radiusAt(u: Vector): number {
    let most = 0;
    for (let j = 0; j < u.length; j++) most = Math.max(most, this.widthsOf(j, u[j]));
    return most;
  }

  /** The corners of its section with a plane, as deviations and without clipping. A curved one has one at `toward`. */
  abstract section(frame: Frame, plane: Plane, radius: number, toward: Point): Point[];

  // For the linear engine.

  /** The support at radius 1, without clipping. */
  abstract gauge(a: Vector): number;
  /** The tangent from the right. */
  abstract tangent(a: Vector, radius: number): Tangent;
  /** A point that attains the support. It stays at 0 along axes that do not matter. */
  abstract farthest(a: Vector, radius: number): Vector;
  /** A bound on the support, which is closest near `around`. */
  abstract separable(radius: number, around: Vector): Separable;
  abstract outline(radius: number): Outline;
  /** For a set that is a product of intervals: its face on the side, 1 or −1, of some axes. */
  face?(sides: Int8Array): Body;

  /** The walls that cut into the set, unless they are part of its outline. */
  wallsWithin(radius: number): Wall[] {
    const { floor, down } = this;
    const near = [...floor.keys()].filter((j) => floor[j] < radius * down[j]);
    return near.map((j) => ({ normal: unitVector(floor.length, j), depth: floor[j] }));
  }

  /** For a clipped set; null if it has to be worked out from walls that lie askew. */
  extent(): Extent | null {
    const { up, down, floor } = this;
    const axes = [...up.keys()];
    const corner = vector(up.length, (j) => (down[j] > 0 && floor[j] < Infinity ? -floor[j] : 0));
    return {
      rays: axes.filter((j) => up[j] > 0).map((j) => unitVector(up.length, j)),
      radius: this.radiusAt(corner),
      corners: axes.every((j) => corner[j] === 0 || up[j] > 0) ? [corner] : null,
    };
  }

  // For the nonlinear engine, which clips the set itself. These bounds allow for their own rounding.

  /** How many widths each axis can reach in a cell whose nearest point is `near`; null if the set misses the cell. */
  reachesBeside(near: Vector, radius: number): Vector | null {
    return near.map(() => radius);
  }

  /** A bound on a·u over what the set leaves of a cell. `best` becomes the point that attains it. */
  supportOver(a: Vector, { lo, hi }: Cell, _radius: number, best: Vector): number {
    for (let j = 0; j < a.length; j++)
      best[j] = a[j] > 0 ? hi[j] : a[j] < 0 ? lo[j] : Math.min(Math.max(0, lo[j]), hi[j]);
    return dot(a, best) + roundingOf(a, absDot(a, best));
  }

  /** The multiply-adds that this takes for each axis. */
  get supportCost(): number {
    return 12 + 5 * this.up.length;
  }

  /** For a ball: the t at which the cell's nearest point to t·a, left in `best`, is on the sphere; ∞ if it stays inside. */
  stretchOver?(a: Vector, cell: Cell, radius: number, best: Vector): number;
}

export function support(body: Body, a: Vector, radius: number): number {
  const { offset, slope } = body.tangent(a, radius);
  return offset + slope * radius;
}

/** The radius beyond which the set crosses a·u ≤ slack, for a slack ≥ 0. Infinity if it never does. */
export function reach(body: Body, a: Vector, slack: number): number {
  const gauge = body.gauge(a);
  if (gauge === 0) return Infinity;
  let radius = slack / gauge;
  if (!body.clipped) return radius;
  if (slack === 0) return support(body, a, 1) > CANCELLATION * gauge ? 0 : Infinity;
  // Newton's method climbs a concave function from below without overshooting.
  for (let step = 0; step < 100 + a.length; step++) {
    const { offset, slope } = body.tangent(a, radius);
    if (slope === 0) return Infinity;
    const next = (slack - offset) / slope;
    if (next <= radius * (1 + NOISE)) break;
    radius = next;
  }
  // Rounding may leave the normal of a half-space that only touches with a trace of a slope.
  const { offset, slope } = body.tangent(a, 2 * radius);
  const touches = slope <= CANCELLATION * gauge && Math.abs(offset - slack) <= CANCELLATION * slack;
  return !touches && (slope > 0 || offset > slack) ? radius : Infinity;
}
