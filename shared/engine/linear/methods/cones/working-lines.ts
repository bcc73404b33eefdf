import { addScaled, dot, type Matrix, reusedMatrices, scaled, type Vector } from "../../../numerics/dense.ts";
import type { Body } from "../../../sets/body.ts";
import type { Coordinates } from "./coordinates.ts";
import { type Norm, normOf } from "./norms.ts";
import type { SparseRows } from "./sparse-rows.ts";

/** A rule to start from. It may have fewer controls, and shorter rows, than the problem that it is used for. */
export interface Draft {
  /** The recourse at the center of the set, and how it moves with u, in the coordinates of the working lines. */
  center: Vector;
  W: Matrix;
  /** What the splitting has learnt of each range. */
  weights: ReadonlyMap<number, number>;
}

/** The ranges beyond the controls' own that rules are fitted to: of thousands, the few dozen that come near a limit. */
export class WorkingLines {
  readonly rows: SparseRows;
  /** Each line's range, and its row of A in the rules' coordinates. */
  readonly moves = new Map<number, Vector>();
  readonly norm: Norm;
  coordinates: Coordinates;
  /** For the matrices of one splitting or best rule after another. */
  readonly room = reusedMatrices();
  private readonly dropped = new Set<number>();

  constructor(rows: SparseRows) {
    this.rows = rows;
    this.norm = normOf(rows.outline);
    this.coordinates = this.norm.coordinates(rows.outline.halfWidth, rows.work);
  }

  /** Whether a range is a line that is not yet among these. */
  lacks(range: number): boolean {
    return range >= this.rows.polyhedron.k && !this.moves.has(range);
  }

  /** Adds the lines of some rows, up to `most` of them. True if any was new. */
  add(rows: readonly number[], most = Infinity): boolean {
    const { ranges } = this.rows;
    const fresh = [...new Set(rows.map((row) => ranges.of[row]))].filter((range) => this.lacks(range));
    for (const range of fresh.slice(0, most)) {
      this.rows.fetch([ranges.list[range].rows[0]]);
      this.coordinates.admit?.(this.rowOf(range));
      this.moves.set(range, this.coordinates.inward(this.rowOf(range)));
    }
    return fresh.length > 0;
  }

  /** Starts with the lines of the first few `strained` rows. Gives a rule that stands still, mid-range or else at z. */
  begin(strained: number[], z: Vector): Draft {
    this.add(strained.slice(0, 20), 3);
    const center = z.map((value, j) => {
      const { lower, upper, width } = this.rows.ranges.list[j];
      return upper - lower <= 2 * width ? (lower + upper) / 2 : value;
    });
    return { center, W: [], weights: new Map() };
  }

  /** Drops a line that has proved idle, unless it was dropped before and had to come back. */
  drop(range: number): void {
    if (!this.dropped.has(range)) this.moves.delete(range);
    this.dropped.add(range);
  }

  /** Goes on with a face of the box, and gives the part of a draft for this radius that serves it. */
  restrict(face: Body, draft: Draft, radius: number): Draft {
    const { rows, moves } = this;
    const [W, shift] = [this.coordinates.outward(draft.W), scaled(rows.outline.center, -radius)];
    rows.restrict(face);
    addScaled(shift, radius, rows.outline.center);
    const coordinates = this.norm.coordinates(rows.outline.halfWidth, rows.work);
    this.coordinates = coordinates;
    for (const range of moves.keys()) moves.set(range, coordinates.inward(this.rowOf(range)));
    const center = draft.center.map((value, j) => value + dot(W[j], shift));
    return { ...draft, center, W: W.map((row) => coordinates.inward(row)) };
  }

  /** A line's row of A. */
  rowOf(range: number): Vector {
    return this.rows.polyhedron.A[this.rows.ranges.list[range].rows[0]];
  }
}
