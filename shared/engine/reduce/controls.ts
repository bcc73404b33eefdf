// The true rank of the recourse. Where the columns that the equalities leave free are dependent, as the angles of a grid
// without a reference bus are, one of them gives way to the direction in which they move together.

import type { Work } from "../core/work.ts";
import { addProduct, exceeds, type Shaker } from "../numerics/shadows.ts";
import { DOUBTFUL } from "../numerics/tolerances.ts";
import { backSubstitute, eliminate, equationOf, stablePivoting } from "./eliminate.ts";
import type { Equalities } from "./equalities.ts";
import { isFar, type WorkingRow } from "./scale.ts";

/** A direction in the free columns, with shadows. */
export interface Control {
  columns: number[];
  values: number[];
  /** Whether it is known to move no inequality but far ones. */
  remote: boolean;
}

export interface Controls {
  /** Independent directions, which move the inequalities in every way that the recourse can. */
  moving: Control[];
  /** Directions that move no inequality. */
  idle: Control[];
}

/** A sample of the rows is tried first if there are this many times as many. */
const SPARED = 50;

/** 1 for each column that has a bound of its own, which is not far. */
export function boundedColumns(inequalities: WorkingRow[], width: number): Uint8Array {
  const bounded = new Uint8Array(width);
  for (const row of inequalities) if (row.columns.length === 1 && !isFar(row)) bounded[row.columns[0]] = 1;
  return bounded;
}

/** The rows that hold a column which a direction moves. `users` has the rows of each column. */
function rowsMovedBy(direction: Float64Array, users: number[][]): Set<number> {
  const moved = new Set<number>();
  for (let column = 0; column < users.length; column++)
    if (direction[3 * column] !== 0) for (const row of users[column]) moved.add(row);
  return moved;
}

/** The controls of the `free` columns. `values` holds the coefficients of each inequality, with shadows. */
export function findControls(
  free: number[],
  bounded: Uint8Array,
  inequalities: { rows: WorkingRow[]; values: number[][] },
  equalities: Equalities,
  shaker: Shaker,
  work: Work,
): Controls {
  const { rows, values } = inequalities;
  const own = (column: number): Control => ({ columns: [column], values: [1, 1, 1], remote: false });
  // A column with a bound of its own is independent of the rest.
  const open = free.filter((column) => !bounded[column]);
  if (open.length === 0) return { moving: free.map(own), idle: [] };
  const stride = Math.floor(rows.length / (2 * open.length + 20));
  if (stride >= SPARED) {
    // Columns that are independent in some of the rows are so in all.
    const sampled = (_: unknown, i: number): boolean => i % stride === 0;
    const sample = { rows: rows.filter(sampled), values: values.filter(sampled) };
    const controls = findControls(free, bounded, sample, equalities, shaker, work);
    if (controls.idle.length === 0 && !controls.moving.some(({ remote }) => remote)) return controls;
  }
  const terms = rows.reduce((sum, row) => sum + 4 + row.columns.length, equalities.cost);
  // Paid ahead, a column at a time, so that a budget which cannot see this through ends before the memory fills.
  for (const _ of open) work.arithmetic(4 * terms);
  const effects = rows.map((row, i) => equationOf(i, [], [], isFar(row) ? "last" : "early"));
  const x = new Float64Array(3 * bounded.length);
  const users = Array.from(bounded, (): number[] => []);
  for (const [i, { columns }] of rows.entries()) for (const column of columns) users[column].push(i);
  let entries = 0;
  for (const [place, column] of open.entries()) {
    x.fill(0).fill(1, 3 * column, 3 * column + 3);
    backSubstitute(equalities.elimination, x);
    const sum = [0, 0, 0];
    for (const i of rowsMovedBy(x, users)) {
      const { columns } = rows[i];
      sum.fill(0);
      for (let p = 0; p < columns.length; p++) addProduct(sum, 0, values[i], 3 * p, x, 3 * columns[p]);
      if (!exceeds(sum, 0, DOUBTFUL)) continue;
      // A lone column is independent as soon as it moves a near row.
      if (open.length === 1 && !isFar(rows[i])) return { moving: free.map(own), idle: [] };
      effects[i].columns.push(place);
      effects[i].values.push(...sum);
      entries++;
    }
    work.allow(5 * entries);
  }
  const { pivots } = eliminate(effects, stablePivoting(open.length), shaker, work);
  const near = { pivots: pivots.filter(({ turn }) => turn === "early") };
  const [nearPlaces, places] = [near.pivots, pivots].map(
    (some) => new Set(some.map(({ columns }) => columns[0])),
  );
  const controls: Controls = { moving: free.filter((column) => bounded[column]).map(own), idle: [] };
  for (const [place, column] of open.entries()) {
    if (nearPlaces.has(place)) {
      controls.moving.push(own(column));
      continue;
    }
    work.arithmetic(pivots.reduce((sum, { columns }) => sum + 4 * columns.length, 10 * open.length));
    const direction = new Float64Array(3 * open.length).fill(1, 3 * place, 3 * place + 3);
    backSubstitute(places.has(place) ? near : { pivots }, direction);
    const used = [...open.keys()].filter((other) => exceeds(direction, 3 * other, DOUBTFUL));
    controls[places.has(place) ? "moving" : "idle"].push({
      columns: used.map((other) => open[other]),
      values: used.flatMap((other) => [...direction.subarray(3 * other, 3 * other + 3)]),
      remote: true,
    });
  }
  return controls;
}
