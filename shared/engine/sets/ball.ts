import { absDot, addScaled, dot, norm, type Vector, vector } from "../numerics/dense.ts";
import type { Point } from "../numerics/polygon.ts";
import { Span } from "../numerics/projection.ts";
import { TRIFLE } from "../numerics/tolerances.ts";
import { Body, type Cell, GRAZE, type Outline, roundingOf, type Separable, type Tangent } from "./body.ts";
import type { Frame, Plane } from "./frame.ts";

/** The corners of the polygon that stands for an ellipse. */
const CORNERS = 120;

function sumOfSquares(values: Vector, from: number, to: number): number {
  let sum = 0;
  for (let at = from; at < to; at++) sum += values[at] * values[at];
  return sum;
}

/** The outline of anything that fits in the ball of this radius. */
export function ballOutline(length: number, radius: number, exact: boolean): Outline {
  const [center, halfWidth] = [new Float64Array(length), new Float64Array(length).fill(radius)];
  return { kind: "ball", center, halfWidth, exact, sum: sumOfSquares, total: Math.sqrt };
}

/** ‖u‖₂ ≤ radius and u ≥ −floor. It serves the 2-norm and the ellipsoid. */
export class Ball extends Body {
  readonly kind = "ball";

  constructor(floor: Vector, clipped?: boolean) {
    const ones = floor.map(() => 1);
    super(ones, ones, floor, clipped);
  }

  override radiusAt(u: Vector): number {
    return norm(u);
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

  override reachesBeside(near: Vector, radius: number): Vector | null {
    const rest = radius * radius * (1 + roundingOf(near, 1)) - dot(near, near);
    return rest < 0 ? null : near.map((value) => Math.min(radius, Math.sqrt(rest + value ** 2)));
  }

  override stretchOver(a: Vector, cell: Cell, radius: number, best: Vector): number {
    const limit = radius * radius;
    super.supportOver(a, cell, radius, best);
    if (dot(best, best) <= limit) return Infinity;
    // The squared norm is linear in t² between the t at which the point meets a side.
    let low = 0;
    let high = Infinity;
    for (let side = 0; side < 2 * a.length; side++) {
      const t = (side % 2 ? cell.hi : cell.lo)[side >> 1] / a[side >> 1];
      if (!(t > low && t < high)) continue;
      if (squareAt(t, a, cell, best) <= limit) low = t;
      else high = t;
    }
    const inner = squareAt(low, a, cell, best);
    const t = Math.sqrt(
      low ** 2 + ((high ** 2 - low ** 2) * (limit - inner)) / (squareAt(high, a, cell, best) - inner),
    );
    const stretch = t > 0 && t < Infinity ? t : low;
    squareAt(stretch, a, cell, best);
    return stretch;
  }

  /** For any t > 0, a·u + (radius² − ‖u‖²) / 2t bounds a·u in the ball, and is greatest at the point nearest to t·a. */
  override supportOver(a: Vector, cell: Cell, radius: number, best: Vector): number {
    const corner = super.supportOver(a, cell, radius, best);
    const t = this.stretchOver(a, cell, radius, best);
    const [limit, square] = [radius * radius, dot(best, best)];
    const bound =
      dot(a, best) + (limit - square) / (2 * t) + roundingOf(a, absDot(a, best) + (limit + square) / t);
    return t < Infinity && bound < corner ? bound : corner;
  }

  section(frame: Frame, plane: Plane, radius: number, toward: Point): Point[] {
    const { used, center, first, second } = conditional(frame, plane);
    if (used > radius * GRAZE) return [];
    const left = Math.sqrt(Math.max(0, radius ** 2 - used ** 2));
    return ellipse(center, [left * first[0], left * first[1]], [left * second[0], left * second[1]], toward);
  }
}

/** Moves `best` to the point of the cell that is nearest to t·a, and gives its squared norm. */
function squareAt(t: number, a: Vector, { lo, hi }: Cell, best: Vector): number {
  let square = 0;
  for (let s = 0; s < a.length; s++) {
    best[s] = Math.min(Math.max(t * a[s], lo[s]), hi[s]);
    square += best[s] * best[s];
  }
  return square;
}

/** The ellipse center + first·cos + second·sin, anticlockwise, with a corner towards a point. `second` is vertical. */
function ellipse(center: Point, first: Point, second: Point, toward: Point): Point[] {
  const cosine = first[0] && (toward[0] - center[0]) / first[0];
  const start = Math.atan2(second[1] && (toward[1] - center[1] - first[1] * cosine) / second[1], cosine);
  return Array.from({ length: CORNERS }, (_, corner) => {
    const angle = start + (2 * Math.PI * corner) / CORNERS;
    return center.map(
      (value, axis) => value + first[axis] * Math.cos(angle) + second[axis] * Math.sin(angle),
    ) as Point;
  });
}

/** Conditions the covariance on the held variables. They use up part of the radius, and shift the center. */
function conditional(
  { factor, spread, dimension }: Frame,
  { axes, held }: Plane,
): { used: number; center: Point; first: Point; second: Point } {
  if (!factor) {
    const used = norm(held.map((value, j) => value && value / spread[j]));
    return { used, center: [0, 0], first: [spread[axes[0]], 0], second: [0, spread[axes[1]]] };
  }
  const span = new Span();
  const u = new Float64Array(dimension);
  let possible = true;
  for (const [j, row] of factor.entries()) {
    if (axes.includes(j)) continue;
    const { rest } = span.split(row);
    const missing = held[j] - dot(row, u);
    if (norm(rest) > TRIFLE * spread[j]) {
      addScaled(u, missing / dot(rest, rest), rest);
      span.add(row);
    } else possible &&= Math.abs(missing) <= 1e-7 * spread[j] * (1 + norm(u));
  }
  const [x, y] = axes.map((j) => span.split(factor[j]).rest);
  const width = norm(x) > TRIFLE * spread[axes[0]] ? norm(x) : 0;
  const lean = width && dot(x, y) / width;
  return {
    used: possible ? norm(u) : Infinity,
    center: [dot(factor[axes[0]], u), dot(factor[axes[1]], u)],
    first: [width, lean],
    second: [0, Math.sqrt(Math.max(0, dot(y, y) - lean ** 2))],
  };
}
