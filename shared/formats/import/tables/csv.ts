// Tables as spreadsheets save them: any common separator, and perhaps a title above the header.
import { CsvError, parse } from "csv-parse/browser/esm/sync";
import { quote } from "../../../model/errors.ts";
import { errorAt } from "../../text/place.ts";

export interface TableRow {
  cells: string[];
  line: number;
}

export interface Table {
  header: TableRow;
  separator: string;
  /** Visits each row below the header that is neither empty nor a comment, without keeping any. */
  eachRow(visit: (row: TableRow) => void): void;
}

const SEPARATORS = [",", ";", "\t", "|", " "];
/** How far down the header may be. */
const TITLE_LINES = 100;
const NUMERIC = /^[^\p{L}\p{N}]?[\d.,]+(?:e[+-]?\d+)?$/iu;

function eachRecord(
  text: string,
  separator: string,
  firstLine: number,
  visit: (row: TableRow) => void,
): void {
  const aligned = separator === " ";
  let line = firstLine;
  try {
    // Given a string, the browser build would encode it itself, many times more slowly.
    parse(new TextEncoder().encode(text), {
      delimiter: separator,
      record_delimiter: "\n",
      relax_column_count: true,
      relax_quotes: true,
      trim: true,
      on_record: (record: string[]) => {
        const cells = record.map((cell) => cell.trim());
        visit({ cells: aligned ? cells.filter(Boolean) : cells, line });
        for (const cell of record) if (cell.includes("\n")) line += cell.split("\n").length - 1;
        line++;
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw errorAt(
      { line },
      'A quoted cell here is not closed properly. Close it, and write a quote inside it as "".',
    );
  }
}

/** The cells of one line. A title need not be valid CSV. */
function cellsOf(text: string, separator: string): string[] {
  let found: string[] = [];
  try {
    eachRecord(text, separator, 1, ({ cells }) => {
      found = cells;
    });
  } catch {
    return [text];
  }
  return found;
}

/** `y[1,2]` in a comma-separated file that was typed without quotes is one cell. */
function joinBrackets(cells: string[]): string[] {
  const joined: string[] = [];
  let open = false;
  for (const cell of cells) {
    joined.push(open ? `${joined.pop()},${cell}` : cell);
    open = open ? !/[\])]/.test(cell) : /\w[[(][^\s\])[(]*$/.test(cell);
  }
  return open ? cells : joined;
}

interface Candidate extends TableRow {
  separator: string;
  known: number;
  /** The position just past its line. */
  end: number;
}

/** The header is the line, above the first numbers, with the most cells that `isKnown`. A tie goes to the lower. */
function findHeader(text: string, isKnown: (cell: string) => boolean): Candidate | undefined {
  let best: Candidate | undefined;
  let end = 0;
  for (const [index, written] of text.split("\n", TITLE_LINES).entries()) {
    end += written.length + 1;
    const present = SEPARATORS.filter((separator) => written.includes(separator));
    // A single column has no separator, and its commas may then be decimal ones.
    const readings = [...present, ";"].map((separator): Candidate => {
      const cells = separator === "," ? joinBrackets(cellsOf(written, ",")) : cellsOf(written, separator);
      return { cells, line: index + 1, separator, end, known: cells.filter(isKnown).length };
    });
    // Spaces part the words of a title too, so they count only where every word is a known heading.
    const [reading] = readings
      .filter(({ separator, known, cells }) => separator !== " " || known === cells.length)
      .sort((a, b) => b.known - a.known);
    const numeric = (cell: string): boolean => NUMERIC.test(cell) && !isKnown(cell);
    if (best && reading.known <= best.known && cellsOf(written, best.separator).some(numeric)) break;
    if (reading.known >= (best?.known ?? 1)) best = reading;
  }
  return best;
}

/** Finds the header of a table, by the cells that `isKnown`. Undefined if no line has any. */
export function openTable(source: string, isKnown: (cell: string) => boolean): Table | undefined {
  const text = source.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n");
  const header = findHeader(text, isKnown);
  if (!header) return undefined;
  const { separator } = header;
  const width = header.cells.findLastIndex(Boolean) + 1;
  const eachRow = (visit: (row: TableRow) => void): void =>
    eachRecord(text.slice(header.end), separator, header.line + 1, ({ cells: split, line }) => {
      if (!split.some(Boolean) || /^#(?:\s|$)/.test(split[0])) return;
      const cells = separator === "," && split.length > width ? joinBrackets(split) : split;
      const extra = cells.slice(width).find(Boolean);
      if (extra !== undefined) {
        const remedy = "With decimal commas, separate the cells by semicolons; otherwise name the column.";
        throw errorAt(
          { line },
          `This row has more cells than the header: ${quote(extra)} is left over. ${remedy}`,
        );
      }
      visit({ cells, line });
    });
  return { header, separator, eachRow };
}
