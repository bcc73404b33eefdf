import type { Cover, Rule } from "../../../check/kept-rules.ts";
import {
  addScaled,
  dot,
  type Matrix,
  maxAbs,
  scaled,
  times,
  unitVector,
  type Vector,
  zeros,
} from "../../../numerics/dense.ts";
import type { Tangent } from "../../../sets/body.ts";
import type { Prober } from "../../search/prober.ts";
import { addRows, type Nonzeros, nonzerosOf } from "./least-squares.ts";
import type { Tie } from "./lifting.ts";
import type { Piece } from "./piece.ts";
import { PieceSolver, type Start } from "./piece-solver.ts";
import { shapeOf } from "./shapes.ts";
import type { SparseBasis } from "./sparse-basis.ts";

/** The size of the row that keeps a push from being negative, beside the largest entry of its column. */
const PUSH_ROW = 3;
/** A small object takes about the memory of this many numbers. */
const OBJECT = 12;

/**
 * Poses the search for a piece's rule, and checks what it finds on the region's own rows. If all normals of a piece
 * lean one way, then to push u that way only makes them harder to meet. So each lean is a further control, which
 * may not be negative.
 */
export class PieceProver {
  private readonly prober: Prober;
  private readonly basis: SparseBasis;
  /** The region's recourse in terms of (u, z′), and its rows in terms of (u, z). */
  private readonly back: Nonzeros[];
  private readonly rows: Nonzeros[];

  constructor(prober: Prober, basis: SparseBasis) {
    const { A, B, n, k } = prober.region;
    prober.bracket.work.arithmetic((A.length + k) * (1000 + 20 * (n + k)));
    this.prober = prober;
    this.basis = basis;
    this.back = basis.back.map((row) => nonzerosOf(row));
    this.rows = A.map((row, i) => nonzerosOf(Float64Array.of(...row, ...B[i])));
  }

  /** How each push moves u. */
  private pushesOf({ leans }: Piece): Matrix {
    const { A } = this.basis;
    this.prober.bracket.work.arithmetic(2 * leans.length * A.length * (this.prober.region.n + 10));
    return leans.map((lean) => scaled(lean, 1 / (maxAbs(times(A, lean)) || 1)));
  }

  pose(piece: Piece, radius: number, start?: Start): PieceSolver {
    const { n, k } = this.prober.region;
    const { body, work } = this.prober.bracket;
    const { A, b, columns } = this.basis;
    const padded = (entries: Vector): Vector => {
      const result = new Float64Array(b.length + piece.leans.length);
      result.set(entries);
      return result;
    };
    const all = [...columns, ...this.pushesOf(piece).map((push) => times(A, push))].map(padded);
    for (const l of piece.leans.keys()) all[k + l][b.length + l] = -PUSH_ROW;
    const system = { A: [...A, ...zeros(piece.leans.length, n)], columns: all, b: padded(b) };
    const shape = shapeOf(body);
    return new PieceSolver(system, new shape.lifted(shape, body, piece, radius), work, start);
  }

  /** The constant of a push: the solver's, or as much more as keeps the push from being negative anywhere. */
  private constantOf({ lifting, rule, tracks }: PieceSolver, lean: number): Tangent {
    const { b, n, k } = this.prober.region;
    const { features, center, radius, piece } = lifting;
    const push = rule[k + lean];
    const ties = tracks[b.length + lean].ties.map((tie) => ({
      ...tie,
      multiplier: tie.multiplier / PUSH_ROW,
    }));
    const { offset, slope } = lifting.tangent(new Float64Array(n), scaled(push, -1), ties);
    const atOrigin = features.reduce(
      (sum, { axis, step }, f) => sum - (step && (push[f + 1] * (center[axis] - piece.center[axis])) / step),
      push[0],
    );
    return { offset, slope: Math.max(slope, (atOrigin - offset) / radius) };
  }

  /** A rule as the check on the user's rows takes it. The pushes move u by `fixed` + radius·`growing`, whatever the features. */
  private ruleOf(
    { lifting, tracks }: PieceSolver,
    pushed: Matrix,
    recourse: Matrix,
    [fixed, growing]: Matrix,
  ): Rule {
    const { region } = this.prober;
    const premises = new Set(lifting.piece.endless);
    const tiesOf = new Map<number, Tie[]>();
    for (const [p, track] of tracks.entries()) {
      const ties = track.ties.filter(({ multiplier }) => multiplier > 0);
      for (const { fence } of ties) if (fence.premise) premises.add(fence.premise);
      if (ties.length === 0 || p >= region.b.length) continue;
      const { rows, weights } = region.original({ rows: [p], weights: [1] });
      tiesOf.set(
        rows[0],
        ties.map((tie) => ({ ...tie, multiplier: tie.multiplier / weights[0] })),
      );
    }
    const at = ({ offset, slope }: Tangent, radius: number): number => offset + slope * radius;
    const [still, none] = [new Float64Array(lifting.width), new Float64Array(region.n)];
    return {
      Z: region.originalRule(recourse),
      part: {
        centerAt: (radius) =>
          fixed.map(
            (push, j) =>
              push + radius * growing[j] + at(lifting.tangent(unitVector(none.length, j), still, []), radius),
          ),
        follow: () => pushed,
        rise: (moves, radius, row) => at(lifting.tangent(none, moves, tiesOf.get(row) ?? []), radius),
        premises: [...premises],
      },
    };
  }

  /** The radius that the solver's rule proves for its piece, with which the `cover` keeps the rule. */
  radiusUnder(solver: PieceSolver, cover: Cover): number {
    const { A, b, n, k } = this.prober.region;
    const { lifting, rule, tracks } = solver;
    const { width, piece } = lifting;
    const products = [...this.back, ...this.rows].reduce((sum, { at }) => sum + at.length, 0);
    this.prober.bracket.work.arithmetic(0.5 * width * products + b.length * (600 + 20 * width));
    this.prober.bracket.work.allow(n * width);
    // How the pushed u follows the features, and how far the pushes move it whatever they are.
    const axis = new Float64Array(n);
    const pushed = Array.from(axis, (_, j) => lifting.loadOf(axis.fill(0).fill(1, j, j + 1)));
    const [fixed, growing, offsets, slopes] = [...zeros(2, n), ...zeros(2, b.length)];
    for (const [l, push] of this.pushesOf(piece).entries()) {
      for (let j = 0; j < n; j++) addScaled(pushed[j], push[j], rule[k + l]);
      const { offset, slope } = this.constantOf(solver, l);
      addScaled(fixed, offset, push);
      addScaled(growing, slope, push);
    }
    const recourse = zeros(k, width);
    const [sparse, own] = [
      [...pushed, ...rule],
      [...pushed, ...recourse],
    ];
    for (const [j, row] of recourse.entries()) addRows(row, this.back[j], sparse);
    const moves = new Float64Array(width);
    for (let i = 0; i < b.length; i++) {
      addRows(moves.fill(0), this.rows[i], own);
      const { offset, slope } = lifting.tangent(A[i], moves, tracks[i].ties);
      offsets[i] = offset + dot(A[i], fixed);
      slopes[i] = slope + dot(A[i], growing);
    }
    const radius = this.prober.provenRadius(offsets, slopes, lifting.radius);
    const ties = tracks.reduce((sum, track) => sum + track.ties.length, 0);
    const size = (n + k + 2 * (piece.cuts.length + piece.fences.length)) * (width + OBJECT) + OBJECT * ties;
    cover.keep(radius, size, () => this.ruleOf(solver, pushed, recourse, [fixed, growing]));
    return radius;
  }
}
