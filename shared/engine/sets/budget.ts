import { absDot, dot, maxAbs, type Vector, vector } from "../numerics/dense.ts";
import type { Point } from "../numerics/polygon.ts";
import { ballOutline } from "./ball.ts";
import {
  Body,
  type Cell,
  GRAZE,
  nearestOf,
  type Outline,
  roundingOf,
  type Separable,
  type Tangent,
} from "./body.ts";
import type { Frame, Plane } from "./frame.ts";

/**
 * The box of a radius, less the points whose deviations, each in its own width, add up to more than `gamma` radii. With
 * `gamma` 1 and even widths it is the 1-norm ball.
 */
export class Budget extends Body {
  readonly kind = "simplex";
  override readonly gamma: number;

  constructor(down: Vector, up: Vector, floor: Vector, gamma: number) {
    super(down, up, floor);
    this.gamma = gamma;
  }

  /** What a unit of the budget gains on each axis. */
  private gainsOf(a: Vector): Vector {
    return a.map((value, j) => Math.abs(value) * this.widthToward(j, value));
  }

  /** The axes that gain anything, the best first. */
  private ranked(gains: Vector): number[] {
    return [...gains.keys()].filter((j) => gains[j] > 0).sort((i, j) => gains[j] - gains[i]);
  }

  private usedBy(u: Vector): number {
    return u.reduce((sum, value, j) => sum + this.widthsOf(j, value), 0);
  }

  override radiusAt(u: Vector): number {
    return Math.max(super.radiusAt(u), this.usedBy(u) / this.gamma);
  }

  gauge(a: Vector): number {
    return budgeted(this.gainsOf(a), this.gamma);
  }

  /** Spends the budget on the best axes first. `price` is what more of it would gain. */
  private spend(a: Vector, radius: number): { spent: Vector; price: number; tangent: Tangent } {
    const gains = this.gainsOf(a);
    const spent = new Float64Array(a.length);
    const floorOf = (j: number): number => (a[j] < 0 ? this.floor[j] / this.down[j] : Infinity);
    const full: number[] = [];
    let [rest, price] = [this.gamma * radius, 0];
    for (const j of this.ranked(gains)) {
      const most = Math.min(radius, floorOf(j));
      spent[j] = Math.min(most, rest);
      if (most > rest) {
        price = gains[j];
        break;
      }
      rest -= most;
      full.push(j);
    }
    // At any price, the support is at most what the budget costs and what each axis earns above that.
    const tangent = { offset: 0, slope: this.gamma * price };
    for (const j of full) {
      if (floorOf(j) <= radius) tangent.offset += (gains[j] - price) * floorOf(j);
      else tangent.slope += gains[j] - price;
    }
    return { spent, price, tangent };
  }

  tangent(a: Vector, radius: number): Tangent {
    // At the start of its growth the set spends as it does at any tiny radius.
    return this.clipped ? this.spend(a, radius || 1e-300).tangent : { offset: 0, slope: this.gauge(a) };
  }

  farthest(a: Vector, radius: number): Vector {
    const { spent } = this.spend(a, radius);
    return vector(
      a.length,
      (j) => spent[j] && Math.max(Math.sign(a[j]) * spent[j] * this.widthToward(j, a[j]), -this.floor[j]),
    );
  }

  separable(radius: number, around: Vector): Separable {
    const { price } = this.spend(around, radius);
    return {
      constant: price * this.gamma * radius,
      term: (j, value) => {
        const width = this.widthToward(j, value);
        const most = Math.min(radius, value < 0 ? this.floor[j] / width : Infinity);
        return width && most * Math.max(0, Math.abs(value) * width - price);
      },
    };
  }

  outline(radius: number): Outline {
    const whole = Math.floor(this.gamma);
    return ballOutline(this.up.length, radius * Math.sqrt(whole + (this.gamma - whole) ** 2), false);
  }

  override reachesBeside(near: Vector, radius: number): Vector | null {
    const rest = this.gamma * radius * (1 + roundingOf(near, 1)) - this.usedBy(near);
    return rest < 0 ? null : near.map((value, j) => Math.min(radius, rest + this.widthsOf(j, value)));
  }

  /** From the cell's nearest point, what is left of the budget goes to the best axes first. */
  override supportOver(a: Vector, cell: Cell, radius: number, best: Vector): number {
    const gains = this.gainsOf(a);
    best.set(nearestOf(cell));
    let rest = this.gamma * radius - this.usedBy(best);
    // An axis that the cell keeps on its bad side has nothing to gain, since its nearest point is its best.
    for (const j of this.ranked(gains)) {
      if (rest <= 0) break;
      const width = this.widthToward(j, a[j]);
      const move = Math.min(rest * width, Math.abs((a[j] > 0 ? cell.hi : cell.lo)[j] - best[j]));
      best[j] += Math.sign(a[j]) * move;
      rest -= move / width;
    }
    return dot(a, best) + roundingOf(a, absDot(a, best) + maxAbs(gains) * this.gamma * radius);
  }

  section({ spread }: Frame, { axes, held }: Plane, radius: number): Point[] {
    const u = held.map((value, j) => value && value / spread[j]);
    if (this.radiusAt(u) > radius * GRAZE) return [];
    const rest = Math.max(0, this.gamma * radius - this.usedBy(u));
    const [most, beside] = [Math.min(radius, rest), Math.min(radius, Math.max(0, rest - radius))];
    const quarter: Point[] = [
      [most, beside],
      [beside, most],
    ];
    // Each quarter is the one before, turned anticlockwise. Where two meet on an axis, they share that corner.
    const turned = (points: Point[]): Point[] => points.map(([x, y]) => [-y, x]);
    const first = beside > 0 && beside < most ? quarter : quarter.slice(0, 1);
    return [first, turned(first), turned(turned(first)), turned(turned(turned(first)))]
      .flat()
      .map(
        (at) =>
          at.map(
            (value, axis) => value * this.widthToward(axes[axis], value) * spread[axes[axis]] + 0,
          ) as Point,
      );
  }
}

/** The sum of the `count` largest of some values ≥ 0, of which the last may count in part. It reorders them. */
export function budgeted(values: Vector, count: number): number {
  if (count <= 1) return count * maxAbs(values);
  return values
    .sort()
    .reduceRight(
      (sum, value, p) => sum + value * Math.max(0, Math.min(1, count - (values.length - 1 - p))),
      0,
    );
}
