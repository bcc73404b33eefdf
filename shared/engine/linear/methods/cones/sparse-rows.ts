import type { Steps, Work } from "../../../core/work.ts";
import {
  addScaled,
  combine,
  type Matrix,
  scaled,
  times,
  type Vector,
  vector,
} from "../../../numerics/dense.ts";
import { LANES } from "../../../numerics/tape.ts";
import { heaviestRows } from "../../../reduce/circuits.ts";
import type { Polyhedron } from "../../../reduce/polyhedron.ts";
import type { Reduction } from "../../../reduce/reduce.ts";
import type { Body, Outline } from "../../../sets/body.ts";
import type { Frame } from "../../../sets/frame.ts";
import { Ranges } from "./ranges.ts";
import type { Zone } from "./zone.ts";

/** At this radius a set feels only the floors that pass through the mean. */
const TINY = 2 ** -300;

function unitOutlineOf(body: Body): Outline {
  const { center, halfWidth, ...rest } = body.outline(TINY);
  return { ...rest, center: scaled(center, 1 / TINY), halfWidth: scaled(halfWidth, 1 / TINY) };
}

/** The rows of a reduction in a frame's coordinates, of which only those that are asked for are ever made dense. */
export class SparseRows {
  readonly reduction: Reduction;
  readonly frame: Frame;
  /** The set, or the face of it that is left to prove. */
  body: Body;
  /** At any radius, that multiple of this outline holds the set. */
  outline: Outline;
  readonly ranges: Ranges;
  readonly work: Work;
  /** Its A and B hold the rows that have been fetched, and A also the bounds on controls. */
  readonly polyhedron: Polyhedron;
  readonly controlBounds: ReturnType<Reduction["controlBounds"]>;
  /** The coefficient of each row that bounds a control. */
  readonly boundSlope: Vector;
  private fetched = 0;

  constructor(reduction: Reduction, { frame, body }: { frame: Frame; body: Body }, work: Work) {
    const { b, size, k } = reduction;
    this.reduction = reduction;
    this.frame = frame;
    this.body = body;
    this.outline = unitOutlineOf(body);
    this.work = work;
    this.ranges = new Ranges(reduction, work);
    this.controlBounds = reduction.controlBounds();
    this.polyhedron = { A: new Array(b.length), B: new Array(b.length), b, size, n: frame.dimension, k };
    const still = new Float64Array(frame.dimension);
    this.boundSlope = new Float64Array(b.length);
    for (const { row, coefficient } of this.controlBounds)
      [this.polyhedron.A[row], this.boundSlope[row]] = [still, coefficient];
  }

  restrict(face: Body): void {
    [this.body, this.outline] = [face, unitOutlineOf(face)];
  }

  fetch(rows: number[]): void {
    const { polyhedron, work } = this;
    const missing = rows.filter((row) => !polyhedron.B[row]);
    if (missing.length === 0) return;
    this.fetched += missing.length;
    work.allow(2 * this.fetched * (polyhedron.n + polyhedron.k));
    const { A, B } = this.frame.express(this.reduction.rowsAt(missing), work);
    for (const [p, row] of missing.entries()) [polyhedron.A[row], polyhedron.B[row]] = [A[p], B[p].slice()];
  }

  /** Makes every row dense, for the methods that need them so. */
  fetchAll(): void {
    if (this.fetched === Infinity) return;
    Object.assign(this.polyhedron, this.frame.express(this.reduction.polyhedron, this.work));
    this.fetched = Infinity;
  }

  /** A·u + B·z for all the rows. */
  loadAt(u: Vector, z: Vector): Vector {
    const { frame } = this;
    this.work.arithmetic(frame.spread.length * (frame.factor ? u.length : 2));
    return this.reduction.loadAt(frame.deviationOf(u), z);
  }

  /** b − A·u for all the rows. */
  roomAt(u: Vector): Vector {
    const { b, k } = this.polyhedron;
    const room = this.loadAt(u, new Float64Array(k));
    for (let i = 0; i < room.length; i++) room[i] = b[i] - room[i];
    return room;
  }

  /** The load of a recourse, whose entries beyond the first k move u against each of the `cuts`. */
  loadOf(x: Vector, cuts: Matrix): Vector {
    const { n, k } = this.polyhedron;
    if (cuts.length === 0) return this.reduction.loadAt(new Float64Array(this.reduction.n), x);
    return this.loadAt(combine(cuts, scaled(x.subarray(k), -1), n), x.subarray(0, k));
  }

  /** The most that each row's load reaches on the outline, if the recourse is W u; or else on the lens of a zone. */
  *slopesUnder(W: Matrix, cuts: Matrix, zone?: Zone): Steps<Vector> {
    const slope = yield* this.slopesOnOutline(W, cuts);
    if (!zone) return slope;
    this.work.arithmetic(W.length * zone.axis.length + 30 * slope.length);
    const part = this.loadOf(times(W, zone.axis), cuts);
    addScaled(part, 1, this.loadAt(zone.axis, new Float64Array(this.polyhedron.k)));
    return slope.map((length, i) => zone.support(length, part[i]));
  }

  private *slopesOnOutline(W: Matrix, cuts: Matrix): Steps<Vector> {
    const { frame, work } = this;
    const { center, halfWidth, sum, total } = this.outline;
    const { sweep, k, n } = this.reduction;
    work.allow(LANES * sweep.length);
    const totals = new Float64Array(sweep.length);
    const atCenter = new Float64Array(sweep.length);
    const used = [...new Set(sweep.slot)];
    const shifts = cuts.map((cut) => frame.deviationOf(cut));
    const column = new Float64Array(n);
    // A function of its own, since V8 boxes the numbers of a loop in a generator.
    const follow = (first: number): void => {
      const slots = sweep.lanes;
      for (let lane = 0, j = first; lane < LANES; lane++, j++) {
        const axis = Math.min(j, frame.dimension - 1);
        const extent = j === axis ? halfWidth[j] : 0;
        const offset = j === axis ? center[j] : 0;
        if (frame.factor) for (let i = 0; i < n; i++) column[i] = frame.factor[i][axis];
        else column.fill(0)[axis] = frame.spread[axis];
        for (const [p, shift] of shifts.entries()) addScaled(column, -W[k + p][axis], shift);
        addScaled(atCenter, offset, column);
        for (let i = 0; i < n; i++) slots[LANES * i + lane] = extent * column[i];
        for (let i = 0, at = sweep.firstControl; i < k; i++, at++) {
          slots[LANES * at + lane] = extent * W[i][axis];
          atCenter[at] += offset * W[i][axis];
        }
      }
      sweep.runLanes(slots);
      for (const slot of used) totals[slot] += sum(slots, LANES * slot, LANES * (slot + 1));
    };
    for (let first = 0; first < frame.dimension; first += LANES) {
      work.arithmetic(LANES * (0.5 * used.length + n * (2 + cuts.length) + 4 * k));
      follow(first);
      yield;
    }
    sweep.run(atCenter);
    return vector(sweep.slot.length, (i) => {
      const [slot, factor] = [sweep.slot[i], sweep.factor[i]];
      return factor * atCenter[slot] + Math.abs(factor) * total(totals[slot]);
    });
  }

  /** The slopes if the recourse stands still, and the rows of lines that this strains, worst first. */
  *withoutRecourse(): Steps<{ slope: Vector; strained: number[] }> {
    const { n, k } = this.polyhedron;
    const { of, scale } = this.ranges;
    const slope = yield* this.slopesUnder(Array(k).fill(new Float64Array(n)), []);
    this.work.arithmetic(100 * slope.length);
    return { slope, strained: heaviestRows(slope.map((value, i) => (of[i] < k ? 0 : value / scale[i]))) };
  }
}
