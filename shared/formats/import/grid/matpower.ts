// A MATPOWER case file, in version 1 or 2 of its format.
import { FlexIndexError, quote } from "../../../model/errors.ts";
import { numberAdvice, parseDecimal } from "../../text/number.ts";
import { errorAt } from "../../text/place.ts";
import { parseExtended } from "../linear/linear-file.ts";
import { listOf } from "../wording.ts";
import { type MatrixRow, type Piece, readMatrix, readStatements } from "./matlab.ts";

/** The columns that DC power flow uses, by their names and positions (from 1) in the format. */
const COLUMNS = {
  bus: { bus_i: 1, type: 2, Pd: 3, Gs: 5, Va: 9 },
  gen: { bus: 1, status: 8, Pmax: 9, Pmin: 10 },
  branch: { fbus: 1, tbus: 2, x: 4, rateA: 6, ratio: 9, angle: 10, status: 11, angmin: 12, angmax: 13 },
} as const;
const MAY_BE_INFINITE = ["Pmax", "Pmin", "rateA", "angmin", "angmax"];
/** Columns that a row may end before. They are then 0. */
const OPTIONAL = ["Va", "angmin", "angmax"];
const FIELDS = ["baseMVA", ...Object.keys(COLUMNS)];
/** Fields with which MATPOWER's extensions add flows or limits. */
const EXTENSIONS = ["dcline", "A", "if", "reserves", "softlims", "storage", "switch"];

/** A row of a matrix. `row` counts from 1, units that are out of service included. */
type Entry<Matrix extends keyof typeof COLUMNS> = Record<
  keyof (typeof COLUMNS)[Matrix] | "row" | "line",
  number
>;
export type Bus = Entry<"bus">;
export type Unit = Entry<"gen">;
export type Branch = Entry<"branch">;

export interface PowerCase {
  baseMVA: number;
  buses: Bus[];
  units: Unit[];
  branches: Branch[];
  notes: string[];
}

function refuseCode({ text, line }: Piece): FlexIndexError {
  const cause = `${quote(text.trim())} is MATLAB code that may change the case, and code is not run here.`;
  const remedy =
    "Write the case out as plain numbers, with `savecase('plain.m', loadcase('yourcase'))` in MATPOWER.";
  return errorAt({ line }, `${cause} ${remedy}`, "invalid");
}

/** The value last assigned to each field of the case. Any statement that could change one otherwise is refused. */
function readFields(text: string): Map<string, Piece[]> {
  const fields = new Map<string, Piece[]>();
  // Version 2 returns one struct, and version 1 returns each matrix.
  let struct: string | undefined = "mpc";
  for (const [first, ...rest] of readStatements(text)) {
    const code = first.text.trim();
    if (/^function\b/.test(code)) {
      if (fields.size > 0) break;
      struct = /^function[\s[]+(\w+)[\s\]]*=/.exec(code)?.[1];
      continue;
    }
    if (code === "return") break;
    if (/^(?:end|endfunction|define_constants|clc|clear(?: all)?)$/.test(code)) continue;
    const equals = code.indexOf("=");
    const target = code.slice(0, Math.max(equals, 0)).trim();
    if (target.startsWith("[") && /^\s*idx_\w+$/.test(code.slice(equals + 1))) continue;
    const [, variable, member, subscript] = /^(\w+)(?:\.(\w+))?([.({].*)?$/.exec(target) ?? [];
    if (!variable || /^(?:if|for|while|switch|eval)$/.test(variable)) throw refuseCode(first);
    if (struct !== undefined && variable !== struct) continue;
    const field = struct === undefined ? variable : member;
    if (!field || (subscript && FIELDS.includes(field))) throw refuseCode(first);
    fields.set(field, [{ text: code.slice(equals + 1), line: first.line }, ...rest]);
  }
  return fields;
}

function required(fields: Map<string, Piece[]>, name: string): Piece[] {
  const value = fields.get(name);
  if (value) return value;
  const remedy = "A case sets `mpc.baseMVA`, `mpc.bus`, `mpc.gen` and `mpc.branch`.";
  throw new FlexIndexError("unreadable", `The MATPOWER case has no \`mpc.${name}\`. ${remedy}`);
}

function matrixOf(fields: Map<string, Piece[]>, name: string): MatrixRow[] {
  const value = required(fields, name);
  const rows = readMatrix(value);
  if (!rows) throw refuseCode({ text: `mpc.${name} =${value[0].text}`, line: value[0].line });
  return rows;
}

function entriesOf<Matrix extends keyof typeof COLUMNS>(rows: MatrixRow[], matrix: Matrix): Entry<Matrix>[] {
  const columns: [string, number][] = Object.entries(COLUMNS[matrix]);
  return rows.map(({ cells, line }, index) => {
    const entry: Record<string, number> = { row: index + 1, line };
    for (const [name, position] of columns) {
      const text = cells[position - 1] ?? (OPTIONAL.includes(name) ? "0" : undefined);
      const place = `column ${position} (${name}) of \`mpc.${matrix}\``;
      if (text === undefined) throw errorAt({ line }, `This row ends before ${place}. Give all the columns.`);
      const value = MAY_BE_INFINITE.includes(name) ? parseExtended(text) : parseDecimal(text);
      if (value === undefined)
        throw errorAt({ line }, `${quote(text)} in ${place} is not a number. ${numberAdvice(text)}`);
      entry[name] = value;
    }
    return entry as Entry<Matrix>;
  });
}

export function readMatpower(text: string): PowerCase {
  const fields = readFields(text);
  const [bus, gen, branch] = Object.keys(COLUMNS).map((name) => matrixOf(fields, name));
  const [base] = required(fields, "baseMVA");
  const baseMVA = parseDecimal(base.text.trim());
  if (baseMVA === undefined || baseMVA <= 0) {
    throw errorAt(
      { line: base.line },
      `\`mpc.baseMVA\` is ${quote(base.text.trim())}. Write one positive number.`,
    );
  }
  const notes: string[] = [];
  const ignored = EXTENSIONS.filter((name) => fields.has(name)).map((name) => `mpc.${name}`);
  if (ignored.length > 0) notes.push(`The flows and limits of ${listOf(ignored)} are not part of the model.`);
  return {
    baseMVA,
    buses: entriesOf(bus, "bus"),
    units: entriesOf(gen, "gen"),
    branches: entriesOf(branch, "branch"),
    notes,
  };
}
