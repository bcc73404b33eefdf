import { type Matrix, norm, times, type Vector, zeros } from "../math/dense.ts";
import { multiplyInto } from "../math/product.ts";
import { Span } from "../math/projection.ts";
import type { SparseRows } from "./sparse-rows.ts";

/** A rule to start from. It may have fewer controls, and shorter rows, than the problem that it is used for. */
export interface Draft {
  /** The recourse at the center of the set, and how it moves with u, in the coordinates of the working lines. */
  center: Vector;
  W: Matrix;
  /** What the splitting has learnt of each range. */
  weights: ReadonlyMap<number, number>;
}

/**
 * The ranges beyond the controls' own that rules are fitted to: of thousands, the few dozen that come near a limit. A
 * ball looks the same from every side, so its rules are written in a basis of the directions in which those move. The
 * basis only grows, and a shorter vector stands for one that ends in zeros.
 */
export class WorkingLines {
  readonly rows: SparseRows;
  /** Each line's range, and its row of A in the rules' coordinates. */
  readonly moves = new Map<number, Vector>();
  private readonly span: Span | null;
  private readonly dropped = new Set<number>();

  constructor(rows: SparseRows) {
    this.rows = rows;
    this.span = rows.outline.kind === "ball" ? new Span() : null;
  }

  /** The length of a row of a rule. */
  get dimension(): number {
    return this.span?.basis.length ?? this.rows.polyhedron.n;
  }

  /** Whether a range is a line that is not yet among these. */
  lacks(range: number): boolean {
    return range >= this.rows.polyhedron.k && !this.moves.has(range);
  }

  /** Adds the lines of some rows, up to `most` of them. True if any was new. */
  add(rows: readonly number[], most = Infinity): boolean {
    const { span } = this;
    const { ranges, polyhedron, work } = this.rows;
    const fresh = [...new Set(rows.map((row) => ranges.of[row]))].filter((range) => this.lacks(range));
    for (const range of fresh.slice(0, most)) {
      const [row] = ranges.list[range].rows;
      this.rows.fetch([row]);
      const move = polyhedron.A[row];
      if (span) {
        work.arithmetic(5 * (span.basis.length + 3) * move.length);
        if (norm(span.split(move).rest) > 1e-11 * norm(move)) span.add(move);
      }
      this.moves.set(range, this.inward(move));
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

  /** A direction in the rules' coordinates. */
  inward(direction: Vector): Vector {
    if (!this.span) return direction;
    this.rows.work.arithmetic(this.dimension * direction.length);
    return times(this.span.basis, direction);
  }

  /** For a ball, the directions that the rules' coordinates stand for. */
  get basis(): Matrix {
    return this.span?.basis ?? [];
  }

  /** Rows in the rules' coordinates, in the set's own. */
  outward(rows: Matrix): Matrix {
    if (!this.span) return rows;
    const { polyhedron, work } = this.rows;
    work.allow(rows.length * polyhedron.n);
    return multiplyInto(
      zeros(rows.length, polyhedron.n),
      rows,
      this.span.basis.slice(0, rows[0]?.length),
      work,
    );
  }
}
