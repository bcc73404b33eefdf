// Lowers the worst of the conditions over the unknowns, by damped sequential quadratic programming.

import type { Work } from "../../core/work.ts";
import { cholesky, dot, type Matrix, type Vector, zeros } from "../../numerics/dense.ts";
import { HUGE, MARGIN, NUDGE } from "../../numerics/tolerances.ts";
import type { Conditions } from "../system/conditions.ts";
import type { Chart } from "./chart.ts";
import { Step } from "./step.ts";

export interface Aim {
  /**
   * Which conditions count. `surface` keeps to the equalities and lowers the rest; `movable` leaves out of those what no
   * free unknown moves; `psi` lowers the inequalities in their own units and stays within the guards. The others need no
   * point of the surface: `all` counts the equalities' residuals too, `equalities` little else, and `guards` only guards.
   */
  over: "surface" | "movable" | "psi" | "all" | "equalities" | "guards";
  /** It stops at this merit, after so many steps, or when a step promises less than this share of the merit. */
  goal: number;
  steps: number;
  tolerance: number;
  /** By condition: added to its value. */
  padding?: Vector;
}

export class Descent {
  /** By condition: the multipliers of the last step, such that Σ weights[i] · condition i is stationary. */
  readonly weights: Vector;
  /** By condition: what its value is divided by. It is 0 for those that do not count. */
  readonly units: Vector;
  /** The second derivatives of that sum by the free unknowns, made positive. Null if they were not needed. */
  curvature: Matrix | null = null;
  private readonly conditions: Conditions;
  private readonly chart: Chart;
  private readonly work: Work;
  private readonly step: Step;
  /** The condition and the sign of each row of the step. */
  private readonly sources: number[] = [];
  private readonly signs: number[] = [];
  private readonly trial: Vector;
  private readonly direction: Vector;
  private readonly gradient: Vector;
  private readonly squares: [hessian: Matrix, factor: Matrix][] = [];

  constructor(conditions: Conditions, chart: Chart, work: Work) {
    const { list, equalities, unknowns, width } = conditions;
    this.conditions = conditions;
    this.chart = chart;
    this.work = work;
    this.step = new Step(list.length + equalities, unknowns.length, work);
    [this.weights, this.units] = zeros(2, list.length);
    [this.trial, this.direction, this.gradient] = zeros(3, width);
  }

  private counts(i: number, over: Aim["over"]): boolean {
    const { kind } = this.conditions.list[i];
    const { table, free, scale, sizes, values } = this.chart;
    if (over === "guards") return kind === "guard" && Number.isFinite(values[i]);
    if (over === "equalities") return kind !== "inequality";
    if (kind === "equality") return over === "all";
    return over !== "movable" || free.some((j) => Math.abs(table[i][j]) * scale[j] > MARGIN * sizes[i]);
  }

  private weigh(over: Aim["over"]): void {
    const { list } = this.conditions;
    const { sizes, values } = this.chart;
    let worst = -1;
    for (let i = 0; i < list.length; i++) {
      this.units[i] = this.counts(i, over) ? sizes[i] : 0;
      if (over === "psi" && list[i].kind === "inequality" && !(values[i] <= values[worst])) worst = i;
    }
    for (let i = 0; worst >= 0 && i < list.length; i++)
      if (list[i].kind === "inequality") this.units[i] = sizes[worst];
  }

  /** Condition i at the last evaluation, in its unit. */
  private value(i: number, { padding }: Aim): number {
    const raw = this.chart.evaluation.values[this.conditions.list[i].node];
    return (raw - this.conditions.limit(i, this.chart.level) + (padding ? padding[i] : 0)) / this.units[i];
  }

  private isSoft(i: number, { over }: Aim): boolean {
    return over !== "psi" || this.conditions.list[i].kind !== "guard";
  }

  private merit(aim: Aim): number {
    let most = -Infinity;
    for (let i = 0; i < this.units.length; i++) {
      if (this.units[i] === 0 || !this.isSoft(i, aim)) continue;
      const value = this.value(i, aim);
      most = Math.max(most, i < this.conditions.equalities ? Math.abs(value) : value);
    }
    return most;
  }

  private loadRows(aim: Aim): void {
    const { step, units } = this;
    const { table, free, scale } = this.chart;
    step.count = 0;
    for (let i = 0; i < units.length; i++) {
      for (let sign = 1; units[i] > 0 && sign >= (i < this.conditions.equalities ? -1 : 1); sign -= 2) {
        const r = step.count++;
        this.sources[r] = i;
        this.signs[r] = sign;
        step.soft[r] = Number(this.isSoft(i, aim));
        // A step goes only most of the way to a guard.
        step.values[r] = (step.soft[r] ? sign : 0.9) * this.value(i, aim);
        for (let f = 0; f < free.length; f++)
          step.slopes[r][f] = (sign * table[i][free[f]] * scale[free[f]]) / units[i];
      }
    }
    this.work.arithmetic(step.count * (50 + 4 * free.length));
  }

  private square(): [Matrix, Matrix] {
    const k = this.chart.free.length;
    this.squares[k] ??= [zeros(k, k), zeros(k, k)];
    return this.squares[k];
  }

  /** The factor of the curvature plus the damping. It first raises the curvature's diagonal until that exists. */
  private factorise(damping: number): Matrix {
    const { curvature } = this;
    const [, factor] = this.square();
    const k = factor.length;
    for (let shift = damping; ; shift *= 4) {
      for (let f = 0; f < k; f++) {
        for (let g = 0; g <= f; g++) factor[f][g] = curvature ? curvature[f][g] : 0;
        factor[f][f] += damping;
      }
      this.work.arithmetic(30 + k * k * (10 + k / 3));
      if (cholesky(factor).every((row, f) => row[f] > 0) || !curvature || shift > HUGE) return factor;
      for (let f = 0; f < k; f++) curvature[f][f] += shift;
    }
  }

  /** Solves for a step, and keeps its multipliers. */
  private solve(damping: number, merit: number, { goal }: Aim): void {
    const { step, weights } = this;
    const { table, basic } = this.chart;
    step.solve(this.factorise(damping), merit, Math.max(0.1, Math.min(merit - 2 * goal + 0.2, 1)));
    for (let i = 0; i < weights.length; i++) weights[i] = 0;
    for (let p = 0; p < step.active.length; p++) {
      const i = this.sources[step.active[p]];
      const weight = (this.signs[step.active[p]] * step.multipliers[p]) / this.units[i];
      weights[i] += weight;
      for (let e = 0; i >= basic.length && e < basic.length; e++)
        weights[e] += weight * table[i][this.conditions.width + e];
    }
  }

  /** Writes the gradient of the weighted conditions along each free unknown, at a point. */
  private slopesAt(x: Vector, out: Vector): void {
    const { evaluation, table, basic, free, scale } = this.chart;
    const { gradient, weights } = this;
    const { list, nodes } = this.conditions;
    evaluation.at(x);
    evaluation.differentiate();
    gradient.fill(0);
    for (let i = 0; i < list.length; i++) {
      if (weights[i] === 0) continue;
      for (const j of nodes[list[i].node].variables)
        gradient[j] += weights[i] * evaluation.gradients[list[i].node][j];
    }
    for (let f = 0; f < free.length; f++) {
      out[f] = gradient[free[f]];
      for (let e = 0; e < basic.length; e++)
        if (basic[e] >= 0) out[f] -= table[e][free[f]] * gradient[basic[e]];
      out[f] *= scale[free[f]];
    }
  }

  private measureCurvature(x: Vector): void {
    const { trial, direction } = this;
    const [hessian] = this.square();
    for (let f = 0; f < hessian.length; f++) {
      trial.set(x);
      direction.fill(0)[f] = NUDGE;
      this.chart.advance(trial, direction);
      this.slopesAt(trial, hessian[f]);
    }
    this.slopesAt(x, direction);
    for (let f = 0; f < hessian.length; f++) {
      for (let g = 0; g <= f; g++) {
        const second = (hessian[f][g] - direction[g]) / NUDGE;
        hessian[f][g] = Number.isFinite(second) ? second : 0;
      }
    }
    this.curvature = hessian;
  }

  /** The merit after the step, whose end is left in `trial`. */
  private attempt(x: Vector, aim: Aim, onSurface: boolean): number {
    const { trial, chart } = this;
    trial.set(x);
    chart.advance(trial, this.step.move);
    const defined = onSurface
      ? chart.settle(trial, true)
      : chart.evaluation.at(trial) || aim.over === "guards";
    return defined ? this.merit(aim) : Infinity;
  }

  /** Shifts each row by how far its tangent missed at the step's end, so that the next step bends with it. */
  private bend(aim: Aim, k: number): void {
    const { step } = this;
    for (let r = 0; r < step.count; r++) {
      if (step.soft[r])
        step.values[r] = this.signs[r] * this.value(this.sources[r], aim) - dot(step.slopes[r], step.move, k);
    }
  }

  /**
   * Improves x in place and gives its merit: the worst condition, in its unit. x must be the point of the last evaluation,
   * and is so again afterwards, with the chart built at it.
   */
  improve(x: Vector, aim: Aim): number {
    const { chart, step } = this;
    const onSurface = aim.over === "surface" || aim.over === "movable" || aim.over === "psi";
    chart.build(x, onSurface);
    this.weigh(aim.over);
    let merit = this.merit(aim);
    let damping = 1e-3;
    for (let left = aim.steps, round = 0; ; round++) {
      const k = chart.free.length;
      this.curvature = null;
      this.loadRows(aim);
      this.solve(damping, merit, aim);
      if (merit <= aim.goal || merit === -Infinity || left === 0 || round > 2 * aim.steps + 4) return merit;
      // Where as many rows meet as there are unknowns, they alone fix a short step.
      if (k > 0 && (step.active.length <= k || dot(step.move, step.move, k) > 1e-3)) {
        this.measureCurvature(x);
        this.solve(damping, merit, aim);
      }
      const promise = merit - step.top;
      if (!(promise > 1e-15 + aim.tolerance * Math.abs(merit))) return merit;
      const length = dot(step.move, step.move, k);
      const free = chart.free;
      let next = this.attempt(x, aim, onSurface);
      if (next > merit - 0.1 * promise && next < Infinity && chart.free === free) {
        this.bend(aim, k);
        this.solve(damping, merit, aim);
        next = this.attempt(x, aim, onSurface);
      }
      if (next < merit - 0.01 * promise) {
        if (next < merit - 0.6 * promise) damping = Math.max(damping / 8, 1e-8);
        x.set(this.trial);
        merit = next;
        left--;
      } else {
        damping = Math.max(4 * damping, Math.min((3 * promise) / length, 1e12));
        chart.evaluation.at(x);
      }
      chart.build(x, onSurface);
    }
  }
}
