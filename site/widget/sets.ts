// Reads which set a model's text has. It does not parse the model, and so works while that has a mistake.
import { keywordOf, splitLine } from "../../shared/formats/text/line.ts";
import { splitLines } from "../../shared/formats/text/place.ts";
import { isJson } from "./model-text.ts";

/** The sets on offer, by the words that follow `uncertainty`. */
export const SETS = [
  ["ellipsoid", "Ellipsoid"],
  ["hyperbox", "Hyperbox"],
  ["1", "1-norm"],
  ["2", "2-norm"],
  ["inf", "∞-norm"],
];

/** What the controls of the set show. A text may have a `kind` that is not on offer. */
export interface SetChoice {
  kind: string;
  onlyPositive: boolean;
}

/** Starts the comment that lists the widths of a hyperbox that no user gave. */
export const MADE_UP = "Made-up widths:";

/** The code of a line that describes the set, or "" for any other line. */
export function setCode(source: string): string {
  try {
    const line = /^\s*(unc|neg|pos|only)/i.test(source) && splitLine(source, 1);
    return line && keywordOf(line) ? line.code : "";
  } catch {
    // A quote is open while it is being typed.
    return "";
  }
}

export function setIn(text: string): SetChoice {
  // Without its punctuation, JSON spells a set much as the text form does.
  const code = isJson(text)
    ? (/"uncertainty"\s*:[^}]*/.exec(text)?.[0] ?? "")
    : splitLines(text).map(setCode).join(" ");
  const [, type = "ellipsoid"] = /(?:"type"|uncertainty(?!"))\W+(\w+)/i.exec(code) ?? [];
  const [, norm] = /(?:"p"|pnorm)\W+(1|2|inf)/i.exec(code) ?? [];
  return { kind: (norm ?? type).toLowerCase(), onlyPositive: /onlyPositive(?!\W+false)/i.test(code) };
}
