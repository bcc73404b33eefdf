// The analyses that a reader can pick, and the options of each that have a control.

import { Cursor } from "../../shared/formats/text/cursor.ts";
import { splitLine } from "../../shared/formats/text/line.ts";
import { numberAdvice, parseDecimal } from "../../shared/formats/text/number.ts";
import { FlexIndexError, quote } from "../../shared/model/errors.ts";
import type { Analysis } from "./outcome.ts";

export type Options = Record<string, unknown>;

export interface Field {
  /** The name of the option. */
  key: string;
  label: string;
  kind: "number" | "point" | "flag" | "center";
  /** What an empty field means. */
  placeholder?: string;
}

const onlyPositive: Field = { key: "onlyPositive", label: "Non-negative", kind: "flag" };

export const ANALYSES: Record<Analysis, { title: string; usesSet: boolean; fields: Field[] }> = {
  solve: {
    title: "Flexibility index",
    usesSet: true,
    fields: [{ key: "scale", label: "Size", kind: "number", placeholder: "index" }],
  },
  rank: {
    title: "Ranking",
    usesSet: true,
    fields: [{ key: "maxRanks", label: "Levels", kind: "number", placeholder: "5" }],
  },
  stochastic: {
    title: "Stochastic index",
    usesSet: false,
    fields: [
      { key: "samples", label: "Samples", kind: "number", placeholder: "10000" },
      { key: "seed", label: "Seed", kind: "number", placeholder: "1" },
      onlyPositive,
    ],
  },
  feasibility: {
    title: "Feasibility",
    usesSet: false,
    fields: [{ key: "point", label: "Point", kind: "point", placeholder: "the mean, or name = value, …" }],
  },
  center: {
    title: "Center",
    usesSet: false,
    fields: [{ key: "center", label: "Kind", kind: "center" }, onlyPositive],
  },
  "flexibility-test": {
    title: "Flexibility test",
    usesSet: true,
    fields: [{ key: "scale", label: "Size", kind: "number", placeholder: "1" }],
  },
};

export function isAnalysis(name: unknown): name is Analysis {
  return typeof name === "string" && Object.hasOwn(ANALYSES, name);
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
  if (kind === "number") {
    const value = parseDecimal(text);
    if (value === undefined) throw refusal(numberAdvice(text));
    return value;
  }
  try {
    return readPoint(text);
  } catch {
    throw refusal("Write `x = 4.5, y = 5`, or all the values in order, as in `4.5, 5`.");
  }
}

/** An option as a field shows it. `readField` reads it back. */
export function writeField(value: unknown): string {
  if (!isOptions(value)) return [value ?? []].flat().join(", ");
  const name = (key: string): string =>
    /^[\p{L}\p{N}_]+(\[[\d,]+\])?$/u.test(key) ? key : JSON.stringify(key);
  return Object.entries(value)
    .map(([key, number]) => `${name(key)} = ${number}`)
    .join(", ");
}
