// A flag for each option of a call. Its schema gives the name, the help and, for a plain value, the spelling.
import { Option } from "commander";
import { UNNEEDED_OPTIONS } from "../analyses/common-schema.ts";
import { CALLS, type CallName, type OptionsOf, rowOf } from "../analyses/table.ts";
import * as values from "./values.ts";

/** The options that are more than a number, a word or a switch. */
type Composite<Options> = {
  [Key in keyof Options]-?: Options[Key] extends number | string | boolean | undefined ? never : Key;
}[keyof Options];
type CompositeKey = Exclude<
  { [Name in CallName]: Composite<OptionsOf<Name>> }[CallName],
  (typeof UNNEEDED_OPTIONS)[number]
>;

/** A flag with no `value` is a switch. */
interface Spelling {
  value?: string;
  read?: (text: string, before: unknown) => unknown;
  example?: string;
}

const PLAIN: Record<string, Spelling> = {
  number: { value: "number", read: values.number },
  boolean: {},
  enum: { value: "kind" },
  string: { value: "text" },
};
const SHARE: Spelling = { value: "number", read: values.proportion };
const SPELLINGS: Record<CompositeKey, Spelling> & Record<string, Spelling> = {
  confidence: SHARE,
  gap: SHARE,
  inactive: { value: "list", read: values.inactive, example: "3,cooler,5:upper" },
  relax: {
    value: "list",
    read: values.relax,
    example: '"branch * limit=2,5:upper=3:40", where each is constraint[:side][=cost[:upper]]',
  },
  point: { value: "values", read: values.point, example: "a=620,b=388 or 620,388" },
  variables: { value: "x,y", read: values.names },
  at: { value: "where", read: values.heldAt, example: "critical or c=583,d=313" },
  window: { value: "left,right,bottom,top", read: values.rectangle },
};

function keysOf(name: CallName): string[] {
  return Object.keys(CALLS[name].options.shape).filter(
    (key) => !UNNEEDED_OPTIONS.some((other) => other === key),
  );
}

/** The flag of an option: `maxRanks` is `--max-ranks`. */
export function flagOf(key: string): string {
  return `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

export function callFlags(name: CallName): Option[] {
  const { shape } = rowOf(name).options;
  return keysOf(name).map((key) => {
    const { value, read, example } = SPELLINGS[key] ?? PLAIN[shape[key].unwrap().type];
    const help = (shape[key].description ?? "").replace(" The API caps it.", "");
    const option = new Option(
      flagOf(key) + (value ? ` <${value}>` : ""),
      example ? `${help} As in ${example}.` : help,
    );
    return read ? option.argParser(read) : option;
  });
}

/** The options of a call, from the flags that were given. */
export function callOptions(name: CallName, flags: Record<string, unknown>): Record<string, unknown> {
  return Object.fromEntries(
    keysOf(name).flatMap((key) => (flags[key] === undefined ? [] : [[key, flags[key]]])),
  );
}
