// A scenario in the text form: a line that starts with `scenario`, and the lines of its changes below it.
import { quote } from "../../model/errors.ts";
import type { Scenario } from "../../model/schema.ts";
import type { Cursor } from "./cursor.ts";
import type { Line } from "./line.ts";
import { parseShare } from "./number.ts";
import { errorAt, type Place } from "./place.ts";

const ADVICE =
  "Start a scenario as in `scenario peak probability 0.1`, and put its changes on the lines below.";
const MEAN_ADVICE = "Give names and values, as in `mean T 620, flow 3`.";
const CHANGE = /^\s*(remove|add|mean|note)(?=[\s:]|$)/i;
const UP_TO_PROBABILITY = /.*?(?=,?\sprobability\b|$)/isy;
const REST = /.*/sy;
const UP_TO_COMMA = /(?:\[[^[\]]{0,256}\]|\([^()]{0,256}\)|[^,]){0,1024}/y;

export const indentOf = ({ code }: Line): number => code.length - code.trimStart().length;

/** Reads what follows `scenario`. */
export function readScenario(cursor: Cursor): Scenario {
  const scenario: Scenario = { name: cursor.phrase(UP_TO_PROBABILITY) };
  cursor.sign(",");
  if (cursor.word("probability")) {
    cursor.sign("=");
    scenario.probability = cursor.number(parseShare);
  }
  cursor.end(ADVICE);
  return scenario;
}

/** The keyword of a line below `head`, the line of a scenario, or undefined if the line is no part of it. */
export function changeOf(line: Line, head: Line): string | undefined {
  const match = CHANGE.exec(line.code);
  const indented = indentOf(line) > indentOf(head);
  // The words are not reserved: `add + x <= 1` is a constraint of the model, unless it is indented.
  const isConstraint =
    line.relation && !indented && /^\s*[-+*/^<>=≤≥]/.test(line.code.slice(match?.[0].length));
  if (match && !isConstraint) return match[1].toLowerCase();
  if (!indented) return undefined;
  const remedy =
    "Start it with `remove`, `add`, `mean` or `note`, or take its indent away if it is for the whole model.";
  throw errorAt(
    { line: line.number, column: indentOf(line) + 1 },
    `This line is indented under a scenario. ${remedy}`,
  );
}

/** Reads what follows `remove`: numbers and names, with the place of each. */
export function* readRemoved(cursor: Cursor): Generator<[number | string, Place]> {
  for (; !cursor.done; cursor.sign(",")) {
    const { place } = cursor;
    const quoted = /["`]/.test(cursor.peek());
    const text = cursor.phrase(UP_TO_COMMA);
    if (quoted || /[^\d\s]/.test(text)) yield [text, place];
    else for (const number of text.split(/\s+/)) yield [Number(number), place];
  }
}

/** Reads what follows `note`. */
export function readNote(cursor: Cursor): string {
  const note = cursor.phrase(REST);
  cursor.end("Put the whole note in one pair of double quotes.");
  return note;
}

/** Reads what follows `mean` into the means so far. */
export function readMeans(
  cursor: Cursor,
  means: Record<string, number>,
  mark: (name: string, place: Place) => void,
): void {
  for (; !cursor.done; cursor.sign(",")) {
    const { place } = cursor;
    const name = cursor.name();
    if (Object.hasOwn(means, name))
      throw errorAt(place, `${quote(name)} has two means here. Keep one. ${MEAN_ADVICE}`);
    cursor.sign("=", ":");
    mark(name, place);
    // Plain assignment would lose a variable named `__proto__`.
    Object.defineProperty(means, name, {
      value: cursor.number(),
      enumerable: true,
      writable: true,
      configurable: true,
    });
  }
}
