// Every operation must enclose its values: at the ends of a range, at the edges of its domain, and far from 1.
import * as fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { COS, EXP, LOG, SIN } from "../../shared/engine/nonlinear/arithmetic/curves.ts";
import * as rounded from "../../shared/engine/nonlinear/arithmetic/interval.ts";
import {
  logmeanImage,
  logmeanPlane,
  logmeanSlope,
  narrowLogmean,
} from "../../shared/engine/nonlinear/arithmetic/logmean.ts";
import { Power } from "../../shared/engine/nonlinear/arithmetic/power.ts";
import { logmean } from "../../shared/model/operations.ts";

const { Interval } = rounded;
const settings = { seed: 1, numRuns: Number(process.env.FUZZ_RUNS ?? 600) };
const EDGES = [0, 5e-324, 1e-300, 1e-17, 0.1, 1, 1 + 2 ** -52, Math.PI / 2, Math.PI, 3, 709.78, 1e15, 1e300];
const number = fc.oneof(
  fc.constantFrom(...EDGES, ...EDGES.map((x) => -x)),
  fc.noBias(fc.integer({ min: -1e9, max: 1e9 })).map((x) => x / 123456789),
  fc.double({ noNaN: true, noDefaultInfinity: true }),
);
const width = fc.constantFrom(0, 0, 1e-15, 1e-9, 1e-3, 0.3, 1, 7, 1e6, Infinity);

/** A point and a range that holds it, often at an end. */
const held = fc.tuple(number, width, width, fc.boolean()).map(([x, down, up, relative]) => {
  const unit = (relative && Math.abs(x)) || 1;
  return [x, new Interval(x - down * unit, x + up * unit)];
});

/** A finite double as an exact multiple of 2^−1074. */
function exact(x) {
  const [bits] = new BigUint64Array(Float64Array.of(Math.abs(x)).buffer);
  const [exponent, fraction] = [bits >> 52n, bits & ((1n << 52n) - 1n)];
  return (x < 0 ? -1n : 1n) * (exponent ? (fraction | (1n << 52n)) << (exponent - 1n) : fraction);
}
const ONE = exact(1);

/** Whether lo ≤ numerator / denominator ≤ hi exactly, in those multiples. */
const between = (lo, numerator, denominator, hi) =>
  (lo === -Infinity || exact(lo) * denominator <= numerator) &&
  (hi === Infinity || exact(hi) * denominator >= numerator);
const has = (range, x) => range.lo <= x && x <= range.hi;
const check = (...parts) => fc.assert(fc.property(...parts), settings);

describe("arithmetic, against exact fractions", () => {
  test("sums, products and quotients round outward", () =>
    check(number, number, (a, b) => {
      const [p, q] = [exact(a), exact(b)];
      expect(between(rounded.addDown(a, b), p + q, 1n, rounded.addUp(a, b))).toBe(true);
      expect(between(rounded.multiplyDown(a, b), p * q, ONE, rounded.multiplyUp(a, b))).toBe(true);
      if (b > 0) expect(between(rounded.divideDown(a, b), p * ONE, q, rounded.divideUp(a, b))).toBe(true);
    }));

  test("a product of ranges holds every product, and narrowing keeps its factors", () =>
    check(held, held, ([a, x], [b, y]) => {
      const { lo, hi } = rounded.multiply(new Interval(), x, y);
      expect(between(lo, exact(a) * exact(b), ONE, hi)).toBe(true);
      rounded.narrowFactor(x, y, new Interval(rounded.multiplyDown(a, b), rounded.multiplyUp(a, b)));
      expect(has(x, a)).toBe(true);
    }));

  test("whole powers hold their exact values", () =>
    check(held, fc.constantFrom(2, 3, 4, 7), ([a, x], p) => {
      const y = new Interval();
      new Power(p).image(y, x);
      expect(between(y.lo, exact(a) ** BigInt(p), ONE ** BigInt(p - 1), y.hi)).toBe(true);
    }));

  test("so do high ones, where the platform takes them by repeated squaring", () => {
    const squaring = (x, n) => (n === 0 ? 1 : (n % 2 ? x : 1) * squaring(x * x, Math.floor(n / 2)));
    const pow = vi
      .spyOn(Math, "pow")
      .mockImplementation((x, p) =>
        !Number.isInteger(p) ? x ** p : p < 0 ? 1 / squaring(x, -p) : squaring(x, p),
      );
    const y = new Interval();
    for (const p of [32, 127, -64]) {
      for (let a = 1.01; a < 2; a += 0.0137) {
        const [top, bottom] = [exact(a) ** BigInt(Math.abs(p)), ONE ** BigInt(Math.abs(p))];
        const holds = (lo, hi) =>
          p > 0 ? between(lo, top * ONE, bottom, hi) : between(lo, bottom * ONE, top, hi);
        new Power(p).image(y, new Interval(a, a));
        expect(holds(y.lo, y.hi)).toBe(true);
        const value = new Power(p).value(a);
        expect(holds(rounded.below(value, rounded.LIBRARY), rounded.above(value, rounded.LIBRARY))).toBe(
          true,
        );
      }
    }
    expect(pow).toHaveBeenCalled();
  });

  test("what is exact stays exact", () => {
    const product = rounded.multiply(new Interval(), new Interval(0, 2), new Interval(0.1, 3));
    expect([product.lo, product.hi, rounded.addUp(0.3, -0.3) + 0]).toEqual([0, 6, 0]);
  });
});

const power = (p) => [`x^${p}`, new Power(p), (x) => (x === 0 && p < 0 ? Number.NaN : x ** p)];
describe.each([
  ["exp", EXP, Math.exp],
  ["log", LOG, (x) => (x > 0 ? Math.log(x) : Number.NaN)],
  ["sin", SIN, Math.sin],
  ["cos", COS, Math.cos],
  ["abs", new Power(1, 1), Math.abs],
  ["x abs(x)", new Power(2, -1), (x) => x * Math.abs(x)],
  ["x abs(x)^0.852", new Power(1.852, -1), (x) => Math.sign(x) * Math.abs(x) ** 1.852],
  ...[0, 2, 3, 6, -1, -2, -5, 0.5, 1.84, -0.3].map(power),
])("%s", (_, curve, f) => {
  test("has its values in its image, and keeps their arguments when it narrows", () =>
    check(held, ([a, x]) => {
      fc.pre(Number.isFinite(f(a)));
      const y = new Interval();
      curve.image(y, x);
      expect(has(y, f(a))).toBe(true);
      curve.image(y, new Interval(a, a));
      curve.narrow(x, y);
      expect(has(x, a)).toBe(true);
    }));

  test("stays within the band around its line, and around its parabola", () =>
    check(held, ([a, x]) => {
      fc.pre(Number.isFinite(f(a)) && x.width < Infinity);
      const rest = new Interval();
      const slope = curve.line(rest, x);
      if (Number.isFinite(slope + rest.width)) expect(has(rest, f(a) - slope * a)).toBe(true);
      curve.bend(rest, x);
      const [m, step] = [x.middle, a - x.middle];
      const left = f(a) - f(m) - curve.slope(m) * step;
      const noise = 1e-15 * (Math.abs(f(a)) + Math.abs(f(m)) + Math.abs(curve.slope(m) * step)) + 1e-300;
      if (Number.isFinite(rest.width + left + step ** 2))
        expect(left >= rest.lo * step * step - noise && left <= rest.hi * step * step + noise).toBe(true);
    }));
});

describe("logmean", () => {
  test("is accurate where its arguments are close, and where they are far apart", () => {
    expect(logmean(1, 1 + 2e-9)).toBeCloseTo(1 + 1e-9, 15);
    expect(logmean(1e300, 1e-300) / (1e300 / (600 * Math.LN10))).toBeCloseTo(1, 14);
    for (const a of [1.0000001, 1.009, 1.011, 3, 1e-4])
      expect(
        logmeanSlope(a, 1) / ((logmean(a * 1.00001, 1) - logmean(a * 0.99999, 1)) / (2e-5 * a)),
      ).toBeCloseTo(1, 8);
  });

  test("has its values in its image and around its plane, and keeps their arguments when it narrows", () =>
    check(held, held, ([a, x], [b, y]) => {
      fc.pre(a > 0 && b > 0);
      const [value, range] = [logmean(a, b), new Interval()];
      logmeanImage(range, x, y);
      expect(has(range, value)).toBe(true);
      const [byA, byB] = [logmeanSlope(x.middle, y.middle), logmeanSlope(y.middle, x.middle)];
      logmeanPlane(range, x, y, byA, byB);
      if (x.middle > 0 && y.middle > 0 && range.width < Infinity)
        expect(has(range, value - byA * a - byB * b)).toBe(true);
      logmeanImage(range, new Interval(a, a), new Interval(b, b));
      narrowLogmean(x, y, range);
      expect(has(x, a)).toBe(true);
    }));
});
