// Where a model comes from, and how it becomes the text in the editor.

import { decodeText } from "../../shared/formats/import/decode.ts";
import { formatModelText } from "../../shared/formats/text/format.ts";
import { parseJson } from "../../shared/formats/text/json.ts";
import { parseModelText } from "../../shared/formats/text/parse.ts";
import { FlexIndexError, quote } from "../../shared/model/errors.ts";
import type { Model } from "../../shared/model/schema.ts";

export function isJson(text: string): boolean {
  return /^\s*[{[]/.test(text);
}

function sameJson(a: unknown, b: unknown): boolean {
  if (typeof a !== "object" || typeof b !== "object" || !a || !b) return a === b;
  const [first, second] = [new Map(Object.entries(a)), new Map(Object.entries(b))];
  return first.size === second.size && [...first].every(([key, value]) => sameJson(value, second.get(key)));
}

/**
 * The text to edit: the text form if it holds all of the model. JSON with a mistake, such as a misspelt field,
 * stays JSON, so that the mistake is reported and can be seen.
 */
export function editableText(model: Model | string): string {
  const given = typeof model === "string" ? model : JSON.stringify(model, null, 2);
  if (!isJson(given)) return given;
  try {
    const parsed = parseModelText(given);
    const text = formatModelText(parsed);
    return sameJson(parsed, parseModelText(text)) ? text : given;
  } catch {
    return given;
  }
}

/** Takes off the indentation and the outer blank lines that the surrounding HTML gave a text. */
export function dedent(text: string): string {
  const lines = text
    .trimEnd()
    .replace(/^\s*\n/, "")
    .split("\n");
  const depth = lines.reduce(
    (least, line) => (line.trim() ? Math.min(least, line.search(/\S/)) : least),
    Infinity,
  );
  return `${lines.map((line) => line.slice(depth)).join("\n")}\n`;
}

/** The model in a child script. One JSON string stands for a text, which can then hold `</script>`. */
export function scriptText(content: string): string {
  try {
    const value = content.trimStart().startsWith('"') && parseJson(content);
    if (typeof value === "string") return value;
  } catch {
    // The text form may start with a quoted name.
  }
  return editableText(dedent(content));
}

/** The model in the file at `src`. */
export async function fetchText(src: string, signal: AbortSignal): Promise<string> {
  const failure = (cause: string): FlexIndexError =>
    new FlexIndexError("remote", `The model ${quote(src)} could not be loaded${cause}`);
  const response = await fetch(src, { signal }).catch(() => {
    throw failure(". Check your connection; a file on another site must allow this one by CORS.");
  });
  if (!response.ok) throw failure(` (HTTP ${response.status}). Check its address.`);
  return editableText(decodeText(new Uint8Array(await response.arrayBuffer())));
}
