// `flexindex convert FILE`
import { formatModelText } from "../formats/text/format.ts";
import { locateError } from "../formats/text/parse.ts";
import type { Model } from "../model/schema.ts";
import { compileModel } from "../model/system.ts";
import type { Outcome } from "./exit.ts";
import { type InputFlags, readInput, write } from "./input.ts";
import { noteLines, print, printable } from "./output.ts";
import { type SetFlags, withSet } from "./set-flags.ts";

export interface ConvertFlags extends InputFlags, SetFlags {
  to?: "json" | "text";
  output?: string;
}

/** JSON with one variable, constraint or row of the covariance a line, which reads and compares well. */
function jsonLines(model: Model): string[] {
  const comma = (at: number, list: unknown[]): string => (at < list.length - 1 ? "," : "");
  const fields = Object.entries(model).flatMap(([key, value], at, entries) => {
    if (!Array.isArray(value) || value.length === 0 || key === "recourse" || key === "state") {
      return `  "${key}": ${JSON.stringify(value)}${comma(at, entries)}`;
    }
    const items = value.map((item, position) => `    ${JSON.stringify(item)}${comma(position, value)}`);
    return [`  "${key}": [`, ...items, `  ]${comma(at, entries)}`];
  });
  return ["{", ...fields, "}"];
}

export async function convertCommand(file: string | undefined, flags: ConvertFlags): Promise<Outcome> {
  const source = await readInput(file, flags);
  let model: Model;
  try {
    model = compileModel({ version: 1, ...withSet(source, flags) }).model;
  } catch (error) {
    throw locateError(error, source);
  } finally {
    print(process.stderr, noteLines(source.notes));
  }
  const { output = "-", to = /\.txt$/i.test(output) ? "text" : "json" } = flags;
  const lines = to === "json" ? jsonLines(model) : formatModelText(model).slice(0, -1).split("\n");
  await write(output, printable(lines));
  return "answered";
}
