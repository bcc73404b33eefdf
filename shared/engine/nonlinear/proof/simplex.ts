// Linear relaxations of a dozen unknowns, of which a proof solves tens of thousands, each with a new matrix. HiGHS takes
// far longer to load one than this dense dual simplex method takes to solve it. It only proposes multipliers: each bound
// is computed from them and the original rows, with its rounding, and so holds however inexact they are.

import type { Work } from "../../core/work.ts";
import { addScaled, type Matrix, type Vector, zeros } from "../../numerics/dense.ts";
import { MARGIN, TRIFLE } from "../../numerics/tolerances.ts";
import { EPSILON, TINY } from "../arithmetic/interval.ts";

/** Rows lower ≤ a·ε ≤ upper on symbols in [−1, 1]. The symbols are quantities 0 to size − 1, and the rows follow. */
export class Relaxation {
  readonly lower: Vector;
  readonly upper: Vector;
  private readonly size: number;
  private readonly work: Work;
  private readonly rows: Matrix;
  private count = 0;
  /** Each basic quantity is its row of the tableau times the others, which sit at one of their bounds. */
  private readonly tableau: Matrix;
  private readonly basic: number[] = [];
  private readonly others: number[] = [];
  private readonly at: Vector;
  private readonly cost: Vector;
  private readonly residual: Vector;

  constructor(size: number, mostRows: number, work: Work) {
    this.size = size;
    this.work = work;
    this.rows = zeros(mostRows, size);
    this.tableau = zeros(mostRows, size);
    [this.lower, this.upper] = zeros(2, size + mostRows);
    [this.at, this.cost, this.residual] = zeros(3, size);
  }

  clear(): void {
    this.count = 0;
    for (let s = 0; s < this.size; s++) {
      this.others[s] = s;
      this.at[s] = this.lower[s] = -1;
      this.upper[s] = 1;
    }
  }

  /** Adds a row whose slopes' sizes add up to at most `spread`, unless it cuts nothing off. */
  add(slopes: Vector, spread: number, lower: number, upper: number): void {
    if (!(spread > 1e-200 && spread < 1e200 && (lower > -spread || upper < spread))) return;
    // A power of two scales exactly.
    const unit = 2 ** -Math.ceil(Math.log2(spread));
    const r = this.count++;
    for (let s = 0; s < this.size; s++) this.tableau[r][s] = this.rows[r][s] = unit * slopes[s];
    this.basic[r] = this.size + r;
    this.lower[this.size + r] = unit * Math.max(lower, -spread);
    this.upper[this.size + r] = unit * Math.min(upper, spread);
    this.work.arithmetic(80 + 3 * this.size);
  }

  /** A proven lower bound on sign · quantity q, from its expression in the quantities that are not basic. */
  private verified(q: number, sign: number, expression: Vector): number {
    const { size, residual, lower, upper, rows } = this;
    for (let s = 0; s < size; s++) residual[s] = q < size ? sign * Number(s === q) : sign * rows[q - size][s];
    let bound = 0;
    let total = 1;
    for (let s = 0; s < size; s++) {
      const other = this.others[s];
      const weight = expression[s];
      if (other < size || weight === 0) continue;
      addScaled(residual, -weight, rows[other - size]);
      bound += weight * (weight > 0 ? lower[other] : upper[other]);
      total += Math.abs(weight);
    }
    for (let s = 0; s < size; s++) bound += residual[s] * (residual[s] > 0 ? lower[s] : upper[s]);
    this.work.arithmetic(50 + size * (12 + size));
    return bound - (8 * (size + 2) * EPSILON * total + TINY);
  }

  private pivot(r: number, s: number): void {
    const { tableau, size } = this;
    const row = tableau[r];
    const inverse = 1 / row[s];
    for (let p = 0; p < size; p++) row[p] *= -inverse;
    row[s] = inverse;
    for (let i = 0; i <= this.count; i++) {
      const other = i < this.count ? tableau[i] : this.cost;
      const weight = other[s];
      if (i === r || weight === 0) continue;
      other[s] = 0;
      addScaled(other, weight, row);
    }
    const leaving = this.basic[r];
    this.basic[r] = this.others[s];
    this.others[s] = leaving;
  }

  /** The row whose quantity is furthest outside its bounds, from 1: positive if it is too low. 0 if there is none. */
  private mostBroken(): number {
    const { tableau, at, size } = this;
    let [worst, most] = [0, MARGIN];
    for (let r = 0; r < this.count; r++) {
      let value = 0;
      for (let s = 0; s < size; s++) value += tableau[r][s] * at[s];
      const short = this.lower[this.basic[r]] - value;
      const excess = Math.max(short, value - this.upper[this.basic[r]]);
      if (!(excess > most)) continue;
      most = excess;
      worst = short > 0 ? r + 1 : -r - 1;
    }
    return worst;
  }

  /** The quantity that moves a row in this direction at the least cost, or −1. */
  private entering(row: Vector, direction: number): number {
    let [best, least] = [-1, Infinity];
    for (let s = 0; s < this.size; s++) {
      const other = this.others[s];
      const gain = direction * row[s] * (this.at[s] === this.lower[other] ? 1 : -1);
      if (!(gain > TRIFLE && this.upper[other] > this.lower[other])) continue;
      // The addend breaks ties in favour of large pivots.
      const ratio = (Math.abs(this.cost[s]) + 1e-12) / gain;
      if (!(ratio < least)) continue;
      least = ratio;
      best = s;
    }
    return best;
  }

  /** A proven lower bound on sign · ε[symbol]; ∞ if the rows are proven to have no solution. */
  least(symbol: number, sign: number): number {
    const { size, cost, at, lower, upper, others, tableau } = this;
    const own = this.basic.indexOf(symbol);
    for (let s = 0; s < size; s++) {
      cost[s] = sign * (own >= 0 && own < this.count ? tableau[own][s] : Number(others[s] === symbol));
      // Every quantity has two bounds, so any basis is dual feasible once each sits at the right one.
      const low = cost[s] === 0 ? at[s] <= lower[others[s]] : cost[s] > 0;
      at[s] = low ? lower[others[s]] : upper[others[s]];
    }
    for (let round = 0; round < 20 + 4 * size; round++) {
      this.work.arithmetic(60 + (this.count + 2) * (12 + 3 * size));
      const broken = this.mostBroken();
      if (broken === 0) break;
      const r = Math.abs(broken) - 1;
      const direction = Math.sign(broken);
      const quantity = this.basic[r];
      const target = direction > 0 ? lower[quantity] : upper[quantity];
      const s = this.entering(tableau[r], direction);
      if (s < 0) {
        const expression = tableau[r].map((weight) => -direction * weight);
        if (this.verified(quantity, -direction, expression) > -direction * target) return Infinity;
        break;
      }
      this.pivot(r, s);
      at[s] = target;
    }
    return this.verified(symbol, sign, cost);
  }
}
