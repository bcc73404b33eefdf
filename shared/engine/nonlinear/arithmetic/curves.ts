// The functions of one argument. Each encloses its values over an interval, narrows its argument to what can give
// certain values, and lies within a band around a line.
import { NUDGE } from "../../numerics/tolerances.ts";
import { above, below, EPSILON, Interval, LIBRARY, TINY } from "./interval.ts";

export interface Curve {
  /** Tells equal curves from others. */
  readonly key: string;
  readonly domain: "all" | "nonnegative" | "positive" | "nonzero";
  /** NaN outside the domain. */
  value(x: number): number;
  slope(x: number): number;
  /** Sets y to enclose the values over the part of x that is in the domain. */
  image(y: Interval, x: Interval): void;
  /** Narrows x to the points of the domain whose values may lie in y. */
  narrow(x: Interval, y: Interval): void;
  /** Gives a slope, and sets `rest` to enclose f(x) − slope · x over a finite x. Either may fail to be finite. */
  line(rest: Interval, x: Interval): number;
  /** Sets `out` to enclose (f(x) − f(m) − f′(m)(x − m)) / (x − m)² over a finite x with the middle m, or to all reals. */
  bend(out: Interval, x: Interval): void;
}

type Smooth = Pick<Curve, "value" | "slope">;

/** The slope of the chord, which leaves the narrowest band. Any slope is sound. */
export function chord(f: Smooth, lo: number, hi: number): number {
  return hi - lo > NUDGE * Math.abs(hi) ? (f.value(hi) - f.value(lo)) / (hi - lo) : f.slope(0.5 * (lo + hi));
}

/**
 * Sets `rest` to enclose f(x) − slope · x on [lo, hi], where f is convex or concave: it lies between its chord and its
 * tangent at any point. The band is narrowest if f has that slope at `touch`.
 */
export function band(rest: Interval, f: Smooth, slope: number, lo: number, hi: number, touch: number): void {
  const at = touch > lo ? Math.min(touch, hi) : lo;
  const first = f.value(lo);
  const last = f.value(hi);
  const steepness = f.slope(at);
  const inner = f.value(at) - slope * at;
  const left = inner + (steepness - slope) * (lo - at);
  const right = inner + (steepness - slope) * (hi - at);
  const size =
    Math.abs(first) + Math.abs(last) + Math.abs(slope) * Math.max(-lo, hi) + Math.abs(steepness) * (hi - lo);
  const error = 4 * LIBRARY * size + TINY * (1 + hi - lo);
  rest.set(
    Math.min(first - slope * lo, last - slope * hi, left, right) - error,
    Math.max(first - slope * lo, last - slope * hi, left, right) + error,
  );
}

/** `bend` for a function whose second derivative only rises or only falls. The quotient then does too. */
export function steadyBend(out: Interval, f: Smooth, { lo, hi, middle }: Interval): void {
  const value = f.value(middle);
  const slope = f.slope(middle);
  const [first, last] = [f.value(lo), f.value(hi)];
  const left = (first - value - slope * (lo - middle)) / (lo - middle) ** 2;
  const right = (last - value - slope * (hi - middle)) / (hi - middle) ** 2;
  const size = Math.abs(first) + Math.abs(last) + Math.abs(value) + Math.abs(slope) * (hi - lo);
  const error = (4 * LIBRARY * size + TINY * (1 + hi - lo)) / Math.min(middle - lo, hi - middle) ** 2 + TINY;
  out.set(-Infinity, Infinity);
  // Outside these widths their squares lose digits.
  if (hi - lo > 1e-100 && hi - lo < 1e100 && error + Math.abs(left) + Math.abs(right) < Infinity)
    out.set(Math.min(left, right) - error, Math.max(left, right) + error);
}

const expDown = (x: number): number => (x === 0 ? 1 : Math.max(0, below(Math.exp(x), LIBRARY)));
const expUp = (x: number): number => (x === 0 ? 1 : above(Math.exp(x), LIBRARY));
const logDown = (x: number): number => (x === 1 ? 0 : x > 0 ? below(Math.log(x), LIBRARY) : -Infinity);
const logUp = (x: number): number => (x === 1 ? 0 : above(Math.log(x), LIBRARY));

export const EXP: Curve = {
  key: "exp",
  domain: "all",
  value: Math.exp,
  slope: Math.exp,
  image: (y, x) => y.set(expDown(x.lo), expUp(x.hi)),
  narrow: (x, y) => (y.hi > 0 ? x.meet(logDown(y.lo), logUp(y.hi)) : x.set(Infinity, -Infinity)),
  line(rest, { lo, hi }) {
    const slope = chord(EXP, lo, hi);
    band(rest, EXP, slope, lo, hi, Math.log(slope));
    return slope;
  },
  bend: (out, x) => steadyBend(out, EXP, x),
};

export const LOG: Curve = {
  key: "log",
  domain: "positive",
  value: (x) => (x > 0 ? Math.log(x) : Number.NaN),
  slope: (x) => 1 / x,
  image: (y, x) => (x.hi > 0 ? y.set(logDown(x.lo), logUp(x.hi)) : y.set(Infinity, -Infinity)),
  narrow: (x, y) => x.meet(expDown(y.lo), expUp(y.hi)),
  line(rest, { lo, hi }) {
    const slope = chord(LOG, lo, hi);
    band(rest, LOG, slope, lo, hi, 1 / slope);
    return slope;
  },
  bend: (out, x) => steadyBend(out, LOG, x),
};

const TURN = 2 * Math.PI;

/** Whether x may hold a point that is a whole number of turns from `angle`. */
function passes({ lo, hi, magnitude }: Interval, angle: number): boolean {
  const doubt = 4 * EPSILON * (magnitude + TURN);
  return Math.floor((hi + doubt - angle) / TURN) >= Math.ceil((lo - doubt - angle) / TURN);
}

/** A sine wave that has its crest at `crest`. */
function wave(key: string, { value, slope }: Smooth, crest: number): Curve {
  const range = new Interval();
  const end = (x: number, side: typeof below): number => (x === 0 ? value(0) : side(value(x), LIBRARY));
  const image = (y: Interval, x: Interval): void => {
    y.set(-1, 1);
    if (!passes(x, crest + Math.PI)) y.meet(Math.min(end(x.lo, below), end(x.hi, below)), 1);
    if (!passes(x, crest)) y.meet(-1, Math.max(end(x.lo, above), end(x.hi, above)));
  };
  return {
    key,
    domain: "all",
    value,
    slope,
    image,
    // The linear relaxation narrows the argument well enough.
    narrow: () => {},
    line(rest, x) {
      // Taylor's theorem: the second derivative is minus the value.
      const at = x.middle;
      const reach = 0.5 * Math.max(at - x.lo, x.hi - at) ** 2;
      const inner = value(at) - slope(at) * at;
      const error = 4 * LIBRARY * (1 + x.magnitude + reach);
      image(range, x);
      rest.set(inner - Math.max(0, range.hi) * reach - error, inner - Math.min(0, range.lo) * reach + error);
      return slope(at);
    },
    bend(out, x) {
      // The third derivative is at most 1 in size.
      const error = above(x.width / 12, LIBRARY) + 2 * LIBRARY * (1 + x.magnitude);
      out.set(-value(x.middle) / 2 - error, -value(x.middle) / 2 + error);
    },
  };
}

export const SIN: Curve = wave("sin", { value: Math.sin, slope: Math.cos }, Math.PI / 2);
export const COS: Curve = wave("cos", { value: Math.cos, slope: (x) => -Math.sin(x) }, 0);
