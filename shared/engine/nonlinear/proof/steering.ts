// Fits a recourse that is affine in a box's symbols, so that each condition varies little beside its slack.

import type { Work } from "../../core/work.ts";
import { addScaled, cholesky, choleskySolve, type Matrix, type Vector, zeros } from "../../numerics/dense.ts";
import type { Solver } from "../local/solver.ts";
import type { Patch } from "../search/patch.ts";
import type { Conditions } from "../system/conditions.ts";

/** The most rounds of reweighting, and the share of its slack that a condition may use without causing another. */
const ROUNDS = 4;
const EASY = 0.6;

export class Steering {
  /** By variable: how the rule moves an unknown with each symbol. */
  readonly gains: Matrix;
  /** By condition: how it then moves with each symbol, to first order. */
  readonly leans: Matrix;
  private readonly conditions: Conditions;
  private readonly solver: Solver;
  private readonly patch: Patch;
  private readonly work: Work;
  /** By condition: how it moves with each symbol while the free unknowns rest. */
  private readonly loads: Matrix;
  private readonly slacks: Vector;
  private readonly weights: Vector;
  private readonly row: Vector;
  private readonly right: Matrix;
  private readonly squares: Matrix[] = [];

  constructor(conditions: Conditions, solver: Solver, patch: Patch, work: Work) {
    const { list, width } = conditions;
    const { dimension } = patch.geometry;
    this.conditions = conditions;
    this.solver = solver;
    this.patch = patch;
    this.work = work;
    this.gains = zeros(width, dimension);
    [this.leans, this.loads] = [0, 1].map(() => zeros(list.length, dimension));
    [this.slacks, this.weights] = zeros(2, list.length);
    this.row = new Float64Array(Math.max(width, dimension));
    this.right = zeros(dimension, width);
  }

  private measure(): void {
    const { geometry, half } = this.patch;
    this.work.arithmetic(this.loads.length * (20 + 3 * this.conditions.n + 6 * half.length));
    for (let i = 0; i < this.loads.length; i++) {
      const load = geometry.normalOf(this.solver.chart.table[i], this.loads[i]);
      for (let s = 0; s < half.length; s++) load[s] *= half[s];
    }
  }

  private lean(): void {
    const { table, free, basic } = this.solver.chart;
    const { gains, leans, loads } = this;
    const { dimension } = this.patch.geometry;
    this.work.arithmetic(leans.length * (10 + (free.length + 1) * (4 + 2 * dimension)));
    for (let i = 0; i < leans.length; i++) {
      for (let s = 0; s < dimension; s++) leans[i][s] = loads[i][s];
      for (let f = 0; f < free.length; f++) addScaled(leans[i], table[i][free[f]], gains[free[f]]);
      for (let s = 0; i < basic.length && basic[i] >= 0 && s < dimension; s++)
        gains[basic[i]][s] = -leans[i][s];
    }
  }

  /** Keeps the gains of the free unknowns, and brings the rest up to date with the chart. */
  follow(): void {
    this.measure();
    this.lean();
  }

  /** Gives each condition a slack, as if the worst had at least as much as the box moves it. Returns the worst's. */
  private allot(): number {
    const { chart, descent } = this.solver;
    const { slacks, row, loads } = this;
    const { dimension } = this.patch.geometry;
    let top = -Infinity;
    row.fill(0);
    for (let i = 0; i < slacks.length; i++) {
      if (descent.units[i] === 0) continue;
      slacks[i] = (this.conditions.limit(i, chart.level) - chart.values[i]) / descent.units[i];
      top = Math.max(top, -slacks[i]);
      addScaled(row, descent.weights[i], loads[i]);
    }
    let moved = 0;
    for (let s = 0; s < dimension; s++) moved += Math.abs(row[s]);
    const least = Math.max(-top, moved, 1e-8);
    for (let i = 0; i < slacks.length; i++) slacks[i] = (slacks[i] + top + least) * descent.units[i];
    return least;
  }

  /** The gains with the least weighted sum of the squared leans, and of what the curvature charges for moving. */
  private solve(least: number): void {
    const { chart, descent } = this.solver;
    const { table, free, scale } = chart;
    const { right, row, slacks } = this;
    const k = free.length;
    this.squares[k] ??= zeros(k, k);
    const square = this.squares[k];
    for (let f = 0; f < k; f++) {
      for (let g = 0; g <= f; g++) square[f][g] = descent.curvature ? descent.curvature[f][g] / least : 0;
      square[f][f] = Math.max(square[f][f], 0) + 0.3;
      for (let s = 0; s < right.length; s++) right[s][f] = 0;
    }
    for (let i = 0; i < slacks.length; i++) {
      if (descent.units[i] === 0) continue;
      const weight = this.weights[i] / slacks[i] ** 2;
      for (let f = 0; f < k; f++) row[f] = table[i][free[f]] * scale[free[f]];
      for (let f = 0; f < k; f++) addScaled(square[f], weight * row[f], row, f + 1);
      for (let s = 0; s < right.length; s++) addScaled(right[s], -weight * this.loads[i][s], row, k);
    }
    this.work.arithmetic((slacks.length + k) * (20 + (k + right.length) * (6 + k)));
    cholesky(square);
    for (let s = 0; s < right.length; s++) {
      choleskySolve(square, right[s]);
      for (let f = 0; f < k; f++) this.gains[free[f]][s] = right[s][f] * scale[free[f]] || 0;
    }
  }

  /** Fits the rule at the point of the last descent, by Lawson's reweighted least squares. */
  fit(): void {
    const { units } = this.solver.descent;
    const { weights, leans, slacks } = this;
    this.measure();
    const least = this.allot();
    const used = (i: number): number => (units[i] > 0 ? this.patch.reach(leans[i], Infinity) / slacks[i] : 0);
    weights.fill(1);
    for (let round = 1; ; round++) {
      this.solve(least);
      this.lean();
      let most = 0;
      for (let i = 0; i < weights.length; i++) most = Math.max(most, used(i));
      if (round === ROUNDS || !(most > EASY) || this.solver.chart.free.length === 0) return;
      for (let i = 0; i < weights.length; i++) weights[i] *= 0.15 + (1.5 * used(i)) / most;
    }
  }
}
