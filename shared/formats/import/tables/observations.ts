// Observed data: one column per random variable, and one row per observation.
import { FlexIndexError, quote } from "../../../model/errors.ts";
import { didYouMean } from "../../../model/names.ts";
import { errorAt } from "../../text/place.ts";
import { counted, listOf } from "../wording.ts";
import { openTable, type TableRow } from "./csv.ts";
import { eachNumericRow, type NumberOptions } from "./decimals.ts";
import { Moments } from "./moments.ts";
import type { NameIndex } from "./name-matching.ts";
import { withoutUnits } from "./units.ts";

export interface Observed {
  /** In the order of the index. */
  names: string[];
  mean: number[];
  covariance: number[][];
}

/** With the errors of spreadsheets in any language, such as `#DIV/0!`. A dash is not here, since it may mean 0. */
const MISSING = /^(?:|n[/.]?a\.?|<na>|nan|null|none|missing|\?+|\.|#[^\s\d]\S*|err:\d+)$/i;
/** The label of a row that a spreadsheet has summed up from the others. */
const SUMMARY = /^(?:(?:grand |sub)?totals?|sum|mean|average|avg|std\.? ?dev\.?):?$/i;

/** The column of each variable. Those that are `required` must have one. */
function columnsOf(
  { cells, line }: TableRow,
  index: NameIndex,
  required: readonly string[],
): Map<string, number> {
  const found = new Map<string, number>();
  for (const [column, heading] of cells.entries()) {
    const name = index.find(heading);
    if (name === undefined) continue;
    if (found.has(name))
      throw errorAt({ line }, `Two columns are headed ${quote(name)}. Keep one.`, "invalid");
    found.set(name, column);
  }
  const lacking = required.filter((name) => !found.has(name));
  if (lacking.length > 0) {
    const cause = `The header has no column for ${listOf(lacking)}; it has ${listOf(cells)}.`;
    throw errorAt({ line }, `${cause} Give one column for each random variable.`, "invalid");
  }
  // Where the header chooses what is random, a slip in it would quietly turn a random variable into a control.
  const absent = index.names.filter((name) => !found.has(name) && !index.rows.has(name));
  for (const heading of cells.slice(0, 100).filter((cell) => cell.length > 3 && !index.has(cell))) {
    const guess = didYouMean(heading, absent);
    if (!guess) continue;
    const remedy = "If not, remove the column, or list the random variables in a random table (--random).";
    throw errorAt({ line }, `${quote(heading)} is not ${index.kind}.${guess} ${remedy}`, "invalid");
  }
  return new Map(index.names.flatMap((name) => (found.has(name) ? [[name, found.get(name) ?? 0]] : [])));
}

export function readObservations(
  text: string,
  index: NameIndex,
  options: NumberOptions & { required: readonly string[] },
): Observed {
  const table = openTable(text, (cell) => index.has(cell));
  if (!table) {
    const remedy = `Head each column with the name of ${index.kind}: ${listOf(index.names)}.`;
    throw new FlexIndexError("invalid", `No line is a header that names a variable. ${remedy}`);
  }
  const { header } = table;
  const byName = columnsOf(header, index, options.required);
  const columns = [...byName.values()];
  const moments = new Moments(columns.length);
  const gaps: number[] = [];
  const isGap = ({ cells }: TableRow): boolean =>
    columns.every((column) => MISSING.test(cells[column] ?? ""));
  eachNumericRow(
    withoutUnits(table, columns, isGap, options.notes),
    columns,
    options,
    ({ cells, line }, numberAt) => {
      if (SUMMARY.test(cells[0])) {
        throw errorAt(
          { line },
          `The row ${quote(cells[0])} looks like a summary, not an observation. Remove it.`,
        );
      }
      if (columns.some((column) => column >= cells.length)) {
        throw errorAt({ line }, "This row has fewer cells than the header. Complete it, or remove it.");
      }
      if (columns.some((column) => MISSING.test(cells[column]))) gaps.push(line);
      else moments.add(columns.map(numberAt));
    },
  );

  const { count } = moments;
  if (count < 2) {
    const cause = `There ${count === 1 ? "is 1 complete row" : "are no complete rows"} of data.`;
    const gap = gaps.length > 0 ? ` Line ${gaps[0]} lacks a value.` : "";
    throw new FlexIndexError("invalid", `${cause}${gap} A covariance needs at least 2.`);
  }
  const covariance = moments.covariance();
  if (!covariance.every((row) => row.every(Number.isFinite))) {
    throw new FlexIndexError(
      "invalid",
      "The values are too large for their covariance to be a number. Use larger units.",
    );
  }
  const names = [...byName.keys()];
  const used = new Set(columns);
  const unused = header.cells.filter((heading, column) => heading && !used.has(column));
  const { notes } = options;
  notes.push(`The mean and the covariance of ${listOf(names)} come from ${count} observations.`);
  if (unused.length > 0) notes.push(`Columns of the data that are not used: ${listOf(unused)}.`);
  if (gaps.length > 0)
    notes.push(`Left out for a missing value: ${counted(gaps.length, "row")}, from line ${gaps[0]}.`);
  if (count <= names.length) {
    notes.push(
      "With no more observations than variables, the covariance is singular and the index may be too high.",
    );
  }
  return { names, mean: [...moments.mean], covariance };
}
