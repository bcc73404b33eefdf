// Every variable of a center is free, so eliminating the equalities of a large model would leave thousands of dense rows
// and columns. Here they stay, in LPs on the sparse rows and in Newton's method with a sparse factor.

import type { SparseRow } from "../../../model/rows.ts";
import { programOf } from "../../lp/sparse-program.ts";
import { unitVector, type Vector, vector } from "../../math/dense.ts";
import { SparseBarrier, sumAt } from "../../math/sparse-barrier.ts";
import type { Problem } from "../../reduce/problem.ts";
import { scaleRows, type WorkingRow } from "../../reduce/scale.ts";
import { areOpposite } from "../../reduce/sweep.ts";
import { Halt, type Steps, type Work } from "../../work.ts";
import type { Middle, Summit, Terrain } from "./terrain.ts";

/** In scaled units: the slack that counts as none, and the most that an LP looks for. */
const NO_SLACK = 1e-9;
const AMPLE = 1e12;

const withTerm = (row: SparseRow, column: number, value: number): SparseRow =>
  value === 0 ? row : { ...row, columns: [...row.columns, column], values: [...row.values, value] };

/** The largest t up to `most` that leaves each row t times its `give` as slack, a point for it, and the rows' weights. */
function roomiest(
  rows: SparseRow[],
  give: number[],
  width: number,
  most: number,
  work: Work,
): { room: number; x: Vector; duals: Vector } | null {
  const cap = { columns: [width], values: [1], rhs: most, equality: false };
  const program = programOf(
    [...rows.map((row, i) => withTerm(row, width, give[i])), cap],
    unitVector(width + 1, width),
    work,
  );
  const solution = program.solve();
  program.dispose();
  return (
    solution && {
      room: solution.x[width],
      x: solution.x.subarray(0, width),
      duals: solution.duals.subarray(0, rows.length),
    }
  );
}

/** Which of the rows `among` can gain slack while none of them loses any, and a direction in which they all do. */
function looseAmong(
  rows: SparseRow[],
  among: number[],
  width: number,
  work: Work,
): { loose: Set<number>; direction: Vector } {
  const given = new Set(among);
  // The two sides of a range hold each other, which leaves most grids nothing to ask an LP.
  const isPaired = (i: number): boolean =>
    [i - 1, i + 1].some((j) => given.has(j) && areOpposite(rows[i], rows[j]));
  const open = among.filter((i) => !isPaired(i));
  if (open.length === 0) return { loose: new Set(), direction: new Float64Array(width) };
  // Directions can be scaled and added, so each gain, which counts up to 1, is 1 for every row that can have any.
  const held = rows.filter((row, i) => row.equality || (given.has(i) && isPaired(i)));
  const cone = [...held, ...open.map((i, p) => withTerm(rows[i], width + p, 1))].map((row) => ({
    ...row,
    rhs: 0,
  }));
  const gains = vector(width + open.length, (j) => Number(j >= width));
  const program = programOf(cone, gains, work);
  program.setBounds(
    gains.map((gain) => (gain ? 0 : -Infinity)),
    gains.map((gain) => gain || Infinity),
  );
  const { x } = program.optimum();
  program.dispose();
  return { loose: new Set(open.filter((_, p) => x[width + p] > 0.5)), direction: x.subarray(0, width) };
}

const inequalitiesOf = (rows: SparseRow[]): number[] => [...rows.keys()].filter((i) => !rows[i].equality);

class SparseMiddle implements Middle {
  readonly columnScale: Vector;
  readonly sources: number[];
  private readonly barrier: SparseBarrier;

  constructor(face: Problem, work: Work) {
    const { rows, columnScale } = scaleRows(face, work);
    const start = roomiest(
      rows,
      rows.map(({ equality }) => Number(!equality)),
      face.width,
      1,
      work,
    );
    if (!start || !(start.room > 0)) throw new Halt("precision");
    this.columnScale = columnScale;
    this.sources = inequalitiesOf(rows);
    const { loose } = looseAmong(rows, this.sources, face.width, work);
    const pull = Float64Array.from(this.sources, (i) =>
      loose.has(i) ? 1 / Math.max(1, Math.abs(rows[i].rhs)) : 0,
    );
    this.barrier = new SparseBarrier(rows, pull, start.x, work);
  }

  center(weightOf: (source: number) => number): Steps<Vector> {
    return this.barrier.minimise(Float64Array.from(this.sources, weightOf));
  }

  pointNearest(near: Vector): Vector {
    const { columnScale } = this;
    const units = columnScale.subarray(0, near.length);
    return this.barrier
      .slide(
        near.map((value, j) => value / units[j]),
        units,
      )
      .map((value, j) => value * columnScale[j]);
  }
}

export class SparseTerrain implements Terrain {
  readonly columnScale: Vector;
  private readonly rows: WorkingRow[];
  private readonly firstHard: number;
  private readonly work: Work;

  constructor(problem: Problem, firstHard: number, work: Work) {
    ({ rows: this.rows, columnScale: this.columnScale } = scaleRows(problem, work));
    this.firstHard = firstHard;
    this.work = work;
  }

  private weightOf(i: number): number {
    return this.rows[i].sources[0].weight;
  }

  /** The weights with which the rows that must hold contradict each other. */
  private conflict(isSoft: (i: number) => boolean): Vector {
    const { rows, work, columnScale } = this;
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
      columnScale.length,
      0,
      work,
    );
    if (!best || best.room > -NO_SLACK) throw new Halt("precision");
    const multipliers = new Float64Array(rows.length);
    for (const [p, { i, sign }] of sides.entries()) multipliers[i] += sign * best.duals[p] * this.weightOf(i);
    return multipliers;
  }

  summit(): Summit {
    const { rows, work, columnScale } = this;
    const isSoft = (i: number): boolean => i < this.firstHard && !rows[i].equality;
    const weights = [...rows.keys()]
      .filter(isSoft)
      .map((i) => this.weightOf(i))
      .sort((a, b) => a - b);
    const typical = weights[weights.length >> 1] ?? 1;
    const give = rows.map((_, i) => (isSoft(i) ? this.weightOf(i) / typical : 0));
    const best = roomiest(rows, give, columnScale.length, AMPLE, work);
    const x = best?.x ?? new Float64Array(columnScale.length);
    return {
      psi: !best ? Infinity : Math.abs(best.room) < NO_SLACK ? 0 : -best.room / typical,
      point: () => x.map((value, j) => value * columnScale[j]),
      multipliers: () =>
        best?.duals.map((dual, i) => (Math.abs(dual) > 1e-12 ? dual * this.weightOf(i) : 0)) ??
        this.conflict(isSoft),
      pinned: (least) => {
        const tight = inequalitiesOf(rows).filter(
          (i) =>
            rows[i].rhs - least * typical * give[i] - sumAt(rows[i], x) <=
            NO_SLACK * (1 + 1e-3 * rows[i].size),
        );
        const { loose } = looseAmong(rows, tight, x.length, work);
        return tight.filter((i) => !loose.has(i));
      },
    };
  }

  loose(): ReturnType<Terrain["loose"]> {
    const { rows, columnScale, work } = this;
    const sources = inequalitiesOf(rows);
    const { loose, direction } = looseAmong(rows, sources, columnScale.length, work);
    return {
      sources,
      loose: sources.map((i) => loose.has(i)),
      direction: () => direction.map((value, j) => value * columnScale[j]),
    };
  }

  middleOf(face: Problem): Middle {
    return new SparseMiddle(face, this.work);
  }
}
