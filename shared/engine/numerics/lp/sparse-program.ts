import type { SparseRow } from "../../../model/rows.ts";
import type { Work } from "../../core/work.ts";
import type { Vector } from "../dense.ts";
import { type Column, LinearProgram } from "./program.ts";

/** A row with one more term, unless that is 0. Not by spreading the row, whose copies take several times the memory. */
export const withTerm = (
  { columns, values, rhs, equality }: SparseRow,
  column: number,
  value: number,
): SparseRow =>
  value === 0
    ? { columns, values, rhs, equality }
    : { columns: columns.concat(column), values: values.concat(value), rhs, equality };

/** The LP that maximises cost·x on some sparse rows, as they are. The columns are free unless they are given bounds. */
export function programOf(
  rows: Iterable<SparseRow>,
  cost: Vector,
  work: Work,
  lower: Vector = cost.map(() => -Infinity),
  upper: Vector = cost.map(() => Infinity),
): LinearProgram {
  const columns = Array.from(cost, (): Column => ({ rows: [], values: [] }));
  const [floors, limits]: number[][] = [[], []];
  for (const row of rows) {
    for (const [p, column] of row.columns.entries()) {
      columns[column].rows.push(limits.length);
      columns[column].values.push(row.values[p]);
    }
    floors.push(row.equality ? row.rhs : -Infinity);
    limits.push(row.rhs);
  }
  const [rowLower, rowUpper] = [Float64Array.from(floors), Float64Array.from(limits)];
  return new LinearProgram({ columns, cost, lower, upper, rowLower, rowUpper, method: "dual" }, work);
}
