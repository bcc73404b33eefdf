// A table for a spreadsheet or a program: every row, every digit, and no cell that a spreadsheet would run.
import { escapeUnprintable } from "../model/quoted.ts";

/** A string is a user's text. What we wrote ourselves, such as a status or a list of numbers, is `own`. */
export type Cell = string | number | boolean | null | undefined | { own: string };

/** What a spreadsheet would take for a formula, a number, a date or a truth value. */
const NOT_TEXT =
  /^(?:\P{L}|(?:true|false)$|(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[ /-]?\d+$)/iu;

/** An apostrophe in front keeps a cell text. So does one after a semicolon, where some spreadsheets start a cell. */
function text(written: string): string {
  const safe = escapeUnprintable(written).replace(/;(?=[\s"]{0,256}[=+\-@])/g, ";'");
  return `"${NOT_TEXT.test(safe) ? "'" : ""}${safe.replaceAll('"', '""')}"`;
}

function field(cell: Cell): string {
  if (typeof cell === "string") return text(cell);
  if (typeof cell !== "object" || cell === null) return String(cell ?? "");
  return /^[a-z-]+$/i.test(cell.own) ? cell.own : `"${cell.own}"`;
}

export function toCsv(rows: Cell[][]): string {
  const table = rows.map((row) => `${row.map(field).join(",")}\r\n`).join("");
  // Without a byte-order mark, Excel reads the file in the machine's code page.
  return /\P{ASCII}/u.test(table) ? `\uFEFF${table}` : table;
}
