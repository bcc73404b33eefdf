// A ball's farthest point u for a normal is a multiple of that normal. If the ball crosses the half-space there, the
// whole region lies behind the tangent plane at u. So every point p of the region gives a fence, p·u ≤ radius², and
// the farther p is, the more of the ball its fence rules out. Where walls may hold u back, p has to lie behind them.

import { unlessImprecise, type Work } from "../../../core/work.ts";
import { dot, norm, scaled, times, transpose, type Vector, vector } from "../../../numerics/dense.ts";
import { residualOf } from "../../../numerics/lp/minimax.ts";
import { type Column, columnOf, LinearProgram } from "../../../numerics/lp/program.ts";
import type { Wall } from "../../../sets/body.ts";
import type { Region } from "../../search/region.ts";
import type { Obstacle } from "./divide.ts";
import type { Fence, Piece } from "./piece.ts";
import type { SparseBasis } from "./sparse-basis.ts";

/** A fence is kept if it cuts off its point by this share of the radius. */
const DEEP = 2e-4;
/** The most fences that are sought at once, and that are kept for rows to choose from. */
const BATCH = 10;
const POOL = 150;
/** A row or a wall may be missed by this share of the point's length, which is rounding. */
const ROUNDING = 1e-12;
/** Every column of the LP can be basic, and HiGHS then reserves this much for each nonzero, mostly for its factors. */
const ENTRIES_PER_NONZERO = 40;

/**
 * Finds fences by an LP in (way, z, share), for the point way / share of the region. It maximises u·way − radius²·share,
 * and needs a bound on the scale. A box in the shape of u gives deep fences. A bound on the rows' total slack gives the
 * region's corners and edges, which is better where there are so few that all can be had.
 */
export class Fencer {
  private readonly region: Region;
  private readonly basis: SparseBasis;
  private readonly walls: Wall[];
  /** The LP's unit of length. */
  private readonly unit: number;
  private readonly work: Work;
  private readonly fewCorners: boolean;
  private readonly program: LinearProgram;

  /** Whether the host has room for the LP. Pieces are proven without fences too, if more slowly. */
  static fits({ A, columns }: SparseBasis, work: Work): boolean {
    const nonzeros = [...A, ...columns].reduce(
      (sum, line) => line.reduce((count, value) => count + Number(value !== 0), sum),
      0,
    );
    return ENTRIES_PER_NONZERO * nonzeros <= work.matrixEntries;
  }

  constructor(region: Region, basis: SparseBasis, walls: Wall[], unit: number, work: Work) {
    const { b, n, k } = region;
    this.region = region;
    this.basis = basis;
    this.walls = walls;
    this.unit = unit;
    this.work = work;
    this.fewCorners = b.length - k <= 1.5 * n;
    work.arithmetic(20 * b.length * (n + k));
    const column = (entries: Vector, onWall: (wall: Wall) => number): Column =>
      columnOf(
        entries,
        walls.map(onWall),
        this.fewCorners ? [entries.reduce((sum, value) => sum - value, 0) / b.length] : [],
      );
    const upper = this.rowLimits(walls);
    this.program = new LinearProgram(
      {
        columns: [
          ...transpose(basis.A, n).map((entries, j) =>
            column(scaled(entries, unit), ({ normal }) => normal[j]),
          ),
          ...basis.columns.map((entries) => column(entries, () => 0)),
          column(scaled(basis.b, -1), ({ depth }) => depth / unit),
        ],
        cost: new Float64Array(n + k + 1),
        lower: vector(n + k + 1, (j) => (j < n ? -1e3 : j < n + k ? -Infinity : 0)),
        upper: vector(n + k + 1, (j) => (j < n ? 1e3 : Infinity)),
        rowLower: upper.map(() => -Infinity),
        rowUpper: upper,
        method: "primal",
      },
      work,
    );
  }

  private rowLimits(behind: Wall[]): Vector {
    const onWalls = this.walls.map((wall) => (behind.includes(wall) ? 0 : Infinity));
    return Float64Array.from([...this.region.b.map(() => 0), ...onWalls, 1]);
  }

  /** The fence of the LP's point, whose place in the region is worked out again from its recourse. */
  private against(u: Vector, radius: number, behind: Wall[]): Fence | null {
    const { A, B, b, n, k } = this.region;
    const { unit, program } = this;
    this.work.arithmetic(20_000 + (b.length + k) * (n + k + 30));
    program.setCost(vector(n + k + 1, (j) => (j < n ? u[j] / radius : j < n + k ? 0 : -radius / unit)));
    if (!this.fewCorners) {
      const box = u.map((value) => (Math.abs(value) / radius) * Math.sqrt(n) + 0.2);
      program.setBounds(scaled(box, -1), box);
    }
    const x = unlessImprecise(() => program.optimum().x);
    if (!x) return null;
    const way = scaled(x.subarray(0, n), unit);
    const length = norm(way);
    const z = times(this.basis.back, Float64Array.of(...way, ...x.subarray(n, n + k)));
    const share = residualOf(B, times(A, way), z).reduce(
      (most, value, i) =>
        value <= (ROUNDING * length) / unit ? most : Math.max(most, value / Math.max(0, b[i])),
      0,
    );
    const beyond = behind.every(({ normal, depth }) => dot(normal, way) + share * depth <= ROUNDING * length);
    if (!(length > 0 && share < Infinity && beyond)) return null;
    const recourse = scaled(this.region.originalRecourse(z, share), 1 / length);
    const premise = { way: scaled(way, 1 / length), share: share / length, z: recourse };
    return { normal: scaled(premise.way, -1), depth: 0, rate: premise.share, premise };
  }

  /**
   * Gives a piece fences against the first few obstacles that have none, for about so many `units` of work. True if it
   * found new corners, which are soon all known and so are worth waiting for.
   */
  add({ holding, undecided, fences }: Piece, obstacles: Obstacle[], radius: number, units: number): boolean {
    const behind = [...holding, ...undecided];
    if (this.walls.length > 0) {
      const upper = this.rowLimits(behind);
      this.program.setRowBounds(
        upper.map(() => -Infinity),
        upper,
      );
    }
    const until = this.work.spent + units;
    const newest = fences.at(-1);
    let tries = 0;
    for (const { point } of obstacles) {
      const cutsOff = ({ normal, rate = 0 }: Fence): boolean =>
        dot(normal, point) + rate * radius ** 2 < -DEEP * radius;
      this.work.arithmetic(200 + point.length * fences.length);
      if (fences.some(cutsOff)) continue;
      const before = this.work.spent;
      const fence = this.against(point, radius, behind);
      if (fence && cutsOff(fence) && fences.push(fence) > POOL) fences.shift();
      // Where the LP is dear, as for a grid with its dense rows, more steps of the solver gain more.
      if (++tries === BATCH || this.work.spent + 3 * (this.work.spent - before) > until) break;
    }
    return this.fewCorners && fences.at(-1) !== newest;
  }
}
