// An LP that is written on one line. The reader goes by line starts, so this finds where they would be.
import { parseExtended } from "./linear-file.ts";
import type { Token } from "./lp-tokens.ts";

const OBJECTIVE = /^(?:min|max)(?:imi[sz]e|imum)?$/i;
const TWO_WORDS = /^(?:subject to|such that)$/i;
const ONE_WORD =
  /^(?:s\.t\.?|st\.?|bounds?|generals?|gen|integers?|int|binary|binaries|bin|semis?|sos|end)$/i;

/** The heading that starts at a token. One word is a heading only where a variable could not stand. */
function headingAt(tokens: Token[], at: number, afterStatement: boolean): string[] {
  const [{ text }, next] = [tokens[at], tokens[at + 1]];
  if (TWO_WORDS.test(`${text} ${next?.text}`)) return [text, next.text];
  const isTerm = next?.kind === "relation" || /^(?:\+|free)$/i.test(next?.text ?? "");
  const isLabel = next?.text === ":" && !/^(?:s\.?t\.?|bounds)$/i.test(text);
  return ONE_WORD.test(text) && afterStatement && !isTerm && !isLabel ? [text] : [];
}

/** If the tokens of a line hold both the objective and more, marks each heading and statement as a line's start. */
export function splitRunOn(tokens: Token[]): void {
  if (!OBJECTIVE.test(tokens[0]?.text ?? "")) return;
  let inObjective = true;
  let hasVariable = false;
  let afterRelation = false;
  let complete = true;
  for (let at = 1; at < tokens.length; at++) {
    const token = tokens[at];
    const afterName = tokens[at - 1].kind === "name" && /^(?:name|number)$/.test(token.kind);
    const starts: boolean = complete || (afterName && token.text.toLowerCase() !== "free");
    const heading = headingAt(tokens, at, inObjective ? tokens[at - 1].kind !== "sign" : starts);
    if (heading.length > 0 && (!inObjective || /^s[.tu]/i.test(heading[0]))) {
      token.lineText = heading.join(" ");
      at += heading.length - Number(tokens[at + heading.length]?.text !== ":");
      [inObjective, complete] = [false, true];
      continue;
    }
    if (starts && !inObjective) [token.lineText, hasVariable, afterRelation] = ["", false, false];
    const isNumber = parseExtended(token.text) !== undefined;
    complete = hasVariable && (afterRelation ? isNumber : token.text.toLowerCase() === "free");
    hasVariable ||= token.kind === "name" && !isNumber && tokens[at + 1]?.text !== ":";
    afterRelation = token.kind === "relation" || (afterRelation && token.kind === "sign");
  }
}
