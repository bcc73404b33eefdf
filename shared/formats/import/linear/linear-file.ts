// What the LP and MPS readers both produce.
import { type FlexIndexError, quote } from "../../../model/errors.ts";
import { parseDecimal, plainMinus } from "../../text/number.ts";
import { errorAt, type Place } from "../../text/place.ts";

/** `lower <= terms <= upper`, where a side that is absent is infinite. */
export interface Row {
  name?: string;
  terms: Map<string, number>;
  lower: number;
  upper: number;
  /** The right-hand side as written. The limits move with it. A range in an LP file has none. */
  rhs?: number;
  line: number;
}

/** The bounds that the file states. Both formats make a missing lower bound 0. */
export interface Column {
  lower?: number;
  upper?: number;
  line: number;
  /** The line that makes it integer. */
  integer?: number;
  /** Whether it is integer with no bound at all, which in an MPS file makes it binary. */
  impliedBinary?: boolean;
}

/** Pyomo writes each constant as a multiple of this column, which it pins to 1. */
export const PYOMO_ONE = "ONE_VAR_CONSTANT";

/** A binary column keeps any tighter bounds that it has. */
export function makeBinary(column: Column): void {
  column.lower = Math.max(column.lower ?? 0, 0);
  column.upper = Math.min(column.upper ?? 1, 1);
}

export class Program {
  readonly rows: Row[] = [];
  readonly columns: Map<string, Column> = new Map();
  readonly notes: string[] = [];
  hasObjective = false;

  /** The column of this name, which is added if it is new. */
  column(name: string, line: number): Column {
    const column = this.columns.get(name) ?? { line };
    this.columns.set(name, column);
    return column;
  }
}

export function addTerm(terms: Map<string, number>, name: string, coefficient: number): void {
  terms.set(name, (terms.get(name) ?? 0) + coefficient);
}

/** A decimal number or a spelling of infinity, or undefined. */
export function parseExtended(text: string): number | undefined {
  const infinite = /^([+-]?)(?:inf|infinity|∞)$/i.exec(plainMinus(text));
  if (infinite) return infinite[1] === "-" ? -Infinity : Infinity;
  return parseDecimal(text);
}

export function refuseSemicontinuous(name: string, place: Place): FlexIndexError {
  const cause = `Column ${quote(name)} is semi-continuous, and the flexibility index needs continuous variables.`;
  const remedy = "Decide whether it is on or off, give it plain bounds, and write the file again.";
  return errorAt(place, `${cause} ${remedy}`, "invalid");
}

/** `kind` is such as "a quadratic constraint". */
export function refuseConstraint(kind: string, place: Place): FlexIndexError {
  const remedy = "Replace it with linear constraints on continuous variables, or remove it.";
  return errorAt(
    place,
    `This is ${kind}, and the flexibility index needs a linear system. ${remedy}`,
    "invalid",
  );
}
