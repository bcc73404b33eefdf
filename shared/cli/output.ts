// All output passes through here, so that no control character in a user's file can steer the terminal.
import { escapeUnprintable } from "../model/quoted.ts";

export { noteLines } from "../output/plain-text.ts";

export function print(stream: NodeJS.WritableStream, lines: readonly string[]): void {
  if (lines.length > 0) stream.write(printable(lines));
}

/** Inside a JSON string the escapes stand for the same characters, so this keeps JSON's meaning. */
export function printable(lines: readonly string[]): string {
  return lines.map((line) => `${escapeUnprintable(line)}\n`).join("");
}
