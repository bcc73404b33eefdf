// As much of MATLAB's syntax as a case file needs: statements, comments, and matrices of numbers.
import { quote } from "../../../model/errors.ts";
import { plainMinus } from "../../text/number.ts";
import { errorAt, splitLines } from "../../text/place.ts";

/** A piece of a statement. Inside brackets, each row of the matrix is one piece. */
export interface Piece {
  text: string;
  line: number;
}

/** The line with its strings emptied and its comment cut off. */
function codeOf(text: string): string {
  let code = "";
  let previous = " ";
  for (let at = 0; at < text.length && text[at] !== "%" && text[at] !== "#"; at++) {
    const next = text[at];
    if (text.startsWith("...", at)) return `${code}...`;
    // After a value, an apostrophe transposes it.
    if (next === '"' || (next === "'" && !/[\w\])}.]/.test(previous))) {
      at = text.indexOf(next, at + 1);
      if (at < 0) break;
      code += '""';
    } else code += next;
    previous = next;
  }
  return plainMinus(code);
}

/** The statements of a file, without comments and without the contents of strings. */
export function* readStatements(text: string): Generator<Piece[]> {
  let pieces: Piece[] = [];
  let open: Piece | undefined;
  let depth = 0;
  let blockComments = 0;
  for (const [index, whole] of splitLines(text).entries()) {
    if (whole.trim() === "%{") blockComments++;
    else if (whole.trim() === "%}" && blockComments > 0) blockComments--;
    if (blockComments > 0) continue;
    const code = codeOf(whole);
    for (const next of code.endsWith("...") ? `${code.slice(0, -3)} ` : `${code};`) {
      if ("[{(".includes(next)) depth++;
      else if ("]})".includes(next)) depth--;
      if (next === ";" || (next === "," && depth <= 0)) {
        open = undefined;
        if (depth > 0 || pieces.length === 0) continue;
        yield pieces;
        pieces = [];
        depth = 0;
      } else if (open) open.text += next;
      else if (next.trim()) {
        open = { text: next, line: index + 1 };
        pieces.push(open);
      }
    }
  }
  if (pieces.length > 0) {
    throw errorAt(
      { line: pieces[0].line },
      "A bracket here is never closed. Check that the file is not cut short.",
    );
  }
}

export interface MatrixRow {
  cells: string[];
  line: number;
}

const isBalanced = (cell: string): boolean =>
  !/[()]/.test(cell) || cell.split("(").length === cell.split(")").length;

/** The rows of `[1 2; 3 4]`, or undefined if the value is anything but one plain matrix. */
export function readMatrix(value: Piece[]): MatrixRow[] | undefined {
  const texts = value.map(({ text }) => text.trim());
  const last = texts.length - 1;
  if (!texts[0].startsWith("[") || !texts[last].endsWith("]")) return undefined;
  texts[0] = texts[0].slice(1);
  texts[last] = texts[last].slice(0, -1);
  const rows: MatrixRow[] = [];
  for (const [at, text] of texts.entries()) {
    const { line } = value[at];
    const cells = text.split(/[\s,]+/).filter(Boolean);
    // Brackets, ranges, split parentheses and spaced operators would each shift the columns that follow them.
    if (cells.some((cell) => /[[\]:]|^[*/^]|[-+*/^]$/.test(cell) || !isBalanced(cell))) return undefined;
    if (/\d,\d/.test(text) && /\d\s+[-\d]/.test(text)) {
      const cause = `${quote(text.trim())} is ambiguous: MATLAB reads a comma as the end of a number.`;
      throw errorAt({ line }, `${cause} Write decimal points.`);
    }
    if (cells.length > 0 && cells.length !== (rows[0]?.cells ?? cells).length) {
      const cause = `This row has ${cells.length} numbers, but line ${rows[0].line} has ${rows[0].cells.length}.`;
      throw errorAt({ line }, `${cause} Give each row of a matrix the same length.`);
    }
    if (cells.length > 0) rows.push({ cells, line });
  }
  return rows;
}
