// Every variable of a center is free, so eliminating the equalities of a large model would leave thousands of dense rows
// and columns. Here they stay, in LPs on the sparse rows and in Newton's method with a sparse factor.

import { Halt, type Work } from "../../core/work.ts";
import type { Vector } from "../../numerics/dense.ts";
import { TOLERANCE } from "../../numerics/lp/minimax.ts";
import { SparseSlacks, sumAt } from "../../numerics/sparse-barrier.ts";
import type { Problem } from "../../reduce/problem.ts";
import { scaleRows, type WorkingRow } from "../../reduce/scale.ts";
import { roomiest } from "./roominess.ts";
import { type Inside, noSlack, type Summit, type Terrain } from "./terrain.ts";

/** The most slack that an LP looks for, in scaled units. */
const AMPLE = 1e12;
/** A dual below this is rounding. */
const NO_WEIGHT = 1e-12;

export class SparseTerrain implements Terrain {
  readonly columnScale: Vector;
  readonly rows: WorkingRow[];
  readonly width: number;
  private readonly firstHard: number;
  private readonly work: Work;

  constructor(problem: Problem, firstHard: number, work: Work) {
    ({ rows: this.rows, columnScale: this.columnScale } = scaleRows(problem, work));
    this.width = problem.width;
    this.firstHard = firstHard;
    this.work = work;
  }

  private weightOf(i: number): number {
    return this.rows[i].sources[0].weight;
  }

  /** The weights with which the rows that must hold contradict each other. */
  private conflict(isSoft: (i: number) => boolean): Vector {
    const { rows, work, width } = this;
    const sides = rows.flatMap((row, i) =>
      (isSoft(i) ? [] : row.equality ? [1, -1] : [1]).map((sign) => ({ i, sign })),
    );
    const elastic = sides.map(({ i, sign }) => ({
      columns: rows[i].columns,
      values: rows[i].values.map((value) => sign * value),
      rhs: sign * rows[i].rhs,
      equality: false,
    }));
    const best = roomiest(
      elastic,
      sides.map(() => 1),
      width,
      0,
      work,
    );
    if (!best || best.room > -TOLERANCE) throw new Halt("precision");
    const multipliers = new Float64Array(rows.length);
    for (const [p, { i, sign }] of sides.entries()) multipliers[i] += sign * best.duals[p] * this.weightOf(i);
    return multipliers;
  }

  summit(): Summit {
    const { rows, work, width } = this;
    const isSoft = (i: number): boolean => i < this.firstHard && !rows[i].equality;
    const weights = [...rows.keys()]
      .filter(isSoft)
      .map((i) => this.weightOf(i))
      .sort((a, b) => a - b);
    const typical = weights[weights.length >> 1] ?? 1;
    const give = rows.map((_, i) => (isSoft(i) ? this.weightOf(i) / typical : 0));
    const best = roomiest(rows, give, width, AMPLE, work);
    const x = best?.x ?? new Float64Array(width);
    return {
      psi: !best ? Infinity : Math.abs(best.room) < TOLERANCE ? 0 : -best.room / typical,
      x,
      multipliers: () =>
        best?.duals.map((dual, i) => (Math.abs(dual) > NO_WEIGHT ? dual * this.weightOf(i) : 0)) ??
        this.conflict(isSoft),
      isTight: (i, least) =>
        rows[i].rhs - least * typical * give[i] - sumAt(rows[i], x) <= noSlack(rows[i].size),
    };
  }

  pointAt(x: Vector): Vector {
    return x.map((value, j) => value * this.columnScale[j]);
  }

  inside(kept: number[]): Inside {
    const rows = kept.map((i) => this.rows[i]);
    const slacks = new SparseSlacks(rows, this.width, this.work);
    const pointNearest = (x: Vector, near: Vector): Vector => {
      const units = this.columnScale.subarray(0, near.length);
      const target = near.map((value, j) => value / units[j]);
      return this.pointAt(slacks.slide(x, target, units));
    };
    return { slacks, pointNearest };
  }
}
