// Affine arithmetic. Each node is enclosed as center + Σ slopes[s]·ε[s] ± error, for symbols ε in [−1, 1] that all nodes
// share. The error shrinks with the square of a box's size, where that of an interval shrinks only in proportion.

import type { Work } from "../../core/work.ts";
import { type Matrix, type Vector, zeros } from "../../numerics/dense.ts";
import { HUGE } from "../../numerics/tolerances.ts";
import { above, addDown, addUp, EPSILON, Interval, TINY } from "../arithmetic/interval.ts";
import { logmeanPlane, logmeanSlope } from "../arithmetic/logmean.ts";
import type { Conditions } from "./conditions.ts";
import { Ranges } from "./node-ranges.ts";

const rest = new Interval();

/** A number at least as far from `middle` as either end of x. */
export const radiusOf = (x: Interval, middle: number): number =>
  Math.max(addUp(x.hi, -middle), addUp(middle, -x.lo));

export class Forms {
  /** Forms and intervals narrow each other. */
  readonly ranges: Ranges;
  readonly symbols: number;
  /** By node, and then the `spare` forms that callers combine into. */
  readonly centers: Vector;
  readonly slopes: Matrix;
  readonly errors: Vector;
  /** At least the sum of the sizes of a form's slopes. */
  readonly spreads: Vector;
  /**
   * How each form came about: its node is the sum of the weights times its arguments, plus `shifts` ± `added`, and the
   * form has at most `rounded` of rounding besides. One that is `alone` was made from an interval, and not from them.
   */
  readonly weights: number[][];
  readonly shifts: Vector;
  readonly added: Vector;
  readonly rounded: Vector;
  readonly alone: Vector;
  private readonly conditions: Conditions;
  private readonly work: Work;
  private readonly influence: Vector;
  /** By node: a symbol that takes over its error, so that this can cancel between the node's uses. */
  readonly owned = new Map<number, number>();

  constructor(conditions: Conditions, symbols: number, spare: number, work: Work) {
    const count = conditions.nodes.length + spare;
    this.conditions = conditions;
    this.work = work;
    this.ranges = new Ranges(conditions, work);
    this.symbols = symbols;
    this.slopes = zeros(count, symbols);
    [this.centers, this.errors, this.spreads, this.influence] = zeros(4, count);
    [this.shifts, this.added, this.rounded, this.alone] = zeros(4, count);
    this.weights = conditions.nodes.map(({ kind, args, weights }) =>
      kind === "sum" ? weights : args.map(() => 0.5),
    );
  }

  /** Completes form k, whose slopes have been written. */
  define(k: number, center: number, error: number): void {
    const slopes = this.slopes[k];
    let spread = 0;
    for (let s = 0; s < slopes.length; s++) spread += Math.abs(slopes[s]);
    this.centers[k] = center;
    this.errors[k] = error;
    this.alone[k] = 1;
    this.spreads[k] = spread * (1 + EPSILON * slopes.length);
  }

  /** Makes form k span an interval: along one symbol or, without one, as error. */
  span(k: number, x: Interval, symbol = -1): void {
    const middle = Number.isFinite(x.width) ? x.middle : 0;
    const radius = radiusOf(x, middle);
    const along = symbol >= 0 && radius < Infinity;
    this.slopes[k].fill(0);
    if (along) this.slopes[k][symbol] = radius;
    this.define(k, middle, along ? 0 : radius);
  }

  /** Form k = constant + Σ weights[p] · form args[p] ± error, with every rounding added to the error. */
  combine(
    k: number,
    args: readonly number[],
    weights: ArrayLike<number>,
    constant: number,
    error: number,
  ): void {
    const { centers, errors, spreads, symbols } = this;
    const slopes = this.slopes[k];
    let center = constant;
    let size = Math.abs(constant);
    let total = error;
    for (let s = 0; s < symbols; s++) slopes[s] = 0;
    for (let p = 0; p < args.length; p++) {
      const weight = weights[p];
      const arg = args[p];
      if (weight === 0) continue;
      center += weight * centers[arg];
      total += Math.abs(weight) * errors[arg];
      size += Math.abs(weight) * (Math.abs(centers[arg]) + spreads[arg]);
      if (spreads[arg] === 0) continue;
      const inner = this.slopes[arg];
      for (let s = 0; s < symbols; s++) slopes[s] += weight * inner[s];
    }
    this.shifts[k] = constant;
    this.added[k] = error;
    this.rounded[k] = (args.length + 3) * EPSILON * (size + total) + TINY;
    this.define(k, center, total + this.rounded[k]);
    this.alone[k] = 0;
  }

  /** The most that form k can differ from its center. */
  radius(k: number): number {
    return above(this.spreads[k] + this.errors[k]);
  }

  /** Sets `rest` to enclose x·y less a linear part, whose weights it writes. */
  private product(a: number, b: number, weights: number[]): void {
    const { of } = this.ranges;
    let [x, y] = [of[a].middle, of[b].middle];
    let error = radiusOf(of[a], x) * radiusOf(of[b], y);
    // Around the centers of the forms, the terms in ε² have a known sign, which halves their share.
    let squares = 0;
    let sizes = 0;
    for (let s = 0; s < this.symbols; s++) {
      const term = this.slopes[a][s] * this.slopes[b][s];
      squares += term / 2;
      sizes += Math.abs(term) / 2;
    }
    const centered = this.radius(a) * this.radius(b) - sizes;
    if (centered < error) [x, y, error] = [this.centers[a], this.centers[b], centered];
    else squares = 0;
    weights[0] = y;
    weights[1] = x;
    error += 4 * EPSILON * (Math.abs(x * y) + (this.symbols + 2) * error);
    rest.set(squares - x * y - error, squares - x * y + error);
  }

  private linearise(k: number): void {
    const { kind, args, curve } = this.conditions.nodes[k];
    const { of } = this.ranges;
    const weights = this.weights[k];
    const x = of[args[0]];
    if (kind === "product") this.product(args[0], args[1], weights);
    else if (kind === "curve") weights[0] = x.width < Infinity ? curve.line(rest, x) : Number.NaN;
    else {
      const y = of[args[1]];
      weights[0] = x.middle > 0 && y.middle > 0 ? logmeanSlope(x.middle, y.middle) : Number.NaN;
      weights[1] = logmeanSlope(y.middle, x.middle);
      logmeanPlane(rest, x, y, weights[0], weights[1]);
    }
    this.combine(k, args, weights, rest.middle, radiusOf(rest, rest.middle));
  }

  /**
   * Encloses every node, once the variables have their forms and ranges. False if some node has no value at all.
   * `tighten` may narrow the range of an argument that seems to leave its function's domain.
   */
  enclose(tighten?: (node: number) => void): boolean {
    const { nodes, width, size } = this.conditions;
    this.work.arithmetic(size * (45 + 2 * this.symbols));
    for (let k = width; k < nodes.length; k++) {
      const { kind, args, weights, constant, curve } = nodes[k];
      if (tighten && (kind === "logmean" || curve.domain !== "all")) for (const arg of args) tighten(arg);
      const range = this.ranges.advance(k);
      if (range.empty) return false;
      if (kind === "sum") this.combine(k, args, weights, constant, 0);
      else this.linearise(k);
      const radius = this.radius(k);
      const finite = radius + Math.abs(this.centers[k]) < Infinity;
      if (finite && range.meet(addDown(this.centers[k], -radius), addUp(this.centers[k], radius)).empty)
        return false;
      if (!(finite && (kind === "sum" || this.errors[k] < 0.5 * range.width))) {
        this.span(k, range);
        this.added[k] = this.errors[k];
      }
      if (this.owned.size > 0) this.handOver(k);
    }
    return true;
  }

  private handOver(k: number): void {
    const symbol = this.owned.get(k);
    if (symbol === undefined || this.errors[k] === Infinity) return;
    this.slopes[k][symbol] = this.errors[k];
    this.define(k, this.centers[k], 0);
  }

  /** Adds to `scores` each symbol's part in the error of Σ seeds[i] · condition i. Splitting there shrinks it most. */
  blame(seeds: Vector, scores: Vector): void {
    const { influence } = this;
    const { nodes, width, list, size } = this.conditions;
    this.work.arithmetic(size * (8 + this.symbols));
    influence.fill(0);
    for (let i = 0; i < list.length; i++) influence[list[i].node] += Math.abs(seeds[i]);
    for (let k = nodes.length - 1; k >= width; k--) {
      if (influence[k] === 0) continue;
      const { kind, args } = nodes[k];
      const weights = this.weights[k];
      // Halving either factor halves the error of a product. That of a function comes from the argument that moves it most.
      const part = (p: number): number => (kind === "logmean" && weights[p] * this.spreads[args[p]]) || TINY;
      const amount = Math.min(influence[k] * this.added[k], HUGE);
      for (let p = 0; p < args.length; p++) {
        influence[args[p]] += Math.min(influence[k] * Math.abs(weights[p] || 0), HUGE);
        if (kind !== "sum")
          this.share(args[p], args.length > 1 ? amount * (part(p) / (part(0) + part(1))) : amount, scores);
      }
    }
  }

  /** Shares an amount among the symbols that move node k. */
  share(k: number, amount: number, scores: Vector): void {
    const moving = this.spreads[k] > 0 ? [k] : this.conditions.nodes[k].variables;
    for (const node of moving) {
      const part = amount / (moving.length * this.spreads[node]);
      for (let s = 0; part < Infinity && s < scores.length; s++)
        scores[s] += part * Math.abs(this.slopes[node][s]);
    }
  }
}
