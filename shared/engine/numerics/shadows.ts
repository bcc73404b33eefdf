// Telling zero from rounding. A number travels with two shadows: the results of the same arithmetic on data whose late
// digits were shaken at random. How far they stray measures all the terms that went into the number, however many steps
// back those cancelled. A number and its shadows are three neighbouring entries of an array.

export type Shadowed = Float64Array | number[];

/** The most by which a shake changes a number, relatively. */
const SHAKE = 1e-11;

/** The size of the terms behind the number at `at`, each weighted by its effect on that number. */
export function sizeAt(x: Shadowed, at: number): number {
  return (Math.abs(x[at + 1] - x[at]) + Math.abs(x[at + 2] - x[at])) / SHAKE;
}

/** Whether the number at `at` is more than this share of its size. */
export function exceeds(x: Shadowed, at: number, share: number): boolean {
  return Math.abs(x[at]) > share * sizeAt(x, at);
}

/** target[to] += factor[by] · source[from], and the same for the shadows. */
export function addProduct(
  target: Shadowed,
  to: number,
  factor: Shadowed,
  by: number,
  source: Shadowed,
  from: number,
): void {
  target[to] += factor[by] * source[from];
  target[to + 1] += factor[by + 1] * source[from + 1];
  target[to + 2] += factor[by + 2] * source[from + 2];
}

/** target[to] = −above[at] / below[by], and the same for the shadows. */
export function setCancelling(
  target: Shadowed,
  to: number,
  above: Shadowed,
  at: number,
  below: Shadowed,
  by: number,
): void {
  target[to] = -above[at] / below[by];
  target[to + 1] = -above[at + 1] / below[by + 1];
  target[to + 2] = -above[at + 2] / below[by + 2];
}

/** A repeatable source of shakes. */
export class Shaker {
  private count = 0;

  /** A number between −SHAKE and SHAKE, from a hash of the count. */
  private next(): number {
    let bits = Math.imul(++this.count, 0x9e3779b1);
    bits = Math.imul(bits ^ (bits >>> 15), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) / 2 ** 31) * SHAKE;
  }

  /** Moves the shadows of the number at `at`, as rounding terms of this size would. */
  shake(x: Shadowed, at: number, size: number = x[at]): void {
    x[at + 1] += size * this.next();
    x[at + 2] += size * this.next();
  }

  /** Numbers, each followed by its shadows. */
  shadowed(values: ArrayLike<number>): number[] {
    const x: number[] = [];
    for (let p = 0; p < values.length; p++)
      x.push(values[p], values[p] * (1 + this.next()), values[p] * (1 + this.next()));
    // The copy has no spare room.
    return x.slice();
  }
}
