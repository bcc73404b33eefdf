// Which of the point and the comma is a table's decimal mark. `1,234` alone cannot say, so it waits for a
// cell that can, such as `2,5` or `0.125`.
import { quote } from "../../../model/errors.ts";
import { numberAdvice, parseDecimal } from "../../text/number.ts";
import { errorAt } from "../../text/place.ts";
import type { Table, TableRow } from "./csv.ts";

export type DecimalMark = "point" | "comma";

const EITHER = /^[^\d.,]?[1-9]\d{0,2}[.,]\d{3}$/;
const GROUPED = {
  point: /^[^\d.,]?[1-9]\d{0,2}([,\s'’])\d{3}(?:\1\d{3}){0,5}(?:\.\d*)?$/,
  comma: /^[^\d.,]?[1-9]\d{0,2}([.\s'’])\d{3}(?:\1\d{3}){0,5}(?:,\d*)?$/,
};

function valueWith(text: string, mark: DecimalMark): number | undefined {
  const group = GROUPED[mark].exec(text)?.[1];
  const digits = group ? text.replaceAll(group, "") : text;
  if (mark === "point") return parseDecimal(digits);
  return digits.includes(".") ? undefined : parseDecimal(digits.replace(",", "."));
}

/** The only mark with which the cell is a number, if there is just one. */
function markShownBy(text: string): DecimalMark | undefined {
  const point = valueWith(text, "point") !== undefined;
  return point === (valueWith(text, "comma") !== undefined) ? undefined : point ? "point" : "comma";
}

/** Gives the number in a column of the row at hand. */
export type NumberAt = (column: number) => number;

export interface NumberOptions {
  decimal?: DecimalMark;
  notes: string[];
}

/** Visits the rows in order, each with a reader of the numbers in its `columns`. */
export function eachNumericRow(
  table: Table,
  columns: number[],
  { decimal, notes }: NumberOptions,
  visit: (row: TableRow, numberAt: NumberAt) => void,
): void {
  const { header, separator } = table;
  let mark = decimal;
  let reason = "the `decimal` option";
  let noted = decimal !== undefined;
  const waiting: TableRow[] = [];

  const numberIn = ({ cells, line }: TableRow, column: number): number => {
    const text = cells[column] ?? "";
    const value = valueWith(text, mark ?? "point");
    if (value === undefined) {
      const place = `${text ? quote(text) : "The empty cell"} under ${quote(header.cells[column])}`;
      const other = markShownBy(text);
      if (!other)
        throw errorAt({ line }, `${place} is not a number. ${numberAdvice(text.replaceAll(",", "."))}`);
      throw errorAt(
        { line },
        `${place} has a decimal ${other}, but ${reason} has a decimal ${mark}. Use one of them.`,
      );
    }
    if (!noted && EITHER.test(text) && text.includes(mark === "comma" ? "." : ",")) {
      notes.push(
        `${quote(text)} on line ${line} is read as ${value}, since ${reason} has a decimal ${mark}.`,
      );
      noted = true;
    }
    return value;
  };
  const release = (): void => {
    for (const row of waiting.splice(0)) visit(row, (column) => numberIn(row, column));
  };
  const doubtfulIn = ({ cells }: TableRow): string[] =>
    columns.map((column) => cells[column] ?? "").filter((text) => EITHER.test(text));

  table.eachRow((row) => {
    waiting.push(row);
    for (const column of mark ? [] : columns) {
      mark = markShownBy(row.cells[column] ?? "");
      if (!mark) continue;
      reason = `${quote(row.cells[column])} on line ${row.line}`;
      break;
    }
    if (mark || (waiting.length === 1 && doubtfulIn(row).length === 0)) release();
  });
  if (waiting.length === 0) return;

  // No cell has told. A spreadsheet separates by semicolons when its decimal mark is the comma.
  mark = separator === ";" && header.cells.length > 1 ? "comma" : "point";
  for (const row of waiting) {
    const text = doubtfulIn(row).find((cell) => cell.includes(mark === "comma" ? "." : ","));
    if (text === undefined) continue;
    const cause = `${quote(text)} is ambiguous: it is ${valueWith(text, "point")} with a decimal point, and ${valueWith(text, "comma")} with a decimal comma.`;
    throw errorAt(
      { line: row.line },
      `${cause} Set the \`decimal\` option (--decimal) to \`point\` or \`comma\`.`,
    );
  }
  if (mark === "comma") {
    notes.push(
      `Cells are separated by semicolons, so ${quote(doubtfulIn(waiting[0])[0])} is read with a decimal comma.`,
    );
  }
  release();
}
