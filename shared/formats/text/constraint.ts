import { quote } from "../../model/errors.ts";
import { unquote } from "../../model/quoted.ts";
import type { Constraint } from "../../model/schema.ts";
import { Cursor } from "./cursor.ts";
import { type Line, RELATION } from "./line.ts";
import { errorAt, type Origin } from "./place.ts";

type TermsConstraint = Extract<Constraint, { terms: unknown }>;

const TERMS_ADVICE = "Write coefficients as in `{ x: 1, y: -2 } <= 40`.";

function readTerms(cursor: Cursor): TermsConstraint {
  const terms = new Map<string, number>();
  while (!cursor.sign("}")) {
    const { place } = cursor;
    const name = cursor.name();
    if (terms.has(name)) throw errorAt(place, `${quote(name)} has two coefficients. Add them up.`);
    if (!cursor.sign(":")) throw cursor.expected("a colon", TERMS_ADVICE);
    terms.set(name, cursor.number());
    cursor.sign(",");
  }
  const sense = cursor.sign("<=", ">=", "==", "=", "≤", "≥");
  if (!sense) throw cursor.expected("`<=`, `>=` or `==`", TERMS_ADVICE);
  const rhs = cursor.number();
  cursor.end(TERMS_ADVICE);
  return { terms: Object.fromEntries(terms), sense, rhs };
}

/** Reads `name: relation`. The relation stays a string: validation parses it, and `origin` leads back here. */
export function readConstraint(line: Line, comment?: string): { constraint: Constraint; origin: Origin } {
  const label = line.code.slice(0, Math.max(line.colon, 0)).trim();
  const body = line.code.slice(line.colon + 1).trim();
  const name = label ? { name: unquote(label) ?? label } : {};
  const remark = comment === undefined ? {} : { comment };
  const cursor = new Cursor(line, line.colon + 1);
  const { place } = cursor;
  if (cursor.sign("{")) return { constraint: { ...name, ...readTerms(cursor), ...remark }, origin: place };

  const quoted = body[0] === '"' ? unquote(body) : undefined;
  if (quoted === undefined && !RELATION.test(body)) {
    const cause = `${quote(line.code.trim())} is neither a declaration nor a constraint.`;
    const remedy =
      "Start a declaration with `random`, `recourse`, `state`, `covariance` or `uncertainty`; " +
      "give a constraint `<=`, `>=` or `==`; start a comment with `#`.";
    throw errorAt(place, `${cause} ${remedy}`);
  }
  const expr = quoted ?? body;
  const bare = line.colon < 0 && comment === undefined;
  return {
    constraint: bare ? expr : { ...name, expr, ...remark },
    origin: { ...place, verbatim: quoted === undefined },
  };
}
