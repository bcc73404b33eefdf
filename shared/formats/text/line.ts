// The outer structure of one line of the text form: `label: body # comment`.

import { endOfQuoted, unquote } from "../../model/quoted.ts";
import { errorAt } from "./place.ts";

export interface Line {
  number: number;
  /** The line up to its comment. */
  code: string;
  /** The position of the colon that ends a constraint's name, or -1. */
  colon: number;
  /** Whether the code has a sign such as `<=`, outside quotes. */
  relation: boolean;
  comment: string | undefined;
}

export const RELATION = /[<>=≤≥≦≧⩽⩾≠＜＝＞]/;

/** The words that start a declaration, in lower case. They are not reserved: a variable may have one as its name. */
const KEYWORD =
  /^\s*(version|random|recourse|state|covariance|uncertainty|negative|positive|onlypositive)(?=[\s:]|$)/i;
/** Keywords that take no colon, since a stored line such as `design: "x <= 4"` is a constraint with that name. */
const COLONLESS_KEYWORD = /^\s*(design|scenario)(?=\s|$)/i;

export function splitLine(text: string, number: number): Line {
  const line: Line = { number, code: text, colon: -1, relation: false, comment: undefined };
  let depth = 0;
  for (let at = 0; at < text.length; at++) {
    const next = text[at];
    if (next === "#") return { ...line, code: text.slice(0, at), comment: readComment(text.slice(at + 1)) };
    if (next === '"' || next === "`") {
      const end = endOfQuoted(text, at);
      if (end < 0)
        throw errorAt({ line: number, column: at + 1 }, `This ${next} is never closed. Add another.`);
      at = end - 1;
    } else if (next === "[" || next === "{") depth++;
    else if (next === "]" || next === "}") depth--;
    else if (next === ":" && depth === 0 && line.colon < 0) line.colon = at;
    else line.relation ||= RELATION.test(next);
  }
  return line;
}

/** A JSON string right after the `#` spells a comment exactly, spaces and control characters included. */
function readComment(text: string): string {
  const trimmed = text.trimEnd();
  return (trimmed[0] === '"' ? unquote(trimmed) : undefined) ?? trimmed.replace(/^\s/, "");
}

/** The keyword of a declaration, in lower case, or undefined for any other line. */
export function keywordOf({
  code,
  colon,
  relation,
}: Pick<Line, "code" | "colon" | "relation">): string | undefined {
  const match = KEYWORD.exec(code) ?? (colon < 0 ? COLONLESS_KEYWORD.exec(code) : null);
  if (!match) return undefined;
  // `state + x <= 1` and `state limit: x <= 1` are constraints, but `random x mean = 1` cannot be one.
  const declares = !relation || (colon < 0 && /^\s+[\p{L}_`"]/u.test(code.slice(match[0].length)));
  return declares ? match[1].toLowerCase() : undefined;
}
