// What every call says about the model itself, whatever its result.
import { quote } from "../model/errors.ts";
import type { System } from "../model/system.ts";
import { listOf } from "./outcome.ts";

export function notesOnModel({ names, mean, rows }: System): string[] {
  const used = new Set(rows.flatMap(({ columns }) => columns));
  const idle = names.slice(0, mean.length).filter((_, column) => !used.has(column));
  if (idle.length === 0) return [];
  const subject = `The random variable${idle.length > 1 ? "s" : ""} ${listOf(idle.map(quote))}`;
  return [
    `${subject} ${idle.length > 1 ? "are" : "is"} in no constraint. Check that none is missing or misspelt.`,
  ];
}
