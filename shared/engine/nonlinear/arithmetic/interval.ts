// Interval arithmetic with outward rounding. An end moves outward only if it may be inexact, so that a constraint which
// the set merely touches, such as x ≥ 0 with `onlyPositive`, can still be proven.

/** The reals from `lo` to `hi`. It is empty if `lo` is the greater. */
export class Interval {
  lo: number;
  hi: number;

  constructor(lo = -Infinity, hi = Infinity) {
    this.lo = lo;
    this.hi = hi;
  }

  get empty(): boolean {
    return this.lo > this.hi;
  }

  get width(): number {
    return this.hi - this.lo;
  }

  get middle(): number {
    return 0.5 * this.lo + 0.5 * this.hi;
  }

  get magnitude(): number {
    return Math.max(-this.lo, this.hi);
  }

  set(lo: number, hi: number): this {
    this.lo = lo;
    this.hi = hi;
    return this;
  }

  /** Intersects it with another. An end that is NaN tells nothing, and is ignored. */
  meet(lo: number, hi: number): this {
    if (lo > this.lo) this.lo = lo;
    if (hi < this.hi) this.hi = hi;
    return this;
  }

  /** Intersects it with (−∞, below] ∪ [above, ∞), as far as one interval can. */
  exclude(below: number, above: number): this {
    if (this.lo > below) this.meet(above, Infinity);
    if (this.hi < above) this.meet(-Infinity, below);
    return this;
  }
}

export const copyOf = (box: readonly Interval[]): Interval[] => box.map(({ lo, hi }) => new Interval(lo, hi));

export const EPSILON = Number.EPSILON;
/** More than any error of underflow. */
export const TINY = 1e-300;
/** The relative error allowed to `Math.exp` and its like, whose accuracy the language leaves open: 8 to 16 last places. */
export const LIBRARY = 8 * EPSILON;

/**
 * How far a number of the model may be from the one that was meant, after the few steps of reading it. A whole number is
 * exact, so that no difference between large ones passes for rounding.
 */
export const roundingOf = (x: number): number => (Number.isSafeInteger(x) ? 0 : 2 * EPSILON * Math.abs(x));

/** A number below every real of which x is a rounding with this relative error. */
export function below(x: number, error: number = EPSILON): number {
  return x === Infinity ? Number.MAX_VALUE * (1 - error) : x - (Math.abs(x) * error + TINY);
}

export const above = (x: number, error: number = EPSILON): number => -below(-x, error);

/** The lesser of two bounds, of which the first may be NaN. */
export const sharper = (doubtful: number, sure: number): number =>
  Number.isNaN(doubtful) ? sure : Math.min(doubtful, sure);

export function addDown(a: number, b: number): number {
  const sum = a + b;
  // Knuth's exact remainder of a sum. It is NaN if the sum is not finite.
  const part = sum - a;
  if (a - (sum - part) + (b - part) >= 0) return sum;
  return Number.isNaN(sum) ? -Infinity : below(sum);
}

export const addUp = (a: number, b: number): number => -addDown(-a, -b);

/** Numbers of 24 bits have an exact product. */
const isShort = (x: number): boolean => Math.fround(x) === x;

export function multiplyDown(a: number, b: number): number {
  if (a === 0 || b === 0) return 0;
  const product = a * b;
  if (Math.abs(a) === 1 || Math.abs(b) === 1 || (isShort(a) && isShort(b))) return product;
  return a > 0 === b > 0 ? Math.max(0, below(product)) : below(product);
}

export const multiplyUp = (a: number, b: number): number => -multiplyDown(-a, b);

/** For b ≥ 0, where 0 and ∞ stand for limits. */
export function divideDown(a: number, b: number): number {
  if (a === 0) return 0;
  const quotient = a / b;
  if (Number.isNaN(quotient)) return a > 0 ? 0 : -Infinity;
  if (b === Infinity || (isShort(quotient) && isShort(b) && quotient * b === a)) return quotient;
  return a > 0 ? Math.max(0, below(quotient)) : below(quotient);
}

export const divideUp = (a: number, b: number): number => -divideDown(-a, b);

export const lowest = (weight: number, x: Interval): number => multiplyDown(weight, weight > 0 ? x.lo : x.hi);
export const highest = (weight: number, x: Interval): number => multiplyUp(weight, weight > 0 ? x.hi : x.lo);

/** sum += weight · x. */
export const addTerm = (sum: Interval, weight: number, x: Interval): Interval =>
  sum.set(addDown(sum.lo, lowest(weight, x)), addUp(sum.hi, highest(weight, x)));

/** out = x · y. */
export function multiply(out: Interval, x: Interval, y: Interval): Interval {
  if (x.lo >= 0) {
    return out.set(multiplyDown(y.lo >= 0 ? x.lo : x.hi, y.lo), multiplyUp(y.hi >= 0 ? x.hi : x.lo, y.hi));
  }
  return out.set(
    Math.min(multiplyDown(x.lo, y.hi), multiplyDown(x.hi, x.hi > 0 ? y.lo : y.hi)),
    Math.max(multiplyUp(x.lo, y.lo), multiplyUp(x.hi, x.hi > 0 ? y.hi : y.lo)),
  );
}

/** Narrows x to the values that some value of y multiplies into z. */
export function narrowFactor(x: Interval, y: Interval, z: Interval): void {
  if (y.lo > 0) {
    x.meet(divideDown(z.lo, z.lo > 0 ? y.hi : y.lo), divideUp(z.hi, z.hi > 0 ? y.lo : y.hi));
  } else if (y.hi < 0) {
    x.meet(divideDown(-z.hi, z.hi < 0 ? -y.lo : -y.hi), divideUp(-z.lo, z.lo < 0 ? -y.hi : -y.lo));
  } else if (z.lo > 0 || z.hi < 0) {
    // The factor must be large enough for y's largest value of either sign.
    const least = z.lo > 0 ? z.lo : -z.hi;
    const byPositive = y.hi > 0 ? divideDown(least, y.hi) : Infinity;
    const byNegative = y.lo < 0 ? divideDown(least, -y.lo) : Infinity;
    const [negative, positive] = z.lo > 0 ? [byNegative, byPositive] : [byPositive, byNegative];
    if (negative === Infinity) x.meet(positive, Infinity);
    if (positive === Infinity) x.meet(-Infinity, -negative);
    x.exclude(-negative, positive);
  }
}
