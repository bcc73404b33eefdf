import type { SparseRow } from "../../model/rows.ts";
import type { Work } from "../core/work.ts";
import { type Vector, vector } from "../numerics/dense.ts";
import { LANES, Tape } from "../numerics/tape.ts";
import type { Control } from "./controls.ts";
import type { Equalities } from "./equalities.ts";
import type { WorkingRow } from "./scale.ts";

/** The rows of a reduction, as it stores them. Each tie stands for two rows. */
interface Parts {
  width: number;
  equalities: Equalities;
  controls: Control[];
  ties: Vector[];
  inequalities: WorkingRow[];
}

export function areOpposite(row?: SparseRow, other?: SparseRow): boolean {
  if (!row || !other || row.columns.length !== other.columns.length) return false;
  return row.columns.every((column, p) => column === other.columns[p] && row.values[p] === -other.values[p]);
}

/**
 * A·u + B·z for all the rows of a reduction, by one sparse solve. It works on a list of slots, which starts with the
 * scaled columns, and so with u. Row i is then `factor[i]` times the slot `slot[i]`.
 */
export class Sweep {
  readonly slot: number[] = [];
  readonly factor: number[] = [];
  /** The slot of z[0], which the rest of z follows. */
  readonly firstControl: number;
  /** How many slots there are. */
  readonly length: number;
  /** The first writes z into the free columns, and the second goes on from there. */
  private readonly entry: Tape;
  private readonly tape: Tape;
  private readonly scratch: Vector;
  private lazyLanes: Vector | undefined;
  private readonly work: Work;

  constructor({ width, equalities, controls, ties, inequalities }: Parts, work: Work) {
    const termsIn = (rows: { columns: number[] }[]): number =>
      rows.reduce((sum, { columns }) => sum + columns.length, 0);
    this.entry = new Tape(2 * termsIn(controls));
    this.tape = new Tape(equalities.cost + ties.length * (ties[0]?.length ?? 0) + termsIn(inequalities));
    const { entry, tape, slot, factor } = this;
    work.arithmetic(12 * equalities.cost + 60 * inequalities.length);
    this.work = work;
    this.firstControl = width;
    const written = new Set<number>();
    for (const [j, { columns, values }] of controls.entries()) {
      for (const [p, column] of columns.entries()) {
        if (written.has(column)) entry.term(column, 1);
        entry.term(width + j, values[3 * p]);
        entry.assign(column);
        written.add(column);
      }
    }
    equalities.record(tape);
    let next = width + controls.length;
    for (const tie of ties) {
      for (const [j, value] of tie.entries()) if (value !== 0) tape.term(j, value);
      slot.push(next, next);
      factor.push(1, -1);
      tape.assign(next++);
    }
    for (const [i, row] of inequalities.entries()) {
      const { columns, values } = row;
      if (columns.length === 1) {
        slot.push(columns[0]);
        factor.push(values[0]);
      } else if (areOpposite(row, inequalities[i - 1])) {
        slot.push(next - 1);
        factor.push(-factor[factor.length - 1]);
      } else {
        for (let p = 0; p < columns.length; p++) tape.term(columns[p], values[p]);
        slot.push(next);
        factor.push(1);
        tape.assign(next++);
      }
    }
    this.length = next;
    this.scratch = new Float64Array(next);
  }

  /** The multiply-adds that one point takes. */
  get cost(): number {
    return this.entry.cost + this.tape.cost + this.slot.length;
  }

  /** Room for `runLanes`, which all callers share. Each writes u and z, and reads the rest before it pauses. */
  get lanes(): Vector {
    this.lazyLanes ??= new Float64Array(LANES * this.length);
    return this.lazyLanes;
  }

  /** Fills in the slots that follow from u and z, or else from u and the free columns. */
  run(slots: Vector, fromZ = true): Vector {
    this.work.arithmetic(this.cost);
    if (fromZ) this.entry.run(slots);
    this.tape.run(slots);
    return slots;
  }

  /** The same for `LANES` points, whose slots are interleaved. */
  runLanes(slots: Vector): void {
    this.work.arithmetic(0.3 * LANES * this.cost);
    this.entry.runLanes(slots);
    this.tape.runLanes(slots);
  }

  /** The slots of a point. The next call overwrites them. */
  slotsAt(u: Vector, z: Vector): Vector {
    this.scratch.set(u);
    this.scratch.set(z, this.firstControl);
    return this.run(this.scratch);
  }

  loadAt(u: Vector, z: Vector): Vector {
    const { slot, factor } = this;
    const slots = this.slotsAt(u, z);
    return vector(slot.length, (i) => factor[i] * slots[slot[i]]);
  }
}
