// Lists that are typed on one line, as the value of a flag or in a field of the widget.
import { unquote } from "../../model/quoted.ts";
import { parseDecimal } from "./number.ts";

/** An entry of the option `relax`. */
interface Relaxation {
  constraint: number | string;
  side?: "lower" | "upper";
  cost?: number;
  upper?: number;
}

/** Splits at commas, but not at those in brackets or backticks, as in `y[1,2]`. */
export function items(text: string): string[] {
  const found = [""];
  let depth = 0;
  let quoted = false;
  for (const next of text) {
    if (next === "`") quoted = !quoted;
    else if (!quoted && "[(".includes(next)) depth++;
    else if (!quoted && "])".includes(next)) depth--;
    if (next === "," && depth <= 0 && !quoted) found.push("");
    else found[found.length - 1] += next;
  }
  return found.map((item) => item.trim());
}

export const RELAX_ADVICE =
  "Write a number or a name, then a side, a cost and a limit if you like: `pipe *=2, 5:upper=3:40`.";

/** Reads `constraint[:side][=cost[:upper]], ...`; undefined if that is not how the text is written. */
export function readRelaxations(text: string): Relaxation[] | undefined {
  const entries: Relaxation[] = [];
  for (const item of items(text)) {
    const [, head, price] = /^(.*?)(?:=([^=`]*))?$/s.exec(item) as string[];
    const [, key, side] = /^(.*?)(?::(lower|upper))?$/s.exec(head.trim()) as string[];
    const numbers = price?.split(":").map((part) => parseDecimal(part.trim())) ?? [];
    if (!key || numbers.length > 2 || numbers.includes(undefined)) return undefined;
    const constraint = /^\d+$/.test(key) ? Number(key) : (unquote(key) ?? key);
    const fields = Object.entries({ constraint, side, cost: numbers[0], upper: numbers[1] });
    entries.push(
      Object.fromEntries(fields.filter(([, value]) => value !== undefined)) as unknown as Relaxation,
    );
  }
  return entries;
}

/** What `readRelaxations` reads back. */
export function writeRelaxations(entries: Relaxation[]): string {
  const write = ({
    constraint,
    side,
    upper,
    cost = upper === undefined ? undefined : 1,
  }: Relaxation): string => {
    const isPlain = typeof constraint === "number" || !/^\d+$|^\s|\s$|[,=:`"]/.test(constraint);
    const key = isPlain ? constraint : `\`${String(constraint).replaceAll("`", "``")}\``;
    return `${key}${side ? `:${side}` : ""}${cost === undefined ? "" : `=${cost}`}${upper === undefined ? "" : `:${upper}`}`;
  };
  return entries.map(write).join(", ");
}
