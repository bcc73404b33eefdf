// The part of the Newton system that holds the rule's k·n unknowns. Its structure lets it be solved with matrices of
// side k, and of one row per line, which is what makes a rule for hundreds of random variables affordable.
import {
  addScaled,
  cholesky,
  choleskySolve,
  dot,
  forwardSolve,
  gram,
  type Matrix,
  zeros,
} from "../../math/dense.ts";
import type { Cones } from "./cones.ts";

export interface RuleSystem {
  /** Multiply-adds per `factor`. */
  readonly cost: number;
  /** Factors the system, and gives the lower triangle of how each line's reach gives way to each line's multiplier. */
  factor(): Matrix;
  /** Overwrites a k × n right-hand side with the solution. */
  solve(rule: Matrix): void;
}

/** Solves all columns of a k × n matrix in place with one factor, a row at a time. */
function solveRows(factor: Matrix, rule: Matrix): void {
  for (let i = 0; i < rule.length; i++) {
    for (let j = 0; j < i; j++) addScaled(rule[i], -factor[i][j], rule[j]);
    for (let j = 0; j < rule[i].length; j++) rule[i][j] *= factor[i][i];
  }
  for (let i = rule.length - 1; i >= 0; i--) {
    for (let j = 0; j < rule[i].length; j++) rule[i][j] *= factor[i][i];
    for (let j = 0; j < i; j++) addScaled(rule[j], -factor[i][j], rule[i]);
  }
}

/** For a box, each entry of a line is a cone of its own, so the columns of the rule separate. */
export class BoxSystem implements RuleSystem {
  readonly cost: number;
  private readonly B: Matrix;
  private readonly cones: Cones;
  private readonly factors: Matrix[];
  private readonly coupling: Matrix;
  private readonly reduced: Matrix;

  constructor(B: Matrix, n: number, k: number, cones: Cones) {
    const lines = B.length;
    this.cost = n * (0.5 * lines * lines * k + 0.8 * lines * k * k + k ** 3 / 6 + 5 * lines * lines);
    this.B = B;
    this.cones = cones;
    this.factors = Array.from({ length: n }, () => zeros(k, k));
    this.coupling = zeros(lines, lines);
    this.reduced = zeros(lines, k);
  }

  factor(): Matrix {
    const { B, coupling, reduced, factors } = this;
    const { w, eta } = this.cones;
    const n = factors.length;
    const stiffness = new Float64Array(B.length);
    for (const row of coupling) row.fill(0);
    for (let j = 0; j < n; j++) {
      for (let c = 0, p = j; c < B.length; c++, p += n)
        stiffness[c] = 1 / (eta[p] ** 2 * (2 * w.head[p] ** 2 - 1));
      cholesky(gram(B, stiffness, factors[j]));
      for (let c = 0, p = j; c < B.length; c++, p += n) {
        const spread = 2 * w.head[p] ** 2 - 1;
        const row = reduced[c].fill(0);
        addScaled(row, (2 * w.head[p] * w.tail[p]) / spread, B[c]);
        forwardSolve(factors[j], row);
        const target = coupling[c];
        for (let other = 0; other <= c; other++) target[other] += dot(row, reduced[other]);
        target[c] += eta[p] ** 2 / spread;
      }
    }
    return coupling;
  }

  solve(rule: Matrix): void {
    const column = new Float64Array(rule.length);
    for (const [j, factor] of this.factors.entries()) {
      for (let i = 0; i < rule.length; i++) column[i] = rule[i][j];
      choleskySolve(factor, column);
      for (let i = 0; i < rule.length; i++) rule[i][j] = column[i];
    }
  }
}

/** For a ball, all columns share one matrix, but for a term of rank one per line, which Woodbury's identity takes. */
export class BallSystem implements RuleSystem {
  readonly cost: number;
  private readonly B: Matrix;
  private readonly cones: Cones;
  private readonly tails: Matrix;
  private readonly shared: Matrix;
  private readonly capacitance: Matrix;
  private readonly coupling: Matrix;
  private readonly inverse: Matrix;
  private readonly correction: Matrix;

  constructor(B: Matrix, n: number, k: number, cones: Cones) {
    const lines = B.length;
    this.cost = 0.5 * lines * lines * (k + n + 40) + lines * k * k + lines ** 3;
    this.B = B;
    this.cones = cones;
    this.tails = B.map((_, c) => cones.w.tail.subarray(c * n, (c + 1) * n));
    this.shared = zeros(k, k);
    this.capacitance = zeros(lines, lines);
    this.coupling = zeros(lines, lines);
    this.inverse = zeros(lines, lines);
    this.correction = zeros(k, n);
  }

  factor(): Matrix {
    const { B, tails, capacitance, coupling, inverse } = this;
    const { w, eta } = this.cones;
    cholesky(
      gram(
        B,
        eta.map((value) => value ** -2),
        this.shared,
      ),
    );
    const reduced = B.map((row) => forwardSolve(this.shared, row.slice()));
    for (let c = 0; c < B.length; c++) {
      for (let other = 0; other <= c; other++) {
        capacitance[c][other] = -dot(reduced[c], reduced[other]) * dot(tails[c], tails[other]);
      }
      capacitance[c][c] += eta[c] ** 2 * (w.head[c] ** 2 - 0.5);
    }
    cholesky(capacitance);
    for (let c = 0; c < B.length; c++) {
      inverse[c].fill(0)[c] = eta[c] ** 2 * w.head[c];
      forwardSolve(capacitance, inverse[c]);
      for (let other = 0; other <= c; other++) coupling[c][other] = dot(inverse[c], inverse[other]);
      coupling[c][c] -= eta[c] ** 2;
    }
    return coupling;
  }

  solve(rule: Matrix): void {
    const { B, tails, correction } = this;
    solveRows(this.shared, rule);
    const weights = new Float64Array(B.length);
    for (let c = 0; c < B.length; c++) {
      for (let i = 0; i < rule.length; i++) if (B[c][i] !== 0) weights[c] += B[c][i] * dot(rule[i], tails[c]);
    }
    choleskySolve(this.capacitance, weights);
    for (const [i, row] of correction.entries()) {
      row.fill(0);
      for (let c = 0; c < B.length; c++) addScaled(row, B[c][i] * weights[c], tails[c]);
    }
    solveRows(this.shared, correction);
    for (const [i, row] of correction.entries()) addScaled(rule[i], 1, row);
  }
}
