// What every call says about the model itself, whatever its result.

import { quote } from "../model/errors.ts";
import { namesIn } from "../model/linearity.ts";
import type { System } from "../model/system.ts";
import type { Call } from "./call.ts";
import { listOf } from "./outcome.ts";

/** Words that other languages put after a variable to restrict it. Here each declares one more variable. */
const RESTRICTIONS = /^(?:bin|binary|int|integer|bool|boolean|free|continuous|positive|nonnegative)$/i;

function idleNotes({ model, names, columns, mean, rows, scenarios, unusedDesign }: System): string[] {
  const used = new Set<number | undefined>();
  for (const row of [rows, ...scenarios.map(({ added }) => added)].flat()) {
    for (const column of row.columns) used.add(column);
    if (row.operations) for (const name of namesIn(row.operations.keys())) used.add(columns.get(name));
  }
  const firstState = names.length - (model.state?.length ?? 0);
  const unused = (from: number, to: number): string[] =>
    names.slice(from, to).filter((_, at) => !used.has(from + at));
  return Object.entries({
    random: unused(0, mean.length),
    recourse: unused(mean.length, firstState),
    state: unused(firstState, names.length),
    design: unusedDesign,
  }).flatMap(([kind, idle]) => {
    if (idle.length === 0) return [];
    const subject = `The ${kind} variable${idle.length > 1 ? "s" : ""} ${listOf(idle.map(quote))}`;
    const word = idle.find((name) => RESTRICTIONS.test(name));
    const remedy = word
      ? `In a declaration, ${quote(word)} is a name like any other, and does not restrict the variable before it.`
      : "Check that none is missing or misspelt.";
    return `${subject} ${idle.length > 1 ? "are" : "is"} in no constraint. ${remedy}`;
  });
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
