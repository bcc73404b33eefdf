import { band, type Curve, chord, steadyBend } from "./curves.ts";
import {
  above,
  below,
  divideDown,
  divideUp,
  Interval,
  LIBRARY,
  multiplyDown,
  multiplyUp,
} from "./interval.ts";

/** Whole powers up to this one are multiplied out, which keeps exact results exact. */
const MULTIPLIED = 4;
/** The error of a root, most of which comes from rounding the reciprocal of the exponent. */
const ROOT = 2e-13;
const piece = new Interval();

/**
 * s^p for s ≥ 0, within the error `LIBRARY`. Some JavaScript engines take a whole power by repeated squaring, whose error
 * grows with p, so this hands them a fractional one.
 */
function power(s: number, p: number): number {
  const half =
    Number.isInteger(p) && Math.abs(p) > MULTIPLIED && Math.abs(p) <= 2 ** 32 ? Math.sign(p) / 2 : 0;
  // biome-ignore lint/style/useExponentiationOperator: a test can replace the function with that of another engine.
  const most = Math.pow(s, p - half);
  return half > 0 ? most * Math.sqrt(s) : half < 0 ? most / Math.sqrt(s) : most;
}

/** A bound on s^p for s ≥ 0: from above if `up`. For s = 0 and p < 0 it is the limit. */
function raise(s: number, p: number, up: boolean): number {
  if (s === 1 || p === 0) return 1;
  if (Number.isInteger(p) && Math.abs(p) <= MULTIPLIED) {
    if (p < 0) return (up ? divideUp : divideDown)(1, raise(s, -p, !up) + 0);
    let result = s;
    for (let done = 1; done < p; done++) result = up ? multiplyUp(result, s) : multiplyDown(result, s);
    return result;
  }
  const value = p === 0.5 ? Math.sqrt(s) : power(s, p);
  if (
    (s === 0 && p > 0) ||
    (p === 0.5 && Math.fround(value) === value && value * value === s && s < Infinity)
  )
    return value;
  return up ? above(value, LIBRARY) : Math.max(0, below(value, LIBRARY));
}

/** A bound on the s ≥ 0 with s^p = y. */
function root(y: number, p: number, up: boolean): number {
  if (Math.abs(p) === 1 || Math.abs(p) === 2 || y === 0 || y === 1) return raise(y, 1 / p, up);
  return up ? above(power(y, 1 / p), ROOT) : Math.max(0, below(power(y, 1 / p), ROOT));
}

/**
 * |x|^p, times `mirror` where x is negative. So `abs` is the power 1 with the mirror 1, and x·|x| the power 2 with the
 * mirror −1. The mirror 0 stands for a power that is undefined for negative x.
 */
export class Power implements Curve {
  readonly key: string;
  readonly domain: Curve["domain"];
  readonly exponent: number;
  readonly mirror: number;

  constructor(
    exponent: number,
    mirror: number = Number.isInteger(exponent) ? 1 - 2 * Math.abs(exponent % 2) : 0,
  ) {
    this.key = `^${exponent} ${mirror}`;
    this.exponent = exponent;
    this.mirror = mirror;
    if (mirror === 0) this.domain = exponent < 0 ? "positive" : "nonnegative";
    else this.domain = exponent < 0 ? "nonzero" : "all";
  }

  private ofSize(s: number, p: number): number {
    if (p === 1) return s;
    if (p === 2) return s * s;
    return p === -1 ? 1 / s : power(s, p);
  }

  value(x: number): number {
    if (x < 0) return this.mirror === 0 ? Number.NaN : this.mirror * this.ofSize(-x, this.exponent);
    return x === 0 && this.exponent < 0 ? Number.NaN : this.ofSize(x, this.exponent);
  }

  slope(x: number): number {
    const p = this.exponent;
    if (x === 0) return p === 0 ? 0 : p * 0 ** (p - 1);
    return (p * this.value(x)) / x;
  }

  image(y: Interval, { lo, hi }: Interval): void {
    const p = this.exponent;
    y.set(Infinity, -Infinity);
    if (hi > 0 || (hi === 0 && p >= 0)) {
      const near = Math.max(lo, 0);
      y.set(raise(p < 0 ? hi : near, p, false), raise(p < 0 ? near : hi, p, true));
    }
    if (lo >= 0 || this.mirror === 0) return;
    const near = Math.max(-hi, 0);
    const least = raise(p < 0 ? -lo : near, p, false);
    const most = raise(p < 0 ? near : -lo, p, true);
    y.set(Math.min(y.lo, this.mirror > 0 ? least : -most), Math.max(y.hi, this.mirror > 0 ? most : -least));
  }

  /** Sets `piece` to the sizes from `least` to `most` whose powers lie from `lo` to `hi`. */
  private sizes(lo: number, hi: number, least: number, most: number): Interval {
    const p = this.exponent;
    if (hi < 0 || (hi === 0 && p < 0)) return piece.set(Infinity, -Infinity);
    const small = Math.max(lo, 0);
    piece.set(root(p < 0 ? hi : small, p, false), root(p < 0 ? small : hi, p, true)).meet(least, most);
    return piece.empty ? piece.set(Infinity, -Infinity) : piece;
  }

  narrow(x: Interval, y: Interval): void {
    if (this.exponent === 0) return;
    const { lo, hi } = this.sizes(y.lo, y.hi, x.lo, x.hi);
    if (this.mirror === 0 || x.lo >= 0) {
      x.set(lo, hi);
      return;
    }
    const negative =
      this.mirror > 0 ? this.sizes(y.lo, y.hi, -x.hi, -x.lo) : this.sizes(-y.hi, -y.lo, -x.hi, -x.lo);
    x.set(Math.min(lo, -negative.hi), Math.max(hi, -negative.lo));
  }

  bend(out: Interval, x: Interval): void {
    if (this.exponent === 2 && this.mirror > 0) out.set(1, 1);
    else if (x.lo > 0 || x.hi < 0 || (this.exponent >= 2 && this.mirror < 0)) steadyBend(out, this, x);
    else out.set(-Infinity, Infinity);
  }

  /** The band on a range of sizes, where the power is convex or concave. */
  private bandOfSizes(rest: Interval, slope: number, lo: number, hi: number): void {
    const p = this.exponent;
    band(rest, this, slope, lo, hi, p === 2 ? slope / 2 : (slope / p) ** (1 / (p - 1)));
  }

  line(rest: Interval, x: Interval): number {
    const { mirror } = this;
    const lo = mirror === 0 ? Math.max(x.lo, 0) : x.lo;
    if (this.exponent < 0 && lo <= 0 && x.hi >= 0) return Number.NaN;
    const slope = chord(this, lo, x.hi);
    if (x.hi >= 0) this.bandOfSizes(rest, slope, Math.max(lo, 0), x.hi);
    else rest.set(Infinity, -Infinity);
    if (lo >= 0) return slope;
    // For x = −s, f(x) − slope · x = mirror · (s^p + mirror · slope · s).
    this.bandOfSizes(piece, -mirror * slope, Math.max(-x.hi, 0), -lo);
    rest.set(
      Math.min(rest.lo, mirror > 0 ? piece.lo : -piece.hi),
      Math.max(rest.hi, mirror > 0 ? piece.hi : -piece.lo),
    );
    return slope;
  }
}

/** The n of a curve that is xⁿ for a whole n, as in a polynomial; otherwise NaN. */
export const degreeOf = (curve: Curve): number =>
  curve instanceof Power && curve.mirror === (-1) ** curve.exponent ? curve.exponent : Number.NaN;
