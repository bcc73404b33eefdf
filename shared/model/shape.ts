// Checks a value against a zod schema, and words each fault as its place, its cause and the remedy.
import type { z } from "zod";
import { FlexIndexError, type Issue, quote } from "./errors.ts";
import { didYouMean } from "./names.ts";

type Path = (string | number)[];

/** A request with more faults than this gets only the first ones. */
export const MAX_ISSUES = 10;

const KINDS: Record<string, string> = {
  number: "a finite number",
  int: "a whole number",
  string: "text",
  boolean: "true or false",
  array: "a list",
  tuple: "a list",
  object: "an object",
  record: "an object",
};

/** Names a place in a request, as in "`model.random[0].mean`" or "Constraint 3 (`model.constraints[2]`)". */
export function placeOf(path: Path): string {
  const steps = path.map((step, depth) =>
    typeof step === "number" ? `[${step}]` : depth ? `.${step}` : step,
  );
  const place = quote(steps.join(""));
  return path[1] === "constraints" && typeof path[2] === "number"
    ? `Constraint ${path[2] + 1} (${place})`
    : place;
}

function show(value: unknown): string {
  if (Array.isArray(value)) return value.length > 0 ? `a list of ${value.length}` : "an empty list";
  if (value === "") return "empty text";
  if (typeof value === "string") return `the text ${quote(value)}`;
  if (typeof value === "function") return "a function";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

function mustBe(path: Path, value: unknown, wanted: string): Issue {
  const fault = value === undefined ? "is missing" : `is ${show(value)}`;
  return { path, message: `${placeOf(path)} ${fault}. Give ${wanted}.` };
}

/** The fault of a value that should be a finite number. */
export function notANumber(path: Path, value: unknown): Issue {
  return mustBe(path, value, KINDS.number);
}

const oneOf = (values: readonly unknown[]): string =>
  `${values.length > 1 ? "one of " : ""}${values.map((v) => JSON.stringify(v)).join(", ")}`;

function wantedBy(issue: z.core.$ZodIssue): string {
  if (issue.code === "invalid_type") return KINDS[issue.expected] ?? issue.expected;
  if (issue.code === "invalid_value") return oneOf(issue.values);
  if (issue.code !== "too_small" && issue.code !== "too_big") return "a valid value";
  const bound = issue.code === "too_small" ? `at least ${issue.minimum}` : `at most ${issue.maximum}`;
  if (issue.origin === "string") return `text with a length of ${bound}`;
  return issue.origin === "array" ? `a list of ${bound}` : `a number that is ${bound}`;
}

/** Every field name that occurs anywhere in a schema. */
function fieldsOf(schema: z.core.$ZodType): string[] {
  const def = (schema as z.core.$ZodTypes)._zod.def;
  if (def.type === "object")
    return Object.entries(def.shape).flatMap(([key, part]) => [key, ...fieldsOf(part)]);
  if (def.type === "union") return def.options.flatMap(fieldsOf);
  if (def.type === "optional") return fieldsOf(def.innerType);
  return def.type === "array" ? fieldsOf(def.element) : [];
}

function explain(issue: z.core.$ZodIssue, base: Path, root: unknown, schema: z.ZodType): Issue[] {
  const path = [...base, ...(issue.path as Path)];
  const value = path
    .slice(1)
    .reduce((part, step) => (part as Record<string, unknown> | undefined)?.[step], root);
  if (issue.code === "unrecognized_keys") {
    return issue.keys.slice(0, MAX_ISSUES).map((key) => {
      const others = fieldsOf(schema).filter((field) => field !== key && field.length > 1);
      const remedy = didYouMean(key, others) || " Remove it, or check its spelling and its place.";
      return {
        path: [...path, key],
        message: `${placeOf(path)} has the unknown field ${quote(key)}.${remedy}`,
      };
    });
  }
  if (issue.code !== "invalid_union") return [mustBe(path, value, wantedBy(issue))];
  if (issue.errors.length === 0)
    return [mustBe(path, value, oneOf("options" in issue ? (issue.options ?? []) : []))];
  // Of the forms that the value may take, explain the one that it comes closest to.
  const misfit = (fault: z.core.$ZodIssue): boolean =>
    fault.path.length === 0 && /^invalid_[tv]/.test(fault.code);
  const isMissing = (fault: z.core.$ZodIssue): boolean => !Object.hasOwn(Object(value), fault.path[0] ?? "");
  const weight = (faults: z.core.$ZodIssue[]): number =>
    faults.reduce(
      (sum, fault) =>
        sum + (fault.code === "unrecognized_keys" ? fault.keys.length : isMissing(fault) ? 1.5 : 1),
      0,
    );
  const [closest] = issue.errors
    .filter((faults) => !faults.some(misfit))
    .sort((a, b) => weight(a) - weight(b));
  if (closest) return closest.slice(0, MAX_ISSUES).flatMap((fault) => explain(fault, path, root, schema));
  const values = issue.errors.flatMap(([fault]) => (fault.code === "invalid_value" ? fault.values : []));
  if (issue.errors.every(([fault]) => fault.code === "invalid_value"))
    return [mustBe(path, value, oneOf(values))];
  return [mustBe(path, value, [...new Set(issue.errors.map(([fault]) => wantedBy(fault)))].join(", or "))];
}

/** Whether a value has few enough parts for all its faults to be collected. */
function isSmall(value: unknown): boolean {
  const parts = [value];
  for (const part of parts) {
    if (typeof part !== "object" || part === null) continue;
    const children = Object.values(part);
    if (parts.length + children.length > 10_000) return false;
    parts.push(...children);
  }
  return true;
}

/** Throws unless `value`, which stands under `name` in the request, fits the schema. */
export function checkShape<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  name: "model" | "options",
): asserts value is z.infer<Schema> {
  // Stopping at the first fault keeps a long list of wrong values from costing more than a right one.
  const briefly: z.core.ParseContextInternal<z.core.$ZodIssue> = { abortEarly: true };
  const first = schema.safeParse(value, briefly).error;
  if (!first) return;
  const error = isSmall(value) ? (schema.safeParse(value).error ?? first) : first;
  const issues = error.issues.slice(0, MAX_ISSUES).flatMap((issue) => explain(issue, [name], value, schema));
  throw new FlexIndexError("invalid", issues.slice(0, MAX_ISSUES));
}

/** The error for one fault at a place in the request. */
export function invalid(path: Path, message: string): FlexIndexError {
  return new FlexIndexError("invalid", { path, message });
}
