import type { Steps } from "../../../core/work.ts";
import { dot, type Matrix, norm, scaled, type Vector, vector } from "../../../numerics/dense.ts";
import { TRIFLE } from "../../../numerics/tolerances.ts";
import { heaviestRows } from "../../../reduce/circuits.ts";
import type { Tangent } from "../../../sets/body.ts";
import type { Limit } from "../../search/bracket.ts";
import { bestRule } from "./best-rule.ts";
import { Obstacle } from "./obstacle.ts";
import type { Movement } from "./rule-radius.ts";
import { metricOf, type Ranged, Splitting } from "./splitting.ts";
import type { Draft, WorkingLines } from "./working-lines.ts";
import type { Zone } from "./zone.ts";

/** What a rule does to all the rows. */
export interface Survey {
  /** The rule in the set's coordinates, and the recourse at the mean that the splitting proposes with it. */
  W: Matrix;
  start: Vector;
  /** A bound on how far each row moves, per unit of radius. */
  slope: Vector;
  /** The rows outside the working lines that come near their limits, worst first. */
  near: number[];
  /** By how much the worst of those fails, as a share of its width, and whether that is no worse than the lines do. */
  outside: number;
  complete: boolean;
}

/** In shares of a range's width: the room below which a row is near its limit, and above which a line is idle. */
const NEAR = 0.03;
const IDLE = 0.15;
/** A row outside the working lines may fail by as much as those do, up to this share of its width. */
const TOLERATED = 0.05;
/** The work of an exact rule grows with the cube of the controls and lines. */
const MOST_TO_SETTLE = 500;

/**
 * The fitting of a rule to the working lines, for one radius: a splitting, and its translation from and to the model.
 * Each of the `cuts` is one more control, which is at least 0, and moves u against that direction.
 */
export class Fitting {
  readonly splitting: Splitting;
  private readonly problem: Ranged;
  private readonly lines: WorkingLines;
  private readonly cuts: Matrix;
  private readonly radius: number;
  /** If the rule need only serve the lens of a zone: that, and its axis in the rules' coordinates. */
  private readonly lens: { zone: Zone; axis: Vector } | undefined;
  /** The range behind each of the splitting's rows: controls, cuts and lines. Cuts count down from −1. */
  private readonly keys: number[];
  /** The unit of each row, and the set's half-width along each of the rules' coordinates. */
  private readonly widths: number[];
  private readonly extents: Vector;
  /** The multipliers of the best rule, once that is known. */
  private exact: Matrix | undefined;

  constructor(lines: WorkingLines, cuts: Matrix, radius: number, draft: Draft, zone?: Zone) {
    const { ranges, polyhedron, body, work } = lines.rows;
    const { center, halfWidth } = body.outline(radius);
    const { norm, coordinates } = lines;
    const { k, n } = polyhedron;
    const controls = k + cuts.length;
    const keys = [...Array(k).keys(), ...cuts.map((_, p) => -1 - p), ...lines.moves.keys()];
    const widths = keys.map((key) => ranges.list[key]?.width ?? radius);
    work.arithmetic(
      keys.length * (200 + 8 * coordinates.dimension) + lines.moves.size * (8 * controls + cuts.length * n),
    );
    this.lines = lines;
    this.cuts = cuts;
    this.radius = radius;
    this.lens = zone && { zone, axis: coordinates.inward(zone.axis) };
    this.keys = keys;
    this.widths = widths;
    this.extents = coordinates.extents(halfWidth);
    const [B, C]: Matrix[] = [[], []];
    for (const [range, move] of lines.moves) {
      const { rows, width } = ranges.list[range];
      const [a, b] = [polyhedron.A[rows[0]], polyhedron.B[rows[0]]];
      B.push(vector(controls, (j) => ((j < k ? b[j] : -dot(a, cuts[j - k])) * widths[j]) / width));
      C.push(this.rowOf(dot(a, center), move, width));
    }
    const [lower, upper] = [-1, 1].map((side) => vector(keys.length, (i) => this.limitOf(i, side)));
    this.problem = { norm, B, C, lower, upper, ...metricOf(norm, B, C, controls, coordinates.dimension) };
    const start = widths
      .slice(0, controls)
      .map((width, j) => this.rowOf(draft.center[j] ?? 0, draft.W[j] ?? new Float64Array(0), width));
    const weights = Float64Array.from(keys, (key) => draft.weights.get(key) ?? 1);
    this.splitting = new Splitting(this.problem, start, weights, lines.room, work);
  }

  private limitOf(i: number, side: number): number {
    const { lower, upper } = this.lines.rows.ranges.list[this.keys[i]] ?? { lower: 0, upper: Infinity };
    return (side > 0 ? upper : lower) / this.widths[i];
  }

  private rowOf(value: number, normal: Vector, width: number): Vector {
    const { extents } = this;
    const row = new Float64Array(extents.length + 1);
    const move = this.stretched(normal, 1);
    row[0] = (value + this.atCenter(normal)) / width;
    for (let j = 0; j < move.length; j++) row[j + 1] = (move[j] * extents[j]) / width;
    return row;
  }

  private stretched(x: Vector, power: 1 | -1): Vector {
    return this.lens?.zone.stretch(x, this.lens.axis, power) ?? x;
  }

  /** How far a row moves from the set's center to that of the lens. */
  private atCenter(normal: Vector): number {
    return this.lens ? this.radius * this.lens.zone.middle * dot(normal, this.lens.axis) : 0;
  }

  /** How a row of this width moves with u. */
  private normalOf(move: Vector, width: number): Vector {
    const { extents } = this;
    const normal = new Float64Array(extents.length);
    for (let j = 0; j < normal.length; j++) if (extents[j] > 0) normal[j] = (move[j] * width) / extents[j];
    return this.stretched(normal, -1);
  }

  private normals(count: number): Matrix {
    this.lines.rows.work.arithmetic(count * (200 + 3 * this.extents.length));
    return this.splitting.X.slice(0, count).map((row, i) => this.normalOf(row.subarray(1), this.widths[i]));
  }

  draft(): Draft {
    const { X, weights } = this.splitting;
    const controls = X.length - this.problem.B.length;
    const W = this.normals(controls);
    return {
      center: vector(controls, (j) => X[j][0] * this.widths[j] - this.atCenter(W[j])),
      W,
      weights: new Map(this.keys.map((key, i) => [key, weights[i]])),
    };
  }

  /** By how much each row passes its range on the outline, as a share of its width. */
  private excess(): number[] {
    const { norm, lower, upper } = this.problem;
    return this.splitting.X.map(
      (row, i) => norm.support(row.subarray(1)) + Math.max(row[0] - upper[i], lower[i] - row[0]),
    );
  }

  dropIdleLines(): void {
    const controls = this.keys.length - this.problem.B.length;
    for (const [i, excess] of this.excess().entries())
      if (i >= controls && excess < -IDLE) this.lines.drop(this.keys[i]);
  }

  /**
   * How the rows of the controls and the working lines move, as a guide to a proof. The other rows are left out. Where
   * the set is smaller than its outline, the splitting's ranges are widened by what that saves each of them.
   */
  movement(): Movement {
    const { problem, radius, lines, lens } = this;
    const { ranges, polyhedron, body, outline, work } = lines.rows;
    const { length } = polyhedron.b;
    const inner = this.normals(this.keys.length);
    const normals = outline.exact
      ? inner.map((move, i) =>
          lines.coordinates.completed(
            move,
            this.keys[i] < polyhedron.k ? undefined : lines.rowOf(this.keys[i]),
          ),
        )
      : lines.coordinates.outward(inner);
    work.arithmetic(2 * length + normals.length * (300 + normals[0].length * (outline.exact ? 8 : 40)));
    const [offset, slope] = [new Float64Array(length).fill(-Infinity), new Float64Array(length)];
    const shifts: Tangent[] = [];
    for (const [i, key] of this.keys.entries()) {
      const [down, up] = [scaled(normals[i], -1), normals[i]].map((normal) =>
        lens ? lens.zone.tangent(normal, lens.axis) : body.tangent(normal, radius),
      );
      if (key < 0) shifts.push(down);
      for (const row of ranges.list[key]?.rows ?? []) {
        const factor = ranges.factor[row];
        offset[row] = Math.abs(factor) * (factor > 0 ? up : down).offset;
        slope[row] = Math.abs(factor) * (factor > 0 ? up : down).slope;
      }
      if (outline.exact) continue;
      const saved = (side: Tangent): number =>
        problem.norm.support(this.splitting.X[i].subarray(1)) -
        (side.offset + radius * side.slope) / this.widths[i];
      [problem.lower[i], problem.upper[i]] = [
        this.limitOf(i, -1) - saved(down),
        this.limitOf(i, 1) + saved(up),
      ];
    }
    return { offset, slope, shifts };
  }

  /** Follows the rule through all the rows. */
  *survey(): Steps<Survey> {
    const { lines, cuts, radius } = this;
    const { rows } = lines;
    const { b } = rows.polyhedron;
    const { of, scale } = rows.ranges;
    const draft = this.draft();
    const W = lines.coordinates.outward(draft.W);
    const slope = yield* rows.slopesUnder(W, cuts, this.lens?.zone);
    const { center } = rows.body.outline(radius);
    const start = draft.center.map((value, j) => value - dot(W[j], center));
    const load = rows.loadOf(start, cuts);
    rows.work.arithmetic(30 * b.length + W.length * center.length);
    const excess = vector(b.length, (i) => {
      const share = (load[i] + radius * slope[i] - b[i]) / scale[i];
      return share > -NEAR && lines.lacks(of[i]) ? share : -Infinity;
    });
    const near = heaviestRows(excess, -NEAR);
    const outside = excess[near[0]] ?? -NEAR;
    const inside = this.excess().reduce((most, value) => Math.max(most, value), 0);
    return { W, start, slope, near, outside, complete: outside <= Math.min(inside, TOLERATED) };
  }

  /** Whether `settle` is worth its work, once the search has had this much. */
  canSettle(spent: number): boolean {
    const { norm, B } = this.problem;
    const { length } = this.keys;
    return length <= MOST_TO_SETTLE && spent >= norm.bestRuleAfter(length, B.length, this.extents.length);
  }

  /** Replaces the splitting's rule by the best one. The splitting cannot go on from there. */
  *settle(): Steps<void> {
    if (!this.lines.rows.outline.exact) this.movement();
    this.exact = yield* bestRule(this.problem, this.splitting.X, this.lines.room, this.lines.rows.work);
  }

  /** For a box, makes the splitting look only at rules that reach a limit, whose lines must be among the working ones. */
  impose({ circuit, normal }: Limit): void {
    const { ranges } = this.lines.rows;
    const sides = new Map(circuit.rows.map((row) => [ranges.of[row], Math.sign(ranges.factor[row])]));
    for (const [p, cut] of this.cuts.entries()) if (sideOf(cut, normal) < 0) sides.set(-1 - p, -1);
    this.splitting.signs = {
      sides: Float64Array.from(this.keys, (key) => sides.get(key) ?? 0),
      columns: this.rowOf(0, this.lines.coordinates.inward(normal), 1).map(Math.sign),
    };
  }

  /** What keeps a rule from the radius, in the set's coordinates. */
  obstacle(): { ceiling: number; normal(): Vector; cut(through?: Vector): Vector } {
    const { lines, extents, radius } = this;
    const obstacle = new Obstacle(
      this.problem,
      this.splitting.X,
      this.exact ?? this.splitting.multipliers(),
      lines.rows.work,
    );
    return {
      ceiling: radius * obstacle.ceiling,
      normal: () => lines.coordinates.outward([this.normalOf(obstacle.normal, 1)])[0],
      cut: (through) => {
        const cut = obstacle.cut(through && this.rowOf(0, lines.coordinates.inward(through), 1).subarray(1));
        return lines.coordinates.outward([
          this.stretched(
            cut.map((value, j) => (value * extents[j]) / radius),
            1,
          ),
        ])[0];
      },
    };
  }
}

/** The sign of cut·normal, and 0 for a normal that lies on the cut. */
export function sideOf(cut: Vector, normal: Vector): number {
  const product = dot(cut, normal);
  return Math.abs(product) <= TRIFLE * norm(cut) * norm(normal) ? 0 : Math.sign(product);
}
