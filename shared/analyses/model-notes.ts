// What every call says about the model itself, whatever its result.

import { quote } from "../model/errors.ts";
import { namesIn } from "../model/linearity.ts";
import type { System } from "../model/system.ts";
import type { Call } from "./call.ts";
import { listOf } from "./outcome.ts";

function idleNotes({ names, columns, mean, rows, scenarios }: System): string[] {
  const used = new Set<number | undefined>();
  for (const row of [rows, ...scenarios.map(({ added }) => added)].flat()) {
    for (const column of row.columns) used.add(column);
    if (row.operations) for (const name of namesIn(row.operations.keys())) used.add(columns.get(name));
  }
  const idle = names.slice(0, mean.length).filter((_, column) => !used.has(column));
  if (idle.length === 0) return [];
  const subject = `The random variable${idle.length > 1 ? "s" : ""} ${listOf(idle.map(quote))}`;
  return [
    `${subject} ${idle.length > 1 ? "are" : "is"} in no constraint. Check that none is missing or misspelt.`,
  ];
}

export function notesOnModel(system: System, { meetsScenarios }: Call): string[] {
  const notes = idleNotes(system);
  if (system.scenarios.length > 0 && !meetsScenarios) {
    notes.push(
      "This result is for the model as written, and not for its scenarios. The call `scenarios` solves each of them.",
    );
  }
  return notes;
}
