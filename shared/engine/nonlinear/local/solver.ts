// Local searches over the unknowns at one point. They propose what the proofs then confirm, and prove nothing themselves.

import type { Work } from "../../core/work.ts";
import { addScaled, type Vector } from "../../numerics/dense.ts";
import { HUGE, NOISE, RESIDUAL, TRIFLE } from "../../numerics/tolerances.ts";
import type { Condition, Conditions } from "../system/conditions.ts";
import { Chart } from "./chart.ts";
import { type Aim, Descent } from "./descent.ts";
import type { Scales } from "./scales.ts";

/** Where a search ended. */
export interface Trial {
  x: Vector;
  /** The worst condition, as a share of its size; or psi, for `leastPsi`. */
  value: number;
  /** The size of the inequalities that set the value, in its unit. */
  size: number;
  /** How the value grows with the random variables. */
  normal: Vector;
  /** By condition: its multiplier. */
  weights: Vector;
  /** The conditions whose multipliers are more than rounding. */
  active: number[];
  /** Whether it started on another branch, which did better. */
  elsewhere?: boolean;
}

/** A margin that is enough for any purpose. */
const COMFORTABLE = -0.02;

export const holds = ({ value }: Trial): boolean => value <= RESIDUAL;

export class Solver {
  readonly chart: Chart;
  readonly descent: Descent;
  private readonly conditions: Conditions;

  constructor(conditions: Conditions, scales: Scales, work: Work) {
    this.conditions = conditions;
    this.chart = new Chart(conditions, scales, work);
    this.descent = new Descent(conditions, this.chart, work);
  }

  private trial(x: Vector, value: number): Trial {
    const { list, n } = this.conditions;
    const { weights } = this.descent;
    const normal = new Float64Array(n);
    for (let i = 0; i < list.length; i++)
      addScaled(normal, weights[i], this.chart.evaluation.gradients[list[i].node], n);
    const share = (i: number): number => Math.abs(weights[i]) * this.chart.sizes[i] || 0;
    const most = (counts: (kind: Condition["kind"]) => boolean): number =>
      list.reduce((top, { kind }, i) => (counts(kind) ? Math.max(top, share(i)) : top), 0);
    // The multipliers of guards and equalities grow without end where a root or a solution does.
    const size = most((kind) => kind === "inequality");
    const least = TRIFLE * (size || most(() => true));
    const active: number[] = [];
    for (let i = 0; i < list.length; i++) if (share(i) > least) active.push(i);
    return { x, value, size, normal, weights: weights.slice(), active };
  }

  /** Moves x onto the equalities, or gives the trial that shows why it cannot get there. */
  private enter(x: Vector, over: "all" | "equalities", cold: boolean): Trial | undefined {
    const { chart, descent } = this;
    const search = (aim: Aim["over"], goal: number): number =>
      descent.improve(x, { over: aim, goal, steps: 40, tolerance: 1e-4 });
    // A guard inside another's function counts only once that function is defined.
    for (let round = 0; !chart.evaluation.at(x); round++) {
      const value = search("guards", -1e-3);
      if (value > 0 || round === 3) return this.trial(x, value > 0 ? Math.max(value, 2 * RESIDUAL) : 1);
    }
    if (this.conditions.equalities === 0) return undefined;
    const start = x.slice();
    if (!cold && chart.settle(x, false)) return undefined;
    x.set(start);
    chart.evaluation.at(x);
    const value = search(over, TRIFLE);
    const failure = this.trial(x.slice(), Math.max(value, 2 * RESIDUAL));
    return value < 1e-6 && chart.settle(x, false) ? undefined : failure;
  }

  /**
   * Looks for unknowns that satisfy the system with its inequalities relaxed by `level`. A `cold` start is one that is
   * not near a solution of the equalities.
   */
  solve(start: Vector, level: number, cold = false, goal = COMFORTABLE): Trial {
    const x = start.slice();
    this.chart.level = Math.min(level, HUGE);
    return (
      this.enter(x, "all", cold) ??
      this.trial(x, this.descent.improve(x, { over: "surface", goal, steps: 30, tolerance: 1e-5 }))
    );
  }

  /** A solution of the equalities alone, or the nearest that it gets to one. */
  onSurface(start: Vector): Vector {
    const x = start.slice();
    return this.enter(x, "equalities", false)?.x ?? x;
  }

  /** A local minimum of the worst inequality. Its value is ∞ if no solution of the equalities was found. */
  leastPsi(start: Vector): Trial {
    const { chart, descent, conditions } = this;
    const x = start.slice();
    const failure = this.enter(x, "equalities", false);
    if (failure) return { ...failure, value: Infinity };
    const worst = (wanted: Condition["kind"]): number =>
      conditions.list.reduce(
        (most, { kind, node }) => (kind === wanted ? Math.max(most, chart.evaluation.values[node]) : most),
        -Infinity,
      );
    // What is defined and yet breaks a guard lies beyond a pole.
    if (worst("guard") > 0) {
      descent.improve(x, { over: "guards", goal: 0, steps: 0, tolerance: 0 });
      return this.trial(x, Infinity);
    }
    // Each round takes its unit from the inequality that is then the worst.
    let psi = worst("inequality");
    for (
      let round = 0, gain = Infinity;
      round < 6 && (round === 0 || gain > TRIFLE * Math.abs(psi));
      round++
    ) {
      chart.level = Number.isFinite(psi) ? psi : 0;
      descent.improve(x, { over: "psi", goal: -10, steps: 15, tolerance: TRIFLE });
      [gain, psi] = [psi - worst("inequality"), worst("inequality")];
    }
    const unit = descent.units[conditions.list.findIndex(({ kind }) => kind === "inequality")] ?? 1;
    for (let i = 0; i < descent.weights.length; i++) descent.weights[i] *= unit;
    const trial = this.trial(x, psi);
    return Math.abs(psi) < NOISE * trial.size ? { ...trial, value: 0 } : trial;
  }
}
