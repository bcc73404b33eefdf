// Proven bounds on a·u over a box, and over what a ball or a 1-norm ball around the origin leaves of it. Each also
// writes the point that attains its bound.
import { absDot, dot, maxAbs, type Vector } from "../../math/dense.ts";
import { EPSILON, TINY } from "../arithmetic/interval.ts";

/** A box, by its two corners. */
export interface Extent {
  lo: Vector;
  hi: Vector;
}

const clamp = (x: number, lo: number, hi: number): number => Math.min(Math.max(x, lo), hi);
const rounding = (a: Vector, size: number): number => 4 * (a.length + 2) * EPSILON * size + TINY;

/** The point of a box that is nearest to the origin, in any of the norms. */
export const nearestOf = ({ lo, hi }: Extent): Vector => lo.map((least, s) => clamp(0, least, hi[s]));

export function boxSupport(a: Vector, { lo, hi }: Extent, best: Vector): number {
  for (let s = 0; s < a.length; s++) best[s] = a[s] > 0 ? hi[s] : a[s] < 0 ? lo[s] : clamp(0, lo[s], hi[s]);
  return dot(a, best) + rounding(a, absDot(a, best));
}

/** Moves `best` to the point of the box that is nearest to t·a, and gives its squared norm. */
function squareAt(t: number, a: Vector, { lo, hi }: Extent, best: Vector): number {
  let square = 0;
  for (let s = 0; s < a.length; s++) {
    best[s] = clamp(t * a[s], lo[s], hi[s]);
    square += best[s] * best[s];
  }
  return square;
}

/** The t that puts that point on the sphere; ∞ if it stays inside. It leaves the point in `best`. */
export function ballStretch(a: Vector, box: Extent, radius: number, best: Vector): number {
  const limit = radius * radius;
  boxSupport(a, box, best);
  if (dot(best, best) <= limit) return Infinity;
  // The squared norm is linear in t² between the t at which the point meets a side.
  let low = 0;
  let high = Infinity;
  for (let side = 0; side < 2 * a.length; side++) {
    const t = (side % 2 ? box.hi : box.lo)[side >> 1] / a[side >> 1];
    if (!(t > low && t < high)) continue;
    if (squareAt(t, a, box, best) <= limit) low = t;
    else high = t;
  }
  const inner = squareAt(low, a, box, best);
  const t = Math.sqrt(
    low ** 2 + ((high ** 2 - low ** 2) * (limit - inner)) / (squareAt(high, a, box, best) - inner),
  );
  const stretch = t > 0 && t < Infinity ? t : low;
  squareAt(stretch, a, box, best);
  return stretch;
}

/** For any t > 0, a·u + (radius² − ‖u‖²) / 2t bounds a·u in the ball, and is greatest at the point nearest to t·a. */
export function ballSupport(a: Vector, box: Extent, radius: number, best: Vector): number {
  const corner = boxSupport(a, box, best);
  const t = ballStretch(a, box, radius, best);
  const [limit, square] = [radius * radius, dot(best, best)];
  const bound =
    dot(a, best) + (limit - square) / (2 * t) + rounding(a, absDot(a, best) + (limit + square) / t);
  return t < Infinity && bound < corner ? bound : corner;
}

/** From the box's nearest point, what is left of the radius goes to the steepest coordinates first. */
export function diamondSupport(a: Vector, box: Extent, radius: number, best: Vector): number {
  best.set(nearestOf(box));
  let left = best.reduce((rest, value) => rest - Math.abs(value), radius);
  for (const s of [...a.keys()].sort((p, q) => Math.abs(a[q]) - Math.abs(a[p]))) {
    if (left <= 0 || a[s] === 0) break;
    const move = Math.min(left, Math.abs((a[s] > 0 ? box.hi : box.lo)[s] - best[s]));
    best[s] += Math.sign(a[s]) * move;
    left -= move;
  }
  return dot(a, best) + rounding(a, maxAbs(a) * radius);
}
