// The table that says which variables are random: name, mean, stdDev, negative, positive.
import { FlexIndexError, quote } from "../../../model/errors.ts";
import { errorAt } from "../../text/place.ts";
import { listOf } from "../wording.ts";
import { openTable, type TableRow } from "./csv.ts";
import { eachNumericRow, type NumberOptions } from "./decimals.ts";
import { type NameIndex, withoutUnit } from "./name-matching.ts";
import { withoutUnits } from "./units.ts";

const NUMBERS = ["mean", "stdDev", "negative", "positive"] as const;
type Field = "name" | (typeof NUMBERS)[number];

/** One row. Each field but the name is in every row or in none. */
export type RandomRow = { name: string } & Partial<Record<(typeof NUMBERS)[number], number>>;

const HEADINGS: [Field, RegExp][] = [
  ["name", /^(?:name|variable)$/],
  ["mean", /^(?:mean|average)$/],
  ["stdDev", /^(?:stddev|stdev|std|sd|standarddeviation|sigma)$/],
  ["negative", /^negative$/],
  ["positive", /^positive$/],
];
const HEADER_ADVICE =
  "Head the columns `name`, `mean` and `stdDev`, and for a hyperbox `negative` and `positive`.";

function fieldOf(heading: string): Field | undefined {
  const word = withoutUnit(heading)
    .toLowerCase()
    .replace(/[\s_.#-]/g, "");
  return HEADINGS.find(([, pattern]) => pattern.test(word))?.[0];
}

function columnsOf({ cells, line }: TableRow, notes: string[]): Map<Field, number> {
  const columns = new Map<Field, number>();
  for (const [column, heading] of cells.entries()) {
    const field = fieldOf(heading);
    if (field && columns.has(field)) throw errorAt({ line }, `Two columns give \`${field}\`. Keep one.`);
    if (field) columns.set(field, column);
  }
  const lone = columns.has("negative") !== columns.has("positive");
  for (const field of lone ? (["name", "negative", "positive"] as const) : (["name"] as const)) {
    if (!columns.has(field))
      throw errorAt({ line }, `The header has no \`${field}\` column. ${HEADER_ADVICE}`);
  }
  const unknown = cells.filter((heading) => heading && !fieldOf(heading));
  if (unknown.length > 0) notes.push(`Columns of the random table that are not used: ${listOf(unknown)}.`);
  return columns;
}

/** Reads the table. It needs means, but for the variables of which `hasMean` says that theirs comes from elsewhere. */
export function readRandomTable(
  text: string,
  index: NameIndex,
  options: NumberOptions & { hasMean(name: string): boolean },
): RandomRow[] {
  const table = openTable(text, (cell) => fieldOf(cell) !== undefined);
  if (!table) throw new FlexIndexError("unreadable", `No line is a header. ${HEADER_ADVICE}`);
  const columns = columnsOf(table.header, options.notes);
  const numeric = [...columns].filter(([field]) => field !== "name") as [Exclude<Field, "name">, number][];
  const rows = new Map<string, RandomRow>();
  const blanks = new Map<Field, number[]>(numeric.map(([field]) => [field, []]));
  const positions = numeric.map(([, column]) => column);
  const nameIn = (cells: string[]): string => cells[columns.get("name") ?? 0] ?? "";
  const records = withoutUnits(table, positions, ({ cells }) => index.has(nameIn(cells)), options.notes);
  eachNumericRow(records, positions, options, ({ cells, line }, numberAt) => {
    const written = nameIn(cells);
    if (!written) throw errorAt({ line }, "This row has no name. Give one, or remove the row.");
    const name = index.find(written);
    if (name === undefined) {
      throw errorAt({ line }, `${quote(written)} is not ${index.kind}. ${index.advice(written)}`, "invalid");
    }
    if (rows.has(name)) throw errorAt({ line }, `${quote(name)} is listed twice. Keep one row.`, "invalid");
    if (!columns.has("mean") && !options.hasMean(name)) {
      const cause = `The header has no \`mean\` column, and the file gives ${quote(name)} no value of its own.`;
      throw errorAt({ line: table.header.line }, `${cause} ${HEADER_ADVICE}`);
    }
    const row: RandomRow = { name };
    for (const [field, column] of numeric) {
      if (field !== "mean" && !cells[column]) blanks.get(field)?.push(line);
      else row[field] = numberAt(column);
      if (field === "mean" || (row[field] ?? 0) >= 0) continue;
      const cause = `The \`${field}\` of ${quote(name)} is ${row[field]}, but it is a distance from the mean.`;
      throw errorAt({ line }, `${cause} Give 0 or more.`, "invalid");
    }
    rows.set(name, row);
  });
  if (rows.size === 0) {
    throw errorAt(
      { line: table.header.line },
      "No row follows the header. Add one for each random variable.",
    );
  }
  // A template's column may stay empty throughout, but a gap in a column is a value that was forgotten.
  for (const [field, lines] of blanks) {
    const partner = field === "stdDev" ? lines : blanks.get(field === "negative" ? "positive" : "negative");
    if (lines.length === 0 || (lines.length === rows.size && partner?.length === rows.size)) continue;
    throw errorAt(
      { line: lines[0] },
      `The \`${field}\` is empty here. Give it in every row; 0 means no deviation.`,
    );
  }
  return [...rows.values()];
}
