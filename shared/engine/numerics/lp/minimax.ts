import type { Work } from "../../core/work.ts";
import { absDot, dot, type Matrix, scaled, unitVector, type Vector, vector } from "../dense.ts";
import { NOISE } from "../tolerances.ts";
import { type Column, columnOf, LinearProgram } from "./program.ts";

/** The total weight at which an LP sees rows down to rounding. */
export const SHARP = 1e5;
/** A row this far from binding cannot matter, and HiGHS takes a larger cost for infinite. */
const LEAST_COST = -1e15;

export interface Minimax {
  /** The recourse that makes the largest residual least. */
  z: Vector;
  /** load + Bz, recomputed from z, so that it holds whatever HiGHS' accuracy was. */
  residual: Vector;
  /** The largest residual. */
  top: number;
  /** The rows that keep it from being less, as a circuit's weights. All are 0 if it reached the floor. */
  weights: Vector;
}

/** load + Bz, with what is only rounding set to 0. */
export function residualOf(B: Matrix, load: Vector, z: Vector): Vector {
  return vector(B.length, (i) => {
    const residual = load[i] + dot(B[i], z);
    return residual > 0 && residual < NOISE * absDot(B[i], z) ? 0 : residual;
  });
}

/**
 * min over z of max over i of load[i] + B[i]·z: the one LP that nearly every analysis needs. It is solved as its dual,
 * max load·λ with Bᵀλ = 0, Σλ = 1 and λ ≥ 0, whose basis is small, and in which a new load only changes the costs.
 */
export class MinimaxProgram {
  private readonly B: Matrix;
  private readonly k: number;
  private readonly work: Work;
  private readonly program: LinearProgram;
  private readonly usualTotal: number;
  private total = 1;

  constructor(B: Matrix, k: number, work: Work, usualTotal = 1) {
    this.usualTotal = usualTotal;
    this.B = [...B];
    this.k = k;
    this.work = work;
    // The first column has no recourse. It keeps the program feasible, and its cost is the floor.
    function* columns(): Generator<Column> {
      yield { rows: [k], values: [1] };
      for (const row of B) yield columnOf(row, [1]);
    }
    const sums = unitVector(k + 1, k);
    const none = new Float64Array(B.length + 1);
    const upper = none.map(() => Infinity);
    this.program = new LinearProgram(
      {
        columns: columns(),
        cost: none,
        lower: none,
        upper,
        rowLower: sums,
        rowUpper: sums,
        method: "primal",
      },
      work,
    );
  }

  /** Appends rows. The next solve starts from the last one's basis. */
  add(rows: Matrix): void {
    for (const row of rows) this.B.push(row);
    this.program.addColumns(rows.map((row) => columnOf(row, [1])));
  }

  dispose(): void {
    this.program.dispose();
  }

  /**
   * Lowers the largest residual as far as it goes, but not below `floor`. `unit` is the size of the loads. The weights add
   * up to 1, but within HiGHS to `total`:
   * a large one lets HiGHS see rows that weigh less than its tolerance, if it does not fail for that.
   */
  solve(load: Vector, floor = 0, unit = 1, total: number = this.usualTotal): Minimax {
    const { B, k } = this;
    if (total !== this.total)
      this.program.setRowBounds(unitVector(k + 1, k, total), unitVector(k + 1, k, total));
    this.total = total;
    this.work.arithmetic(B.length * (2 * k + 30));
    this.program.setCost(
      vector(B.length + 1, (i) => Math.max((i > 0 ? load[i - 1] : floor) / unit, LEAST_COST)),
    );
    const { x, duals } = this.program.optimum();
    const z = scaled(duals.subarray(0, k), -unit);
    const residual = residualOf(B, load, z);
    let top = -Infinity;
    for (const value of residual) top = Math.max(top, value);
    return { z, residual, top, weights: total === 1 ? x.subarray(1) : scaled(x.subarray(1), 1 / total) };
  }
}
