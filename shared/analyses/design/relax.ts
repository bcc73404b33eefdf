// The option `relax`: which inequalities it names, and the design variable that each of them gets.
import { writtenSide } from "../../model/apply-design.ts";
import { inWords, quote } from "../../model/errors.ts";
import { addToGroup } from "../../model/groups.ts";
import { didYouMean } from "../../model/names.ts";
import { type Row, readRows, textOf } from "../../model/rows.ts";
import type { DesignVariable, Model } from "../../model/schema.ts";
import type { System } from "../../model/system.ts";
import { badEntry, rowsByKey } from "../given-options.ts";
import { labelOf } from "../outcome.ts";
import type { DesignOptions, DesignResult } from "./design-schema.ts";

type Entry = NonNullable<DesignOptions["relax"]>[number];

/** Each pattern is tried on every name, so their number bounds the work. */
const MOST_PATTERNS = 200;

/** Whether a name fits a pattern that has been split at its stars. A regular expression could backtrack for ages. */
function fits(name: string, parts: string[]): boolean {
  let at = parts[0].length;
  for (const part of parts.slice(1, -1)) {
    at = name.indexOf(part, at);
    if (at < 0) return false;
    at += part.length;
  }
  const last = parts[parts.length - 1];
  return name.startsWith(parts[0]) && name.endsWith(last) && at + last.length <= name.length;
}

/** The entry that applies to each row. A later one overrides an earlier, so a pattern can have exceptions. */
function matchesOf(system: System, entries: Entry[]): Map<Row, Entry> {
  const { constraints } = system.model;
  const byKey = rowsByKey(system);
  const sides = new Map(
    system.rows.map((row) => [row, row.side ?? writtenSide(constraints[row.constraint - 1])]),
  );
  const names = [...byKey.keys()].filter((key) => typeof key === "string");
  const matches = new Map<Row, Entry>();
  let patterns = 0;
  for (const [position, entry] of entries.entries()) {
    const { constraint: key, side } = entry;
    const refuse = (fault: string): never => {
      throw badEntry("relax", position, key, fault);
    };
    const parts = String(key).split("*");
    const keys = parts.length > 1 ? names.filter((name) => fits(name, parts)) : [key];
    const named = keys.flatMap((one) => byKey.get(one) ?? []);
    if ((parts.length > 1 || named.length > 2) && ++patterns > MOST_PATTERNS)
      refuse(`after ${MOST_PATTERNS} other patterns, which is the limit. Use wider ones, or numbers.`);
    if (named.length === 0 && typeof key === "number")
      refuse(`but the model has ${constraints.length}. Number them from 1, equalities included.`);
    if (named.length === 0) {
      const example = names.length > 0 ? `, such as ${quote(names[0])}` : "";
      const remedy = didYouMean(String(key), names) || ` Give a constraint's number, or its name${example}.`;
      refuse(`which names no constraint.${remedy}`);
    }
    const inequalities = named.filter((row) => !row.equality);
    if (inequalities.length === 0)
      refuse(
        "which names only equalities. Only an inequality can be loosened, so write it as a range first.",
      );
    const chosen = inequalities.filter((row) => !side || sides.get(row) === side);
    if (chosen.length === 0) refuse(`which has no ${side} side. Leave \`side\` out.`);
    for (const row of chosen) matches.set(row, entry);
  }
  return matches;
}

/** A stem for the names `stem[1]`, `stem[2]` and so on, none of which the model has. */
export function freeStem({ columns, constants }: System, stem: string): string {
  const taken = new Set([...columns.keys(), ...constants.keys()].map((name) => name.split("[")[0]));
  for (let count = 1; ; count++) {
    const candidate = count > 1 ? `${stem}${count}` : stem;
    if (!taken.has(candidate)) return candidate;
  }
}

/** Equal for rows that bound one expression from one side; a `sign` of −1 gives that of the other side. */
function shapeOf({ columns, values }: Row, sign: number): string {
  return columns
    .map((column, p) => `${column}:${sign * values[p]}`)
    .sort()
    .join();
}

/** The names that `looseningsOf` gives. */
const MADE_NAME = /\bextra\d*\[\d+(?:,lower|,upper)?\]/g;

/** Finds the variable that an earlier `relax` gave a row, where its design has been written into the model. */
function earlierVariables({ model, columns, constants }: System): (row: Row) => DesignVariable | undefined {
  const declared = new Map(model.design?.map((variable) => [variable.name, variable]));
  const values = new Map(constants);
  return (row) => {
    const constraint = model.constraints[row.constraint - 1];
    // A range may have a variable for each side, so the test is which of them moves this row.
    const loosens = (name: string): boolean => {
      const value = values.get(name);
      if (value === undefined) return false;
      const rows = readRows([constraint], columns, Infinity, values.set(name, value + 1));
      values.set(name, value);
      return rows.some(({ side, rhs }) => side === row.side && rhs > row.rhs + 0.5);
    };
    // The last is the newest, and a few tries bound the work.
    return declared.get(textOf(constraint).match(MADE_NAME)?.slice(-4).findLast(loosens) ?? "");
  };
}

/**
 * The design variables that `relax` asks for. Each is named after the number of its first constraint. A row that
 * has one already keeps it, since a second would get round its cost and its limit.
 */
export function looseningsOf(system: System, entries: Entry[] = []): DesignResult["relaxed"] {
  if (entries.length === 0) return [];
  const matches = matchesOf(system, entries);
  const stem = freeStem(system, "extra");
  const earlierVariable = earlierVariables(system);
  const loosenings = new Map<string, DesignResult["relaxed"][number]>();
  /** Variables that wait for a limit on the other side, by what that limit would look like. */
  const waiting = new Map<string, DesignResult["relaxed"]>();
  for (const row of system.rows) {
    const entry = matches.get(row);
    if (!entry) continue;
    const found = earlierVariable(row);
    const earlier = found && (loosenings.get(found.name) ?? found);
    const { cost = earlier?.cost ?? 1, upper = earlier?.upper ?? null, side } = entry;
    if (earlier) {
      const constraints = [...(loosenings.get(earlier.name)?.constraints ?? []), labelOf(system, row)];
      loosenings.set(earlier.name, { name: earlier.name, cost, upper, constraints });
      continue;
    }
    const keyOf = (sign: number): string => `${cost} ${upper} ${shapeOf(row, sign)}`;
    // The newest first, so that the two sides of a range find each other.
    const partner = side ? undefined : waiting.get(keyOf(1))?.pop();
    if (partner) {
      partner.constraints.push(labelOf(system, row));
      continue;
    }
    const plain = `${stem}[${row.constraint}]`;
    const name = loosenings.has(plain) ? `${stem}[${row.constraint},${row.side}]` : plain;
    const loosening = { name, cost, upper, constraints: [labelOf(system, row)] };
    loosenings.set(name, loosening);
    if (!side) addToGroup(waiting, keyOf(-1), loosening);
  }
  return [...loosenings.values()];
}

/** Says where `relax` has overruled what the model says of a variable. */
export function overruledNotes({ design = [] }: Model, relaxed: DesignResult["relaxed"]): string[] {
  const asked = new Map(relaxed.map((loosening) => [loosening.name, loosening]));
  const names = design.flatMap(({ name, cost = 1, upper = null }) => {
    const other = asked.get(name);
    return other && (other.cost !== cost || other.upper !== upper) ? [quote(name)] : [];
  });
  if (names.length === 0) return [];
  return [
    `The cost and the limit of ${inWords(names, 5)} are those given in \`relax\`, and not the model's.`,
  ];
}
