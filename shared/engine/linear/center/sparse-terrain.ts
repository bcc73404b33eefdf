// Every variable of a center is free, so eliminating the equalities of a large model would leave thousands of dense rows
// and columns. Here they stay, in LPs on the sparse rows and in Newton's method with a sparse factor.

import type { SparseRow } from "../../../model/rows.ts";
import { Halt, type Steps, type Work } from "../../core/work.ts";
import { unitVector, type Vector, vector } from "../../numerics/dense.ts";
import { programOf } from "../../numerics/lp/sparse-program.ts";
import { SparseBarrier, sumAt } from "../../numerics/sparse-barrier.ts";
import type { Problem } from "../../reduce/problem.ts";
import { scaleRows, type WorkingRow } from "../../reduce/scale.ts";
import { areOpposite } from "../../reduce/sweep.ts";
import type { Middle, Summit, Terrain } from "./terrain.ts";

/** In scaled units: the slack that counts as none, and the most that an LP looks for. */
const NO_SLACK = 1e-9;
const AMPLE = 1e12;

/** With this many times more rows than columns, few of the rows can matter to an LP. */
const TALL = 50;

// Not by spreading `row`, whose copies take several times the memory.
const withTerm = ({ columns, values, rhs, equality }: SparseRow, column: number, value: number): SparseRow =>
  value === 0
    ? { columns, values, rhs, equality }
    : { columns: columns.concat(column), values: values.concat(value), rhs, equality };
const throughZero = ({ columns, values, equality }: SparseRow): SparseRow => ({
  columns,
  values,
  rhs: 0,
  equality,
});
const isTall = (rows: SparseRow[], width: number): boolean => rows.length > TALL * (width + 20);

/**
 * The largest t up to `most` that leaves each row t times its `give` as slack, a point for it, and the rows' weights.
 * HiGHS takes a kilobyte or two for a row, so those of a tall problem join only once a point breaks them.
 */
function roomiest(
  rows: SparseRow[],
  give: number[],
  width: number,
  most: number,
  work: Work,
): { room: number; x: Vector; duals: Vector } | null {
  const cap = { columns: [width], values: [1], rhs: most, equality: false };
  const all = [...rows.keys()];
  const joined = isTall(rows, width) ? all.filter((i) => rows[i].equality || i % TALL === 0) : all;
  for (;;) {
    const program = programOf(
      [...joined.map((i) => withTerm(rows[i], width, give[i])), cap],
      unitVector(width + 1, width),
      work,
    );
    const solution = program.solve();
    program.dispose();
    if (!solution) return null;
    const [room, x] = [solution.x[width], solution.x.subarray(0, width)];
    const excess = new Float64Array(rows.length);
    if (joined.length < rows.length) {
      work.arithmetic(rows.reduce((sum, { columns }) => sum + 30 + columns.length, 0));
      for (const i of all) excess[i] = sumAt(rows[i], x) + room * give[i] - rows[i].rhs;
      for (const i of joined) excess[i] = 0;
    }
    const broken = all.filter((i) => excess[i] > 0).sort((i, j) => excess[j] - excess[i]);
    if (broken.length === 0) {
      const duals = new Float64Array(rows.length);
      for (const [p, i] of joined.entries()) duals[i] = solution.duals[p];
      return { room, x, duals };
    }
    joined.push(...broken.slice(0, 30 + joined.length / 2));
  }
}

/** Whether the rows `open` can gain slack in total, while none of them or of the rows `held` loses any. */
function canGain(held: SparseRow[], open: SparseRow[], width: number, work: Work): boolean {
  const total = new Float64Array(width);
  for (const { columns, values } of open) for (const [p, j] of columns.entries()) total[j] += values[p];
  const columns = [...total.keys()].filter((j) => total[j] !== 0);
  const sum = { columns, values: columns.map((j) => total[j]), rhs: 0, equality: false };
  const cone = [sum, ...held, ...open].map(throughZero);
  const best = roomiest(
    cone,
    cone.map((_, i) => Number(i === 0)),
    width,
    1,
    work,
  );
  return !best || best.room > 0.5;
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
  const held = rows.filter((row, i) => row.equality || (given.has(i) && isPaired(i)));
  const none = { loose: new Set<number>(), direction: new Float64Array(width) };
  if (open.length === 0) return none;
  const asked = open.map((i) => rows[i]);
  if (isTall(asked, width) && !canGain(held, asked, width, work)) return none;
  // Directions can be scaled and added, so each gain, which counts up to 1, is 1 for every row that can have any.
  const cone = [...held, ...asked.map((row, p) => withTerm(row, width + p, 1))].map(throughZero);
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
