// Arrays of variables: nested arrays of names, numbered from 1 as in `y[2,3]`.
import { FlexIndexError, quote } from "../../model/errors.ts";
import type { DesignVariable, RandomVariable } from "../../model/schema.ts";

/** One item, or arrays of items nested to any depth. */
export type Nested<Item> = Item | readonly Nested<Item>[];

/** The nesting of `Like`, with `Item` in place of each of its items. */
export type NestedLike<Like, Item> = Like extends readonly (infer Inner)[] ? NestedLike<Inner, Item>[] : Item;

/** The names of an array of variables: `string` for the shape `[]`, `string[][]` for `[2, 3]`. */
export type NamesOf<Shape extends readonly number[]> = Shape extends readonly []
  ? string
  : Shape extends readonly [number, ...infer Rest extends number[]]
    ? NamesOf<Rest>[]
    : Nested<string>;

/**
 * A number for each variable of an array: one for all, a nested array of the same shape, or a function of the
 * subscripts, which count from 1.
 */
export type Values = Nested<number> | ((...subscripts: number[]) => number);

export interface RandomValues {
  shape?: readonly number[];
  mean: Values;
  stdDev?: Values;
}

/** The fields of a design variable, or of each of an array of them. */
export interface DesignValues {
  cost?: Values;
  lower?: Values;
  upper?: Values;
  integer?: boolean;
  value?: Values;
}

interface Element {
  name: string;
  subscripts: number[];
}

/** More variables than any engine could solve for, and few enough to refuse before memory runs out. */
const MAX_ELEMENTS = 1_000_000;

/** The names of an array, nested, and its elements with the last subscript running fastest. */
export function expand(
  name: string,
  shape: readonly number[],
): { names: Nested<string>; elements: Element[] } {
  if (typeof name !== "string" || name === "")
    throw new FlexIndexError("invalid", "The variable has no name. Give one first, as a string.");
  if (!Array.isArray(shape) || !shape.every((size) => Number.isInteger(size) && size > 0)) {
    throw new FlexIndexError(
      "invalid",
      `The shape of ${quote(name)} must be an array of positive whole numbers, such as [2, 3].`,
    );
  }
  if (shape.reduce((count, size) => count * size, 1) > MAX_ELEMENTS) {
    throw new FlexIndexError(
      "too-large",
      `The shape of ${quote(name)} is past the limit of a million variables. Make it smaller.`,
    );
  }
  const elements: Element[] = [];
  function visit(subscripts: number[]): Nested<string> {
    if (subscripts.length < shape.length) {
      return Array.from({ length: shape[subscripts.length] }, (_, at) => visit([...subscripts, at + 1]));
    }
    const element = { name: subscripts.length > 0 ? `${name}[${subscripts}]` : name, subscripts };
    elements.push(element);
    return element.name;
  }
  return { names: visit([]), elements };
}

/** The names of an array of random variables, and the variables. A field that is unknown goes on to validation. */
export function expandRandom(
  name: string,
  values: RandomValues,
): { names: Nested<string>; variables: RandomVariable[] } {
  const { mean, stdDev, shape = shapeOf(mean), ...unknown } = { ...values };
  const { names, elements } = expand(name, shape);
  const variables = elements.map((element) => ({
    ...unknown,
    name: element.name,
    mean: valueAt(mean, element, shape, "mean"),
    stdDev: stdDev === undefined ? undefined : valueAt(stdDev, element, shape, "stdDev"),
  }));
  return { names, variables };
}

/** Like `expandRandom`, for design variables. */
export function expandDesign(
  name: string,
  values: DesignValues & { shape?: readonly number[] } = {},
): { names: Nested<string>; variables: DesignVariable[] } {
  const { shape = [], cost, lower, upper, value, ...rest } = { ...values };
  const { names, elements } = expand(name, shape);
  const given = Object.entries({ cost, lower, upper, value }).filter(([, numbers]) => numbers !== undefined);
  const variables = elements.map((element) => ({
    ...rest,
    name: element.name,
    ...Object.fromEntries(
      given.map(([field, numbers]) => [field, valueAt(numbers as Values, element, shape, field)]),
    ),
  }));
  return { names, variables };
}

/** The shape of a nested array, going by its first items. */
function shapeOf(values: Values): number[] {
  return Array.isArray(values) ? [values.length, ...shapeOf(values[0])] : [];
}

/** An element's value. Whether it is a number is for the model's validation to say. */
function valueAt(
  values: Values,
  { name, subscripts }: Element,
  shape: readonly number[],
  field: string,
): number {
  if (typeof values === "function") return values(...subscripts);
  if (!Array.isArray(values)) return values as number;
  let value: unknown = values;
  for (const [level, subscript] of subscripts.entries()) {
    if (!Array.isArray(value) || value.length !== shape[level]) {
      throw new FlexIndexError(
        "invalid",
        `The \`${field}\` of ${quote(name)} is not in an array of the shape [${shape.join(", ")}]. Give one number, or one for each variable.`,
      );
    }
    value = value[subscript - 1];
  }
  return value as number;
}

/** Applies `read` to each name, and keeps the nesting. */
export function mapNames<Names extends Nested<string>>(
  names: Names,
  read: (name: string) => number,
): NestedLike<Names, number> {
  const values = Array.isArray(names) ? names.map((inner) => mapNames(inner, read)) : read(names as string);
  return values as NestedLike<Names, number>;
}
