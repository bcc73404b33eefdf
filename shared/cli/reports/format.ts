// The pieces that reports are made of.
import { shortened } from "../../model/errors.ts";
import { escapeUnprintable } from "../../model/quoted.ts";
import type { Model } from "../../model/schema.ts";
import type { Outcome } from "../exit.ts";

/** A result in words, and what it means for the exit code. Empty blocks are left out. */
export interface Report {
  blocks: string[][];
  outcome: Extract<Outcome, "answered" | "limit" | "negative">;
}

const DIGITS = 6;
const MAX_ROWS = 25;
const MAX_CELL = 64;

export function figure(value: number): string {
  return String(Number(value.toPrecision(DIGITS)));
}

export function percent(share: number): string {
  const text = (100 * share).toFixed(2);
  if (text === "100.00" && share < 1) return "over 99.99%";
  return text === "0.00" && share > 0 ? "under 0.01%" : `${text}%`;
}

/** Rounds a bound outward, so that what is printed is still proven. */
function outward(value: number, direction: 1 | -1): string {
  const nearest = Number(value.toPrecision(DIGITS));
  if ((nearest - value) * direction >= 0) return String(nearest);
  return figure(nearest + direction * 10 ** (Math.floor(Math.log10(Math.abs(value))) - DIGITS + 1));
}

export function boundsText({ lower, upper }: { lower: number | null; upper: number | null }): string {
  if (lower === null) return upper === null ? "not bounded yet" : `at most ${outward(upper, 1)}`;
  return upper === null
    ? `at least ${outward(lower, -1)}`
    : `between ${outward(lower, -1)} and ${outward(upper, 1)}`;
}

export function setName({ uncertainty: set }: Model): string {
  const name = set?.type === "pnorm" ? `${set.p}-norm` : (set?.type ?? "ellipsoid");
  return set?.onlyPositive ? `${name}, only positive` : name;
}

function cellText(cell: string | number): string {
  const text = typeof cell === "number" ? figure(cell) : escapeUnprintable(cell);
  return shortened(text, MAX_CELL);
}

/** A titled table, with numbers to the right. Without rows it is empty. */
export function table(
  title: string,
  header: string[],
  rows: (string | number)[][],
  most = MAX_ROWS,
): string[] {
  if (rows.length === 0) return [];
  const cells = [header, ...rows.slice(0, most)].map((row) => row.map(cellText));
  const widths = header.map((_, j) => cells.reduce((width, row) => Math.max(width, row[j].length), 0));
  const pad = (text: string, j: number): string =>
    typeof rows[0][j] === "number" ? text.padStart(widths[j]) : text.padEnd(widths[j]);
  const rest = rows.length > most ? [`  ... and ${rows.length - most} more, which --json lists`] : [];
  return [title, ...cells.map((row) => `  ${row.map(pad).join("  ")}`.trimEnd()), ...rest];
}

export function constraintName({ name, side }: { name: string; side: string | null }): string {
  return side ? `${name} (${side} side)` : name;
}

/** The random variables beside their means, and then the others. */
export function pointTables(title: string, point: Record<string, number> | null, model: Model): string[][] {
  const values = new Map(Object.entries(point ?? {}));
  const random = model.random.flatMap(({ name, mean }) => {
    const value = values.get(name);
    values.delete(name);
    return value === undefined ? [] : [[name, value, mean]];
  });
  return [
    table(title, ["Variable", "Value", "Mean"], random),
    table("Recourse and state there", ["Variable", "Value"], [...values]),
  ];
}

export const RAISE_BUDGET = "Raise --budget, or leave it out, to finish.";
