// A second look at a form, to second order.
//
// A form's error is the sum of what each node added, times that node's influence on it. An affine form adds up their
// sizes. But each is nearly a product of two linear forms, so their sum is nearly a quadratic, in which they cancel as
// they do in truth. What is left over shrinks with the cube of a box's size.

import type { Work } from "../../core/work.ts";
import { type Matrix, type Vector, zeros } from "../../numerics/dense.ts";
import { EPSILON, Interval, LIBRARY, TINY } from "../arithmetic/interval.ts";
import type { Patch } from "../search/patch.ts";
import type { Conditions } from "../system/conditions.ts";
import { type Forms, radiusOf } from "../system/forms.ts";

/** What a node adds is shift + (first + a·ε)(second + gain · b·ε) ± rest, for the slopes a and b of two nodes. */
class Remainder {
  a = 0;
  b = 0;
  shift = 0;
  first = 0;
  second = 0;
  gain = 0;
  rest = Infinity;
}

const bend = new Interval();

/** The most that linear · t + square · t² can be for t from lo to hi. */
function peak(linear: number, square: number, lo: number, hi: number): number {
  const t = square < 0 ? -linear / (2 * square) : Number.NaN;
  return t > lo && t < hi
    ? (linear * t) / 2
    : Math.max(lo * (linear + square * lo), hi * (linear + square * hi));
}

export class Quadratic {
  /** The form is center + slopes·ε + εᵀ·squares·ε ± error in the box's symbols, beside its slopes in the others. */
  readonly slopes: Vector;
  private center = 0;
  private error = 0;
  private readonly squares: Matrix;
  private readonly conditions: Conditions;
  private readonly forms: Forms;
  private readonly patch: Patch;
  private readonly work: Work;
  private readonly remainders: Remainder[];
  private expanded = false;
  /** By node: its influence, and what that would be if nothing cancelled. */
  private readonly influence: Vector;
  private readonly gross: Vector;
  /** The quadratic at hand, with its sign and the set's price: its slopes, its diagonal, and a point to expand around. */
  private readonly linear: Vector;
  private readonly diagonal: Vector;
  private readonly point: Vector;

  constructor(conditions: Conditions, forms: Forms, patch: Patch, work: Work) {
    const { dimension } = patch.geometry;
    this.conditions = conditions;
    this.forms = forms;
    this.patch = patch;
    this.work = work;
    this.remainders = conditions.nodes.map(() => new Remainder());
    this.squares = zeros(dimension, forms.symbols);
    [this.slopes, this.linear, this.diagonal, this.point] = zeros(4, dimension);
    [this.influence, this.gross] = zeros(2, conditions.nodes.length);
  }

  /** Must be called when the forms have changed. */
  reset(): void {
    this.expanded = false;
  }

  /** The most that the symbols of the basic unknowns add to form k, but for one of them. */
  sway(k: number, without = -1): number {
    const { slopes, symbols } = this.forms;
    let sum = 0;
    for (let s = this.slopes.length; s < symbols; s++) if (s !== without) sum += Math.abs(slopes[k][s]);
    return sum * (1 + symbols * EPSILON);
  }

  private expand(k: number, out: Remainder): void {
    const { kind, args, curve } = this.conditions.nodes[k];
    const { centers, weights, shifts, ranges } = this.forms;
    [out.a, out.b] = [args[0], args[args.length - 1]];
    const x = ranges.of[out.a];
    const at = kind === "product" ? weights[k][1] : x.middle;
    const reach = radiusOf(x, at);
    let otherReach: number;
    let size: number;
    out.first = centers[out.a] - at;
    if (kind === "product") {
      otherReach = radiusOf(ranges.of[out.b], weights[k][0]);
      out.shift = -at * weights[k][0] - shifts[k];
      out.second = centers[out.b] - weights[k][0];
      out.gain = 1;
      out.rest = 0;
      size = Math.abs(at * weights[k][0]);
    } else {
      const [value, slope] = [curve.value(at), curve.slope(at)];
      curve.bend(bend, x);
      out.gain = bend.middle;
      out.shift = value - weights[k][0] * at - shifts[k];
      out.second = slope - weights[k][0] + out.gain * out.first;
      out.rest = radiusOf(bend, out.gain) * reach * reach;
      otherReach = Math.abs(slope - weights[k][0]) + Math.abs(out.gain) * reach;
      size = Math.abs(value) + (Math.abs(slope) + Math.abs(weights[k][0])) * (Math.abs(at) + reach);
    }
    const { errors, spreads } = this.forms;
    const firstReach = Math.abs(out.first) + spreads[out.a];
    const [sway, otherSway] = [this.sway(out.a), Math.abs(out.gain) * this.sway(out.b)];
    out.rest +=
      errors[out.a] * otherReach +
      Math.abs(out.gain) * errors[out.b] * Math.min(firstReach, reach + errors[out.a]);
    out.rest += sway * Math.abs(out.second) + otherSway * (Math.abs(out.first) + sway);
    size +=
      Math.abs(shifts[k]) +
      firstReach * (Math.abs(out.second) + Math.abs(out.gain) * this.forms.radius(out.b));
    out.rest = out.rest * (1 + 1e-12) + (4 * LIBRARY + this.conditions.size * EPSILON) * size;
  }

  private expandAll(): void {
    const { nodes, width } = this.conditions;
    for (let k = width; k < nodes.length; k++) {
      const { kind } = nodes[k];
      this.remainders[k].rest = Infinity;
      if (this.forms.alone[k] || kind === "sum" || kind === "logmean") continue;
      this.work.arithmetic(kind === "curve" ? 250 : 90);
      this.expand(k, this.remainders[k]);
    }
    this.expanded = true;
  }

  private include({ a, b, shift, first, second, gain, rest }: Remainder, weight: number): void {
    const { squares, slopes } = this;
    const x = this.forms.slopes[a];
    const y = this.forms.slopes[b];
    this.center += weight * (shift + first * second);
    this.error += Math.abs(weight) * rest;
    for (let s = 0; s < slopes.length; s++) {
      const factor = weight * gain * x[s];
      slopes[s] += weight * (second * x[s] + first * gain * y[s]);
      const [row, mirrored] = [squares[s], weight * gain * y[s]];
      for (let t = 0; t < slopes.length; t++) row[t] += factor * y[t];
      for (let t = slopes.length; t < row.length; t++) row[t] += factor * y[t] + mirrored * x[t];
    }
    this.work.arithmetic(20 + slopes.length * (6 + 2 * x.length));
  }

  /** Expands form k, which is Σ multiples[p] · node terms[p] up to this much rounding. */
  take(k: number, terms: readonly number[], multiples: Vector, rounding: number): void {
    const { forms, influence, gross, squares, slopes } = this;
    const { nodes, size } = this.conditions;
    if (!this.expanded) this.expandAll();
    this.work.arithmetic(60 + 6 * size + 4 * slopes.length ** 2);
    influence.fill(0);
    gross.fill(0);
    for (let p = 0; p < terms.length; p++) {
      influence[terms[p]] += multiples[p];
      gross[terms[p]] += Math.abs(multiples[p]);
    }
    for (let s = 0; s < slopes.length; s++) {
      slopes[s] = forms.slopes[k][s];
      for (let t = 0; t < forms.symbols; t++) squares[s][t] = 0;
    }
    this.center = forms.centers[k];
    // The last term covers the rounding of the influences and of the sums below.
    this.error = rounding + 4 * size * EPSILON * (Math.abs(this.center) + forms.radius(k));
    for (let node = nodes.length - 1; node >= 0; node--) {
      const weight = influence[node];
      if (gross[node] === 0) continue;
      if (forms.alone[node]) {
        this.error += Math.abs(weight) * forms.errors[node];
        continue;
      }
      const { args } = nodes[node];
      for (let p = 0; p < args.length; p++) {
        influence[args[p]] += weight * forms.weights[node][p];
        gross[args[p]] += gross[node] * Math.abs(forms.weights[node][p]);
      }
      this.error += gross[node] * forms.rounded[node];
      if (this.remainders[node].rest < forms.added[node]) this.include(this.remainders[node], weight);
      else this.error += Math.abs(weight) * forms.added[node];
    }
    for (let s = 0; s < slopes.length; s++) {
      for (let t = 0; t < s; t++) squares[s][t] = squares[t][s] = (squares[s][t] + squares[t][s]) / 2;
      for (let t = slopes.length; t < forms.symbols; t++) this.error += Math.abs(squares[s][t]);
    }
  }

  /** The slope along symbol s at `point`, without the part that the diagonal gives. */
  private pull(s: number, sign: number): number {
    let sum = 0;
    for (let t = 0; t < this.point.length; t++) if (t !== s) sum += this.squares[s][t] * this.point[t];
    return this.linear[s] + 2 * sign * sum;
  }

  /** A bound that expands around `point`, and charges each product of two steps to their squares. */
  private around(sign: number): number {
    const { squares, point, linear, diagonal } = this;
    let bound = 0;
    for (let s = 0; s < point.length; s++) {
      const pull = this.pull(s, sign);
      let square = diagonal[s];
      for (let t = 0; t < point.length; t++) if (t !== s) square += Math.abs(squares[s][t]);
      bound += point[s] * ((pull + linear[s]) / 2 + diagonal[s] * point[s]);
      bound += peak(pull + 2 * diagonal[s] * point[s], square, -1 - point[s], 1 - point[s]);
    }
    return bound;
  }

  /** A proven bound on sign · the quadratic. With `inSet`, it holds for the part of the box that is in the set. */
  most(sign: number, inSet: boolean): number {
    const { linear, diagonal, point, squares, patch } = this;
    const { center, half, radius } = patch;
    this.work.arithmetic(100 + point.length * (60 + 16 * point.length));
    for (let s = 0; s < point.length; s++) linear[s] = sign * this.slopes[s];
    let price = inSet ? patch.price(linear, point) : 0;
    if (price > 0) {
      // The slopes at the greatest point give a better price than those at the center.
      for (let s = 0; s < point.length; s++)
        diagonal[s] = this.pull(s, sign) + 2 * sign * squares[s][s] * point[s];
      price = patch.price(diagonal, point);
    }
    const squared = price && radius * radius;
    let constant = sign * this.center + price * squared;
    let size = Math.abs(this.center) + price * squared;
    for (let s = 0; s < point.length; s++) {
      size += Math.abs(linear[s]) + price * (Math.abs(center[s]) + half[s]) ** 2;
      for (let t = 0; t < point.length; t++) size += Math.abs(squares[s][t]);
      constant -= price * center[s] ** 2;
      linear[s] -= 2 * price * center[s] * half[s];
      diagonal[s] = sign * squares[s][s] - price * half[s] ** 2;
      point[s] = 0;
    }
    const centered = this.around(sign);
    // The bound is exact if the point is the greatest, and the quadratic falls off fast enough around it.
    for (let step = 0; step < 2 * point.length; step++) {
      const s = step % point.length;
      const pull = this.pull(s, sign);
      point[s] = Math.abs(pull) < -2 * diagonal[s] ? -pull / (2 * diagonal[s]) : Math.sign(pull);
    }
    const error = this.error + 16 * (point.length + 2) * EPSILON * (size + this.error) + TINY;
    return constant + Math.min(centered, this.around(sign)) + error;
  }
}
