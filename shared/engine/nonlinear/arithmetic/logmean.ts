// The logarithmic mean is concave, rises with both arguments, and lies between their geometric and arithmetic means.
import { logmean } from "../../../model/operations.ts";
import {
  above,
  addDown,
  below,
  divideUp,
  type Interval,
  LIBRARY,
  multiplyDown,
  multiplyUp,
  TINY,
} from "./interval.ts";

/** The relative error allowed to `logmeanSlope`. */
const SLOPE = 1e-11;

/** The derivative by the first argument. */
export function logmeanSlope(a: number, b: number): number {
  const t = Math.log(a / b);
  // (t − 1 + e^−t) / t², whose series avoids the cancellation near a = b.
  if (Math.abs(t) < 0.01) return 1 / 2 - t * (1 / 6 - t * (1 / 24 - t * (1 / 120 - t / 720)));
  return (t + Math.expm1(-t)) / (t * t);
}

/** Sets y to enclose the values where both arguments are positive. */
export function logmeanImage(y: Interval, a: Interval, b: Interval): void {
  if (a.hi <= 0 || b.hi <= 0) {
    y.set(Infinity, -Infinity);
    return;
  }
  y.set(Math.max(0, Math.min(a.lo, b.lo)), Math.max(a.hi, b.hi));
  y.meet(below(logmean(a.lo, b.lo), 2 * LIBRARY), above(logmean(a.hi, b.hi), 2 * LIBRARY));
}

/** Narrows a to the values whose mean with some value of b may lie in y. */
export function narrowLogmean(a: Interval, b: Interval, y: Interval): void {
  a.meet(0, b.lo > 0 ? divideUp(multiplyUp(y.hi, y.hi), b.lo) : Infinity);
  a.meet(addDown(multiplyDown(2, y.lo), -b.hi), Infinity);
}

/** Sets `rest` to enclose logmean(a, b) − byA · a − byB · b, for the slopes at the middles of a and b, which must be positive. */
export function logmeanPlane(rest: Interval, a: Interval, b: Interval, byA: number, byB: number): void {
  const gap = (x: number, y: number): number => (x > 0 && y > 0 ? logmean(x, y) : 0) - byA * x - byB * y;
  const [left, bottom] = [Math.max(a.lo, 0), Math.max(b.lo, 0)];
  const error = 8 * LIBRARY * (byA * a.hi + byB * b.hi) + SLOPE * (byA * a.width + byB * b.width) + TINY;
  const least = Math.min(gap(left, bottom), gap(left, b.hi), gap(a.hi, bottom), gap(a.hi, b.hi));
  rest.set(least - error, gap(a.middle, b.middle) + error);
}
