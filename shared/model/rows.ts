import { FlexIndexError, type Issue, quote } from "./errors.ts";
import { type Comparison, type Constants, parseRelation } from "./expression.ts";
import { canonicalName, didYouMean } from "./names.ts";
import type { Operation } from "./operations.ts";
import { CONSTANT_ROUNDING } from "./parser.ts";
import type { Constraint } from "./schema.ts";
import { MAX_ISSUES, notANumber } from "./shape.ts";
import { formatTerms, type Term } from "./sum.ts";
import { ExpressionError } from "./tokens.ts";

/** Σ values·x[columns] ≤ rhs, or = rhs. */
export interface SparseRow {
  columns: number[];
  values: number[];
  rhs: number;
  equality: boolean;
}

/** A row of the user's model. A range gives two, and a `>=` is negated. */
export interface Row extends SparseRow {
  /** The number of its constraint, from 1. */
  constraint: number;
  side: "lower" | "upper" | null;
  /** Terms that are not linear, which add to the left side. Only the nonlinear engine may be given such a row. */
  operations?: Map<Operation, number>;
}

type TermsConstraint = Extract<Constraint, { terms: unknown }>;
type Columns = ReadonlyMap<string, number>;

const SENSES = { "<=": "<=", "≤": "<=", ">=": ">=", "≥": ">=", "==": "==", "=": "==" } as const;

/** The rows that a sum of rows uses, in the model's order. */
export function rowsOf({ rows }: { rows: Row[] }, multipliers: Float64Array): Row[] {
  return rows.filter((row, i) => (row.equality ? multipliers[i] !== 0 : multipliers[i] > 0));
}

/** The name of a constraint, if it has one. */
export function nameOf(constraint: Constraint): string | undefined {
  return typeof constraint === "string" ? undefined : constraint.name;
}

/** A constraint as an expression. */
export function textOf(constraint: Constraint): string {
  if (typeof constraint === "string") return constraint;
  if ("expr" in constraint) return constraint.expr;
  const terms = Object.entries(constraint.terms).map(([name, value]): Term => [value, name]);
  return `${formatTerms(terms)} ${constraint.sense} ${constraint.rhs}`;
}

function readTerms(
  { terms, sense, rhs }: TermsConstraint,
  position: number,
  isDeclared: (name: string) => boolean,
  constants: Constants,
): Comparison {
  const collected = new Map<string, number>();
  let [right, size] = [rhs, 0];
  for (const written of Object.keys(terms)) {
    const value = terms[written];
    const name = canonicalName(written);
    if (!Number.isFinite(value)) {
      throw new FlexIndexError(
        "invalid",
        notANumber(["model", "constraints", position, "terms", written], value),
      );
    }
    if (!isDeclared(name))
      throw new ExpressionError(`uses ${quote(written)}, which is not declared.`, 0, name);
    const constant = constants.get(name);
    if (constant === undefined) collected.set(name, (collected.get(name) ?? 0) + value);
    else [right, size] = [right - value * constant, size + Math.abs(value * constant)];
  }
  if (!Number.isFinite(right))
    throw new ExpressionError("overflows when multiplied out. Use other units.", 0);
  return {
    terms: collected,
    sense: SENSES[sense],
    rhs: Math.abs(right) < CONSTANT_ROUNDING * size ? 0 : right,
    side: null,
  };
}

function toRow(
  { terms, operations, sense, rhs, side }: Comparison,
  constraint: number,
  columns: Columns,
): Row {
  const sign = sense === ">=" ? -1 : 1;
  const used = [...terms].filter(([, value]) => value !== 0);
  // `map` gives arrays of the exact length. Those that grow by `push` take several times the memory of a short row.
  const row: Row = {
    columns: used.map(([name]) => columns.get(name) as number),
    values: used.map(([, value]) => sign * value),
    rhs: sign * rhs,
    equality: sense === "==",
    constraint,
    side,
  };
  if (operations) row.operations = new Map([...operations].map(([term, value]) => [term, sign * value]));
  return row;
}

function toIssue(
  error: ExpressionError,
  constraint: Constraint,
  position: number,
  declared: string[],
): Issue {
  const name = nameOf(constraint);
  const place = `Constraint ${position + 1}${name === undefined ? "" : ` (${quote(name)})`}`;
  const remedy =
    error.undeclared === undefined
      ? ""
      : didYouMean(error.undeclared, declared) || " Declare it as random, recourse or state.";
  const message = `${place} ${error.message}${remedy}`;
  const path = ["model", "constraints", position];
  if (typeof constraint !== "string" && "terms" in constraint) return { message, path: [...path, "terms"] };
  const column = error.at + 1;
  return {
    message: `${message} See column ${column} of ${quote(textOf(constraint))}.`,
    path: typeof constraint === "string" ? path : [...path, "expr"],
    column,
  };
}

/** Parses every constraint, and throws for all the faulty ones together. */
export function readRows(
  constraints: readonly Constraint[],
  columns: Columns,
  mostTerms = Infinity,
  constants: Constants = new Map(),
): Row[] {
  const rows: Row[] = [];
  const issues: Issue[] = [];
  let terms = 0;
  const isDeclared = (name: string): boolean => {
    if (++terms <= mostTerms) return columns.has(name) || constants.has(name);
    const message = `The constraints have more than ${mostTerms} terms, which is the limit here. The command line has none.`;
    throw new FlexIndexError("too-large", { path: ["model", "constraints"], message });
  };
  for (const [position, constraint] of constraints.entries()) {
    try {
      const comparisons =
        typeof constraint !== "string" && "terms" in constraint
          ? [readTerms(constraint, position, isDeclared, constants)]
          : parseRelation(textOf(constraint), isDeclared, constants);
      for (const comparison of comparisons) rows.push(toRow(comparison, position + 1, columns));
    } catch (error) {
      if (!(error instanceof ExpressionError)) throw error;
      const declared = [...columns.keys(), ...constants.keys()];
      if (issues.push(toIssue(error, constraint, position, declared)) === MAX_ISSUES) break;
    }
  }
  if (issues.length > 0) throw new FlexIndexError("invalid", issues);
  return rows;
}
