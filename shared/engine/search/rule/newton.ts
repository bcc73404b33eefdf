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
import type { Cones } from "../../math/second-order.ts";

/** Each entry of a line is a cone of its own, so the columns of the rule separate. */
export class BoxSystem {
  /** Multiply-adds per `factor`. */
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

  /** Factors the system, and gives the lower triangle of how each line's reach gives way to each line's multiplier. */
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

  /** Overwrites a k × n right-hand side with the solution. */
  solve(rule: Matrix): void {
    const column = new Float64Array(rule.length);
    for (const [j, factor] of this.factors.entries()) {
      for (let i = 0; i < rule.length; i++) column[i] = rule[i][j];
      choleskySolve(factor, column);
      for (let i = 0; i < rule.length; i++) rule[i][j] = column[i];
    }
  }
}
