// Readers for the values of flags. They check the spelling; the call checks the range.
import { InvalidArgumentError } from "commander";
import type { DesignOptions } from "../analyses/design/design-schema.ts";
import type { SliceOptions } from "../analyses/slice/slice-schema.ts";
import type { SolveOptions } from "../analyses/solve/solve-schema.ts";
import { items, RELAX_ADVICE, readRelaxations } from "../formats/text/lists.ts";
import { numberAdvice, parseDecimal, parseShare } from "../formats/text/number.ts";
import { quote } from "../model/errors.ts";
import { unquote } from "../model/quoted.ts";

type Named = Record<string, number>;
type Inactive = NonNullable<SolveOptions["inactive"]>;

const name = (text: string): string => unquote(text) ?? text;

export function number(text: string): number {
  const value = parseDecimal(text.trim());
  if (value === undefined)
    throw new InvalidArgumentError(`${quote(text)} is not a number. ${numberAdvice(text)}`);
  return value;
}

/** As `0.1` or `10%`. */
export function proportion(text: string): number {
  return parseShare(text.trim()) ?? number(text);
}

/** A proportion above 0. */
export function share(text: string): number {
  const value = proportion(text);
  if (value <= 0) throw new InvalidArgumentError("Give a share above 0, such as 0.1 or 10%.");
  return value;
}

export function numbers(text: string): number[] {
  return items(text).map(number);
}

export function deviations(text: string): number[] {
  const values = numbers(text);
  if (values.every((value) => value >= 0)) return values;
  throw new InvalidArgumentError("A deviation is a distance from the mean. Give 0 or more.");
}

export function names(text: string): string[] {
  return items(text).map(name);
}

/** `a=1,b=2`. A repeated flag adds to the values before it. */
function named(text: string, before: unknown): Named {
  const entries = items(text).map((item): [string, number] => {
    const equals = item.lastIndexOf("=");
    if (equals < 1)
      throw new InvalidArgumentError(`${quote(item)} is not a name and a value, such as \`T=620\`.`);
    return [name(item.slice(0, equals).trim()), number(item.slice(equals + 1))];
  });
  return {
    ...(typeof before === "object" && !Array.isArray(before) ? before : {}),
    ...Object.fromEntries(entries),
  };
}

export function point(text: string, before: unknown): Named | number[] {
  return text.includes("=") ? named(text, before) : numbers(text);
}

export function heldAt(text: string, before: unknown): SliceOptions["at"] {
  return text === "mean" || text === "critical" ? text : named(text, before);
}

/** Numbers, names, and sides of ranges such as `3:upper`. A repeated flag adds to the list. */
export function inactive(text: string, before: unknown): Inactive {
  const listed = items(text).map((item): Inactive[number] => {
    const [, constraint, side] = /^(\d+)(?::(lower|upper))?$/.exec(item) ?? [];
    if (!constraint) return name(item);
    return side ? { constraint: Number(constraint), side: side as "lower" | "upper" } : Number(constraint);
  });
  return [...(Array.isArray(before) ? before : []), ...listed];
}

/** A repeated flag adds to the list. */
export function relax(text: string, before: unknown): DesignOptions["relax"] {
  const listed = readRelaxations(text);
  if (!listed) throw new InvalidArgumentError(RELAX_ADVICE);
  return [...(Array.isArray(before) ? before : []), ...listed];
}

export function rectangle(text: string): SliceOptions["window"] {
  const [left, right, bottom, top, ...extra] = numbers(text);
  if (top === undefined || extra.length > 0)
    throw new InvalidArgumentError("Give four numbers: left,right,bottom,top.");
  return { x: [left, right], y: [bottom, top] };
}
