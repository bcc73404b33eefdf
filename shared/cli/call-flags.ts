// A flag for each option of a call. The schemas give the names and the help; this file gives the spelling.
import { Option } from "commander";
import type { z } from "zod";
import type { UNNEEDED_OPTIONS } from "../analyses/options.ts";
import { CALLS, type CallName, type OptionsOf } from "../analyses/table.ts";
import * as values from "./values.ts";

type OptionKey = Exclude<
  { [Name in CallName]: keyof OptionsOf<Name> }[CallName],
  (typeof UNNEEDED_OPTIONS)[number]
>;

/** A flag with no `value` is a switch. */
interface Spelling {
  value?: string;
  read?: (text: string, before: unknown) => unknown;
  example?: string;
}

const NUMBER: Spelling = { value: "number", read: values.number };
const SPELLINGS: Record<OptionKey, Spelling> = {
  inactive: { value: "list", read: values.inactive, example: "3,cooler,5:upper" },
  gap: NUMBER,
  budget: NUMBER,
  maxRanks: NUMBER,
  samples: NUMBER,
  seed: NUMBER,
  tolerance: NUMBER,
  scale: NUMBER,
  onlyPositive: {},
  useFlexibilityIndex: {},
  useVulnerabilityModel: {},
  point: { value: "values", read: values.point, example: "a=620,b=388 or 620,388" },
  center: { value: "kind" },
  variables: { value: "x,y", read: values.names },
  at: { value: "where", read: values.heldAt, example: "critical or c=583,d=313" },
  window: { value: "left,right,bottom,top", read: values.rectangle },
};

function keysOf(name: CallName): OptionKey[] {
  return Object.keys(CALLS[name].options.shape).filter((key): key is OptionKey => key in SPELLINGS);
}

/** The flag of an option: `maxRanks` is `--max-ranks`. */
export function flagOf(key: string): string {
  return `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

export function callFlags(name: CallName): Option[] {
  const shape: Record<string, z.ZodType> = CALLS[name].options.shape;
  return keysOf(name).map((key) => {
    const { value, read, example } = SPELLINGS[key];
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
