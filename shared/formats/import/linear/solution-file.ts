// The values that `fix` gives: a solution file of HiGHS, Gurobi, CBC or SCIP, or a table of names and values.
import { FlexIndexError, quote } from "../../../model/errors.ts";
import { numberAdvice } from "../../text/number.ts";
import { errorAt, splitLines } from "../../text/place.ts";
import { openTable } from "../tables/csv.ts";
import { eachNumericRow, type NumberOptions } from "../tables/decimals.ts";
import { withoutUnits } from "../tables/units.ts";
import { parseExtended } from "./linear-file.ts";

export interface Assignment {
  name: string;
  value: number;
  line: number;
}

export interface SolutionFile {
  entries: Assignment[];
  /** Whether the format leaves out the columns that are 0. */
  sparse: boolean;
  /** Whether a person wrote it, so that a name which fits nothing is a slip. */
  typed?: boolean;
}

interface Line {
  text: string;
  words: string[];
  line: number;
}

const FORMATS = "Give a table headed `name,value`, or a solution file of HiGHS, Gurobi, CBC or SCIP.";
const SCIP_HEADING = /^(?:solution status:|objective value:|no solution|=obj=)/;
const NO_SOLUTION = /infeasible|unbounded|no (?:integer )?solution/i;

function assignment(name: string[], value: string | undefined, { text, line }: Line): Assignment {
  if (name.length === 0 || value === undefined) {
    throw errorAt({ line }, `${quote(text)} is not a name and a value. ${FORMATS}`);
  }
  const number = parseExtended(value);
  if (number === undefined)
    throw errorAt({ line }, `${quote(value)} is not a number. ${numberAdvice(value)}`);
  return { name: name.join(" "), value: number, line };
}

/** A name, which may have spaces, and then its value and `extra` more words. */
function pair(one: Line, extra = 0): Assignment {
  return assignment(one.words.slice(0, -1 - extra), one.words.at(-1 - extra), one);
}

function refuseStatus({ text, line }: Line): FlexIndexError {
  return errorAt(
    { line },
    `The solver found no solution: ${quote(text)}. Give the file of a run that did.`,
    "invalid",
  );
}

/** HiGHS's own style. A negative count marks its sparse variant, whose lines end with the column's position. */
function readHighs(lines: Line[], start: number): SolutionFile {
  if (lines[start + 1]?.text !== "Feasible") throw refuseStatus(lines[start + 1] ?? lines[start]);
  const head = lines.findIndex(({ text }, at) => at > start && /^# Columns -?\d+$/.test(text));
  const count = lines[head]?.words[2] ?? "";
  const listed = lines.slice(head + 1, head + 1 + Math.abs(Number(count)));
  if (head < 0 || listed.length < Math.abs(Number(count))) {
    throw errorAt(
      { line: lines[start].line },
      "The columns' values are not all here. Check that the file is not cut short.",
    );
  }
  const sparse = count.startsWith("-") || count === "0";
  return { entries: listed.map((one) => pair(one, Number(sparse))), sparse };
}

/** HiGHS's style for reading: a position, a basis status, two bounds, the value, a dual value, a type and the name. */
function readHighsTable(lines: Line[]): SolutionFile {
  const status = lines.find(({ text }) => text.startsWith("Model status"));
  if (status && NO_SOLUTION.test(status.text)) throw refuseStatus(status);
  const end = lines.findIndex(({ text }) => text === "Rows");
  const entries = lines.slice(2, end < 0 ? undefined : end).map((one) => {
    const numbers = one.words.slice(1, -1).filter((word) => parseExtended(word) !== undefined);
    return assignment(one.words.slice(-1), numbers[2], one);
  });
  return { entries, sparse: false };
}

/** A position, the name, the value and a cost. If rows are listed, they come first, and positions start again. */
function readCbc([status, ...lines]: Line[]): SolutionFile {
  if (NO_SOLUTION.test(status.text)) throw refuseStatus(status);
  // Stars mark a value that is outside its bounds.
  const split = lines.map((one) => ({ ...one, words: one.text.replace(/^\*\*\s*/, "").split(/\s+/) }));
  const restart = split.findLastIndex(
    ({ words }, at) => at > 0 && Number(words[0]) <= Number(split[at - 1].words[0]),
  );
  const entries = split
    .slice(Math.max(restart, 0))
    .map((one) => pair({ ...one, words: one.words.slice(1) }, 1));
  return { entries, sparse: true };
}

/** SCIP's lines end with a cost, as in `(obj:5)`. MIPLIB's solutions, which start with `=obj=`, have none. */
function readScip(lines: Line[]): SolutionFile {
  const isHeading = ({ text }: Line): boolean => SCIP_HEADING.test(text);
  const failure = lines.find((one) => isHeading(one) && NO_SOLUTION.test(one.text));
  if (failure) throw refuseStatus(failure);
  const entries = lines
    .filter((one) => !isHeading(one))
    .map((one) => pair(one, Number(one.text.includes("(obj:"))));
  return { entries, sparse: true };
}

function readValueTable(text: string, options: NumberOptions): SolutionFile | undefined {
  const headings = [/^(?:name|variable|column)$/i, /^(?:value|solution)$/i];
  const table = openTable(text, (cell) => headings.some((heading) => heading.test(cell)));
  const [names, values] = headings.map(
    (heading) => table?.header.cells.findIndex((cell) => heading.test(cell)) ?? -1,
  );
  if (!table || names < 0 || values < 0) return undefined;
  const entries: Assignment[] = [];
  const records = withoutUnits(
    table,
    [values],
    ({ cells }) => /\p{L}/u.test(cells[names] ?? "") && !/^units?$/i.test(cells[names]),
    options.notes,
  );
  eachNumericRow(records, [values], options, ({ cells, line }, numberAt) => {
    entries.push({ name: cells[names] ?? "", value: numberAt(values), line });
  });
  return { entries, sparse: false, typed: true };
}

export function readSolutionFile(text: string, options: NumberOptions): SolutionFile {
  const all = splitLines(text)
    .map((whole, index): Line => ({ text: whole.trim(), words: whole.trim().split(/\s+/), line: index + 1 }))
    .filter((one) => one.text);
  const primal = all.findIndex((one) => one.text === "# Primal solution values");
  const lines = all.filter((one) => !one.text.startsWith("#"));
  if (lines.length === 0) throw new FlexIndexError("unreadable", `There are no values. ${FORMATS}`);
  if (all[0].text === "Columns" && all[1]?.text.startsWith("Index")) return readHighsTable(all);
  if (primal >= 0) return readHighs(all, primal);
  if (/ - objective value/.test(lines[0].text)) return readCbc(lines);
  if (SCIP_HEADING.test(lines[0].text)) return readScip(lines);
  // Gurobi writes a name and a value on each line, and nothing else but comments.
  return readValueTable(text, options) ?? { entries: lines.map((one) => pair(one)), sparse: false };
}
