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
  line: number;
}

/** The bounds that the file states. Both formats make a missing lower bound 0. */
export interface Column {
  lower?: number;
  upper?: number;
  line: number;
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

const REMEDIES = {
  integer: "Fix it at a value, or make it continuous, and write the file again.",
  "semi-continuous": "Decide whether it is on or off, give it plain bounds, and write the file again.",
};

export function refuseColumn(name: string, kind: keyof typeof REMEDIES, place: Place): FlexIndexError {
  const cause = `Column ${quote(name)} is ${kind}, and the flexibility index needs continuous variables.`;
  return errorAt(place, `${cause} ${REMEDIES[kind]}`, "invalid");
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
