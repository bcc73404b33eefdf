// Newton's system for the best rule on a ball. Row i is [y, N] with a bound t ≥ ‖N‖, and its two slacks are
// upper + τ − y − t and y − lower + τ − t. With E = [B, −I], the lines say E·[y, N] = −C. All columns of N share one
// matrix, E η² Eᵀ, but for a term of rank one per row, so no factor is larger than the rows and the lines together.
import {
  addScaled,
  cholesky,
  choleskySolve,
  dot,
  forwardSolve,
  type Matrix,
  times,
  transpose,
  unitVector,
  type Vector,
  vector,
  zeros,
} from "../math/dense.ts";
import { gramOf, multiplyInto } from "../math/product.ts";
import type { Cones, ConeVector } from "../math/second-order.ts";
import type { Work } from "../work.ts";

/** By row, for its upper side and then its lower. */
export type Sides = [Vector, Vector];

/** A step of the controls' y and N, of every t and of τ; and the multipliers after it. */
export interface Direction {
  y: Vector;
  N: Matrix;
  t: Vector;
  tau: number;
  sides: Sides;
  cones: ConeVector;
}

export class BallNewton {
  private readonly cones: Cones;
  private readonly work: Work;
  private readonly tails: Matrix;
  /** The columns and the rows of L⁻¹E, for the factor L of the shared matrix. */
  private readonly reduced: Matrix;
  private readonly reducedRows: Matrix;
  /** The factor of the rank-one terms. */
  private readonly capacitance: Matrix;
  /** 1 for a row whose upper side is the tighter, else −1; and slack over multiplier for that side. */
  private readonly sign: Vector;
  private readonly tight: Vector;
  private readonly signed: Matrix;
  /** The factor for the looser sides' multipliers and the lines', and its solution for a change of τ. */
  private readonly factor: Matrix;
  private readonly byTau: Vector;
  private readonly tauColumn: Vector;

  /** `E` has a row for each line. `give` is each side's slack over its multiplier. */
  constructor(E: Matrix, cones: Cones, give: Sides, work: Work) {
    const [lines, m] = [E.length, cones.count];
    const { w, eta, size } = cones;
    work.arithmetic((m ** 3 + (m + lines) ** 3 / 2) / 7 + m * (8 * m + lines * lines));
    this.cones = cones;
    this.work = work;
    this.tails = Array.from(eta, (_, i) => w.tail.subarray(i * size, (i + 1) * size));
    const shared = cholesky(
      gramOf(
        E.map((row) => row.map((value, i) => value * eta[i])),
        work,
      ),
    );
    this.reduced = transpose(E, m).map((column) => forwardSolve(shared, column));
    this.reducedRows = transpose(this.reduced, lines);
    const [capacitance, alike] = [gramOf(this.reduced, work), gramOf(this.tails, work)];
    for (const [i, row] of capacitance.entries()) {
      for (let j = 0; j <= i; j++) row[j] *= alike[i][j];
      row[i] += 0.5 / eta[i] ** 2;
    }
    this.capacitance = cholesky(capacitance);
    // How each t gives way to each row's multipliers.
    const T = gramOf(
      Array.from(w.head, (head, i) => forwardSolve(capacitance, unitVector(m, i, head))),
      work,
    );
    for (let i = 0; i < m; i++) T[i][i] -= eta[i] ** 2;

    // The tighter side's multiplier is not an unknown of its own, so that a huge give never has to cancel.
    this.sign = give[0].map((value, i) => (value <= give[1][i] ? 1 : -1));
    this.tight = give[0].map((value, i) => Math.min(value, give[1][i]));
    this.signed = E.map((row) => row.map((value, i) => value * this.sign[i]));
    const through = multiplyInto(zeros(lines, m), this.signed, T, work);
    const factor = zeros(m + lines, m + lines);
    for (let i = 0; i < m; i++) {
      addScaled(factor[i], 4, T[i]);
      factor[i][i] += give[0][i] + give[1][i];
    }
    for (const [l, row] of this.signed.entries()) {
      const own = row.map((value, i) => value * this.tight[i] + through[l][i]);
      factor[m + l].set(own);
      addScaled(factor[m + l], 1, through[l]);
      factor[m + l].set(times(this.signed, own), m);
    }
    this.factor = cholesky(factor);
    this.tauColumn = this.gather(new Float64Array(m).fill(1), new Float64Array(m).fill(1));
    this.byTau = choleskySolve(this.factor, this.tauColumn.slice());
  }

  /** The right-hand side for some terms of the tighter and of the looser sides. */
  private gather(tighter: Vector, looser: Vector): Vector {
    const sum = new Float64Array(this.factor.length);
    sum.set(tighter.map((value, i) => value + looser[i]));
    sum.set(times(this.signed, tighter), tighter.length);
    return sum;
  }

  /** The multipliers on each row's N that keep the lines' equations when those are moved by `moves`. */
  private reactionTo(moves: Matrix): Matrix {
    const { reduced, reducedRows, cones, work } = this;
    const inner = multiplyInto(zeros(reducedRows.length, cones.size), reducedRows, moves, work);
    return multiplyInto(zeros(moves.length, cones.size), reduced, inner, work);
  }

  /** Solves for steps at which Δslack + give·multiplier is `sides`, and the same in the cones' scaling is `target`. */
  solve(sides: Sides, target: ConeVector): Direction {
    const { cones, tails, sign, tight, signed, capacitance, work } = this;
    const { w, eta, size, count: m } = cones;
    work.arithmetic(4 * this.factor.length ** 2 + 12 * m * size);
    const moves = tails.map((_, i) => target.tail.slice(i * size, (i + 1) * size));
    const free = this.reactionTo(moves).map((row, i) => -dot(row, tails[i]));
    const rest = choleskySolve(capacitance, Float64Array.from(free)).map(
      (value, i) => target.head[i] + w.head[i] * value,
    );
    const [tighter, looser] = [1, -1].map((side) => vector(m, (i) => sides[sign[i] === side ? 0 : 1][i]));
    const unknown = choleskySolve(
      this.factor,
      this.gather(...([tighter, looser].map((part) => part.map((value, i) => value + rest[i])) as Sides)),
    );
    const tau = (dot(this.tauColumn, unknown) - 1) / dot(this.tauColumn, this.byTau);
    addScaled(unknown, -tau, this.byTau);
    const onLooser = unknown.subarray(0, m);
    const onTighter = onLooser.slice();
    for (const [l, row] of signed.entries()) addScaled(onTighter, unknown[m + l], row);
    const head = onTighter.map((value, i) => value + onLooser[i]);
    const along = choleskySolve(
      capacitance,
      vector(m, (i) => free[i] - w.head[i] * head[i]),
    );
    for (const [i, row] of moves.entries()) addScaled(row, along[i], tails[i]);
    const tail = new Float64Array(m * size);
    for (const [i, row] of this.reactionTo(moves).entries()) {
      tail.set(row, i * size);
      addScaled(moves[i], -(eta[i] ** 2), row);
    }
    const t = vector(m, (i) => target.head[i] + eta[i] ** 2 * head[i] + w.head[i] * along[i]);
    return {
      y: vector(m, (i) => sign[i] * (tau - t[i] - tighter[i] + tight[i] * onTighter[i])),
      N: moves,
      t,
      tau,
      sides: [1, -1].map((side) => vector(m, (i) => (sign[i] === side ? onTighter : onLooser)[i])) as Sides,
      cones: { head, tail },
    };
  }
}
