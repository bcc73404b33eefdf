// What the analyses share in turning numbers back into the user's names and into sentences.

import type { Halt } from "../engine/core/work.ts";
import { Unproven } from "../engine/engine.ts";
import { inWords, quote, shortened } from "../model/errors.ts";
import { nameOf, type Row, textOf } from "../model/rows.ts";
import { MAX_NAME_LENGTH } from "../model/size-limits.ts";
import type { System } from "../model/system.ts";
import { byKind } from "./constraint-kinds.ts";
import type { FeasibilityResult } from "./feasibility/feasibility-schema.ts";
import { formatNumber } from "./numbers.ts";
import { HALT_NOTES } from "./report.ts";

/** A result, but for the fields that the caller measures. */
export type Outcome<Result> = Omit<Result, "work" | "solutionTime">;
export type ConstraintLabel = FeasibilityResult["conflict"][number];
type Bounds<Value> = Record<"lower" | "upper", Value>;

const LONGEST_LIST = 12;

/** Drops the last digits, which are rounding, so that 0.5 does not print as 0.49999999999999994. */
export function tidy(value: number, digits = 14): number {
  return Number(value.toPrecision(digits)) + 0;
}

export function byName({ names }: System, values: Float64Array): Record<string, number> {
  return Object.fromEntries(Array.from(values, (value, column) => [names[column], tidy(value)]));
}

export function labelOf({ model }: System, { constraint, side }: Row): ConstraintLabel {
  const source = model.constraints[constraint - 1];
  return { constraint, name: nameOf(source) ?? shortened(textOf(source), MAX_NAME_LENGTH), side };
}

/** The numbers of the inequalities among some rows. */
export function inequalityNumbers(rows: Row[]): number[] {
  return [...new Set(rows.filter((row) => !row.equality).map((row) => row.constraint))];
}

/** "a, b and c", cut short if the list is long. */
export function listOf(items: string[]): string {
  return inWords(items, LONGEST_LIST);
}

/** "constraints 1 (`x <= 4`) and 3 (`cooler`)", with the inequalities first. */
export function describeRows(system: System, rows: Row[]): string {
  const ordered = rows.toSorted((a, b) => Number(a.equality) - Number(b.equality));
  const items = [...new Set(ordered.map((row) => `${row.constraint} (${quote(labelOf(system, row).name)})`))];
  return `${items.length === 1 ? "constraint" : "constraints"} ${listOf(items)}`;
}

/** Says that rows cannot hold at a point, such as "the mean". */
export function conflictNote(system: System, rows: Row[], point: string): string {
  if (rows.length > LONGEST_LIST) {
    const some = describeRows(system, byKind(system, rows).slice(0, LONGEST_LIST));
    return `At ${point}, ${rows.length} constraints cannot hold together, among them ${some}.`;
  }
  const fault = rows.length === 1 ? "does not hold" : "cannot hold together";
  return `At ${point}, ${describeRows(system, rows)} ${fault}.`;
}

/** Names rows that are nearly dependent, by their positions. The longest is most likely the sum of the others. */
export function dependenceNote(system: System, positions: number[]): string {
  const rows = positions.toSorted((i, j) => i - j).map((i) => system.rows[i]);
  const sum = rows.reduce((longest, row) => (row.columns.length >= longest.columns.length ? row : longest));
  const others = [
    ...new Set(rows.flatMap(({ constraint }) => (constraint === sum.constraint ? [] : String(constraint)))),
  ];
  const fault = `are nearly dependent: ${describeRows(system, [sum])} is almost, but not quite, a combination of ${inWords(others, 40)}`;
  const remedy =
    "They are solved as typed, so the small difference acts as one more equality. If it comes from rounding, remove that constraint, or give all its digits.";
  return `Some equalities ${fault}. ${remedy}`;
}

export function haltNote(halt: Halt): string {
  if (!(halt instanceof Unproven)) return HALT_NOTES[halt.reason];
  const values = halt.near.map(([name, value]) => `${quote(name)} = ${formatNumber(value)}`);
  return HALT_NOTES[halt.kind].replace(".", () => (values.length > 0 ? ` near ${listOf(values)}.` : "."));
}

export const ONLY_RANDOM =
  "No recourse was found for the point that is given, so it holds only the random values.";

/** Why psi, or chi, is minus infinity. */
export function boundlessNote({ rows }: System, quantity: string): string {
  const cause = rows.every((row) => row.equality)
    ? "the model has no inequality"
    : "the recourse can make every slack as large as you like";
  return `${quantity} is minus infinity: ${cause}.`;
}

export const finiteOrNull = (value: number): number | null => (Number.isFinite(value) ? tidy(value) : null);

/** Bounds as a result gives them. */
export function boundsOf({ lower, upper }: Bounds<number>): Bounds<number | null> {
  return { lower: finiteOrNull(lower), upper: finiteOrNull(upper) };
}
