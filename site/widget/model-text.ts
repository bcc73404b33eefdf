// How a model becomes the text in the editor.

import { formatModelText } from "../../shared/formats/text/format.ts";
import { readTextForm } from "../../shared/formats/text/reader.ts";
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
    const parsed = JSON.parse(given);
    const text = formatModelText(parsed);
    // `JSON.parse` drops a field that is given twice.
    const whole = given.split(/"\s*:/).length === JSON.stringify(parsed).split(/"\s*:/).length;
    return whole && !isJson(text) && sameJson(parsed, readTextForm(text)) ? text : given;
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
    const value = content.trimStart().startsWith('"') && JSON.parse(content);
    if (typeof value === "string") return value;
  } catch {
    // The text form may start with a quoted name.
  }
  return editableText(dedent(content));
}
