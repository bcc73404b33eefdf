// The barrier of barrier.ts, on sparse rows that keep their equalities. Each equality enters Newton's matrix as a stiff
// spring, whose force is corrected until the equality holds. That keeps the matrix positive definite, however dependent
// the equalities are. A faint spring on each variable does the same for directions in which no slack changes.
import type { SparseRow } from "../../model/rows.ts";
import { Halt, type Steps, type Work } from "../core/work.ts";
import { bestStep } from "./barrier.ts";
import { addScaled, maxAbs, type Vector, vector } from "./dense.ts";
import { SparseCholesky } from "./sparse-cholesky.ts";

/** How stiff an equality is beside the slacks of its variables, and how faint a variable's spring is beside both. */
const STIFF = 1e5;
const FAINT = 1e-13;
const CORRECTIONS = 4;
/** Newton's method ends once a full step changes no slack of weight 1 by more than this share. */
const ACCURACY = 1e-6;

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

export class SparseBarrier {
  private readonly inequalities: SparseRow[];
  private readonly equalities: SparseRow[];
  private readonly pull: Vector;
  private readonly x: Vector;
  private readonly system: SparseCholesky;
  private readonly work: Work;
  private readonly terms: number;
  /** The multiplier of each equality. */
  private readonly force: Vector;
  private stiffness: Vector;
  private curvature: Vector;

  /** `pull` is by inequality. At `start`, every slack is positive. */
  constructor(rows: SparseRow[], pull: Vector, start: Vector, work: Work) {
    this.inequalities = rows.filter(({ equality }) => !equality);
    this.equalities = rows.filter(({ equality }) => equality);
    this.pull = pull;
    this.x = start.slice();
    this.work = work;
    this.terms = rows.reduce((sum, { columns }) => sum + 10 + columns.length, 0);
    this.system = new SparseCholesky([...this.inequalities, ...this.equalities], start.length, work);
    this.force = new Float64Array(this.equalities.length);
    this.stiffness = this.force.slice();
    this.curvature = pull.slice();
  }

  /** Factors Newton's matrix, and gives the faint springs. `shape` may change those first. */
  private factor(shape: (springs: Vector) => Vector = (springs) => springs): Vector {
    const { inequalities, equalities, curvature } = this;
    const diagonal = new Float64Array(this.x.length);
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

  /** The step that a force makes, and after which each equality has moved by its `shortfall`. It corrects `force`. */
  private stepFor(push: Vector, shortfall: Vector, force: Vector): Vector {
    const { inequalities, equalities, curvature, stiffness } = this;
    const step = new Float64Array(push.length);
    const errorOf = (e: number): number => stiffness[e] * (sumAt(equalities[e], step) - shortfall[e]);
    for (let pass = 0; pass < CORRECTIONS; pass++) {
      this.work.arithmetic(5 * this.terms);
      const rest = addRows(push.slice(), inequalities, (i) => -curvature[i] * sumAt(inequalities[i], step));
      addScaled(step, 1, this.system.solve(addRows(rest, equalities, (e) => -force[e] - errorOf(e))));
      for (let e = 0; e < force.length; e++) force[e] += errorOf(e);
    }
    return step;
  }

  /** Moves to the least of Σ weight · (pull · slack − log slack), and gives the slacks there. */
  *minimise(weight: Vector): Steps<Vector> {
    const { inequalities, equalities, pull, x } = this;
    const slacks = (): Vector => Float64Array.from(inequalities, (row) => row.rhs - sumAt(row, x));
    for (let iteration = 0; iteration < 200; iteration++) {
      const slack = slacks();
      this.curvature = slack.map((value, i) => weight[i] / value ** 2);
      this.factor();
      const push = addRows(
        new Float64Array(x.length),
        inequalities,
        (i) => weight[i] * (pull[i] - 1 / slack[i]),
      );
      const direction = this.stepFor(
        push,
        Float64Array.from(equalities, (row) => row.rhs - sumAt(row, x)),
        this.force,
      );
      const fall = Float64Array.from(inequalities, (row) => sumAt(row, direction));
      this.work.arithmetic(60 * fall.length);
      const step =
        maxAbs(fall.map((value, i) => value / slack[i])) < 0.01
          ? 1
          : Math.min(1, bestStep({ weight, pull }, slack, fall));
      addScaled(x, step, direction);
      if (fall.every((value, i) => this.curvature[i] * value ** 2 <= ACCURACY ** 2)) return slacks();
      if (!(step > 0)) break;
      yield;
    }
    throw new Halt("precision");
  }

  /** The point, slid as near to `near` in its first columns, which have these units, as no change of slack allows. */
  slide(near: Vector, units: Vector): Vector {
    const point = this.x.slice();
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
