// Names such as `a-b` and `2PUMP`. Left out of their backticks, they would silently read as other variables.
import { readsAsSum } from "./expression.ts";
import { isPlainName } from "./names.ts";

/** A quoted name, a run of letters and digits, a run of spaces, or one sign. */
const PIECE = /`[^`]*`|[\p{L}\p{M}\p{N}_.]+|\s+|./gu;

/** The pieces of a text, and each two that are next to each other. A text that holds another has all of its parts. */
function partsOf(text: string): string[] {
  const pieces: string[] = text.normalize("NFC").match(PIECE) ?? [];
  return pieces.flatMap((piece, at) => [piece, piece + (pieces[at + 1] ?? "")]);
}

/** The position of a name that reads as others, unless the expressions have it in backticks and only so; or -1. */
export function findLookalike(
  names: string[],
  expressions: string[],
  isDeclared: (name: string) => boolean,
): number {
  let written: Set<string> | undefined;
  return names.findIndex((name) => {
    if (expressions.length === 0 || isPlainName(name) || !readsAsSum(name, isDeclared)) return false;
    written ??= new Set(expressions.flatMap(partsOf));
    return !written.has(`\`${name.normalize("NFC")}\``) || partsOf(name).every((part) => written?.has(part));
  });
}
