// Newton's system for the best rule. Row i is [y, N] with a bound t ≥ ‖N‖, and its two slacks are upper + τ − y − t and
// y − lower + τ − t. With E = [B, −I], the lines say E·[y, N] = −C. Once the cones and N are eliminated, which each norm
// does in its own way, no factor is larger than the rows and the lines together.

import type { Work } from "../../../core/work.ts";
import {
  addScaled,
  cholesky,
  choleskySolve,
  dot,
  type Matrix,
  times,
  type Vector,
  vector,
  type Zeros,
} from "../../../numerics/dense.ts";
import { multiplyInto } from "../../../numerics/product.ts";
import type { Cones, ConeVector } from "../../../numerics/second-order.ts";

/** By row, for its upper side and then its lower. */
export type Sides = [Vector, Vector];

/** The steps of the cones, given how much the multipliers of each row's two sides gain together. */
export interface ConeSteps {
  /** The step of each row's t, were that gain 0. */
  rest: Vector;
  given(gain: Vector): { primal: ConeVector; dual: ConeVector };
}

/** The cones' part of the system: Δprimal + W²·Δdual = target, for their scaling W, where ΔN keeps the lines' equations. */
export interface Elimination {
  /** How each t gives way to each row's multipliers. */
  T: Matrix;
  solve(target: ConeVector): ConeSteps;
}

export type Eliminator = (E: Matrix, cones: Cones, make: Zeros, work: Work) => Elimination;

/** A change of each of the unknowns, but for the slacks. */
export interface Direction {
  y: Vector;
  tau: number;
  weights: Sides;
  primal: ConeVector;
  dual: ConeVector;
}

export class RuleNewton {
  private readonly cones: Elimination;
  private readonly work: Work;
  /** 1 for a row whose upper side is the tighter, else −1; and slack over multiplier for that side. */
  private readonly sign: Vector;
  private readonly tight: Vector;
  private readonly signed: Matrix;
  /** The factor for the looser sides' multipliers and the lines', and its solution for a change of τ. */
  private readonly factor: Matrix;
  private readonly byTau: Vector;
  private readonly tauColumn: Vector;

  /** `E` has a row for each line. `give` is each side's slack over its multiplier. */
  constructor(E: Matrix, cones: Elimination, give: Sides, make: Zeros, work: Work) {
    const { T } = cones;
    const [lines, m] = [E.length, T.length];
    work.arithmetic((m + lines) ** 3 / 14 + m * (4 * m + lines * lines));
    this.cones = cones;
    this.work = work;
    // The tighter side's multiplier is not an unknown of its own, so that a huge give never has to cancel.
    this.sign = give[0].map((value, i) => (value <= give[1][i] ? 1 : -1));
    this.tight = give[0].map((value, i) => Math.min(value, give[1][i]));
    this.signed = E.map((row) => row.map((value, i) => value * this.sign[i]));
    const through = multiplyInto(make(lines, m), this.signed, T, work);
    const factor = make(m + lines, m + lines);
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
    this.tauColumn = this.gather(new Float64Array(m).fill(1), new Float64Array(m).fill(1));
    // The multipliers keep their sum, so this term changes no step. Without it, the limit's own would have no pivot left.
    for (const [i, row] of factor.entries()) addScaled(row, this.tauColumn[i], this.tauColumn, i + 1);
    this.factor = cholesky(factor);
    this.byTau = choleskySolve(this.factor, this.tauColumn.slice());
  }

  /** The right-hand side for some terms of the tighter and of the looser sides. */
  private gather(tighter: Vector, looser: Vector): Vector {
    return Float64Array.of(...tighter.map((value, i) => value + looser[i]), ...times(this.signed, tighter));
  }

  /** Solves for steps at which Δslack + give·Δmultiplier is `sides`, and the same in the cones' scaling is `target`. */
  solve(sides: Sides, target: ConeVector): Direction {
    const { sign, tight, signed, work } = this;
    const m = sign.length;
    work.arithmetic(3 * this.factor.length ** 2);
    const { rest, given } = this.cones.solve(target);
    const [tighter, looser] = [1, -1].map((side) => vector(m, (i) => sides[sign[i] === side ? 0 : 1][i]));
    const unknown = choleskySolve(
      this.factor,
      this.gather(...([tighter, looser].map((part) => part.map((value, i) => value + rest[i])) as Sides)),
    );
    const tau = dot(this.tauColumn, unknown) / dot(this.tauColumn, this.byTau);
    addScaled(unknown, -tau, this.byTau);
    const onLooser = unknown.subarray(0, m);
    const onTighter = onLooser.slice();
    for (const [l, row] of signed.entries()) addScaled(onTighter, unknown[m + l], row);
    const { primal, dual } = given(onTighter.map((value, i) => value + onLooser[i]));
    const t = totalsOf(primal.head, m);
    return {
      y: vector(m, (i) => sign[i] * (tau - t[i] - tighter[i] + tight[i] * onTighter[i])),
      tau,
      weights: [1, -1].map((side) => vector(m, (i) => (sign[i] === side ? onTighter : onLooser)[i])) as Sides,
      primal,
      dual,
    };
  }
}

/** The sum over each row's cones. */
export function totalsOf(heads: Vector, rows: number): Vector {
  const totals = new Float64Array(rows);
  for (let i = 0, p = 0; i < rows; i++)
    for (const end = p + heads.length / rows; p < end; p++) totals[i] += heads[p];
  return totals;
}
