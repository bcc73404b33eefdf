import { type FlexIndexError, quote } from "../../../model/errors.ts";
import { plainMinus } from "../../text/number.ts";
import { errorAt, type Place, splitLines } from "../../text/place.ts";
import { withoutComments } from "./comments.ts";
import { splitRunOn } from "./run-on.ts";

const KINDS = ["number", "arrow", "relation", "sign", "name", "other"] as const;

export interface Token extends Required<Place> {
  kind: (typeof KINDS)[number] | "end";
  /** Relations are spelled `<=`, `>=` or `=`, and a minus is a hyphen. */
  text: string;
  /** The whole line without its comment, on the first token of that line only. */
  lineText?: string;
}

// Brackets that close without a space belong to a name, whatever they hold: `flow[a-b,1]`, `x(1_2)`.
const NAME = String.raw`(?:[^\s+\-*^<>=≤≥:[\](]+|\([^\s()]*\)|\()(?:[^\s+\-*^<>=≤≥:[\](]+|\([^\s()]*\)|\[[^\s[\]]*\]|\(){0,256}`;
const NUMBER = String.raw`(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?`;
const COMMENTS = /\\.*|\/\*[\s\S]*?(?:\*\/|$)/g;

/** A word that starts with a digit and is not a number, such as `1CA043`. */
const DIGIT_NAME = String.raw`(?!${NUMBER}(?![\w.]))\d[\d.]{0,255}[A-Za-z_]`;
/** The format reads `2x` as twice x. A file in which such a word has a coefficient of its own means a name by it. */
const HAS_DIGIT_NAMES = new RegExp(String.raw`(?<![<>=≤≥][ \t]{0,8})[+:-][ \t]?${NUMBER}[ \t]+${DIGIT_NAME}`);
const DIGIT_LABEL = String.raw`\d[\w.]{0,255}[ \t]?:`;

function tokenPattern(digitNames: boolean): RegExp {
  const number = `(?!${DIGIT_LABEL}${digitNames ? `|${DIGIT_NAME}` : ""})${NUMBER}`;
  return new RegExp(String.raw`(${number})|(->)|(=[<>=]?|[<>]=?|[≤≥])|([+-])|(${NAME})|(\S)`, "g");
}

function* tokenize(file: string): Generator<Token, undefined> {
  const text = withoutComments(file, COMMENTS);
  const pattern = tokenPattern(HAS_DIGIT_NAMES.test(text));
  let started = false;
  for (const [index, written] of splitLines(text).entries()) {
    const code = plainMinus(written);
    const tokens = Array.from(code.matchAll(pattern), (match, at): Token => {
      const kind = KINDS[match.findLastIndex((group) => group !== undefined) - 1];
      let spelled = kind === "name" ? written.slice(match.index, match.index + match[0].length) : match[0];
      if (kind === "relation") spelled = /[<≤]/.test(spelled) ? "<=" : /[>≥]/.test(spelled) ? ">=" : "=";
      const lineText = at === 0 ? code.trim() : undefined;
      return { kind, text: spelled, line: index + 1, column: match.index + 1, lineText };
    });
    if (!started) splitRunOn(tokens);
    started ||= tokens.length > 0;
    yield* tokens;
  }
}

/** The tokens of an LP file, with a short look ahead. */
export class LpTokens {
  /** The token that was taken last. */
  last: Token = { kind: "end", text: "", line: 1, column: 1 };
  private readonly ahead: Token[] = [];
  private readonly source: Generator<Token, undefined>;

  constructor(text: string) {
    this.source = tokenize(text);
  }

  peek(skip = 0): Token {
    while (this.ahead.length <= skip) {
      const { line, column, text } = this.ahead.at(-1) ?? this.last;
      this.ahead.push(
        this.source.next().value ?? { kind: "end", text: "", line, column: column + text.length },
      );
    }
    return this.ahead[skip];
  }

  take(): Token {
    this.last = this.peek();
    this.ahead.shift();
    return this.last;
  }

  /** Whether the next token is on the line of the last one. */
  get sameLine(): boolean {
    return this.peek().kind !== "end" && this.peek().lineText === undefined;
  }

  /** Whether `name:` comes next. */
  get atLabel(): boolean {
    return this.peek(1).text === ":";
  }

  expected(what: string, advice: string): FlexIndexError {
    const { kind, text } = this.peek();
    const remedy = /^,\d/.test(text) ? "Write a decimal point, not a comma." : advice;
    const found = kind === "end" ? "the file ends" : `found ${quote(text)}`;
    return errorAt(placeOf(this.peek()), `Expected ${what}, but ${found}. ${remedy}`);
  }
}

export function placeOf({ line, column }: Token): Place {
  return { line, column };
}
