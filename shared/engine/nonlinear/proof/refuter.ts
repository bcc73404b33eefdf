// Shows that no recourse serves a point, by branch and bound over the unknowns, or else finds one.

import type { Steps, Work } from "../../core/work.ts";
import { vector } from "../../numerics/dense.ts";
import { HUGE, RESIDUAL, TRIFLE } from "../../numerics/tolerances.ts";
import { copyOf, type Interval } from "../arithmetic/interval.ts";
import { holds, type Solver, type Trial } from "../local/solver.ts";
import type { Conditions } from "../system/conditions.ts";
import { Pruner } from "./pruner.ts";

/** `undecided`: the boxes that it was allowed did not suffice. `precision`: no number of them would. */
export type Refutation = "infeasible" | "undecided" | "precision" | Trial;

/** Where rounding leaves a part of the random values alone unbounded, no split of the unknowns narrows it. */
const POLE_BOXES = 2000;
/** The share of the blame that conditions outside a known conflict get. */
const BYSTANDER = 0.02;

/** A point of a range that is near its middle but not on it, where symmetric models have their poles and ties. */
export function inside({ lo, hi }: Interval, share = 0.4863): number {
  if (hi - lo <= 1e4 * Math.max(1, lo, -hi)) return lo === hi ? lo : lo + share * (hi - lo);
  // A range of many orders of magnitude is halved in those, and an endless one is followed outward.
  const [low, high] = [Math.asinh(lo), Math.asinh(hi)];
  if (high - low < Infinity) return Math.sinh(low + share * (high - low));
  if (lo > -Infinity) return lo < 0 ? share : Math.sinh(1.5 * low + 1);
  return hi > 0 ? -share : Math.sinh(1.5 * high - 1);
}

const canSplit = (x: Interval): boolean =>
  x.width === Infinity ? Math.abs(inside(x)) < HUGE : x.width > RESIDUAL * x.magnitude + 1 / HUGE;

export class Refuter {
  private readonly conditions: Conditions;
  private readonly solver: Solver;
  private readonly pruner: Pruner;
  private readonly work: Work;

  constructor(conditions: Conditions, solver: Solver, moving: readonly number[], work: Work) {
    this.conditions = conditions;
    this.solver = solver;
    this.pruner = new Pruner(conditions, moving, work);
    this.work = work;
  }

  /** The unknown to split: the one most to blame for the error of the conditions in `conflict`. −1 if none can be. */
  private choose(box: Interval[], whole: Interval[], conflict: number[] | undefined): number {
    const { list, unknowns } = this.conditions;
    const { forms } = this.pruner;
    const seeds = vector(
      list.length,
      (i) => (conflict?.includes(i) === false ? BYSTANDER : 1) / forms.radius(list[i].node) || 0,
    );
    const scores = new Float64Array(unknowns.length);
    forms.blame(
      seeds.map((seed) => Math.min(seed, HUGE)),
      scores,
    );
    let [best, most] = [-1, -1];
    for (const [s, j] of unknowns.entries()) {
      const score =
        box[j].width === Infinity
          ? 1 / Math.abs(inside(box[j]))
          : scores[s] + (TRIFLE * box[j].width) / whole[j].width;
      if (canSplit(box[j]) && (score || 0) > most) [best, most] = [j, score || 0];
    }
    return best;
  }

  /**
   * Decides whether any point within `given` is feasible with the inequalities relaxed by `level`, in at most so many
   * boxes. `conflict` lists the conditions on which a local search failed there.
   */
  *refute(
    given: readonly Interval[],
    level: number,
    mostBoxes: number,
    conflict?: number[],
  ): Steps<Refutation> {
    const whole = this.pruner.rangesAt(given, level);
    if (!whole) return "infeasible";
    const atPole = this.pruner.forms.ranges.of.some(
      ({ width }, k) => width === Infinity && this.conditions.isGiven(k),
    );
    let [boxes, count, stuck] = [[copyOf(whole)], 0, 0];
    // Breadth first, so that a branch on which the point is feasible is met early.
    while (boxes.length > 0) {
      const next: Interval[][] = [];
      this.work.allow(16 * boxes.length * whole.length);
      for (const [position, box] of boxes.entries()) {
        if (++count > mostBoxes) return "undecided";
        if (atPole && count > POLE_BOXES) return "precision";
        yield;
        if (!this.pruner.prune(box, level)) continue;
        const j = this.choose(box, whole, conflict);
        if (next.length === 0 || position % 8 === 1 || j < 0) {
          const trial = this.solver.solve(
            Float64Array.from(box, (range) => inside(range)),
            level,
            true,
          );
          if (holds(trial)) return trial;
        }
        if (j < 0 && ++stuck > 8) return "precision";
        if (j < 0) continue;
        const [other, cut] = [copyOf(box), inside(box[j])];
        box[j].hi = other[j].lo = cut;
        next.push(box, other);
      }
      boxes = next;
    }
    return stuck > 0 ? "precision" : "infeasible";
  }
}
