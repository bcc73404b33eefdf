// Confirms a recourse rule throughout a box.
//
// The free unknowns follow the rule. Each basic one follows it up to radius · ε, for a symbol of its own. If a combination
// of the equalities has one sign where that symbol is −1 and the other where it is 1, for each basic unknown, then the
// equalities have a solution in between at every point of the box (the theorem of Poincaré and Miranda). There they are 0,
// so multiples of them may be taken from each inequality, which cancels those symbols.

import type { Work } from "../../core/work.ts";
import { dot, type Matrix, type Vector, zeros } from "../../numerics/dense.ts";
import { GRAIN } from "../../numerics/tolerances.ts";
import { above, addDown, addUp, copyOf, EPSILON, sharper } from "../arithmetic/interval.ts";
import type { Chart } from "../local/chart.ts";
import type { Patch } from "../search/patch.ts";
import type { Conditions } from "../system/conditions.ts";
import { Forms } from "../system/forms.ts";
import { Quadratic } from "./quadratic.ts";

/** By variable: how far from the rule a basic unknown is sought, and how far around that. */
export interface Tube {
  shifts: Vector;
  radii: Vector;
}

export class Witness {
  readonly forms: Forms;
  readonly tube: Tube;
  /** By condition: a proven bound on an inequality or a guard, and how that bound leans with the box's symbols. */
  readonly bounds: Vector;
  readonly leans: Matrix;
  private readonly conditions: Conditions;
  private readonly chart: Chart;
  private readonly patch: Patch;
  private readonly quadratic: Quadratic;
  private readonly work: Work;
  /** A sum of nodes: the equalities, and last a condition at hand. */
  private readonly terms: number[];
  private readonly multiples: Vector;
  /** The forms of the equalities' combinations, and last that of the sum. */
  private readonly spares: number[];

  constructor(conditions: Conditions, chart: Chart, patch: Patch, work: Work) {
    const { list, nodes, equalities, width } = conditions;
    const { dimension } = patch.geometry;
    this.conditions = conditions;
    this.chart = chart;
    this.patch = patch;
    this.work = work;
    this.forms = new Forms(conditions, dimension + equalities, equalities + 1, work);
    this.quadratic = new Quadratic(conditions, this.forms, patch, work);
    this.bounds = new Float64Array(list.length);
    this.leans = zeros(list.length, dimension);
    this.tube = { shifts: new Float64Array(width), radii: new Float64Array(width) };
    this.terms = [...list.slice(0, equalities).map(({ node }) => node), 0];
    this.spares = this.terms.map((_, p) => nodes.length + p);
    this.multiples = new Float64Array(equalities + 1);
  }

  /** A proven bound on sign · form k over the part of the box that is in the set, without the basic unknowns' part. */
  private most(k: number, enough: number, sign = 1): number {
    const { forms, patch } = this;
    const base = addUp(sign * forms.centers[k], forms.errors[k]);
    return addUp(base, patch.reach(forms.slopes[k], enough - base, sign));
  }

  private readonly tighten = (node: number): void => {
    const range = this.forms.ranges.of[node];
    if (range.lo > 0 || range.hi < 0) return;
    range.meet(
      -addUp(this.most(node, 0, -1), this.quadratic.sway(node)),
      addUp(this.most(node, 0), this.quadratic.sway(node)),
    );
  };

  /** Starts the tube at this share of another, or thin. */
  startFrom(tube?: Tube, share = 1): void {
    for (const j of this.conditions.unknowns) {
      this.tube.shifts[j] = tube ? share * tube.shifts[j] : 0;
      this.tube.radii[j] = tube ? share * tube.radii[j] : 0;
    }
  }

  /** Encloses every node, for the rule that has these gains and x at the anchor. False unless all are defined. */
  enclose(x: Vector, gains: Matrix): boolean {
    const { forms, patch } = this;
    const { shifts, radii } = this.tube;
    const { basic, scale } = this.chart;
    const { dimension } = patch.geometry;
    this.work.arithmetic(100 + x.length * (40 + 4 * forms.symbols));
    this.quadratic.reset();
    forms.ranges.load([]);
    patch.describe(forms);
    for (const j of this.conditions.unknowns) {
      const slopes = forms.slopes[j];
      const isBasic = basic.includes(j);
      radii[j] = Math.max(radii[j], GRAIN * (Math.abs(x[j]) + 1e-3 * scale[j]));
      for (let s = 0; s < dimension; s++) slopes[s] = gains[j][s];
      for (let e = 0; e < basic.length; e++) slopes[dimension + e] = basic[e] === j ? radii[j] : 0;
      const center = x[j] - dot(patch.offset, slopes) + (isBasic ? shifts[j] : 0);
      forms.define(j, center, 0);
      if (!(Math.abs(center) + forms.spreads[j] < Infinity)) return false;
      forms.ranges.of[j].set(addDown(center, -forms.spreads[j]), addUp(center, forms.spreads[j]));
    }
    return forms.enclose(this.tighten) && forms.ranges.doubtful < 0;
  }

  /**
   * After `enclose`: runs the sign test, and gives the most by which any part of it is strained. It has passed if that is
   * below 1. The tube is then set to what it needs, times `growth` where it was too thin.
   */
  strain(growth: number): number {
    const { forms, multiples, quadratic } = this;
    const { shifts, radii } = this.tube;
    const { basic, table } = this.chart;
    const { dimension } = this.patch.geometry;
    let worst = basic.includes(-1) ? Infinity : 0;
    multiples[basic.length] = 0;
    for (let e = 0; e < basic.length && worst < Infinity; e++) {
      const [j, k] = [basic[e], this.spares[e]];
      this.work.arithmetic(100 + basic.length * (10 + forms.symbols));
      for (let p = 0; p < basic.length; p++) multiples[p] = table[e][this.conditions.width + p];
      forms.combine(k, this.terms, multiples, 0, 0);
      let [lo, hi] = [-this.most(k, Infinity, -1), this.most(k, Infinity)];
      if (dimension > 0 && forms.errors[k] > 1e-6 * this.chart.scale[j]) {
        quadratic.take(k, this.terms, multiples, forms.rounded[k]);
        [lo, hi] = [-sharper(quadratic.most(-1, false), -lo), sharper(quadratic.most(1, false), hi)];
      }
      const own = forms.slopes[k][dimension + e];
      const sway = this.quadratic.sway(k, dimension + e);
      const strain = above((Math.max(-lo, hi) + sway) / own, 2 * EPSILON);
      worst = own > 0 && strain < Infinity ? Math.max(worst, strain) : Infinity;
      const unit = own > 0 ? radii[j] / own : 1;
      const need = unit * ((hi - lo) / 2 + sway);
      shifts[j] -= (unit * (lo + hi)) / 2;
      radii[j] = Math.max(
        1.15 * need,
        Math.min(growth * need, need + 2 * (growth - 1) * (need - 0.8 * radii[j])),
      );
    }
    return worst;
  }

  /** Bounds condition i once multiples of the equalities have cancelled the basic unknowns from it. */
  private bound(i: number, limit: number): number {
    const { forms, terms, multiples, spares } = this;
    const { basic, table } = this.chart;
    const { dimension } = this.patch.geometry;
    const { node } = this.conditions.list[i];
    const count = basic.length;
    for (let p = 0; p < count; p++) multiples[p] = 0;
    for (let e = 0; e < count; e++) {
      const share = forms.slopes[node][dimension + e] / forms.slopes[spares[e]][dimension + e];
      for (let p = 0; share && p < count; p++) multiples[p] -= share * table[e][this.conditions.width + p];
    }
    terms[count] = node;
    multiples[count] = 1;
    const k = spares[count];
    forms.combine(k, terms, multiples, 0, 0);
    this.work.arithmetic(120 + (count + 2) * (8 + count + forms.symbols));
    for (let s = 0; s < dimension; s++) this.leans[i][s] = forms.slopes[k][s];
    const sway = this.quadratic.sway(k);
    const first = addUp(this.most(k, limit - forms.spreads[k]), sway);
    if (first <= limit || dimension === 0) return first;
    this.quadratic.take(k, terms, multiples, forms.rounded[k]);
    const second = addUp(this.quadratic.most(1, true), sway);
    return sharper(second, first);
  }

  /** After `strain`: bounds every inequality and guard, and says whether all of them hold. */
  satisfies(level: number): boolean {
    const { conditions, bounds, forms } = this;
    let all = true;
    for (let i = conditions.equalities; i < bounds.length; i++) {
      const { node } = conditions.list[i];
      const limit = conditions.limit(i, level);
      const { hi, width } = forms.ranges.of[node];
      for (let s = 0; s < this.patch.half.length; s++) this.leans[i][s] = forms.slopes[node][s];
      const bound = hi + 0.5 * width <= limit ? hi : this.bound(i, limit);
      bounds[i] = sharper(bound, hi);
      all &&= bounds[i] <= limit;
    }
    return all;
  }

  /** After `satisfies` has failed: whether intervals, which keep an exact 0, prove what is left. */
  touches(level: number): boolean {
    const { conditions, bounds } = this;
    const { ranges } = this.forms;
    if (!ranges.propagate(level, conditions.equalities)) return false;
    ranges.load(copyOf(ranges.of.slice(0, conditions.width)));
    const held = (i: number): boolean =>
      Math.min(bounds[i], ranges.of[conditions.list[i].node].hi) <= conditions.limit(i, level);
    return ranges.forward() && bounds.every((_, i) => i < conditions.equalities || held(i));
  }

  /** The whole proof for a rule that stays as it is. */
  proves(x: Vector, gains: Matrix, level: number): boolean {
    this.startFrom();
    for (let round = 0; round < 6 && this.enclose(x, gains); round++)
      if (this.strain(2) < 1) return this.satisfies(level) || this.touches(level);
    return false;
  }
}
