// Reads and writes the options that have a control.

import type { Field } from "../../shared/analyses/call.ts";
import { FORMS } from "../../shared/analyses/menu.data.ts";
import { Cursor } from "../../shared/formats/text/cursor.ts";
import { splitLine } from "../../shared/formats/text/line.ts";
import { RELAX_ADVICE, readRelaxations, writeRelaxations } from "../../shared/formats/text/lists.ts";
import { numberAdvice, parseDecimal, parseShare } from "../../shared/formats/text/number.ts";
import { FlexIndexError, quote } from "../../shared/model/errors.ts";
import type { State } from "./state.ts";

export type Options = Record<string, unknown>;

export function isAnalysis(name: unknown): name is string {
  return typeof name === "string" && Object.hasOwn(FORMS, name);
}

export function isOptions(value: unknown): value is Options {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function readPoint(text: string): number[] | Record<string, number> {
  const cursor = new Cursor(splitLine(text, 1));
  if (!text.includes("=")) {
    const values = cursor.numbers();
    cursor.end("");
    return values;
  }
  const values: [string, number][] = [];
  for (; !cursor.done; cursor.sign(",")) {
    const name = cursor.name();
    cursor.sign("=");
    values.push([name, cursor.number()]);
  }
  return Object.fromEntries(values);
}

/** The option that a reader typed into a field, or undefined for an empty one. */
export function readField({ kind, label }: Field, typed: string): unknown {
  const text = typed.trim();
  if (!text) return undefined;
  const refusal = (advice: string): FlexIndexError =>
    new FlexIndexError("invalid", `${label}: ${quote(text)} cannot be read. ${advice}`);
  if (kind === "number" || kind === "share") {
    const value = (kind === "share" ? parseShare : parseDecimal)(text);
    if (value === undefined) throw refusal(numberAdvice(text));
    return value;
  }
  if (kind === "relax") {
    const entries = readRelaxations(text);
    if (!entries) throw refusal(RELAX_ADVICE);
    return entries;
  }
  try {
    return readPoint(text);
  } catch {
    throw refusal("Write `x = 4.5, y = 5`, or all the values in order, as in `4.5, 5`.");
  }
}

/** What a state keeps of a field: its option or, while that cannot be read, what was typed. */
export function typedValue(field: Field, typed: string): unknown {
  try {
    return readField(field, typed);
  } catch {
    return typed;
  }
}

/**
 * The options of a state as a call takes them. A field that cannot be read throws. The index has no size of its own:
 * that control only changes the set that is `drawn`.
 */
export function sentOptions({ analysis, options }: State, drawn = false): Options {
  const sent = { ...options };
  for (const field of FORMS[analysis].fields) {
    const value = sent[field.key] ?? "";
    if (typeof value === "string" && typeof field.kind === "string")
      sent[field.key] = readField(field, value);
  }
  if (analysis === "solve" && !drawn) sent.scale = undefined;
  return JSON.parse(JSON.stringify(sent));
}

/** An option as a field shows it. `readField` reads it back. */
export function writeField(value: unknown, kind?: Field["kind"]): string {
  if (kind === "relax" && Array.isArray(value) && value.every(isOptions))
    return writeRelaxations(value as never);
  if (kind === "share" && typeof value === "number") return `${Number((value * 100).toPrecision(15))}%`;
  if (!isOptions(value)) return [value ?? []].flat().join(", ");
  const name = (key: string): string =>
    /^[\p{L}\p{N}_]+(\[[\d,]+\])?$/u.test(key) ? key : JSON.stringify(key);
  return Object.entries(value)
    .map(([key, number]) => `${name(key)} = ${number}`)
    .join(", ");
}
