// The LPs that tell how much room some rows leave, and which of them can gain more without end.

import type { SparseRow } from "../../../model/rows.ts";
import type { Work } from "../../core/work.ts";
import { unitVector, type Vector, vector } from "../../numerics/dense.ts";
import { programOf, withTerm } from "../../numerics/lp/sparse-program.ts";
import { sumAt } from "../../numerics/sparse-barrier.ts";
import { heaviestRows } from "../../reduce/circuits.ts";
import { areOpposite } from "../../reduce/sweep.ts";

/** With this many times more rows than columns, few of the rows can matter to an LP. */
const TALL = 50;

const throughZero = ({ columns, values, equality }: SparseRow): SparseRow => ({
  columns,
  values,
  rhs: 0,
  equality,
});
const isTall = (rows: SparseRow[], width: number): boolean => rows.length > TALL * (width + 20);

/**
 * The largest t up to `most` that leaves each row t times its `give` as slack, a point for it, and the rows' weights.
 * If the rows that do not give contradict each other, t is −Infinity, and the weights are HiGHS' unchecked reason.
 * HiGHS takes a kilobyte or two for a row, so those of a tall problem join only once a point breaks them.
 */
export function roomiest(
  rows: SparseRow[],
  give: number[],
  width: number,
  most: number,
  work: Work,
): { room: number; x: Vector; duals: Vector } {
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
    const weights = solution?.duals ?? program.ray()?.map((weight) => -weight);
    program.dispose();
    const duals = new Float64Array(rows.length);
    for (const [p, i] of joined.entries()) duals[i] = weights?.[p] ?? 0;
    if (!solution) return { room: -Infinity, x: new Float64Array(width), duals };
    const [room, x] = [solution.x[width], solution.x.subarray(0, width)];
    const excess = new Float64Array(rows.length);
    if (joined.length < rows.length) {
      work.arithmetic(rows.reduce((sum, { columns }) => sum + 30 + columns.length, 0));
      for (const i of all) excess[i] = sumAt(rows[i], x) + room * give[i] - rows[i].rhs;
      for (const i of joined) excess[i] = 0;
    }
    const broken = heaviestRows(excess);
    if (broken.length === 0) return { room, x, duals };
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
  const give = cone.map((_, i) => Number(i === 0));
  // A cone holds 0, so only a failed LP gives less, and that rules nothing out.
  return Math.abs(roomiest(cone, give, width, 1, work).room) > 0.5;
}

/** Which of the rows `among` can gain slack while none of them loses any, and a direction in which they all do. */
export function looseAmong(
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
  const lower = gains.map((gain) => (gain ? 0 : -Infinity));
  const upper = gains.map((gain) => gain || Infinity);
  const program = programOf(cone, gains, work, lower, upper);
  const { x } = program.optimum();
  program.dispose();
  return { loose: new Set(open.filter((_, p) => x[width + p] > 0.5)), direction: x.subarray(0, width) };
}
