import { quote } from "./errors.ts";
import { canonicalName, PLAIN_NAME } from "./names.ts";
import { endOfQuoted, unquote } from "./quoted.ts";

export type Sense = "<=" | ">=" | "==";

export interface Token {
  kind: "number" | "name" | "+" | "-" | "*" | "/" | "^" | "(" | ")" | "," | Sense | "end";
  /** The number as written, or the canonical name. */
  text: string;
  /** The offset in the expression, from 0. */
  at: number;
}

/** A fault in an expression. Its message continues a sentence that starts with the constraint. */
export class ExpressionError extends Error {
  /** The offset in the expression, from 0. */
  readonly at: number;
  /** The name, if the fault is that it is not declared. */
  readonly undeclared: string | undefined;

  constructor(message: string, at: number, undeclared?: string) {
    super(message);
    this.at = at;
    this.undeclared = undeclared;
  }
}

// Includes what word processors and PDFs put in place of the ASCII signs.
const SPELLINGS: [Token["kind"], string[]][] = [
  ["<=", ["<=", "=<", "≤", "≦", "⩽"]],
  [">=", [">=", "=>", "≥", "≧", "⩾"]],
  ["==", ["==", "="]],
  ["+", ["+"]],
  ["-", ["-", "−", "–", "‐", "‑"]],
  ["*", ["*", "×", "·", "⋅", "∗"]],
  ["/", ["/", "∕"]],
  ["^", ["^", "**"]],
  [",", [","]],
  ["(", ["("]],
  [")", [")"]],
];
const SIGNS = new Map(SPELLINGS.flatMap(([kind, texts]) => texts.map((text) => [text, kind] as const)));
const SPACE = /[\s\u200b\u2060]+/y;
const NUMBER = /(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+−]?\d+)?/y;
const NAME = new RegExp(PLAIN_NAME, "uy");

function match(pattern: RegExp, text: string, at: number): string | undefined {
  pattern.lastIndex = at;
  return pattern.test(text) ? text.slice(at, pattern.lastIndex) : undefined;
}

/** The fault of a sign that does not belong where it stands. */
export function unexpected(text: string, at: number): ExpressionError {
  const sign = String.fromCodePoint(text.codePointAt(at) ?? 0);
  const fault = (message: string): ExpressionError => new ExpressionError(message, at);
  if (sign === "<" || sign === ">") return fault(`has a strict \`${sign}\`. Write \`${sign}=\` instead.`);
  if (sign === "[" || sign === "]") {
    return fault(
      `has a stray \`${sign}\`. Write an index right after its name and close it, as in \`x[1]\`.`,
    );
  }
  if (sign === "," && /\d,\d/.test(text.slice(at - 1, at + 2))) {
    return fault("has a comma in a number. Write a decimal point, and no thousands separator: `1234.5`.");
  }
  return fault(
    `has ${quote(sign)}, which has no meaning here. Remove it, or put a name with it in backticks.`,
  );
}

/** Gives the tokens of an expression one at a time, and then `end` for ever. */
export function tokenizer(text: string): () => Token {
  let position = 0;
  return () => {
    const at = position + (match(SPACE, text, position)?.length ?? 0);
    const take = (kind: Token["kind"], source: string, value: string = source): Token => {
      position = at + source.length;
      return { kind, text: value, at };
    };
    if (at >= text.length) return take("end", "");
    const sign = SIGNS.has(text.slice(at, at + 2)) ? text.slice(at, at + 2) : text[at];
    const kind = SIGNS.get(sign);
    if (kind) return take(kind, sign);
    const number = match(NUMBER, text, at);
    if (number) return take("number", number, number.replace("−", "-"));
    const name = match(NAME, text, at);
    if (name) return take("name", name, canonicalName(name));
    if (sign !== "`") throw unexpected(text, at);
    const end = endOfQuoted(text, at);
    if (end < 0) throw new ExpressionError("opens a backtick and never closes it. Close the name.", at);
    const quoted = text.slice(at, end);
    return take("name", quoted, canonicalName(unquote(quoted) as string));
  };
}
