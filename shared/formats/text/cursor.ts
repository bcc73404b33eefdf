import { type FlexIndexError, quote } from "../../model/errors.ts";
import { endOfQuoted, unquote } from "../../model/quoted.ts";
import type { Line } from "./line.ts";
import { numberAdvice, parseDecimal } from "./number.ts";
import { errorAt, type Place } from "./place.ts";

const SPACES = /\s*/y;
const WORD = /[^\s,:=]*/y;
/** A comma between two digits is taken in, so that `1,5` is refused and never read as two numbers. */
const NUMBER = /[^\s,}]*(?:(?<=\d),\d[^\s}]*)?/y;

/** Reads the words, names and numbers of one line, from left to right. */
export class Cursor {
  private at: number;
  private readonly line: Line;

  constructor(line: Line, start = 0) {
    this.line = line;
    this.at = start;
  }

  /** The place of whatever comes next. */
  get place(): Place {
    this.at += this.match(SPACES).length;
    return { line: this.line.number, column: this.at + 1 };
  }

  get done(): boolean {
    return this.peek() === "";
  }

  /** The next character that is not a space, or "" at the end. */
  peek(): string {
    this.at += this.match(SPACES).length;
    return this.line.code.charAt(this.at);
  }

  /** Takes the first of these signs that comes next, if any does. */
  sign<Sign extends string>(...signs: Sign[]): Sign | undefined {
    this.peek();
    const sign = signs.find((one) => this.line.code.startsWith(one, this.at));
    this.at += sign?.length ?? 0;
    return sign;
  }

  /** Takes the next word if it is one of these, in any case, and gives it as spelled here. */
  word<Word extends string>(...words: Word[]): Word | undefined {
    this.peek();
    const next = this.match(WORD).toLowerCase();
    const word = words.find((one) => one.toLowerCase() === next);
    this.at += word?.length ?? 0;
    return word;
  }

  name(): string {
    const { code } = this.line;
    const quoted = /["`]/.test(this.peek());
    let end = quoted ? endOfQuoted(code, this.at) : this.at;
    for (let depth = 0; !quoted && end < code.length; end++) {
      if (code[end] === "[") depth++;
      else if (code[end] === "]") depth--;
      else if (depth <= 0 && /[\s,;:={}]/.test(code[end])) break;
    }
    const text = code.slice(this.at, Math.max(end, 0));
    // As in an expression, `y[1, 2]` is `y[1,2]`.
    const name = quoted ? unquote(text) : text.replace(/\s/g, "");
    if (!name) throw this.expected("a name", "Write one such as `Qc` or `T[1]`, or any other in backticks.");
    this.at = end;
    return name;
  }

  /** A quoted text, or the words that `bare` matches, spaces and all. */
  phrase(bare: RegExp): string {
    if (this.sign('""')) return "";
    if (/["`]/.test(this.peek())) return this.name();
    const text = this.match(bare);
    if (!text) throw this.expected("a name", "Write one, in backticks if it has a comma.");
    this.at += text.length;
    return text.trim();
  }

  number(parse = parseDecimal): number {
    this.peek();
    const text = this.match(NUMBER);
    const value = parse(text);
    if (value === undefined) throw this.expected("a number", numberAdvice(text), text);
    this.at += text.length;
    return value;
  }

  /** Numbers apart by spaces or commas, up to the next word or the end. */
  numbers(): number[] {
    const values: number[] = [];
    while (!this.done && !/\p{L}/u.test(this.peek())) {
      values.push(this.number());
      this.sign(",");
    }
    return values;
  }

  end(advice: string): void {
    if (!this.done) throw this.expected("the end of the line", advice);
  }

  expected(what: string, advice: string, text?: string): FlexIndexError {
    const { place } = this;
    const found = text || this.match(WORD) || this.peek();
    return errorAt(
      place,
      `Expected ${what}, but ${found ? `found ${quote(found)}` : "the line ends"}. ${advice}`,
    );
  }

  private match(pattern: RegExp): string {
    pattern.lastIndex = this.at;
    return pattern.exec(this.line.code)?.[0] ?? "";
  }
}
