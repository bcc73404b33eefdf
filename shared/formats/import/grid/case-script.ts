// Goes through the statements of a case file in order, and keeps what each leaves behind.
import { FlexIndexError, quote } from "../../../model/errors.ts";
import { errorAt } from "../../text/place.ts";
import { parseExtended } from "../linear/linear-file.ts";
import {
  assignColumns,
  type Cell,
  evaluateNumber,
  type Lookup,
  type Matrix,
  Unsupported,
} from "./arithmetic.ts";
import { INDEX_FUNCTIONS } from "./index-names.ts";
import { type Piece, readMatrix, readStatements } from "./matlab.ts";

const MATRICES = ["bus", "gen", "branch"];

function refuseCode({ text, line }: Piece): FlexIndexError {
  const cause = `${quote(text.trim())} is MATLAB code that may change the case, and only arithmetic on numbers and the scaling of whole columns are evaluated here.`;
  const remedy =
    "Write the case out as plain numbers, with `savecase('plain.m', loadcase('yourcase'))` in MATPOWER.";
  return errorAt({ line }, `${cause} ${remedy}`, "invalid");
}

/** What `evaluate` gives, or the error that it throws for the user's code. */
function attempt<T>(evaluate: () => T): T | FlexIndexError | undefined {
  try {
    return evaluate();
  } catch (error) {
    if (error instanceof FlexIndexError) return error;
    if (error instanceof Unsupported) return undefined;
    throw error;
  }
}

export class CaseScript {
  /**
   * Variables and fields by their full names. One whose value is not known holds the statement that set it,
   * or its error: that is a fault only if the value is needed.
   */
  private readonly values = new Map<string, number | Matrix | Piece | FlexIndexError>();
  /** The line on which each name was last set. */
  private readonly lines = new Map<string, number>();
  /** Version 2 returns one struct, and version 1 returns each matrix. */
  private prefix = "mpc.";

  /** Refuses any statement that could change the case in a way that is not followed here. */
  constructor(text: string) {
    this.defineConstants();
    let started = false;
    for (const statement of readStatements(text)) {
      const code = statement[0].text.trim();
      const isFunction = /^function\b/.test(code);
      if (code === "return" || (isFunction && started)) break;
      if (isFunction) this.prefix = /^function[\s[]+(\w+)[\s\]]*=/.exec(code)?.[1].concat(".") ?? "";
      else if (code === "define_constants") this.defineConstants();
      else if (!/^(?:end|endfunction|clc|clear(?: all)?)$/.test(code))
        started = this.assign(statement) || started;
    }
  }

  has(field: string): boolean {
    return this.values.has(this.prefix + field);
  }

  lineOf(field: string): number {
    return this.lines.get(this.prefix + field) ?? 1;
  }

  /** A matrix for `bus`, `gen` and `branch`, and a number for any other field. */
  field(name: "baseMVA"): number;
  field(name: string): Matrix;
  field(name: string): number | Matrix {
    const value = this.lookup(this.prefix + name);
    if (value !== undefined) return value;
    const remedy = "A case sets `mpc.baseMVA`, `mpc.bus`, `mpc.gen` and `mpc.branch`.";
    throw new FlexIndexError("unreadable", `The MATPOWER case has no \`mpc.${name}\`. ${remedy}`);
  }

  private readonly lookup: Lookup = (name) => {
    const value = this.values.get(name);
    if (value === undefined || typeof value === "number" || Array.isArray(value)) return value;
    throw value instanceof FlexIndexError ? value : refuseCode(value);
  };

  private defineConstants(): void {
    for (const [name, value] of [...INDEX_FUNCTIONS.values()].flat()) this.values.set(name, value);
  }

  /** `[PQ, PV, ...] = idx_bus` gives its values by position, whatever the names are. */
  private nameIndices(target: string, source: string, statement: Piece): void {
    if (!/^idx_\w+$/.test(source)) throw refuseCode(statement);
    for (const [at, name] of (target.match(/[^\s,[\]]+/g) ?? []).entries()) {
      if (!/^(?:\w+|~)$/.test(name) || this.isPartOfCase(name)) throw refuseCode(statement);
      this.values.set(name, INDEX_FUNCTIONS.get(source)?.[at]?.[1] ?? statement);
    }
  }

  private isMatrix(name: string): boolean {
    return MATRICES.some((matrix) => name === this.prefix + matrix);
  }

  private isPartOfCase(name: string): boolean {
    return this.isMatrix(name) || name === `${this.prefix}baseMVA` || `${name}.` === this.prefix;
  }

  /** Carries out an assignment, and tells whether it was to a field. */
  private assign([first, ...rest]: Piece[]): boolean {
    const equals = first.text.indexOf("=");
    const target = first.text.slice(0, Math.max(equals, 0)).trim();
    const source = first.text.slice(equals + 1).trim();
    if (target.startsWith("[")) {
      this.nameIndices(target, source.replace(/\(\)$/, ""), first);
      return false;
    }
    const [, name, subscript] = /^(\w+(?:\.\w+)?)([.({].*)?$/.exec(target) ?? [];
    if (!name || /^(?:if|for|while|switch|eval)$/.test(name) || `${name}.` === this.prefix)
      throw refuseCode(first);
    if (subscript && this.isPartOfCase(name)) {
      const done = attempt(() => assignColumns(target, source, this.lookup) ?? true);
      if (done !== true) throw done ?? refuseCode(first);
      return true;
    }
    const value = attempt(() => {
      if (this.isMatrix(name)) return this.matrix([{ text: source, line: first.line }, ...rest]);
      return subscript ? undefined : evaluateNumber(source, this.lookup);
    });
    // A struct that is set as a whole no longer has the fields that it had.
    const [owner] = name.split(".");
    const isField = name.startsWith(this.prefix);
    this.values.set(isField ? name : owner, isField || owner === name ? (value ?? first) : first);
    this.lines.set(name, first.line);
    return isField;
  }

  private matrix(value: Piece[]): Matrix | undefined {
    const cellOf = (text: string): Cell => {
      const number = parseExtended(text) ?? attempt(() => evaluateNumber(text, this.lookup));
      return typeof number === "number" ? number : text;
    };
    return readMatrix(value)?.map(({ cells, line }) => ({ cells: cells.map(cellOf), line }));
  }
}
