// Every variable of a center is free, so eliminating the equalities of a large model would leave thousands of dense rows
// and columns. Here they stay, in LPs on the sparse rows and in Newton's method with a sparse factor.

import type { Work } from "../../core/work.ts";
import type { Vector } from "../../numerics/dense.ts";
import { SparseSlacks, sumAt } from "../../numerics/sparse-barrier.ts";
import { RESIDUAL, TOLERANCE } from "../../numerics/tolerances.ts";
import type { Problem } from "../../reduce/problem.ts";
import { scaleRows, type WorkingRow } from "../../reduce/scale.ts";
import { roomiest } from "./roominess.ts";
import { type Inside, noSlack, type Summit, type Terrain } from "./terrain.ts";

/** The most slack that an LP looks for, in scaled units. */
const AMPLE = 1e12;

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

  summit(): Summit {
    const { rows, work, width } = this;
    const isSoft = (i: number): boolean => i < this.firstHard && !rows[i].equality;
    const weights = [...rows.keys()]
      .filter(isSoft)
      .map((i) => this.weightOf(i))
      .sort((a, b) => a - b);
    const typical = weights[weights.length >> 1] ?? 1;
    const give = rows.map((_, i) => (isSoft(i) ? this.weightOf(i) / typical : 0));
    const { room, x, duals } = roomiest(rows, give, width, AMPLE, work);
    return {
      psi: Math.abs(room) < TOLERANCE ? 0 : -room / typical,
      x,
      multipliers: () => duals.map((dual, i) => (Math.abs(dual) > RESIDUAL ? dual * this.weightOf(i) : 0)),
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
