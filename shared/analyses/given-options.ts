// What the analyses share in reading their options against the model.
import { quote } from "../model/errors.ts";
import { addToGroup } from "../model/groups.ts";
import { canonicalName, didYouMean } from "../model/names.ts";
import { nameOf, type Row } from "../model/rows.ts";
import { invalid, notANumber } from "../model/shape.ts";
import type { System } from "../model/system.ts";

/** The error for an option, such as "scale" or "window.x". `fault` continues a sentence that starts with its name. */
export function badOption(option: string, fault: string, ...position: number[]): Error {
  return invalid(["options", ...option.split("."), ...position], `\`options.${option}\` ${fault}`);
}

/** The same for an entry of a list of constraints. */
export function badEntry(option: string, position: number, key: string | number, fault: string): Error {
  const subject = typeof key === "string" ? quote(key) : `constraint ${key}`;
  return badOption(option, `lists ${subject}, ${fault}`, position);
}

/** The rows of each constraint, by its number and by its name. */
export function rowsByKey({ rows, model }: System): Map<string | number | undefined, Row[]> {
  const byKey = new Map<string | number | undefined, Row[]>();
  for (const row of rows)
    for (const key of [row.constraint, nameOf(model.constraints[row.constraint - 1])])
      addToGroup(byKey, key, row);
  return byKey;
}

/** The column of the random variable that an option names. */
export function randomColumn(system: System, name: string, option: string): number {
  const column = system.columns.get(canonicalName(name)) ?? Infinity;
  if (column < system.mean.length) return column;
  const remedy =
    didYouMean(name, system.names.slice(0, system.mean.length)) || " Name one of the model's `random`.";
  throw badOption(option, `names ${quote(name)}, which is not a random variable.${remedy}`);
}

/** The mean, with the values that an option gives by name. */
export function pointFrom(system: System, values: Record<string, number>, option: string): Float64Array {
  const point = system.mean.slice();
  for (const [name, value] of Object.entries(values)) {
    if (!Number.isFinite(value))
      throw invalid(["options", option], notANumber(["options", option, name], value).message);
    point[randomColumn(system, name, option)] = value;
  }
  return point;
}
