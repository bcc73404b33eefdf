import {
  combineCleanly,
  dot,
  type Matrix,
  maxAbs,
  unitVector,
  type Vector,
  vector,
} from "../../../numerics/dense.ts";
import { type Column, columnOf, type LinearProgram } from "../../../numerics/lp/program.ts";
import { programOf } from "../../../numerics/lp/sparse-program.ts";
import { CANCELLATION, SLIGHT } from "../../../numerics/tolerances.ts";
import { exactCircuit } from "../../../reduce/circuits.ts";
import type { Circuit } from "../../../reduce/polyhedron.ts";
import type { SparseRows } from "./sparse-rows.ts";

export interface Attempt {
  /** The recourse, and then how far u moves against each cut. */
  x: Vector;
  /** The load that it puts on each row. */
  load: Vector;
  /** The largest excess of the rows in the LP, as a share of their scale. At 0 or below, no row at all is exceeded. */
  top: number;
  /** The rows that keep it from being less, with weights that cancel the recourse; null if it reached the floor. */
  blocking: Circuit | null;
}

/** A row with this many times its scale as room is left out. */
const OPEN = 1e12;
/** The share of a column that the LP's duals may leave where they are meant to cancel. */
const LEFT_BY_DUALS = 1e-8;

/**
 * The least largest excess of B z over the room of each row. Bounds on controls are bounds of the LP, and any other row
 * joins it only once it is exceeded, so the basis stays as small as the number of rows that matter. With `cuts`, u may
 * also move against each of those directions.
 */
export class RowProgram {
  readonly rows: SparseRows;
  readonly cuts: Matrix;
  /** The rows in the LP, in its order. */
  readonly held: number[] = [];
  private readonly isHeld: Uint8Array;
  private readonly program: LinearProgram;
  /** The unit of each of the LP's variables, of which the last is the excess. */
  private readonly units: Vector;

  constructor(rows: SparseRows, cuts: Matrix = []) {
    const { k, b } = rows.polyhedron;
    const count = k + cuts.length + 1;
    this.rows = rows;
    this.cuts = cuts;
    this.units = vector(count, (j) => (j < k ? rows.ranges.list[j].width : 1));
    this.isHeld = new Uint8Array(b.length);
    for (const { row } of rows.controlBounds) this.isHeld[row] = 1;
    this.program = programOf([], unitVector(count, count - 1, -1), rows.work);
  }

  dispose(): void {
    this.program.dispose();
  }

  private hold(added: number[]): void {
    const { rows, cuts, units } = this;
    const { A, B, n } = rows.polyhedron;
    rows.fetch(added);
    rows.work.arithmetic(added.length * (cuts.length * n + 20 * units.length));
    const entriesOf = (row: number): Column => {
      const scale = rows.ranges.scale[row];
      const shifts = cuts.map((cut) => -dot(A[row], cut) / scale);
      return columnOf(
        B[row].map((value, j) => (value * units[j]) / scale),
        shifts,
        [-1],
      );
    };
    this.program.addRows(added.map(entriesOf));
    this.held.push(...added);
    for (const row of added) this.isHeld[row] = 1;
  }

  /** The rows outside the LP that are exceeded most, and only one from each side of a range. */
  private exceeded(load: Vector, room: Vector): number[] {
    const { of, factor, scale } = this.rows.ranges;
    const excess = (i: number): number => (load[i] - room[i]) / scale[i];
    const rows: number[] = [];
    for (let i = 0; i < load.length; i++) if (load[i] > room[i] && !this.isHeld[i]) rows.push(i);
    this.rows.work.arithmetic(load.length + 100 * rows.length);
    const worst = new Map<number, number>();
    for (const i of rows.sort((i, j) => excess(j) - excess(i))) {
      const side = of[i] < 0 ? -1 - i : 2 * of[i] + Number(factor[i] > 0);
      if (!worst.has(side) && worst.size < 6 + this.held.length / 4) worst.set(side, i);
    }
    return [...worst.values()];
  }

  /** The bounds that the room leaves each control, and the rows that set them. */
  private boundsIn(room: Vector): { limits: [Vector, Vector]; setters: [Int32Array, Int32Array] } {
    const { length } = this.units;
    const limits: [Vector, Vector] = [
      new Float64Array(length).fill(-Infinity),
      new Float64Array(length).fill(Infinity),
    ];
    const setters: [Int32Array, Int32Array] = [
      new Int32Array(length).fill(-1),
      new Int32Array(length).fill(-1),
    ];
    for (const { row, control, coefficient } of this.rows.controlBounds) {
      const side = coefficient > 0 ? 1 : 0;
      if (!(room[row] < coefficient * limits[side][control])) continue;
      limits[side][control] = room[row] / coefficient;
      setters[side][control] = row;
    }
    return { limits, setters };
  }

  /** The LP's rows with their duals, and the bounds that cancel what those leave of the recourse. */
  private blockingOf(duals: Vector, setters: Int32Array[]): Circuit | null {
    const { polyhedron, ranges, work, boundSlope } = this.rows;
    const { B, k } = polyhedron;
    const least = CANCELLATION * maxAbs(duals);
    const places = [...duals.keys()].filter((p) => duals[p] > least);
    if (places.length === 0) return null;
    let rows = places.map((p) => this.held[p]);
    let weights = places.map((p) => duals[p] / ranges.scale[this.held[p]]);
    work.arithmetic((12 * rows.length + 60) * k);
    const setterFor = (value: number, j: number): number => setters[value < 0 ? 1 : 0][j];
    const restOf = (share?: number): Vector =>
      combineCleanly(
        rows.map((row) => B[row]),
        weights,
        k,
        share,
      );
    if (this.cuts.length === 0) {
      // The weights are worked out again from the controls that no bound holds, so that they lose the LP's tolerances.
      const free = [...restOf(LEFT_BY_DUALS).entries()].filter(
        ([j, value]) => value === 0 || setterFor(value, j) < 0,
      );
      const onFree = rows.map((row, p) =>
        vector(free.length, (q) => weights[p] * B[row][free[q][0]] * this.units[free[q][0]]),
      );
      const exact = exactCircuit(
        onFree,
        Float64Array.from(places, (p) => duals[p]),
        work,
      );
      if (exact)
        [rows, weights] = [
          exact.rows.map((p) => rows[p]),
          exact.rows.map((p, q) => weights[p] * exact.weights[q]),
        ];
    }
    for (const [j, value] of restOf().entries()) {
      if (value === 0) continue;
      const row = setterFor(value, j);
      if (row < 0 && this.cuts.length === 0) return null;
      if (row < 0) continue;
      rows.push(row);
      weights.push(-value / boundSlope[row]);
    }
    return { rows, weights };
  }

  /** Lowers the largest excess, but not below `floor`. `leastShifts` bounds the move against each cut. */
  solve(room: Vector, floor: number, leastShifts: ArrayLike<number> = []): Attempt {
    const { rows, units, held, program, cuts } = this;
    const { k } = rows.polyhedron;
    const { scale } = rows.ranges;
    rows.work.arithmetic(30 * units.length);
    const { limits, setters } = this.boundsIn(room);
    const [lower, upper] = limits;
    const crossed = lower.findIndex((limit, j) => limit - upper[j] > SLIGHT * units[j]);
    if (crossed >= 0) {
      const pair = setters.map((side) => side[crossed]);
      const blocking = { rows: pair, weights: pair.map((row) => 1 / Math.abs(rows.boundSlope[row])) };
      return {
        x: new Float64Array(units.length - 1),
        load: new Float64Array(room.length),
        top: Infinity,
        blocking,
      };
    }
    lower.set(leastShifts, k);
    lower[units.length - 1] = floor;
    program.setBounds(
      lower.map((limit, j) => Math.min(limit, upper[j]) / units[j]),
      upper.map((limit, j) => limit / units[j]),
    );
    for (;;) {
      const limit = Float64Array.from(held, (row) =>
        room[row] < OPEN * scale[row] ? room[row] / scale[row] : Infinity,
      );
      if (held.length > 0)
        program.setRowBounds(
          limit.map(() => -Infinity),
          limit,
        );
      const solution = program.optimum();
      const x = vector(units.length - 1, (j) =>
        Math.min(Math.max(solution.x[j] * units[j], lower[j]), upper[j]),
      );
      const top = solution.x[x.length];
      const load = rows.loadOf(x, cuts);
      const added = top > SLIGHT ? [] : this.exceeded(load, room);
      if (added.length === 0) return { x, load, top, blocking: this.blockingOf(solution.duals, setters) };
      this.hold(added);
    }
  }
}
