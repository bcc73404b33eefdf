import {
  type Matrix,
  maxAbs,
  scaled,
  times,
  transpose,
  type Vector,
  vector,
  zeros,
} from "../../math/dense.ts";
import type { RootProber } from "../prober.ts";
import { addRows, type Nonzeros, nonzerosOf } from "./least-squares.ts";
import { Lifting } from "./lifting.ts";
import type { Piece } from "./piece.ts";
import { PieceSolver, type Start } from "./piece-solver.ts";
import { type SparseBasis, sparseBasis } from "./sparse-basis.ts";

/** The size of the row that keeps a push from being negative, beside the largest entry of its column. */
const PUSH_ROW = 3;

/**
 * Poses the search for a piece's rule, and checks what it finds on the region's own rows. If all normals of a piece
 * lean one way, then to push u that way only makes them harder to meet. So each lean is a further control, which
 * may not be negative.
 */
export class PieceProver {
  private readonly root: RootProber;
  private readonly basis: SparseBasis;
  /** The region's recourse in terms of the sparse basis, and its rows in terms of that recourse. */
  private readonly controls: Nonzeros[];
  private readonly rows: Nonzeros[];

  constructor(root: RootProber) {
    const { B, k } = root.region;
    this.root = root;
    this.basis = sparseBasis(B, k, root.bracket.work);
    this.controls = transpose(this.basis.directions, k).map((row) => nonzerosOf(row));
    this.rows = B.map((row) => nonzerosOf(row));
  }

  /** How each push moves the rows. */
  private pushesOf({ leans }: Piece): Matrix {
    const { A, n } = this.root.region;
    this.root.bracket.work.arithmetic(leans.length * A.length * (n + 10));
    return leans.map((lean) => times(A, lean)).map((column) => scaled(column, 1 / (maxAbs(column) || 1)));
  }

  pose(piece: Piece, radius: number, start?: Start): PieceSolver {
    const { A, b, n, k } = this.root.region;
    const { body, work } = this.root.bracket;
    const count = b.length + piece.leans.length;
    const padded = (entries: Vector): Vector => {
      const result = new Float64Array(count);
      result.set(entries);
      return result;
    };
    const columns = [...this.basis.columns, ...this.pushesOf(piece)].map(padded);
    for (const l of piece.leans.keys()) columns[k + l][b.length + l] = -PUSH_ROW;
    const system = { A: [...A, ...zeros(piece.leans.length, n)], columns, b: padded(b) };
    return new PieceSolver(system, new Lifting(body, piece, radius), work, start);
  }

  /** The radius that the solver's rule proves for its piece. This check is the whole proof. */
  radiusUnder({ lifting, rule, tracks }: PieceSolver): number {
    const { A, b, n, k } = this.root.region;
    const { width, radius, features, center } = lifting;
    const pushes = this.pushesOf(lifting.piece);
    const products = [...this.controls, ...this.rows].reduce((sum, { at }) => sum + at.length, 0);
    this.root.bracket.work.arithmetic(
      0.5 * width * products + b.length * (500 + width * (15 + pushes.length)),
    );
    const recourse = zeros(k, width);
    for (const [j, row] of recourse.entries()) addRows(row, this.controls[j], rule);
    // The constant of each push is the solver's, or as much more as keeps the push from being negative anywhere.
    const constants = pushes.map((_, l) => {
      const push = rule[k + l];
      const ties = tracks[b.length + l].ties.map((tie) => ({
        ...tie,
        multiplier: tie.multiplier / PUSH_ROW,
      }));
      const { offset, slope } = lifting.tangent(new Float64Array(n), scaled(push, -1), ties);
      const atOrigin = features.reduce(
        (sum, { axis, step }, f) => sum - (push[f + 1] * center[axis]) / step,
        push[0],
      );
      return { offset, slope: Math.max(slope, (atOrigin - offset) / radius) };
    });
    const [offsets, slopes] = zeros(2, b.length);
    const pushRules = rule.slice(k);
    for (let i = 0; i < b.length; i++) {
      const shares = vector(pushes.length, (l) => pushes[l][i]);
      const moves = lifting.loadOf(A[i]);
      addRows(moves, this.rows[i], recourse);
      addRows(moves, nonzerosOf(shares), pushRules);
      const { offset, slope } = lifting.tangent(A[i], moves, tracks[i].ties);
      offsets[i] = constants.reduce((sum, push, l) => sum + shares[l] * push.offset, offset);
      slopes[i] = constants.reduce((sum, push, l) => sum + shares[l] * push.slope, slope);
    }
    return this.root.provenRadius(offsets, slopes, radius);
  }
}
