import { keywordOf, splitLine } from "../../../shared/formats/text/line.ts";
import { isFunctionName } from "../../../shared/model/operations.ts";

/** A stretch of a line to colour. */
export interface Token {
  from: number;
  to: number;
  kind: "keyword" | "label" | "number" | "relation" | "comment";
}

/** Longer lines are data, which colour would only slow down. */
const LONGEST_LINE = 2000;
const PIECES =
  /`[^`]*`|"(?:[^"\\]|\\.)*"|([\p{L}_][\p{L}\p{M}\p{N}_]*(?:\[[^\]]*\])?)|((?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)|([<>=≤≥]+)/giu;
const INNER_KEYWORD =
  /^(?:mean|stdDev|cost|lower|upper|integer|value|ellipsoid|hyperbox|pnorm|budget|gamma|inf|negative|positive|onlyPositive|probability|true|false)$/i;

/** The lines of a scenario, as they are written under it. */
const CHANGE = /^\s+(remove|add|mean|note)(?=\s)/i;

/** The colours of one line of the text form, from left to right. */
export function tokenize(text: string): Token[] {
  if (text.length > LONGEST_LINE) return [];
  let line: ReturnType<typeof splitLine>;
  try {
    line = splitLine(text, 1);
  } catch {
    // A quote is open while it is being typed.
    return [];
  }
  const keyword = keywordOf(line) ?? CHANGE.exec(line.code)?.[1];
  const start = keyword ? text.search(/\S/) + keyword.length : line.colon + 1;
  const tokens: Token[] = start > 0 ? [{ from: 0, to: start, kind: keyword ? "keyword" : "label" }] : [];
  for (const { 0: piece, 1: word, 2: number, 3: relation, index } of line.code
    .slice(start)
    .matchAll(PIECES)) {
    const inner = keyword && word && INNER_KEYWORD.test(word);
    const called =
      word && isFunctionName(word) && /^\s*\(/.test(line.code.slice(start + index + word.length));
    const kind = inner || called ? "keyword" : number ? "number" : relation ? "relation" : undefined;
    if (kind) tokens.push({ from: start + index, to: start + index + piece.length, kind });
  }
  if (line.comment !== undefined) tokens.push({ from: line.code.length, to: text.length, kind: "comment" });
  return tokens;
}
