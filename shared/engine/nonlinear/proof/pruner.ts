// Cuts from a box of all the variables what holds no feasible point: by propagation, and by linear relaxations.

import type { Work } from "../../core/work.ts";
import { GRAIN, TRIFLE } from "../../numerics/tolerances.ts";
import { addDown, addUp, copyOf, Interval, multiplyDown, multiplyUp } from "../arithmetic/interval.ts";
import type { Conditions } from "../system/conditions.ts";
import { Forms } from "../system/forms.ts";
import { Relaxation } from "./simplex.ts";

/** Pruning repeats while a round leaves some unknown at most this share of its range, up to so many times. */
const PROGRESS = 0.7;
const ROUNDS = 8;
/** The sizes of the boxes that may confine unknowns without bounds, in the order in which they are tried. */
const FAR = [2 ** 20, 2 ** 50];

/** The most nodes that get a symbol of their own in the relaxations. */
const MOST_SHARED = 12;

/** The nodes that are used more than once, and hold a part of their own that is not linear in these variables. */
function sharedNodes({ nodes, list }: Conditions, columns: number[]): number[] {
  const uses = nodes.map(() => 0);
  for (const k of [...nodes.flatMap(({ args }) => args), ...list.map(({ node }) => node)]) uses[k]++;
  const loose: boolean[] = [];
  for (const { kind, args } of nodes) {
    const moving = args.filter((arg) => nodes[arg].variables.some((j) => columns.includes(j))).length;
    const curved = kind !== "sum" && moving >= (kind === "product" ? 2 : 1);
    loose.push(curved || args.some((arg) => loose[arg] && uses[arg] === 1));
  }
  return [...nodes.keys()].filter((k) => loose[k] && uses[k] > 1);
}

export class Pruner {
  /** The variable of each of the first symbols. */
  readonly columns: number[];
  readonly forms: Forms;
  private readonly conditions: Conditions;
  private readonly relaxation: Relaxation;

  /** `moving` lists the random variables that span a range, and so are worth a symbol. */
  constructor(conditions: Conditions, moving: readonly number[], work: Work) {
    this.conditions = conditions;
    this.columns = [...conditions.unknowns, ...moving];
    const shared = sharedNodes(conditions, this.columns).slice(-MOST_SHARED);
    const symbols = this.columns.length + shared.length;
    this.forms = new Forms(conditions, symbols, 0, work);
    for (const [p, node] of shared.entries()) this.forms.owned.set(node, this.columns.length + p);
    this.relaxation = new Relaxation(symbols, conditions.list.length, work);
  }

  /** Encloses every node over the present ranges. */
  private enclose(): boolean {
    const { forms } = this;
    for (let j = 0; j < this.conditions.width; j++)
      forms.span(j, forms.ranges.of[j], this.columns.indexOf(j));
    return forms.enclose();
  }

  /** Narrows each symbol as far as the relaxation allows, and gives the least share that is left of any; 0 if none is. */
  private squeeze(level: number): number {
    const { forms, relaxation, conditions } = this;
    const { centers, errors, slopes, spreads } = forms;
    relaxation.clear();
    for (const [i, { node, kind }] of conditions.list.entries()) {
      const lower = kind === "equality" ? addDown(-centers[node], -errors[node]) : -Infinity;
      const upper = addUp(addUp(conditions.limit(i, level), -centers[node]), errors[node]);
      relaxation.add(slopes[node], spreads[node], lower, upper);
    }
    let left = 1;
    for (const [s, j] of this.columns.entries()) {
      const radius = slopes[j][s];
      if (!(radius > GRAIN * Math.abs(centers[j]))) continue;
      const lower = Math.max(-1, relaxation.least(s, 1) || -1);
      const upper = lower > 1 ? -1 : Math.min(1, -relaxation.least(s, -1) || 1);
      const range = forms.ranges.of[j];
      range.meet(
        addDown(centers[j], multiplyDown(radius, lower)),
        addUp(centers[j], multiplyUp(radius, upper)),
      );
      if (lower > upper || range.empty) return 0;
      left = Math.min(left, Math.max((upper - lower) / 2, TRIFLE));
    }
    return left;
  }

  /** Narrows a box in place, with the inequalities relaxed by `level`. False if it holds no feasible point. */
  prune(box: Interval[], level: number): boolean {
    const { ranges } = this.forms;
    ranges.load(box);
    for (let round = 0, left = 0; round < ROUNDS && left < PROGRESS; round++) {
      if (!ranges.propagate(level) || !this.enclose()) return false;
      left = this.squeeze(level);
      if (left === 0) return false;
    }
    for (const j of this.columns) box[j].set(ranges.of[j].lo, ranges.of[j].hi);
    return true;
  }

  /** Ranges of all the variables that hold every feasible point with these random values. Null if there is none. */
  rangesAt(given: readonly Interval[], level: number): Interval[] | null {
    const { n, width, unknowns } = this.conditions;
    const box = copyOf(given);
    for (let j = n; j < width; j++) box.push(unknowns.includes(j) ? new Interval() : new Interval(0, 0));
    const open = (): number => unknowns.filter((j) => box[j].width === Infinity).length;
    if (!this.prune(box, level)) return null;
    for (let tried = 0; tried < FAR.length && open() > 0; ) {
      const before = open();
      this.confine(box, level, FAR[tried]);
      if (open() === before) tried++;
      else if (!this.prune(box, level)) return null;
    }
    return box;
  }

  /**
   * Gives finite ranges to unknowns that only several rows together confine, as balances do. Rows that are linear in these
   * unknowns scale with them, so a solution beyond ±far would shrink to one on the edge of that box, with the rest of each
   * row shrunk too. If the relaxation has no such solution, all lie inside.
   */
  private confine(box: Interval[], level: number, far: number): void {
    const { conditions, forms, relaxation, columns } = this;
    let open = conditions.unknowns.filter((j) => box[j].width === Infinity);
    let usable = open;
    const boxed = (): void => {
      forms.ranges.load(box);
      for (const j of open) forms.ranges.of[j].set(-far, far);
    };
    while (usable.length > 0) {
      const degrees = degreesIn(conditions, usable, open);
      boxed();
      if (!this.enclose()) return;
      relaxation.clear();
      for (const [i, { node, kind }] of conditions.list.entries()) {
        const slopes = forms.slopes[node].map((slope, s) => (usable.includes(columns[s]) ? slope : 0));
        const rest = forms.slopes[node].reduce(
          (sum, slope, s) => sum + Math.abs(slope - slopes[s]),
          forms.errors[node],
        );
        const slack = 1.001 * (rest + Math.abs(forms.centers[node]) + Math.abs(conditions.limit(i, level)));
        if (degrees[node] === 1)
          relaxation.add(slopes, forms.spreads[node], kind === "equality" ? -slack : -Infinity, slack);
      }
      const inside = usable.filter((j) =>
        [1, -1].every((sign) => relaxation.least(columns.indexOf(j), sign) > -1),
      );
      if (inside.length < usable.length) usable = inside;
      else {
        for (const j of inside) box[j].meet(-far, far);
        open = usable = open.filter((j) => !inside.includes(j));
      }
    }
  }
}

/** The degree of each node in some unknowns; ∞ if it is no polynomial in them, or depends on others that are `open`. */
function degreesIn({ nodes }: Conditions, unknowns: number[], open: number[]): number[] {
  const degrees: number[] = [];
  for (const [k, { kind, args }] of nodes.entries()) {
    const most = args.reduce((top, arg) => Math.max(top, degrees[arg]), 0);
    if (kind === "variable") degrees.push(unknowns.includes(k) ? 1 : open.includes(k) ? Infinity : 0);
    else if (kind === "product") degrees.push(degrees[args[0]] + degrees[args[1]]);
    else degrees.push(kind === "sum" || most === 0 ? most : Infinity);
  }
  return degrees;
}
