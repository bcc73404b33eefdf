// An interval for every node: forward from the variables, and then backward from what the conditions allow.
import type { Work } from "../../core/work.ts";
import {
  addDown,
  addTerm,
  addUp,
  divideDown,
  divideUp,
  highest,
  Interval,
  lowest,
  multiply,
  narrowFactor,
} from "../arithmetic/interval.ts";
import { logmeanImage, narrowLogmean } from "../arithmetic/logmean.ts";
import type { Conditions } from "./conditions.ts";
import type { Node } from "./graph.ts";
import { farOut } from "./growth-order.ts";

const [image, shared, factor] = [new Interval(), new Interval(), new Interval()];

/** Propagation repeats while a pass takes this share off some variable's range, up to so many times. */
const PROGRESS = 0.1;
const PASSES = 12;

export class Ranges {
  /** By node. Each encloses the node's values wherever it is defined. */
  readonly of: Interval[];
  /** The first node that may be undefined somewhere in the box, or −1. */
  doubtful = -1;
  private readonly conditions: Conditions;
  private readonly work: Work;
  /** Bounds on the terms of a sum that come before each one. */
  private readonly before: Interval[];

  constructor(conditions: Conditions, work: Work) {
    this.conditions = conditions;
    this.work = work;
    this.of = conditions.nodes.map(() => new Interval());
    const longest = conditions.nodes.reduce((most, { args }) => Math.max(most, args.length), 0);
    this.before = Array.from({ length: longest }, () => new Interval());
  }

  /** Starts anew from a range for each variable. */
  load(box: readonly Interval[]): void {
    const { of } = this;
    for (let j = 0; j < box.length; j++) of[j].set(box[j].lo, box[j].hi);
    for (let k = box.length; k < of.length; k++) of[k].set(-Infinity, Infinity);
    this.doubtful = -1;
  }

  /** Narrows node k to what its arguments allow. */
  advance(k: number): Interval {
    const { of } = this;
    const { kind, args, weights, constant, curve } = this.conditions.nodes[k];
    if (kind === "sum") {
      image.set(constant, constant);
      for (let p = 0; p < args.length; p++) addTerm(image, weights[p], of[args[p]]);
      if (image.width === Infinity && args.length > 1) this.followOut(k);
      return of[k].meet(image.lo, image.hi);
    }
    const x = of[args[0]];
    let defined = true;
    if (kind === "product") multiply(image, x, of[args[1]]);
    else if (kind === "logmean") {
      logmeanImage(image, x, of[args[1]]);
      defined = x.lo > 0 && of[args[1]].lo > 0;
    } else {
      const { domain } = curve;
      curve.image(image, x);
      defined =
        domain === "all" ||
        x.lo > 0 ||
        (domain === "nonzero" ? x.hi < 0 : domain === "nonnegative" && x.lo === 0);
    }
    if (!defined && this.doubtful < 0) this.doubtful = k;
    return image.empty ? of[k].set(Infinity, -Infinity) : of[k].meet(image.lo, image.hi);
  }

  private followOut(k: number): void {
    const { nodes } = this.conditions;
    this.work.arithmetic(60 * nodes[k].args.length);
    const range = farOut(nodes, nodes[k], this.of);
    if (range) image.meet(range.lo, range.hi);
  }

  /** One pass from the variables. False if some node has no value at all. */
  forward(): boolean {
    this.work.arithmetic(22 * this.conditions.size);
    for (let k = this.conditions.width; k < this.of.length; k++) if (this.advance(k).empty) return false;
    return true;
  }

  private retreatSum({ args, weights, constant }: Node, total: Interval): void {
    const { of, before } = this;
    let lo = constant;
    let hi = constant;
    for (let p = 0; p < args.length; p++) {
      before[p].set(lo, hi);
      lo = addDown(lo, lowest(weights[p], of[args[p]]));
      hi = addUp(hi, highest(weights[p], of[args[p]]));
    }
    if (lo >= total.lo && hi <= total.hi) return;
    // What is left for the terms up to p, once those after it have taken theirs.
    lo = total.lo;
    hi = total.hi;
    for (let p = args.length - 1; p >= 0; p--) {
      const weight = weights[p];
      const x = of[args[p]];
      const least = addDown(lo, -before[p].hi);
      const most = addUp(hi, -before[p].lo);
      lo = addDown(lo, -highest(weight, x));
      hi = addUp(hi, -lowest(weight, x));
      if (weight > 0) x.meet(divideDown(least, weight), divideUp(most, weight));
      else x.meet(divideDown(-most, -weight), divideUp(-least, -weight));
    }
  }

  /** Lets sums that share their terms share what is known of them. */
  private relate(): void {
    const { kin, nodes } = this.conditions;
    for (const group of kin) {
      this.work.arithmetic(100 * group.length);
      shared.set(-Infinity, Infinity);
      for (const { node, scale } of group) {
        const { lo, hi } = this.of[node];
        narrowFactor(
          shared,
          factor.set(scale, scale),
          image.set(addDown(lo, -nodes[node].constant), addUp(hi, -nodes[node].constant)),
        );
      }
      for (const { node, scale } of group) {
        const { constant } = nodes[node];
        this.of[node].meet(addDown(lowest(scale, shared), constant), addUp(highest(scale, shared), constant));
      }
    }
  }

  private backward(): boolean {
    const { of } = this;
    const { nodes, width, size } = this.conditions;
    this.work.arithmetic(40 * size);
    for (let k = of.length - 1; k >= 0; k--) {
      if (of[k].empty) return false;
      if (k < width) continue;
      const node = nodes[k];
      if (node.kind === "sum") this.retreatSum(node, of[k]);
      else if (node.kind === "curve") node.curve.narrow(of[node.args[0]], of[k]);
      else {
        const narrow = node.kind === "product" ? narrowFactor : narrowLogmean;
        narrow(of[node.args[0]], of[node.args[1]], of[k]);
        narrow(of[node.args[1]], of[node.args[0]], of[k]);
      }
    }
    return true;
  }

  /**
   * Narrows the ranges to the points that satisfy the first `count` conditions, with the inequalities relaxed by `level`.
   * False if there are none.
   */
  propagate(level: number, count: number = this.conditions.list.length): boolean {
    const { conditions, of } = this;
    const widths = conditions.unknowns.map((j) => of[j].width);
    let ends = 0;
    for (let pass = 0; pass < PASSES; pass++) {
      if (!this.forward()) return false;
      for (let i = 0; i < count; i++)
        of[conditions.list[i].node].meet(
          i < conditions.equalities ? 0 : -Infinity,
          conditions.limit(i, level),
        );
      this.relate();
      if (!this.backward()) return false;
      const before = ends;
      let narrowed = false;
      ends = 0;
      for (const [p, j] of conditions.unknowns.entries()) {
        narrowed ||= of[j].width < (1 - PROGRESS) * widths[p];
        widths[p] = of[j].width;
        ends += Number(of[j].lo > -Infinity) + Number(of[j].hi < Infinity);
      }
      if (!narrowed && (ends === before || ends === 2 * widths.length)) break;
    }
    return true;
  }
}
