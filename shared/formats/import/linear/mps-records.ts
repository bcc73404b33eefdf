// The data lines of an MPS file, each already split into its fields.
import { quote } from "../../../model/errors.ts";
import { numberAdvice } from "../../text/number.ts";
import { errorAt } from "../../text/place.ts";
import { listOf } from "../wording.ts";
import {
  addTerm,
  makeBinary,
  Program,
  parseExtended,
  refuseConstraint,
  refuseSemicontinuous,
} from "./linear-file.ts";

interface MpsRow {
  type: string;
  terms: Map<string, number>;
  line: number;
  RHS?: number;
  RANGES?: number;
}

function number(text: string, line: number): number {
  // Fortran programs write the exponent with a D.
  const value = parseExtended(text.replace(/(?<=[\d.])d/i, "e"));
  if (value === undefined) throw errorAt({ line }, `${quote(text)} is not a number. ${numberAdvice(text)}`);
  return value;
}

function limitsOf({ type, RHS: side = 0, RANGES: range }: MpsRow): { lower: number; upper: number } {
  const width = Math.abs(range ?? (type === "E" ? 0 : Infinity));
  const below = type === "L" || (type === "E" && (range ?? 0) < 0);
  if (below) return { lower: width === Infinity ? -Infinity : side - width, upper: side };
  return { lower: side, upper: width === Infinity ? Infinity : side + width };
}

export class MpsRecords {
  private readonly program = new Program();
  private readonly rows = new Map<string, MpsRow>();
  /** The name of the one set that each of RHS, RANGES and BOUNDS may hold. */
  private readonly sets = new Map<string, string>();
  private readonly repeated = new Set<string>();
  private integer = false;

  /** Whether a row or a column of this name has been declared. */
  knows(name: string): boolean {
    return this.rows.has(name) || this.program.columns.has(name);
  }

  isObjective(name: string): boolean {
    return this.rows.get(name)?.type === "N";
  }

  row(fields: string[], line: number): void {
    const [type = "", name] = fields;
    // Gurobi puts the priority and weights of each objective after its name.
    const extra = fields.length > 2 && !(fields.length === 6 && /n/i.test(type));
    if (!/^[NLGE]$/i.test(type) || name === undefined || extra) {
      throw errorAt({ line }, "This is not a row. Give its type (N, L, G or E) and then its name.");
    }
    if (this.rows.has(name)) throw errorAt({ line }, `Row ${quote(name)} is declared twice. Rename one.`);
    this.rows.set(name, { type: type.toUpperCase(), terms: new Map(), line });
  }

  column(fields: string[], line: number): void {
    if (fields.some((field) => /^'MARKER'$/i.test(field))) {
      const marker = fields.at(-1)?.toUpperCase() ?? "";
      if (marker.includes("SOS")) throw refuseConstraint("a special ordered set (SOS)", { line });
      this.integer = marker.includes("INTORG");
      return;
    }
    const [name, ...rest] = fields;
    for (const [row, value] of this.pairs(rest, line, "a column's name")) {
      if (row.terms.has(name)) this.repeated.add(name);
      addTerm(row.terms, name, value);
    }
    const column = this.program.column(name, line);
    if (this.integer) Object.assign(column, { integer: column.line, impliedBinary: true });
  }

  side(section: "RHS" | "RANGES", fields: string[], line: number): void {
    const named = fields.length % 2;
    for (const [row, value] of this.pairs(fields.slice(named), line, "the set's name")) {
      if (named) this.checkSet(section, fields[0], line);
      if (row[section] !== undefined)
        throw errorAt({ line }, `This row is in ${section} twice. Keep one value.`);
      row[section] = value;
    }
  }

  bound([written = "", ...fields]: string[], line: number): void {
    const type = written.toUpperCase();
    const valued = /^(?:UP|LO|FX|LI|UI)$/.test(type);
    const known = valued || /^(?:FR|MI|PL|BV|SC|SI)$/.test(type);
    if (!known || fields.length < (valued ? 2 : 1) || fields.length > 3) {
      const form =
        "Give its type (UP, LO, FX, FR, MI, PL, BV, LI or UI), the set's name, the column and any value.";
      throw errorAt({ line }, `This is not a bound. ${form}`);
    }
    // The set's name may be left out, and a type that needs no value may still have one.
    const named =
      fields.length === 3 || (fields.length === 2 && !valued && this.program.columns.has(fields[1]));
    if (named) this.checkSet("BOUNDS", fields[0], line);
    const [name, text] = fields.slice(Number(named));
    const column = this.program.columns.get(name);
    if (!column) {
      throw errorAt(
        { line },
        `${quote(fields.join(" "))} names no column of COLUMNS, or lacks its value. Correct it.`,
      );
    }
    if (/SC|SI/.test(type)) throw refuseSemicontinuous(name, { line });
    if (/BV|LI|UI/.test(type)) column.integer ??= line;
    if (type === "BV") makeBinary(column);
    if (/LO|LI|FX/.test(type)) column.lower = number(text, line);
    if (/UP|UI|FX/.test(type)) column.upper = number(text, line);
    if (type === "MI" || type === "FR") column.lower = -Infinity;
    if (type === "PL" || type === "FR") column.upper = Infinity;
    column.line = line;
    column.impliedBinary = false;
  }

  finish(): Program {
    const { program } = this;
    for (const [name, row] of this.rows) {
      if (row.type === "N") program.hasObjective ||= row.terms.size > 0;
      else program.rows.push({ name, terms: row.terms, rhs: row.RHS ?? 0, line: row.line, ...limitsOf(row) });
    }
    if (this.repeated.size > 0) {
      program.notes.push(`Repeated coefficients in one row are added up, for ${listOf([...this.repeated])}.`);
    }
    return program;
  }

  private pairs(fields: string[], line: number, first: string): [MpsRow, number][] {
    if (fields.length === 0 || fields.length % 2 === 1) {
      throw errorAt(
        { line },
        `A field is missing or extra. Give ${first}, and then pairs of a row and a number.`,
      );
    }
    return Array.from({ length: fields.length / 2 }, (_, pair) => {
      const row = this.rows.get(fields[2 * pair]);
      if (!row)
        throw errorAt(
          { line },
          `Row ${quote(fields[2 * pair])} is not in ROWS. Declare it, or correct the name.`,
        );
      return [row, number(fields[2 * pair + 1], line)];
    });
  }

  /** Solvers differ on a second set: some skip it and some merge it. */
  private checkSet(section: string, name: string, line: number): void {
    const first = this.sets.get(section) ?? name;
    this.sets.set(section, first);
    if (name === first) return;
    const cause = `${section} has two sets, ${quote(first)} and ${quote(name)}, so it is ambiguous which holds.`;
    throw errorAt({ line }, `${cause} Keep one, or give them the same name.`);
  }
}
