// Integer columns. The index is defined for continuous controls, so each one is fixed or relaxed.
import { quote } from "../../../model/errors.ts";
import { errorAt } from "../../text/place.ts";
import { NameIndex } from "../tables/name-matching.ts";
import { counted, listOf } from "../wording.ts";
import { type Column, type Program, PYOMO_ONE } from "./linear-file.ts";
import type { Assignment, SolutionFile } from "./solution-file.ts";

/** How far from a whole number a solver may leave an integer column. Their own tolerances are tighter. */
const INTEGRALITY = 1e-4;

/** The least and the greatest whole number within the stated bounds. */
function wholeBounds({ lower, upper = Infinity }: Column): [number, number] {
  return [Math.ceil((lower ?? (upper < 0 ? -Infinity : 0)) - 1e-9) + 0, Math.floor(upper + 1e-9)];
}

function fixAt(column: Column, value: number): void {
  column.lower = value;
  column.upper = value;
}

function wholeValue({ name, value, line }: Assignment, column: Column): number {
  const whole = Math.round(value) + 0;
  const [least, most] = wholeBounds(column);
  const refuse = (cause: string): Error =>
    errorAt(
      { line },
      `${quote(name)} is ${value}, but ${cause}. Give the values of a solution of this model.`,
      "invalid",
    );
  if (!(Math.abs(value - whole) <= INTEGRALITY)) throw refuse("its column is integer");
  if (whole < least || whole > most) throw refuse(`its bounds are ${least} and ${most}`);
  return whole;
}

/** The file's entries by the name of their column. */
function entriesByColumn({ columns }: Program, file: SolutionFile, notes: string[]): Map<string, Assignment> {
  const index = new NameIndex({ names: [...columns.keys()], kind: "a column of the model" });
  const found = new Map<string, Assignment>();
  const unknown: string[] = [];
  for (const entry of file.entries.filter(({ name }) => name !== PYOMO_ONE)) {
    const { line } = entry;
    const name = index.find(entry.name);
    if (name === undefined) {
      // Where a missing name means 0, the solution of another model would quietly switch everything off.
      if (file.sparse || file.typed) {
        throw errorAt(
          { line },
          `${quote(entry.name)} is not ${index.kind}. ${index.advice(entry.name)}`,
          "invalid",
        );
      }
      unknown.push(entry.name);
    } else if (found.has(name))
      throw errorAt({ line }, `${quote(name)} is listed twice. Keep one.`, "invalid");
    else found.set(name, entry);
  }
  notes.push(...index.notes());
  if (unknown.length > 0) notes.push(`Names in the solution that the model lacks: ${listOf(unknown)}.`);
  return found;
}

/** Fixes the integer columns at the file's values. The other columns stay controls. */
export function fixIntegers(program: Program, file: SolutionFile, notes: string[]): void {
  const entries = entriesByColumn(program, file, notes);
  const fixed: string[] = [];
  const absent: string[] = [];
  for (const [name, column] of program.columns) {
    const entry = entries.get(name) ?? (file.sparse ? { name, value: 0, line: 1 } : undefined);
    if (!column.integer || !entry) continue;
    fixAt(column, wholeValue(entry, column));
    fixed.push(name);
    if (!entries.has(name)) absent.push(name);
  }
  const free = [...entries.keys()].filter((name) => !program.columns.get(name)?.integer);
  if (fixed.length > 0) {
    notes.push(
      `The index is for the given values of ${counted(fixed.length, "integer column")}: ${listOf(fixed)}.`,
    );
  } else notes.push("The values to fix are not used, since none is for an integer column.");
  if (absent.length > 0)
    notes.push(`This solver leaves zeros out of its file, so these are 0: ${listOf(absent)}.`);
  if (file.typed && free.length > 0) notes.push(`Not integer, and so not fixed: ${listOf(free)}.`);
}

/** Settles the integer columns that are left: their bounds fix them, or `relax` frees them, or they are refused. */
export function settleIntegers(columns: [string, Column][], relax: boolean, notes: string[]): void {
  const open: [string, Column][] = [];
  for (const [name, column] of columns.filter(([, { integer }]) => integer)) {
    const [least, most] = wholeBounds(column);
    if (least > most) {
      throw errorAt(
        { line: column.line },
        `No whole number meets the bounds of ${quote(name)}. Correct them.`,
        "invalid",
      );
    }
    if (least === most) fixAt(column, least);
    else open.push([name, column]);
  }
  if (open.length === 0) return;
  const names = open.map(([name]) => name);
  if (!relax) {
    const others = names.length > 1 ? `, like ${listOf(names.slice(1))}` : "";
    const cause = `Column ${quote(names[0])} is integer${others}, and the flexibility index needs continuous controls.`;
    const remedy = "Give the values of a solution (--fix), or make them continuous (--relax-integers).";
    throw errorAt({ line: open[0][1].integer as number }, `${cause} ${remedy}`, "invalid");
  }
  notes.push(
    `With ${counted(names.length, "integer column")} relaxed to continuous, the index is only an upper bound: ${listOf(names)}.`,
  );
  const unbounded = open.filter(([, { impliedBinary }]) => impliedBinary);
  for (const [, column] of unbounded) column.upper = 1;
  if (unbounded.length > 0) {
    const listed = listOf(unbounded.map(([name]) => name));
    notes.push(`An integer column with no bound in an MPS file lies between 0 and 1: ${listed}.`);
  }
}
