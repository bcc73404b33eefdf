import type { Work } from "../core/work.ts";
import { addProduct, exceeds, type Shaker, setCancelling } from "../numerics/shadows.ts";
import type { Tape } from "../numerics/tape.ts";
import { NOISE } from "../numerics/tolerances.ts";
import {
  backSubstitute,
  type Elimination,
  type Equation,
  eliminate,
  equationOf,
  type Pivoting,
} from "./eliminate.ts";
import type { WorkingRow } from "./scale.ts";

/** Some terms of a row, with shadows. */
interface Terms {
  columns: number[];
  values: number[];
}

/**
 * The equalities of a problem as sparse triangular factors, which solve for some recourse columns in terms of the rest.
 * The random columns stay out of the factors, which they would fill.
 */
export class Equalities {
  readonly rows: WorkingRow[];
  readonly elimination: Elimination;
  /** The multiply-adds of one plain solve. */
  readonly cost: number;
  private readonly equations: Equation[];
  /** Every equation, each after those that were added to it. */
  private readonly order: Equation[];
  private readonly random: Terms[];

  /** The first n columns are random. */
  constructor(rows: WorkingRow[], n: number, pivoting: Pivoting, shaker: Shaker, work: Work) {
    const termsOf = ({ columns, values }: WorkingRow, random: boolean): Terms => ({
      // The copy has none of the spare room that `filter` leaves.
      columns: columns.filter((column) => column < n === random).slice(),
      values: shaker.shadowed(values.filter((_, p) => columns[p] < n === random)),
    });
    this.rows = rows;
    this.random = rows.map((row) => termsOf(row, true));
    this.equations = rows.map((row, id) => {
      const { columns, values } = termsOf(row, false);
      // An equality that inequalities imply goes late, so that they are blamed only where no true equality does their work.
      const late = row.pinned && columns.length > 1 && pivoting.lastResort < 1;
      return equationOf(id, columns, values, late ? "late" : "early");
    });
    this.elimination = eliminate(this.equations, pivoting, shaker, work);
    this.order = [...this.elimination.pivots, ...this.elimination.dependent];
    this.cost = this.order.reduce(
      (sum, { id, columns, steps }) =>
        sum + 2 + columns.length + steps.length + this.random[id].columns.length,
      0,
    );
  }

  /** The point with shadows at which the random and the free columns are 0. */
  origin(width: number, shaker: Shaker): Float64Array {
    const constants = new Float64Array(3 * this.rows.length);
    for (const { id, steps, factors } of this.order) {
      constants.fill(-this.rows[id].rhs, 3 * id, 3 * id + 3);
      shaker.shake(constants, 3 * id, this.rows[id].size);
      for (let s = 0; s < steps.length; s++)
        addProduct(constants, 3 * id, factors, 3 * s, constants, 3 * steps[s]);
    }
    const x = new Float64Array(3 * width);
    backSubstitute(this.elimination, x, constants);
    return x;
  }

  /** Records the solve that overwrites the solved columns of a direction, so that the equalities keep holding. */
  record(tape: Tape): void {
    const { pivots } = this.elimination;
    // An equation's sum waits in the column that it is solved for.
    for (const { id, columns, steps, factors } of pivots) {
      const random = this.random[id];
      for (let p = 0; p < random.columns.length; p++) tape.term(random.columns[p], random.values[3 * p]);
      for (let s = 0; s < steps.length; s++) tape.term(this.equations[steps[s]].columns[0], factors[3 * s]);
      tape.assign(columns[0]);
    }
    for (let i = pivots.length - 1; i >= 0; i--) {
      const { columns, values } = pivots[i];
      for (let p = 0; p < columns.length; p++) tape.term(columns[p], (p ? -values[3 * p] : -1) / values[0]);
      tape.assign(columns[0]);
    }
  }

  /**
   * Adds the equalities to `sum`, a row over all columns, so that no solved column is left in it. `weights` starts with
   * those of dependent equations, and ends with that of each equality as it was given. Both have shadows. Gives the count
   * of the terms that were added.
   */
  cancel(sum: Float64Array, weights: Float64Array): number {
    let terms = 0;
    for (const { id, columns, values } of this.elimination.pivots) {
      const at = 3 * columns[0];
      if (sum[at] !== 0 && exceeds(sum, at, NOISE)) {
        setCancelling(weights, 3 * id, sum, at, values, 0);
        for (let p = 1; p < columns.length; p++)
          addProduct(sum, 3 * columns[p], weights, 3 * id, values, 3 * p);
        terms += columns.length;
      }
      sum[at] = sum[at + 1] = sum[at + 2] = 0;
    }
    for (let i = this.order.length - 1; i >= 0; i--) {
      const { id, steps, factors } = this.order[i];
      if (weights[3 * id] === 0 || !exceeds(weights, 3 * id, NOISE)) {
        weights[3 * id] = 0;
        continue;
      }
      const { columns, values } = this.random[id];
      for (let s = 0; s < steps.length; s++)
        addProduct(weights, 3 * steps[s], weights, 3 * id, factors, 3 * s);
      for (let p = 0; p < columns.length; p++)
        addProduct(sum, 3 * columns[p], weights, 3 * id, values, 3 * p);
      terms += steps.length + columns.length;
    }
    return terms;
  }

  /** The weight of each equality in what was left of an equation after this many of its steps. */
  weightsBehind({ id, steps, factors }: Equation, count: number, width: number): Float64Array {
    const weights = new Float64Array(3 * this.rows.length);
    for (let s = 0; s < count; s++) weights.set(factors.slice(3 * s, 3 * s + 3), 3 * steps[s]);
    this.cancel(new Float64Array(3 * width), weights);
    return Float64Array.from(this.rows, (_, other) => (other === id ? 1 : weights[3 * other]));
  }
}
