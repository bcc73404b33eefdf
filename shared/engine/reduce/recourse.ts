import { Halt, unlessImprecise, type Work } from "../core/work.ts";
import { type Matrix, maxAbs, scaled, type Vector, vector, zeros } from "../numerics/dense.ts";
import { MinimaxProgram, SHARP } from "../numerics/lp/minimax.ts";
import { GRAIN, LAST_BITS, RESIDUAL, TOLERANCE } from "../numerics/tolerances.ts";
import { exactCircuit, heaviestRows } from "./circuits.ts";
import { type Circuit, cleanedSlack } from "./polyhedron.ts";
import type { Reduction } from "./reduce.ts";
import { isFar } from "./scale.ts";

/** The best recourse for a load. */
export interface Service {
  z: Vector;
  /** By how much the worst row fails, as a share of its scale. */
  top: number;
  /** The rows that keep `top` from being less; null if it reached the floor. It is worked out when asked for. */
  circuit(): Circuit | null;
}

/** Up to this many entries, all rows but the far ones are in the LP from the start. */
const FEW_ENTRIES = 20_000;
/** An LP may put an idle variable at a far bound, and the others' digits are then lost. So slacks are first cut to these. */
const REACHES = [1e2, 1e5, Infinity];
/** A large load is measured in this share of itself, which keeps it within what HiGHS' tolerances can tell. */
const LOAD_UNIT = 1e-4;
/** An excess below the first share of a row's scale is one rounding, and one above the second is no fault of an LP's. */
const [LAST_DIGIT, TRUE_EXCESS] = [LAST_BITS, 1e-4];

/**
 * Finds a recourse for a load on a reduction's rows. A row joins its LP only once a recourse breaks it, which keeps the LP
 * of a large model small, and keeps far bounds out of it.
 */
export class RecourseProgram {
  readonly reduction: Reduction;
  private readonly work: Work;
  private readonly rows: number[] = [];
  private readonly joined: Uint8Array;
  /** The recourse coefficients of `rows`, each divided by its scale. */
  private readonly B: Matrix = [];
  private readonly scales: number[] = [];
  private started = false;
  private nonzeros = 0;
  /** Its LP halts for memory rather than let a basis have more than this many. */
  mostNonzeros = Infinity;
  private program: MinimaxProgram | undefined;

  constructor(reduction: Reduction, work: Work) {
    this.reduction = reduction;
    this.work = work;
    this.joined = new Uint8Array(reduction.b.length);
  }

  private isFar(i: number): boolean {
    return i >= this.reduction.tieRows && isFar(this.reduction.inequalities[i - this.reduction.tieRows]);
  }

  /** The size that the residual of a row is measured against. */
  private scaleOf(i: number, row?: Vector): number {
    return Math.max(row ? maxAbs(row) : 1, this.isFar(i) ? 0 : Math.abs(this.reduction.b[i])) || 1;
  }

  /** Adds rows, and scales their recourse coefficients in place. */
  private append(rows: number[], added: Matrix): void {
    for (const row of added) for (const value of row) this.nonzeros += Number(value !== 0);
    if (Math.min(this.nonzeros, this.reduction.k ** 2) > this.mostNonzeros)
      throw new Halt("memory", { early: true });
    for (const [p, row] of added.entries()) {
      const scale = this.scaleOf(rows[p], row);
      for (let j = 0; j < row.length; j++) row[j] *= 1 / scale;
      this.joined[rows[p]] = 1;
      this.rows.push(rows[p]);
      this.scales.push(scale);
      this.B.push(row);
    }
    if (added.length > 0) this.program?.add(added);
  }

  /** Puts rows into the LP, such as those that are known to come near their limits. */
  include(rows: Iterable<number>): void {
    this.start();
    const fresh = [...new Set(rows)].filter((i) => !this.joined[i]).sort((i, j) => i - j);
    if (fresh.length === 0) return;
    this.append(fresh, this.reduction.recourseAt(fresh));
  }

  private start(): void {
    if (this.started) return;
    this.started = true;
    const { reduction } = this;
    const { b, n, k } = reduction;
    if (k <= 1 || b.length * (n + k) <= FEW_ENTRIES) {
      const near = [...b.keys()].filter((i) => k <= 1 || !this.isFar(i));
      const B = zeros(near.length, k);
      for (const [p, i] of near.entries()) B[p].set(reduction.polyhedron.B[i]);
      this.append(near, B);
      return;
    }
    const bounds = reduction.controlBounds();
    this.work.allow(bounds.length * k);
    const B = zeros(bounds.length, k);
    for (const [p, { control, coefficient }] of bounds.entries()) B[p][control] = coefficient;
    this.append(
      bounds.map(({ row }) => row),
      B,
    );
  }

  /** A u − b: how far each row is exceeded before any recourse. */
  loadAt(deviation: Vector): Vector {
    const { b, size, k } = this.reduction;
    const moved =
      maxAbs(deviation) > 0
        ? this.reduction.loadAt(deviation, new Float64Array(k))
        : new Float64Array(b.length);
    return vector(b.length, (i) => -cleanedSlack(b[i] - moved[i], size[i] + Math.abs(moved[i])));
  }

  /** load + Bz. */
  residualOf(load: Vector, z: Vector): Vector {
    const moved = this.reduction.loadAt(new Float64Array(this.reduction.n), z);
    return moved.map((value, i) =>
      Math.abs(value + load[i]) <= LAST_DIGIT * Math.abs(value) ? 0 : value + load[i],
    );
  }

  /** With at most one control the rows only bound an interval, which spares small models their LP. */
  private byInterval(load: Vector): Service {
    const { B, rows, scales } = this;
    let [low, high, lowRow, highRow, fixedRow, fixed] = [-Infinity, Infinity, -1, -1, -1, 0];
    for (let p = 0; p < B.length; p++) {
      const [slope, excess] = [B[p][0] ?? 0, load[rows[p]] / scales[p]];
      if (slope === 0 && excess > fixed) [fixed, fixedRow] = [excess, p];
      if (slope < 0 && -excess / slope > low) [low, lowRow] = [-excess / slope, p];
      if (slope > 0 && -excess / slope < high) [high, highRow] = [-excess / slope, p];
    }
    const z = new Float64Array(this.reduction.k).fill(Math.min(Math.max(0, low), high));
    const crossed = low > high ? (low - high) / (1 / B[highRow][0] - 1 / B[lowRow][0]) : 0;
    const used = crossed > fixed ? [lowRow, highRow] : fixed > 0 ? [fixedRow] : null;
    return {
      z,
      top: Math.max(crossed, fixed),
      circuit: () =>
        used && {
          rows: used.map((p) => rows[p]),
          weights: used.map((p) => 1 / (scales[p] * Math.abs(B[p][0] || 1))),
        },
    };
  }

  private byProgram(load: Vector, floor: number, total = 1): Service {
    const { B, rows, scales, work } = this;
    this.program ??= new MinimaxProgram(B, this.reduction.k, work);
    const excess = vector(rows.length, (p) => load[rows[p]] / scales[p]);
    const largest = excess.reduce((most, value) => Math.max(most, value), 1);
    const unit = Math.max(1, LOAD_UNIT * largest);
    for (let attempt = 0; ; attempt++) {
      const least = -REACHES[attempt] * largest;
      const { z, top, weights } = this.program.solve(
        excess.map((value) => Math.max(value, least)),
        floor,
        unit,
        total,
      );
      if (weights.some((weight, p) => weight > 0 && excess[p] < least)) continue;
      const circuit = (): Circuit | null => {
        const found = exactCircuit(B, weights, work);
        return (
          found && {
            rows: found.rows.map((p) => rows[p]),
            weights: found.rows.map((p, q) => found.weights[q] / scales[p]),
          }
        );
      };
      return { z, top: top / unit, circuit };
    }
  }

  /** Any circuit that holds a row whose mark is positive; null if there is none. */
  circuitThrough(marks: Vector): Circuit | null {
    this.start();
    for (;;) {
      const load = new Float64Array(marks.length);
      for (const [p, i] of this.rows.entries()) load[i] = marks[i] > 0 ? this.scales[p] : 0;
      const service = this.reduction.k <= 1 ? this.byInterval(load) : this.byProgram(load, 0);
      if (service.top > TOLERANCE) return service.circuit();
      if (this.rows.length === marks.length) return null;
      const asked = marks.map((mark, i) => (mark > 0 ? this.scaleOf(i) : 0));
      if (!this.includeBroken(asked, service.z, 0)) this.include(marks.keys());
    }
  }

  /** Puts the rows that a recourse breaks most into the LP, and says whether any was broken by more than `most`. */
  private includeBroken(load: Vector, z: Vector, most: number): boolean {
    const residual = this.residualOf(load, z).map((value, i) =>
      this.joined[i] ? -Infinity : value / this.scaleOf(i),
    );
    const broken = heaviestRows(residual, most);
    this.include(broken.slice(0, 30 + this.rows.length / 10));
    return broken.length > 0;
  }

  /** Lowers the largest of load + Bz as far as it goes, but not below `floor`. */
  solve(load: Vector, floor = 0, total = 1): Service {
    this.start();
    if (this.reduction.k <= 1 && floor === 0) return this.byInterval(load);
    for (;;) {
      const service = this.byProgram(load, floor, total);
      const { z, top } = service;
      if (this.rows.length === load.length) return service;
      const most = top > TOLERANCE ? top : floor < 0 ? -TOLERANCE : 0;
      if (!this.includeBroken(load, z, most)) return service;
    }
  }

  /** Solves again for what an LP's tolerance left of a load, magnified, which gives a recourse that is good to rounding. */
  refine(load: Vector, service: Service): Service {
    if (this.reduction.k <= 1) return service;
    const residual = this.residualOf(load, service.z);
    const worst = this.rows.reduce((most, i, p) => Math.max(most, residual[i] / this.scales[p]), 0);
    if (worst < LAST_DIGIT || worst > TRUE_EXCESS) return service;
    const zoom = Math.max(worst, RESIDUAL);
    const magnified = scaled(residual, 1 / zoom);
    let step = this.solve(magnified);
    // What is still left may be held up by a circuit that lacks a row of tiny weight.
    if (zoom * step.top > GRAIN) step = this.sharply(magnified) ?? step;
    return { ...step, z: service.z.map((value, j) => value + zoom * step.z[j]), top: zoom * step.top };
  }

  /** The worst circuit for a load, with even its rows of tiny weight. Null if there is none, or if HiGHS fails at that. */
  sharpCircuit(load: Vector): Circuit | null {
    return this.sharply(load)?.circuit() ?? null;
  }

  private sharply(load: Vector): Service | null {
    return unlessImprecise(() => this.solve(load, 0, SHARP));
  }

  /** The rows of the LP that a recourse leaves no room. */
  tightRows(load: Vector, z: Vector): number[] {
    const residual = this.residualOf(load, z);
    return this.rows.filter((i, p) => residual[i] > -100 * TOLERANCE * this.scales[p]);
  }
}
