import { inWords, quote } from "../../model/errors.ts";

const SHOWN = 5;

/** Users' names for a sentence: "`a`, `b` and `c`", with a count in place of the rest of a long list. */
export function listOf(names: readonly string[]): string {
  return inWords(names.map(quote), SHOWN);
}

/** "1 row", "2 rows". */
export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count} ${count === 1 ? one : many}`;
}
