// Local coordinates on the surface of the equalities: each equality is solved for one basic unknown, and the rest are free.

import type { Work } from "../../core/work.ts";
import { addScaled, type Matrix, type Vector, zeros } from "../../numerics/dense.ts";
import { NOISE, RESIDUAL } from "../../numerics/tolerances.ts";
import type { Conditions } from "../system/conditions.ts";
import { Evaluation } from "../system/evaluation.ts";
import type { Scales } from "./scales.ts";

/** A pivot below this share of its equality's size counts as zero. */
const PIVOT = 1e-10;

export class Chart {
  readonly evaluation: Evaluation;
  /**
   * By condition: its gradient along the surface, and after that the multiple of each equality that was added to it. An
   * equality's row has 1 for its own basic unknown, and 0 for the others.
   */
  readonly table: Matrix;
  /** By condition: its value, and how much it changes when the variables change by their scales. */
  readonly values: Vector;
  readonly sizes: Vector;
  /** The basic unknown of each equality; −1 if it depends on the others here. */
  readonly basic: number[];
  free: number[] = [];
  /** The scale of each variable here. */
  readonly scale: Vector;
  /** By how much the inequalities are relaxed. */
  level = 0;
  private readonly conditions: Conditions;
  private readonly scales: Scales;
  private readonly work: Work;
  /** By condition: a size that it does not exceed by much, unless its terms do. */
  private readonly usual: Vector;
  private readonly appeal: Vector;
  private readonly saved: Vector;
  private readonly correction: Vector;

  constructor(conditions: Conditions, scales: Scales, work: Work) {
    const { list, width, equalities } = conditions;
    this.conditions = conditions;
    this.scales = scales;
    this.work = work;
    this.evaluation = new Evaluation(conditions, work);
    this.table = zeros(list.length, width + equalities);
    [this.values, this.sizes] = zeros(2, list.length);
    [this.scale, this.appeal, this.saved, this.correction] = zeros(4, width);
    this.usual = new Float64Array(list.length).fill(Infinity);
    this.basic = new Array(equalities).fill(-1);
  }

  /** Linearises at x, which must be the point of the last evaluation. Without `solved`, every unknown stays free. */
  build(x: Vector, solved = true): void {
    const { list, nodes, width, equalities, unknowns } = this.conditions;
    const { evaluation, table, scale } = this;
    this.work.arithmetic(100 + list.length * (30 + width));
    evaluation.differentiate();
    this.scales.at(x, this.level, scale, this.appeal);
    for (let i = 0; i < list.length; i++) {
      const { node } = list[i];
      const row = table[i];
      const { variables } = nodes[node];
      let size = 0;
      for (let j = 0; j < row.length; j++) row[j] = 0;
      for (let q = 0; q < variables.length; q++) {
        const j = variables[q];
        row[j] = evaluation.gradients[node][j];
        size += Math.abs(row[j]) * (scale[j] + 0.1 * Math.abs(x[j]));
      }
      if (i < equalities) row[width + i] = 1;
      this.values[i] = evaluation.values[node];
      // Near a pole or the foot of a root a condition is steep, which must not make its slack or its excess look small.
      const magnitude = evaluation.magnitude(node);
      size = Math.min(size, 1e3 * (1 + magnitude), this.usual[i] + 2 * magnitude);
      this.sizes[i] = size + Math.abs(this.values[i] - this.conditions.limit(i, this.level)) || 1;
    }
    for (let e = 0; e < equalities; e++) this.basic[e] = -1;
    for (let e = 0; solved && e < equalities; e++) this.pivot();
    this.free = solved && equalities > 0 ? unknowns.filter((j) => !this.basic.includes(j)) : unknowns;
  }

  /** Takes the present sizes of the inequalities and guards for their usual ones. */
  calibrate(): void {
    for (let i = this.basic.length; i < this.sizes.length; i++) this.usual[i] = 4 * this.sizes[i];
  }

  private pivot(): void {
    const { table, basic, sizes, scale, appeal } = this;
    const { unknowns } = this.conditions;
    let [best, equality, column] = [0, -1, -1];
    for (let e = 0; e < basic.length; e++) {
      for (let q = 0; basic[e] < 0 && q < unknowns.length; q++) {
        const j = unknowns[q];
        const strength = (Math.abs(table[e][j]) * scale[j]) / sizes[e];
        if (!(strength > PIVOT && strength * appeal[j] > best)) continue;
        best = strength * appeal[j];
        equality = e;
        column = j;
      }
    }
    if (equality < 0) return;
    basic[equality] = column;
    const row = table[equality];
    const pivot = row[column];
    let touched = 2;
    for (let j = 0; j < row.length; j++) row[j] /= pivot;
    for (let i = 0; i < table.length; i++) {
      if (i === equality || table[i][column] === 0) continue;
      addScaled(table[i], -table[i][column], row);
      touched++;
    }
    this.work.arithmetic(2 * basic.length * unknowns.length + 4 * table.length + touched * (10 + row.length));
  }

  /** Moves the free unknowns of x by so many of their scales, and the basic ones along the tangent. */
  advance(x: Vector, move: Vector): void {
    const { free, basic, table } = this;
    for (let f = 0; f < free.length; f++) {
      const change = move[f] * this.scale[free[f]];
      x[free[f]] += change;
      for (let e = 0; e < basic.length; e++) if (basic[e] >= 0) x[basic[e]] -= table[e][free[f]] * change;
    }
  }

  private residual(): number {
    let most = 0;
    for (let e = 0; e < this.basic.length; e++)
      most = Math.max(most, Math.abs(this.evaluation.values[this.conditions.list[e].node]) / this.sizes[e]);
    return most;
  }

  /** One step of Newton's method, halved up to `halvings` times. Gives the new residual, or leaves x and gives ∞. */
  private correct(x: Vector, residual: number, halvings: number): number {
    const { basic, table, evaluation, saved, correction } = this;
    const { list, width } = this.conditions;
    this.work.arithmetic(60 + 4 * basic.length ** 2);
    saved.set(x);
    for (let e = 0; e < basic.length; e++) {
      if (basic[e] < 0) continue;
      let sum = 0;
      for (let p = 0; p < basic.length; p++) sum += table[e][width + p] * evaluation.values[list[p].node];
      correction[basic[e]] = sum;
    }
    for (let step = 1, left = halvings; left >= 0; step /= 2, left--) {
      for (const j of basic) if (j >= 0) x[j] = saved[j] - step * correction[j];
      const next = evaluation.at(x) ? this.residual() : Infinity;
      if (next < (1 - 0.2 * step) * residual) return next;
    }
    x.set(saved);
    evaluation.at(x);
    return Infinity;
  }

  /** Moves x onto the equalities, and evaluates it. If `nearby`, the chart as it stands serves for a start. */
  settle(x: Vector, nearby: boolean): boolean {
    if (!this.evaluation.at(x)) return false;
    let stale = !nearby;
    for (let round = 0; round < 30 && this.basic.length > 0; round++) {
      if (stale) this.build(x);
      const residual = this.residual();
      if (residual <= NOISE) return true;
      const next = this.correct(x, residual, stale ? 5 : 0);
      if (next === Infinity && (stale || residual <= RESIDUAL)) return residual <= RESIDUAL;
      stale = next > 0.05 * residual;
    }
    return this.residual() <= RESIDUAL;
  }
}
