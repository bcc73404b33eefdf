import { type FlexIndexError, quote } from "../../../model/errors.ts";
import { plainMinus } from "../../text/number.ts";
import { errorAt, type Place, splitLines } from "../../text/place.ts";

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
const NUMBER = String.raw`(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?`;
const TOKEN = new RegExp(String.raw`(${NUMBER})|(->)|(=[<>=]?|[<>]=?|[≤≥])|([+-])|(${NAME})|(\S)`, "g");

function* tokenize(text: string): Generator<Token, undefined> {
  for (const [index, whole] of splitLines(text).entries()) {
    const written = whole.split("\\", 1)[0];
    const code = plainMinus(written);
    let lineText: string | undefined = code.trim();
    for (const match of code.matchAll(TOKEN)) {
      const kind = KINDS[match.findLastIndex((group) => group !== undefined) - 1];
      let spelled = kind === "name" ? written.slice(match.index, match.index + match[0].length) : match[0];
      if (kind === "relation") spelled = /[<≤]/.test(spelled) ? "<=" : /[>≥]/.test(spelled) ? ">=" : "=";
      yield { kind, text: spelled, line: index + 1, column: match.index + 1, lineText };
      lineText = undefined;
    }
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
