// The steps of barrier.ts, on sparse rows that keep their equalities. Each equality enters Newton's matrix as a stiff
// spring, whose force is corrected until the equality holds. That keeps the matrix positive definite, however dependent
// the equalities are. A faint spring on each variable does the same for directions in which no slack changes.
import type { SparseRow } from "../../model/rows.ts";
import type { Work } from "../core/work.ts";
import type { Slacks } from "./barrier.ts";
import { addScaled, type Vector, vector } from "./dense.ts";
import { SparseCholesky } from "./sparse-cholesky.ts";

/** How stiff an equality is beside the slacks of its variables, and how faint a variable's spring is beside both. */
const STIFF = 1e5;
const FAINT = 1e-13;
const CORRECTIONS = 4;

export function sumAt({ columns, values }: SparseRow, x: Vector): number {
  let sum = 0;
  for (let p = 0; p < columns.length; p++) sum += values[p] * x[columns[p]];
  return sum;
}

function addRows(target: Vector, rows: SparseRow[], weightOf: (i: number) => number): Vector {
  for (const [i, { columns, values }] of rows.entries()) {
    const weight = weightOf(i);
    for (let p = 0; p < columns.length; p++) target[columns[p]] += weight * values[p];
  }
  return target;
}

export class SparseSlacks implements Slacks {
  /** A longer step would overshoot the equalities. */
  readonly stretch = 1;
  readonly patience = 200;
  private readonly inequalities: SparseRow[];
  private readonly equalities: SparseRow[];
  private readonly width: number;
  private readonly system: SparseCholesky;
  private readonly work: Work;
  private readonly terms: number;
  /** The multiplier of each equality. */
  private readonly force: Vector;
  private stiffness: Vector = new Float64Array(0);
  private curvature: Vector = new Float64Array(0);

  constructor(rows: SparseRow[], width: number, work: Work) {
    this.inequalities = rows.filter(({ equality }) => !equality);
    this.equalities = rows.filter(({ equality }) => equality);
    this.width = width;
    this.work = work;
    this.terms = rows.reduce((sum, { columns }) => sum + 10 + columns.length, 0);
    this.system = new SparseCholesky([...this.inequalities, ...this.equalities], width, work);
    this.force = new Float64Array(this.equalities.length);
  }

  /** Factors Newton's matrix, and gives the faint springs. `shape` may change those first. */
  private factor(shape: (springs: Vector) => Vector = (springs) => springs): Vector {
    const { inequalities, equalities, curvature } = this;
    const diagonal = new Float64Array(this.width);
    const addSquares = (rows: SparseRow[], weights: Vector): void => {
      for (const [i, { columns, values }] of rows.entries())
        for (const [p, j] of columns.entries()) diagonal[j] += weights[i] * values[p] ** 2;
    };
    this.work.arithmetic(30 * this.terms);
    addSquares(inequalities, curvature);
    const typical = curvature.toSorted()[curvature.length >> 1] || 1;
    this.stiffness = Float64Array.from(equalities, ({ columns, values }) => {
      const length = values.reduce((sum, value) => sum + value * value, 0) || 1;
      return (STIFF * columns.reduce((most, j) => Math.max(most, diagonal[j]), typical)) / length;
    });
    addSquares(equalities, this.stiffness);
    const springs = shape(diagonal.map((value) => FAINT * (value || typical)));
    this.system.factor(Float64Array.from([...curvature, ...this.stiffness]), springs);
    return springs;
  }

  at(x: Vector): Vector {
    return Float64Array.from(this.inequalities, (row) => row.rhs - sumAt(row, x));
  }

  /** The step also makes up what each equality lacks at x. */
  step(x: Vector, curvature: Vector, pushes: Vector): ReturnType<Slacks["step"]> {
    this.curvature = curvature;
    this.factor();
    const { inequalities, equalities, stiffness, force } = this;
    const shortfall = Float64Array.from(equalities, (row) => row.rhs - sumAt(row, x));
    const push = addRows(new Float64Array(x.length), inequalities, (i) => pushes[i]);
    const step = new Float64Array(x.length);
    const errorOf = (e: number): number => stiffness[e] * (sumAt(equalities[e], step) - shortfall[e]);
    for (let pass = 0; pass < CORRECTIONS; pass++) {
      this.work.arithmetic(5 * this.terms);
      const rest = addRows(push.slice(), inequalities, (i) => -curvature[i] * sumAt(inequalities[i], step));
      addScaled(step, 1, this.system.solve(addRows(rest, equalities, (e) => -force[e] - errorOf(e))));
      for (let e = 0; e < force.length; e++) force[e] += errorOf(e);
    }
    this.work.arithmetic(60 * inequalities.length);
    return { direction: step, fall: Float64Array.from(inequalities, (row) => sumAt(row, step)) };
  }

  /** The last step's x, slid as near to `near` in its first columns, which have these units, as no change of slack allows. */
  slide(x: Vector, near: Vector, units: Vector): Vector {
    const point = x.slice();
    // These columns get the springs that measure the distance, and far firmer ones than the rest.
    const springs = this.factor((faint) => {
      const firm = 100 * units.reduce((most, unit, j) => Math.max(most, faint[j] / unit ** 2), 0);
      return faint.map((value, j) => (j < near.length ? firm * units[j] ** 2 : value));
    });
    for (let round = 0; round < 4; round++) {
      let move = vector(point.length, (j) => (j < near.length ? near[j] - point[j] : 0));
      // Only a slide passes through the springs undiminished.
      for (let pass = 0; pass < 8; pass++)
        move = this.system.solve(move.map((value, j) => value * springs[j]));
      addScaled(point, 1, move);
    }
    return point;
  }
}
