// Douglas–Rachford splitting for an affine rule. Each control and each line has a row [y, N]: its value at the set's
// center, and how far it moves along each axis. A rule is a point that lies in two sets, each easy to project on:
//   - the affine space in which the lines' rows are C + B·(the controls' rows), which takes one factor for all columns;
//   - the rows whose range holds y ± ‖N‖, in the 2-norm for a ball and the 1-norm for a box, which are independent.
// The iterate proves nothing. It only proposes a rule.

import type { Work } from "../../../core/work.ts";
import {
  addScaled,
  cholesky,
  choleskySolve,
  dot,
  type Matrix,
  transpose,
  type Vector,
  vector,
  type Zeros,
  zeros,
} from "../../../numerics/dense.ts";
import { multiplyInto } from "../../../numerics/product.ts";
import type { Norm } from "./norms.ts";

export interface Ranged {
  norm: Norm;
  /** One row for each line. */
  B: Matrix;
  C: Matrix;
  /** For the controls, and then the lines. */
  lower: Vector;
  upper: Vector;
  /** How much it matters to keep each row still, before anything is known of which rows bind. */
  stiffness: Vector;
  /** The weight of each column in a row's projection. */
  shares: Vector;
}

/**
 * What a limit demands of any rule for a box that reaches it. Its rows are tight, and all at their worst at the same
 * vertex, so they move with the same signs. Imposing that settles the last digits sooner.
 */
export interface Signs {
  /** For each row, 1 or −1 if its upper or lower side is part of the limit. */
  sides: Vector;
  /** By column, of which the first is 0. */
  columns: Vector;
}

const OVER_RELAXATION = 1.7;
/** The least weight of a row that does not bind, beside one that binds as hard as the average. */
const LIGHTEST = 1e-3;

export class Splitting {
  /** The controls' rows and then the lines', in the affine space. */
  readonly X: Matrix;
  /** The factor on each row's stiffness, which follows the size of its multipliers. */
  readonly weights: Vector;
  signs: Signs | null = null;
  /** The share of each range that its movement leaves unused. */
  spare = 0;
  private readonly problem: Ranged;
  private readonly work: Work;
  /** The iterate. X is its projection, and the rest stands for the multipliers. */
  private readonly V: Matrix;
  private readonly residual: Matrix;
  private readonly pull: Matrix;
  /** For a box, by how much each row was last shrunk. */
  private readonly shrinkage: Vector;
  private readonly room: () => Zeros;
  private inverse: Matrix = [];
  private spread: Matrix = [];
  private give: Vector = new Float64Array(0);

  /** `start` holds the controls' rows. `room` is for its factors, and is its own until it has ended. */
  constructor(problem: Ranged, start: Matrix, weights: Vector, room: () => Zeros, work: Work) {
    const { B, C, shares } = problem;
    const [controls, columns] = [start.length, shares.length];
    work.allow((2 * controls + 5 * B.length) * columns + 3 * B.length * (controls + B.length));
    this.problem = problem;
    this.work = work;
    this.weights = weights;
    this.room = room;
    this.X = [
      ...start,
      ...multiplyInto(
        C.map((row) => row.slice()),
        B,
        start,
        work,
      ),
    ];
    this.V = this.X.map((row) => row.slice());
    this.residual = zeros(B.length, columns);
    this.pull = zeros(B.length, columns);
    this.shrinkage = new Float64Array(this.X.length);
    this.factor();
  }

  /** By Woodbury's identity the projection needs a factor of the size of the lines only. */
  private factor(): void {
    const { B, stiffness } = this.problem;
    const controls = this.X.length - B.length;
    const give = stiffness.map((value, i) => 1 / (value * this.weights[i]));
    this.work.arithmetic(B.length * (1.2 * B.length ** 2 + 6 * controls));
    const make = this.room();
    this.give = give;
    this.spread = transpose(B, controls, make);
    for (const [j, row] of this.spread.entries()) for (let i = 0; i < row.length; i++) row[i] *= -give[j];
    const matrix = multiplyInto(make(B.length, B.length), B, this.spread, this.work);
    for (const [i, row] of matrix.entries()) {
      for (let j = 0; j <= i; j++) row[j] = -row[j];
      row[i] += give[controls + i];
    }
    cholesky(matrix);
    this.inverse = make(B.length, B.length).map((row, i) => choleskySolve(matrix, row.fill(1, i, i + 1)));
  }

  private projectOnSpace(): void {
    const { X, V, residual, pull, give, work } = this;
    const { B, C } = this.problem;
    const controls = X.length - B.length;
    for (let i = 0; i < B.length; i++) {
      residual[i].set(C[i]);
      addScaled(residual[i], -1, V[controls + i]);
      pull[i].fill(0);
    }
    multiplyInto(residual, B, V.slice(0, controls), work);
    multiplyInto(pull, this.inverse, residual, work);
    for (let i = 0; i < X.length; i++) X[i].set(V[i]);
    multiplyInto(X.slice(0, controls), this.spread, pull, work);
    for (let i = 0; i < B.length; i++) addScaled(X[controls + i], give[controls + i], pull[i]);
  }

  /** Overwrites row i with its projection on its range. */
  private projectOnRange(row: Vector, i: number): void {
    const { norm, lower, upper, shares } = this.problem;
    const side = this.signs?.sides[i] ?? 0;
    const [above, below] = [upper[i] - row[0], row[0] - lower[i]];
    const toward = side || (above < below ? 1 : -1);
    const [room, half] = [toward > 0 ? above : below, ((upper[i] - lower[i]) / 2) * (1 - this.spare)];
    const signs = side !== 0 && this.signs ? this.signs.columns : null;
    const y = row[0];
    row[0] = 0;
    const shrunk = norm.shrink(row, room, half, shares, signs, side, this.shrinkage[i]);
    this.shrinkage[i] = shrunk;
    row[0] = y - toward * (room === Infinity ? 0 : Math.min(shrunk, half - room));
  }

  advance(): void {
    const { X, V } = this;
    const row = new Float64Array(this.problem.shares.length);
    this.work.arithmetic(X.length * (60 + row.length * this.problem.norm.shrinkCost));
    for (let i = 0; i < X.length; i++) {
      const [x, v] = [X[i], V[i]];
      for (let j = 0; j < row.length; j++) row[j] = 2 * x[j] - v[j];
      this.projectOnRange(row, i);
      for (let j = 0; j < row.length; j++) v[j] += OVER_RELAXATION * (row[j] - x[j]);
    }
    this.projectOnSpace();
  }

  /** Each row's multipliers: that of its value, and then those of its movements. */
  multipliers(): Matrix {
    const { X, V, give } = this;
    const { shares } = this.problem;
    this.work.arithmetic(X.length * (100 + 3 * shares.length));
    return X.map((x, i) => {
      const [row, v] = [new Float64Array(x.length), V[i]];
      for (let j = 0; j < x.length; j++) row[j] = (x[j] - v[j]) / (give[i] * shares[j]);
      return row;
    });
  }

  /** Forgets the multipliers, which ends the circling that they can cause once they have overshot. */
  calm(): void {
    for (const [i, row] of this.X.entries()) this.V[i].set(row);
  }

  /** Stiffens the rows that bind and loosens the rest, which speeds the splitting up several times. */
  reweigh(): void {
    const { X, V, weights } = this;
    const { shares } = this.problem;
    this.work.arithmetic(4 * X.length * shares.length);
    const force = vector(X.length, (i) => {
      const [x, v] = [X[i], V[i]];
      let sum = 0;
      for (let j = 0; j < x.length; j++) sum += (x[j] - v[j]) ** 2 / shares[j];
      return weights[i] * Math.sqrt(sum);
    });
    const typical = Math.sqrt(dot(force, force) / force.length);
    if (!(typical > 0)) return;
    for (let i = 0; i < X.length; i++) {
      const next = Math.sqrt(weights[i] * Math.max(force[i] / typical, LIGHTEST));
      const [x, v, kept] = [X[i], V[i], weights[i] / next];
      for (let j = 0; j < x.length; j++) v[j] = x[j] + kept * (v[j] - x[j]);
      weights[i] = next;
    }
    this.factor();
  }
}

/** Weights that do not depend on units: about the multipliers that each row would have if one line were the limit. */
export function metricOf(
  norm: Norm,
  B: Matrix,
  C: Matrix,
  controls: number,
  dimension: number,
): Pick<Ranged, "stiffness" | "shares"> {
  const stiffness = new Float64Array(controls + B.length).fill(1e-6);
  const ofLines = C.map((row) => 1 / Math.max(1, norm.support(row.subarray(1))));
  for (const [i, weight] of ofLines.entries()) {
    stiffness[controls + i] = weight;
    for (let j = 0; j < controls; j++) stiffness[j] = Math.max(stiffness[j], weight * Math.abs(B[i][j]));
  }
  return { stiffness, shares: norm.shares(C, ofLines, dimension) };
}
