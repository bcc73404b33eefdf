/**
 * The position just past the quoted text that opens at `start`, or -1 if it is never closed. In backticks a
 * doubled backtick stands for one; double quotes hold a JSON string.
 */
export function endOfQuoted(text: string, start: number): number {
  const mark = text[start];
  for (let at = start + 1; at < text.length; at++) {
    if (mark === '"' && text[at] === "\\") at++;
    else if (text[at] !== mark) continue;
    else if (mark === "`" && text[at + 1] === "`") at++;
    else return at + 1;
  }
  return -1;
}

/** What a quoted text stands for, or undefined if `text` is anything but one well-formed quoted text. */
export function unquote(text: string): string | undefined {
  if (!/^["`]/.test(text) || endOfQuoted(text, 0) !== text.length) return undefined;
  if (text[0] === "`") return text.slice(1, -1).replaceAll("``", "`");
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Characters that break a line, steer a terminal, reorder text on screen, or cannot be saved as UTF-8. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\p{Bidi_Control}\u2028\u2029\uFEFF]/gu;

export function isPrintable(text: string): boolean {
  return text.search(UNPRINTABLE) < 0;
}

/** The text with each unprintable character as its JSON escape, such as `\u001b`. */
export function escapeUnprintable(text: string): string {
  return text.replace(UNPRINTABLE, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** Any text as a JSON string of printable characters. */
export function doubleQuoted(text: string): string {
  return escapeUnprintable(JSON.stringify(text));
}
