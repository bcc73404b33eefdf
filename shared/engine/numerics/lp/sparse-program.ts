import type { SparseRow } from "../../../model/rows.ts";
import type { Work } from "../../core/work.ts";
import { type Vector, vector } from "../dense.ts";
import { type Column, LinearProgram } from "./program.ts";

/** The LP that maximises cost·x on some sparse rows, as they are. The columns are free until they are given bounds. */
export function programOf(rows: readonly SparseRow[], cost: Vector, work: Work): LinearProgram {
  const columns = Array.from(cost, (): Column => ({ rows: [], values: [] }));
  for (const [i, row] of rows.entries()) {
    for (const [p, column] of row.columns.entries()) {
      columns[column].rows.push(i);
      columns[column].values.push(row.values[p]);
    }
  }
  return new LinearProgram(
    {
      columns,
      cost,
      lower: cost.map(() => -Infinity),
      upper: cost.map(() => Infinity),
      rowLower: vector(rows.length, (i) => (rows[i].equality ? rows[i].rhs : -Infinity)),
      rowUpper: vector(rows.length, (i) => rows[i].rhs),
      method: "dual",
    },
    work,
  );
}
