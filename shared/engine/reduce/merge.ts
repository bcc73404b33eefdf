// Simplifications that keep the feasible region but not the slacks, so they serve the index and not psi.

import { addToGroup } from "../../model/groups.ts";
import type { Vector } from "../numerics/dense.ts";
import { NOISE } from "../numerics/tolerances.ts";
import { directionsOf } from "./directions.ts";
import { isFar, type Source, type WorkingRow } from "./scale.ts";

const weighted = (sources: Source[], factor: number): Source[] =>
  sources.map(({ row, weight }) => ({ row, weight: weight * factor }));

/** Keeps only the tightest of parallel inequalities, and makes an equality of a pair that pins an expression. */
export function mergeRows(rows: readonly WorkingRow[]): WorkingRow[] {
  const given = rows.filter((row) => !row.equality);
  const { leader, factor } = directionsOf(given);
  // For each leader, the tightest row on its own side, and then that on the other side; −1 if there is none.
  const tightest = new Int32Array(2 * given.length).fill(-1);
  for (const [i, row] of given.entries()) {
    const side = 2 * leader[i] + Number(factor[i] > 0 !== factor[leader[i]] > 0);
    const kept = tightest[side];
    const looser =
      kept < 0 ? -Infinity : row.rhs / Math.abs(factor[i]) - given[kept].rhs / Math.abs(factor[kept]);
    if (kept >= 0 && Math.abs(looser) <= (NOISE * row.size) / Math.abs(factor[i]))
      given[kept] = { ...given[kept], repeated: true };
    else if (looser < 0) tightest[side] = i;
  }
  const merged = rows.filter((row) => row.equality);
  for (let side = 0; side < tightest.length; side += 2) {
    const [i, j] = [tightest[side], tightest[side + 1]];
    if (i < 0) continue;
    const first = given[i];
    if (j < 0) {
      merged.push(first);
      continue;
    }
    const [second, ratio] = [given[j], -factor[i] / factor[j]];
    const width = first.rhs + ratio * second.rhs;
    if (Math.abs(width) > NOISE * (first.size + ratio * second.size)) merged.push(first, second);
    else merged.push({ ...first, equality: true, pinned: true, opposite: weighted(second.sources, ratio) });
  }
  return merged;
}

/** A variable that joins a sum: x = Σ factor · (member). */
interface Member {
  column: number;
  factor: number;
  bounds: WorkingRow[];
}

/** Variables that were replaced by their sum. */
export type Sum = Member[];

/** The bound on one side of a sum of variables, if every member has one. */
function boundOfSum(members: Member[], sign: number): WorkingRow[] {
  const [{ column, factor: unit }] = members;
  const sum: WorkingRow = {
    columns: [column],
    values: [sign],
    rhs: 0,
    size: 0,
    equality: false,
    sources: [],
  };
  for (const { factor, bounds } of members) {
    const row = bounds.find(({ values }) => (sign * factor) / unit / values[0] > 0);
    if (!row) return [];
    const weight = (sign * factor) / unit / row.values[0];
    sum.rhs += weight * row.rhs;
    sum.size += weight * row.size;
    sum.repeated ||= row.repeated;
    sum.sources.push(...weighted(row.sources, weight));
  }
  return [sum];
}

/**
 * Replaces variables that only ever act as one sum, such as generators at one bus, by that sum. Their symmetry would
 * otherwise multiply the search. It expects the rows of `mergeRows`, and leaves the columns before `first` alone.
 */
export function mergeColumns(
  rows: WorkingRow[],
  first: number,
  width: number,
): { rows: WorkingRow[]; sums: Sum[] } {
  const uses = Array.from({ length: width }, () => ({
    rows: [] as number[],
    values: [] as number[],
    bounds: [] as WorkingRow[],
  }));
  for (const [i, row] of rows.entries()) {
    if (row.columns.length === 1 && !row.equality) uses[row.columns[0]].bounds.push(row);
    else {
      for (let p = 0; p < row.columns.length; p++) {
        if (row.columns[p] < first) continue;
        uses[row.columns[p]].rows.push(i);
        uses[row.columns[p]].values.push(row.values[p]);
      }
    }
  }
  const candidates = [...uses.keys()].filter((column) => {
    const { rows: positions, bounds } = uses[column];
    // Crossed bounds make the system infeasible, which a sum would hide.
    const crossed =
      bounds.length === 2 && bounds.reduce((sum, row) => sum + row.rhs / Math.abs(row.values[0]), 0) < 0;
    return positions.length > 0 && !crossed;
  });
  const { leader, factor } = directionsOf(
    candidates.map((column) => ({ columns: uses[column].rows, values: uses[column].values })),
  );
  const groups = new Map<number, Member[]>();
  for (const [p, column] of candidates.entries())
    addToGroup(groups, leader[p], { column, factor: factor[p], bounds: uses[column].bounds });
  const sums = [...groups.values()].filter((members) => members.length > 1);
  if (sums.length === 0) return { rows, sums };
  const replaced = new Set(sums.flat().flatMap(({ bounds }) => bounds));
  const absorbed = new Set(sums.flatMap((members) => members.slice(1).map(({ column }) => column)));
  const stripped = rows
    .filter((row) => !replaced.has(row))
    .map((row) => {
      const kept = (_: number, p: number): boolean => !absorbed.has(row.columns[p]);
      return row.columns.every(kept)
        ? row
        : { ...row, columns: row.columns.filter(kept), values: row.values.filter(kept) };
    });
  const bounds = sums.flatMap((members) => [...boundOfSum(members, 1), ...boundOfSum(members, -1)]);
  return { rows: [...stripped, ...bounds], sums };
}

/**
 * Shares the value of a sum, which stands in its first member's place in `x`, among the members, each within its bounds.
 * With `constant` 0, `x` is a direction.
 */
export function shareOut(members: Sum, x: Vector, constant: 0 | 1): void {
  const parts = members.map(({ column, factor, bounds }) => {
    const scale = factor / members[0].factor;
    const end = (sign: number): number => {
      const row = bounds.find(({ values }) => sign * scale * values[0] > 0);
      return row ? (scale * row.rhs) / row.values[0] : sign * Infinity;
    };
    return { column, scale, low: end(-1), high: end(1), wide: bounds.length < 2 || bounds.some(isFar) };
  });
  let rest = x[members[0].column];
  if (!parts.some(({ wide }) => wide)) {
    // Each goes the same share of the way between its bounds, so an affine rule for the sum is one for the members.
    const total = parts.reduce((sum, { low, high }) => sum + high - low, 0);
    const share = parts.reduce((sum, { low }) => sum - constant * low, rest) / total;
    for (const { column, scale, low, high } of parts)
      x[column] = (constant * low + share * (high - low)) / scale;
    return;
  }
  // Each starts as near to 0 as it can be, and the widest moves first.
  const sides = ({ low, high }: (typeof parts)[number]): number =>
    Number(low === -Infinity) + Number(high === Infinity);
  parts.sort((a, b) => sides(b) - sides(a) || b.high - b.low - (a.high - a.low) || 0);
  const starts = parts.map(({ low, high }) => constant * Math.min(Math.max(0, low), high));
  for (const start of starts) rest -= start;
  for (const [p, { column, scale, low, high }] of parts.entries()) {
    const value = constant ? Math.min(Math.max(starts[p] + rest, low), high) : rest;
    rest -= value - starts[p];
    x[column] = value / scale;
  }
  x[parts[0].column] += rest / parts[0].scale;
}
