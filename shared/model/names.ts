import { distance } from "fastest-levenshtein";
import { quote } from "./errors.ts";

/** A name that needs no backticks: a word, with an optional index such as `[1,2]`. */
export const PLAIN_NAME = String.raw`[\p{L}_](?:[\p{L}\p{M}\p{N}_'′]|\.(?=[\p{L}\p{N}_]))*(?:\[[^\[\]\x60\n]*\])?`;
const WHOLE_PLAIN_NAME = new RegExp(`^${PLAIN_NAME}$`, "u");
const ORDINARY = /^[!-~]*$/;

/** Whether an expression can hold the name without backticks. */
export function isPlainName(name: string): boolean {
  return WHOLE_PLAIN_NAME.test(name);
}

/** A name as an expression writes it: in backticks, with any backtick doubled, unless it is plain. */
export function formatName(name: string): string {
  return isPlainName(name) ? name : `\`${name.replaceAll("`", "``")}\``;
}

/** The spelling by which names are compared: accents composed, and no spaces inside an index. */
export function canonicalName(name: string): string {
  if (ORDINARY.test(name)) return name;
  const composed = name.normalize("NFC");
  return isPlainName(composed) ? composed.replace(/\s/g, "").replaceAll("−", "-") : composed;
}

/** " Did you mean `x`?" for the candidate nearest to a misspelt word, or nothing if none is near. */
export function didYouMean(word: string, candidates: readonly string[]): string {
  if (word.length > 64) return "";
  const most = Math.max(1, Math.floor(word.length / 3));
  let best = "";
  let record = most + 0.5;
  for (const candidate of candidates) {
    const surplus = Math.abs(candidate.length - word.length);
    if (surplus > most) continue;
    // Among equally near ones, a wrong letter is a likelier slip than a missing one.
    const score = distance(word.toLowerCase(), candidate.toLowerCase()) + surplus / 100;
    if (score < record) [best, record] = [candidate, score];
  }
  return best && ` Did you mean ${quote(best)}?`;
}
