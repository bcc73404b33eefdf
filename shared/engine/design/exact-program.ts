// The dual simplex method in whole numbers of any length, for the rare LP whose answer from HiGHS fails its check. A
// double is a fraction over a power of two, so the LP is solved just as it stands.

import { Halt, type Work } from "../core/work.ts";
import type { Vector } from "../numerics/dense.ts";
import type { Demand, Range } from "./demands.ts";

/** Stands for no upper limit on a column that the objective drives up. An optimum that rests on it is no optimum. */
const ENDLESS = 2 ** 300;

/** Σ values·point[columns] ≥ 0, where a point's entry 0 is its denominator. */
interface Row {
  columns: number[];
  values: bigint[];
}

/** How many binary places a number has. */
function placesOf(value: number): number {
  if (!Number.isFinite(value)) throw new Halt("precision");
  let places = 0;
  for (let rest = value; !Number.isInteger(rest); rest *= 2) places++;
  return places;
}

const mostPlaces = (values: number[]): number =>
  values.reduce((most, one) => Math.max(most, placesOf(one)), 0);

/** value·2^places, which must be whole. */
function shifted(value: number, places: number): bigint {
  const own = placesOf(value);
  return BigInt(value * 2 ** (own >> 1) * 2 ** (own - (own >> 1))) << BigInt(places - own);
}

const bitsOf = (value: bigint): number => 4 * value.toString(16).length;

/** The double that is next to a fraction. It is whole only if the fraction is, so that a search branches on it. */
function quotient(above: bigint, below: bigint): number {
  const shift = Math.max(0, 80 + bitsOf(below) - bitsOf(above));
  const value = Number((above << BigInt(shift)) / below) / 2 ** shift;
  if (!Number.isInteger(value) || Math.abs(value) > 2 ** 40) return value;
  return value + Math.sign(Number(above - BigInt(value) * below)) * Math.abs(value) * Number.EPSILON;
}

function times({ columns, values }: Row, point: bigint[]): bigint {
  let sum = 0n;
  for (let p = 0; p < columns.length; p++) if (point[columns[p]] !== 0n) sum += values[p] * point[columns[p]];
  return sum;
}

/** Whether a/α comes before b/β, entry by entry. Choosing by this order, the method cannot cycle. */
function precedes(a: bigint[], alpha: bigint, b: bigint[], beta: bigint): boolean {
  const at = a.findIndex((value, i) => value * beta !== b[i] * alpha);
  return a[at] * beta < b[at] * alpha;
}

/** The point of a range that meets the demands with the least objective; null if there is none. */
export function exactOptimum(
  objective: Vector,
  demands: readonly Demand[],
  { lower, upper }: Range,
  work: Work,
): Vector | "unbounded" | null {
  const free = [...lower.keys()].filter((j) => lower[j] < upper[j]);
  work.charge((demands.length + 2) * (5 + 2 * lower.length));
  // The columns are counted in a unit that makes every limit whole. A point is its denominator, objective and columns.
  const unit = mostPlaces([...lower, ...upper].filter(Number.isFinite));
  const rowOf = ({ gain, anchor, need }: Pick<Demand, "gain" | "anchor" | "need">): Row => {
    const places = mostPlaces([...gain, need]);
    let constant = -shifted(need, places + unit);
    for (const [j, value] of gain.entries()) {
      const fixed = lower[j] < upper[j] ? 0n : shifted(lower[j], unit);
      if (value !== 0) constant += shifted(value, places) * (fixed - shifted(anchor[j], unit));
    }
    const used = [...free.keys()].filter((i) => gain[free[i]] !== 0);
    return {
      columns: [0, ...used.map((i) => 2 + i)],
      values: [constant, ...used.map((i) => shifted(gain[free[i]], places))],
    };
  };
  const start = free.map((j) => shifted(objective[j] < 0 ? Math.min(upper[j], ENDLESS) : lower[j], unit));
  const limits = free.flatMap((j, i): Row[] => {
    const most = objective[j] < 0 ? Math.min(upper[j], ENDLESS) : upper[j];
    const columns = [0, 2 + i];
    const least = { columns, values: [-shifted(lower[j], unit), 1n] };
    return most < Infinity ? [least, { columns, values: [shifted(most, unit), -1n] }] : [least];
  });
  const rows = [...limits, ...demands.map(rowOf)];
  const places = mostPlaces([...objective]);
  // The best corner of the range, and the edges that leave it. Along none does the objective fall, and that stays so.
  let point = [1n, 0n, ...start];
  let edges = free.map((j, i) => {
    const way = objective[j] < 0 ? -1n : 1n;
    return [0n, way * shifted(objective[j], places), ...free.map((_, at) => (at === i ? way : 0n))];
  });
  for (let next = 0, met = 0; met < rows.length; next = (next + 1) % rows.length) {
    const row = rows[next];
    const surplus = times(row, point);
    work.charge(0.1 * row.columns.length);
    met = surplus < 0n ? 0 : met + 1;
    if (surplus >= 0n) continue;
    const [denominator] = point;
    const words = 2 + bitsOf(denominator) / 64;
    work.allow(words * point.length ** 2);
    const entries = edges.reduce((sum, edge) => sum + edge.filter(Boolean).length, point.length);
    work.charge(0.03 * point.length ** 2 + entries * (0.3 + 0.006 * words ** 2));
    const rates = edges.map((edge) => times(row, edge));
    let best = -1;
    for (const [i, rate] of rates.entries())
      if (rate > 0n && (best < 0 || precedes(edges[i], rate, edges[best], rates[best]))) best = i;
    if (best < 0) return null;
    // Bareiss' rule: the division leaves no remainder.
    const [pivot, way] = [rates[best], edges[best]];
    const slid = (from: bigint[], rate: bigint): bigint[] =>
      from.map((value, i) => (value || way[i] ? (value * pivot - way[i] * rate) / denominator : 0n));
    point = slid(point, surplus);
    edges = edges.map((edge, i) => (i === best ? edge : slid(edge, rates[i])));
  }
  const x = lower.slice();
  for (const [i, j] of free.entries()) x[j] = quotient(point[2 + i], point[0] << BigInt(unit));
  return x.some((value) => value > Math.sqrt(ENDLESS)) ? "unbounded" : x;
}
