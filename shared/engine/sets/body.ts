import type { Vector } from "../math/dense.ts";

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
  /** False if the set is smaller than this, as a clipped ball or a 1-norm ball is. */
  exact: boolean;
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

/**
 * An uncertainty set in its own coordinates u, around the origin. Its support, the most that a·u can be, is concave in
 * the radius, and is proportional to it unless the set is clipped to non-negative random variables.
 */
export interface Body {
  readonly kind: "ball" | "box" | "diamond";
  readonly clipped: boolean;
  /** The support at radius 1, without clipping. */
  gauge(a: Vector): number;
  /** The tangent from the right. */
  tangent(a: Vector, radius: number): Tangent;
  /** A point that attains the support. It stays at 0 along axes that do not matter. */
  farthest(a: Vector, radius: number): Vector;
  /** A bound on the support for all a up to `upper`, which is closest near `around`. */
  separable(radius: number, around: Vector, upper: Vector): Separable;
  outline(radius: number): Outline;
  /** The walls that cut into the set, but for those of a box, which are part of its outline. */
  wallsWithin(radius: number): Wall[];
  /** For a clipped set; null if it has to be worked out from walls that lie askew. */
  extent(): Extent | null;
}

/** A support that exceeds a slack by less than this share of it only touches. */
const TOUCHING = 1e-11;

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
  if (slack === 0) return support(body, a, 1) > TOUCHING * gauge ? 0 : Infinity;
  // Newton's method climbs a concave function from below without overshooting.
  for (let step = 0; step < 100 + a.length; step++) {
    const { offset, slope } = body.tangent(a, radius);
    if (slope === 0) return Infinity;
    const next = (slack - offset) / slope;
    if (next <= radius * (1 + 1e-14)) break;
    radius = next;
  }
  // Rounding may leave the normal of a half-space that only touches with a trace of a slope.
  const { offset, slope } = body.tangent(a, 2 * radius);
  const touches = slope <= TOUCHING * gauge && Math.abs(offset - slack) <= TOUCHING * slack;
  return !touches && (slope > 0 || offset > slack) ? radius : Infinity;
}
