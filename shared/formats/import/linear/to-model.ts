import { quote } from "../../../model/errors.ts";
import type { Constraint, Model, RandomVariable } from "../../../model/schema.ts";
import type { Term } from "../../../model/sum.ts";
import { errorAt } from "../../text/place.ts";
import type { Draft } from "../draft.ts";
import { formatSum } from "../nonzero-sum.ts";
import { counted, listOf } from "../wording.ts";
import { settleIntegers } from "./integers.ts";
import { type Column, type Program, PYOMO_ONE, type Row } from "./linear-file.ts";
import { namedRows, randomRowNotes, randomSide } from "./random-rows.ts";

/** Solvers write "no bound" as 1e20 or more. A row may be scaled, so there it takes their largest spelling. */
const INFINITE_BOUND = 1e20;
const INFINITE_SIDE = 1e30;

function widen(value: number, infinite: number): number {
  return Math.abs(value) >= infinite ? Math.sign(value) * Infinity : value;
}

/** Turns multiples of Pyomo's column back into constants, so that it adds no variable and no bound. */
function foldPyomoConstant({ rows, columns }: Program): void {
  const isOne = ({ lower, upper }: Row | Column): boolean => lower === 1 && upper === 1;
  const column = columns.get(PYOMO_ONE);
  const pin = rows.findIndex((row) => row.terms.size === 1 && row.terms.get(PYOMO_ONE) === 1 && isOne(row));
  if (!column || (pin < 0 && !isOne(column))) return;
  if (pin >= 0) rows.splice(pin, 1);
  columns.delete(PYOMO_ONE);
  for (const row of rows) {
    const constant = row.terms.get(PYOMO_ONE) ?? 0;
    row.terms.delete(PYOMO_ONE);
    row.lower -= constant;
    row.upper -= constant;
  }
}

/** The row as an expression, or undefined if it holds whatever the variables are. */
function rowExpression(row: Row, isRandom: boolean): string | undefined {
  const lower = widen(row.lower, INFINITE_SIDE);
  const upper = widen(row.upper, INFINITE_SIDE);
  const terms = [...row.terms].map(([name, value]): Term => [value, name]).filter(([value]) => value !== 0);
  const subject = row.name === undefined ? "This row" : `Row ${quote(row.name)}`;
  if (Number.isNaN(lower) || Number.isNaN(upper) || terms.some(([value]) => !Number.isFinite(value))) {
    throw errorAt({ line: row.line }, `${subject} has an infinite number. Make it finite.`, "invalid");
  }
  if (
    lower === Infinity ||
    upper === -Infinity ||
    lower > upper ||
    (!terms.length && !isRandom && (lower > 0 || upper < 0))
  ) {
    throw errorAt(
      { line: row.line },
      `${subject} can never hold. Correct its limits, or remove it.`,
      "invalid",
    );
  }
  if (isRandom) return randomSide({ ...row, lower, upper }, terms);
  if (terms.length === 0 || (lower === -Infinity && upper === Infinity)) return undefined;
  const sum = formatSum(terms);
  if (lower === upper) return `${sum} == ${upper}`;
  if (lower === -Infinity) return `${sum} <= ${upper}`;
  return upper === Infinity ? `${sum} >= ${lower}` : `${lower} <= ${sum} <= ${upper}`;
}

function rowConstraints(rows: Row[], random: ReadonlySet<Row>, notes: string[]): Constraint[] {
  const constraints: Constraint[] = [];
  const idle: string[] = [];
  for (const row of rows) {
    const expr = rowExpression(row, random.has(row));
    if (expr === undefined) idle.push(row.name ?? `line ${row.line}`);
    else constraints.push(row.name === undefined ? expr : { name: row.name, expr });
  }
  if (idle.length > 0) notes.push(`Left out, with no variable or no limit: ${listOf(idle)}.`);
  return constraints;
}

function boundConstraints(columns: [string, Column][], notes: string[]): Constraint[] {
  const constraints: Constraint[] = [];
  const defaulted: string[] = [];
  const freed: string[] = [];
  for (const [name, column] of columns) {
    const upper = widen(column.upper ?? Infinity, INFINITE_BOUND);
    const lower = widen(column.lower ?? (upper < 0 ? -Infinity : 0), INFINITE_BOUND);
    if (column.lower === undefined) (upper < 0 ? freed : defaulted).push(name);
    if (lower === Infinity || upper === -Infinity) {
      throw errorAt(
        { line: column.line },
        `No value meets the bounds of ${quote(name)}. Correct them.`,
        "invalid",
      );
    }
    const add = (label: string, sense: string, value: number): void => {
      if (!Number.isFinite(value)) return;
      constraints.push({ name: `${name} ${label}`, expr: `${formatSum([[1, name]])} ${sense} ${value}` });
    };
    if (lower === upper) add("fixed", "==", lower);
    else {
      add("lower bound", ">=", lower);
      add("upper bound", "<=", upper);
    }
  }
  if (defaulted.length > 0) {
    const count = counted(defaulted.length, "column");
    notes.push(`The format's default lower bound of 0 applies to ${count}: ${listOf(defaulted)}.`);
  }
  if (freed.length > 0) {
    notes.push(
      `The upper bound of ${listOf(freed)} is negative, so the default lower bound of 0 is not applied.`,
    );
  }
  return constraints;
}

function toModel(program: Program, random: RandomVariable[], relax: boolean, notes: string[]): Model {
  const isRandom = new Set(random.map(({ name }) => name));
  const columns = [...program.columns];
  const recourse = columns.filter(([name]) => !isRandom.has(name));
  const bounded = columns
    .filter(
      ([name, { lower, upper }]) => isRandom.has(name) && (lower !== -Infinity || Number.isFinite(upper)),
    )
    .map(([name]) => name);
  const stepped = columns
    .filter(([name, { integer }]) => integer && isRandom.has(name))
    .map(([name]) => name);
  const rows = program.rows.filter(
    ({ name }) => name !== undefined && isRandom.has(name) && !program.columns.has(name),
  );
  settleIntegers(recourse, relax, notes);
  notes.push(...program.notes, ...randomRowNotes(rows, random));
  if (stepped.length > 0)
    notes.push(`Random columns vary continuously, though the file makes these integer: ${listOf(stepped)}.`);
  if (program.hasObjective)
    notes.push("The objective is ignored: flexibility depends on the constraints alone.");
  if (bounded.length > 0) {
    notes.push(
      `Bounds on random columns are dropped, the default lower bound of 0 included: ${listOf(bounded)}.`,
    );
  }
  return {
    version: 1,
    random,
    recourse: recourse.map(([name]) => name),
    constraints: [
      ...rowConstraints(program.rows, new Set(rows), notes),
      ...boundConstraints(recourse, notes),
    ],
  };
}

/** Rows come first, in the file's order, and then the bounds of each column that is not random. */
export function draftOfProgram(program: Program, format: string, relax = false): Draft {
  foldPyomoConstant(program);
  const rows = namedRows(program);
  return {
    candidates: {
      names: [...program.columns.keys()],
      rows: [...rows.keys()],
      kind: `a column or a row of the ${format} file`,
    },
    remedy: "Give a table of the random columns or rows (--random), or observed data (--data).",
    ownValue(name) {
      const column = program.columns.get(name);
      if (!column) return rows.get(name)?.rhs;
      return column.upper === (column.lower ?? 0) ? column.upper : undefined;
    },
    toModel: (random, notes) => toModel(program, random, relax, notes),
  };
}
