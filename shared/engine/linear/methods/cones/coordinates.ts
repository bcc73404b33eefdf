// The coordinates that rules are written in, which are often far fewer than the set's own.

import type { Work } from "../../../core/work.ts";
import { type Matrix, norm, times, type Vector, zeros } from "../../../numerics/dense.ts";
import { multiplyInto } from "../../../numerics/product.ts";
import { Span } from "../../../numerics/projection.ts";
import { CANCELLATION } from "../../../numerics/tolerances.ts";

export interface Coordinates {
  readonly dimension: number;
  /** Makes room for a direction in which a working line moves. */
  admit?(direction: Vector): void;
  /** A direction of the set, in these coordinates. */
  inward(direction: Vector): Vector;
  /** Rows in these coordinates, in the set's own. */
  outward(rows: Matrix): Matrix;
  /** An outline's half-width along each of these. */
  extents(halfWidth: Vector): Vector;
  /** How a row moves on an outline that they span, given how it moves along them, and without any rule. */
  completed(move: Vector, unanswered?: Vector): Vector;
}

/**
 * A ball looks the same from every side, so its rules need only the directions in which the working lines move. The basis
 * only grows, and a shorter vector stands for one that ends in zeros.
 */
export class MovingDirections implements Coordinates {
  private readonly span = new Span();
  private readonly length: number;
  private readonly work: Work;

  constructor({ length }: Vector, work: Work) {
    this.length = length;
    this.work = work;
  }

  get dimension(): number {
    return this.span.basis.length;
  }

  admit(direction: Vector): void {
    this.work.arithmetic(5 * (this.dimension + 3) * direction.length);
    if (norm(this.span.split(direction).rest) > CANCELLATION * norm(direction)) this.span.add(direction);
  }

  inward(direction: Vector): Vector {
    this.work.arithmetic((this.dimension * direction.length) / 2);
    return times(this.span.basis, direction);
  }

  outward(rows: Matrix): Matrix {
    this.work.allow(rows.length * this.length);
    return multiplyInto(
      zeros(rows.length, this.length),
      rows,
      this.span.basis.slice(0, rows[0]?.length),
      this.work,
    );
  }

  extents([radius]: Vector): Vector {
    return new Float64Array(this.dimension).fill(radius);
  }

  completed(move: Vector): Vector {
    return move;
  }
}

/** The axes along which a box has a width. On a face of the set, the others stand still at one side. */
export class FreeAxes implements Coordinates {
  private readonly free: number[];
  private readonly length: number;

  constructor(halfWidth: Vector) {
    this.free = [...halfWidth.keys()].filter((j) => halfWidth[j] > 0);
    this.length = halfWidth.length;
  }

  get dimension(): number {
    return this.free.length;
  }

  inward(direction: Vector): Vector {
    return this.dimension === this.length ? direction : Float64Array.from(this.free, (j) => direction[j]);
  }

  outward(rows: Matrix): Matrix {
    return rows.map((row) => this.completed(row));
  }

  extents(halfWidth: Vector): Vector {
    return this.inward(halfWidth);
  }

  completed(move: Vector, unanswered?: Vector): Vector {
    if (this.dimension === this.length) return move;
    const whole = unanswered?.slice() ?? new Float64Array(this.length);
    for (let p = 0; p < move.length; p++) whole[this.free[p]] = move[p];
    return whole;
  }
}
