// `JSON.parse` will not do for files that people edit: where it fails it gives no line, in words that differ
// by engine; it drops a repeated field silently; and it cannot say where a value was written.
import { type FlexIndexError, quote } from "../../model/errors.ts";
import { endOfQuoted, unquote } from "../../model/quoted.ts";
import { MAX_NESTING } from "../../model/size-limits.ts";
import { numberAdvice, parseDecimal } from "./number.ts";
import { errorAt, type Origins, type Place, pathKey } from "./place.ts";

const WORD = /[^\s,:[\]{}"]*/y;
const LITERALS = new Map<string, unknown>([
  ["true", true],
  ["false", false],
  ["null", null],
]);

function valueAdvice(word: string): string {
  if (!word) return "Add the value.";
  if (/^0\d/.test(word)) return "Write a number with no leading zero and no thousands separator.";
  return /^-?\d/.test(word) ? numberAdvice(word) : 'Give a finite number, or text in straight quotes (").';
}

class JsonReader {
  private at = 0;
  private line = 1;
  private lineStart = 0;
  private readonly path: (string | number)[] = [];
  private readonly text: string;
  private readonly origins: Origins | undefined;

  constructor(text: string, origins?: Origins) {
    this.text = text;
    this.origins = origins;
  }

  document(): unknown {
    const value = this.value();
    if (this.peek()) throw this.expected("the end of the text", "Remove what follows the closing bracket.");
    return value;
  }

  private value(): unknown {
    const first = this.peek();
    if (this.origins) {
      const { line, column } = this.place();
      const verbatim = first === '"';
      this.origins.set(pathKey(this.path), { line, column: column + Number(verbatim), verbatim });
    }
    if (first === '"') return this.string();
    if (first === "{") return this.object();
    if (first !== "[") return this.word();
    const items: unknown[] = [];
    this.list("]", () => items.push(this.child(items.length)));
    return items;
  }

  private child(key: string | number): unknown {
    if (this.path.push(key) > MAX_NESTING) {
      const message = `The JSON nests deeper than the limit of ${MAX_NESTING} levels. A model needs 4.`;
      throw errorAt(this.place(), message, "too-large");
    }
    const value = this.value();
    this.path.pop();
    return value;
  }

  private object(): Record<string, unknown> {
    const fields = new Map<string, unknown>();
    this.list("}", () => {
      if (this.peek() !== '"') {
        const advice = /\d,$/.test(this.text.slice(this.at - 2, this.at)) && /\d/.test(this.peek());
        throw this.expected("a field name", advice ? numberAdvice("0,5") : 'Put it in straight quotes (").');
      }
      const place = this.place();
      const key = this.string();
      if (fields.has(key)) throw errorAt(place, `The field ${quote(key)} is given twice. Keep one.`);
      if (this.peek() !== ":") throw this.expected("a colon", "Put one after the field name.");
      this.at++;
      fields.set(key, this.child(key));
    });
    return Object.fromEntries(fields);
  }

  private list(close: string, item: () => void): void {
    this.at++;
    while (this.peek() !== close) {
      item();
      if (this.peek() === close) break;
      if (this.peek() !== ",") throw this.expected(`a comma or \`${close}\``, "Add the one that is missing.");
      this.at++;
      if (this.peek() === close) throw this.expected("another item", "Remove the comma before it.");
    }
    this.at++;
  }

  private string(): string {
    const end = endOfQuoted(this.text, this.at);
    const value = end < 0 ? undefined : unquote(this.text.slice(this.at, end));
    if (value === undefined) {
      const advice = "Close it on the same line, and write a backslash as \\\\ and a tab as \\t.";
      throw errorAt(this.place(), `This string is not valid JSON. ${advice}`);
    }
    this.at = end;
    return value;
  }

  private word(): unknown {
    const word = this.nextWord();
    // A leading zero is what a thousands separator leaves behind: [1,000] must not become two numbers.
    const number = /^0\d/.test(word) ? undefined : parseDecimal(word);
    if (number === undefined && !LITERALS.has(word)) {
      throw this.expected("a value", valueAdvice(word));
    }
    this.at += word.length;
    return number ?? LITERALS.get(word);
  }

  private nextWord(): string {
    WORD.lastIndex = this.at;
    return WORD.exec(this.text)?.[0] ?? "";
  }

  /** Skips spaces of any kind, and gives the next character, or "" at the end. */
  private peek(): string {
    for (; ; this.at++) {
      const next = this.text.charAt(this.at);
      if (next === "\n" || (next === "\r" && this.text[this.at + 1] !== "\n")) {
        this.line++;
        this.lineStart = this.at + 1;
      } else if (next !== " " && !/\s/.test(next)) return next;
    }
  }

  private place(): Required<Place> {
    return { line: this.line, column: this.at - this.lineStart + 1 };
  }

  private expected(what: string, advice: string): FlexIndexError {
    const found = this.nextWord() || this.peek();
    const rest = found ? `has ${quote(found)}. ${advice}` : "ends. Check that the text is complete.";
    return errorAt(this.place(), `The JSON needs ${what} here, but ${rest}`);
  }
}

/**
 * Reads JSON, and also takes a byte-order mark, no-break spaces and the Unicode minus. Its errors carry the
 * line and column. If `origins` is given, it is filled with the place of each value.
 */
export function parseJson(text: string, origins?: Origins): unknown {
  return new JsonReader(text.replace(/^\uFEFF/, ""), origins).document();
}
