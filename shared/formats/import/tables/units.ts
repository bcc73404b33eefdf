import { listOf } from "../wording.ts";
import type { Table, TableRow } from "./csv.ts";

/** A number, or a slip in one. A unit such as `1/h` or `1000 t` starts with a digit too. */
const NUMBER_LIKE = /^(?!10*\s?\/\D|10{3,}\s\p{L}|10\^)[^\p{L}\d[(]{0,2}\d/u;

/**
 * The table without a row of units right under its header: one that has no number in any of the numeric
 * `columns`, unless `isRecord` knows it for a record.
 */
export function withoutUnits(
  table: Table,
  columns: number[],
  isRecord: (row: TableRow) => boolean,
  notes: string[],
): Table {
  const eachRow: Table["eachRow"] = (visit) => {
    let seen = 0;
    table.eachRow((row) => {
      const units = seen++ === 0 ? columns.map((column) => row.cells[column] ?? "").filter(Boolean) : [];
      if (units.length === 0 || units.some((cell) => NUMBER_LIKE.test(cell)) || isRecord(row)) visit(row);
      else
        notes.push(
          `Line ${row.line} of the table is taken for units, and nothing is converted: ${listOf(units)}.`,
        );
    });
  };
  return { ...table, eachRow };
}
