/** Why a call was refused, or failed. */
export type ErrorCode =
  /** The input is not the format it should be, such as broken JSON. */
  | "unreadable"
  /** The input reads, but is not a valid model or valid options. */
  | "invalid"
  /** The input is past a stated size limit. */
  | "too-large"
  /** HiGHS could not be loaded, ran out of memory, or failed. */
  | "solver"
  /** A deployed API could not be reached, or refused for a reason other than the input. */
  | "remote";

/** One thing that is wrong with an input. */
export interface Issue {
  /** Names the place, the cause and the remedy. */
  message: string;
  /** Where in the JSON request, such as `["model", "constraints", 3]`. Array positions count from 0. */
  path?: (string | number)[];
  /** The line of a text input, from 1. */
  line?: number;
  /** The column, from 1: in the line if `line` is given, otherwise in the expression at `path`. */
  column?: number;
}

/**
 * What every call throws for a wrong request. An outcome, such as an infeasible mean, is a status in the
 * result and never an error.
 *
 * @example
 * try {
 *   await solve(model);
 * } catch (error) {
 *   if (error instanceof FlexIndexError) console.error(error.code, error.issues);
 * }
 */
export class FlexIndexError extends Error {
  override readonly name: string = "FlexIndexError";
  /** The kind of failure. */
  readonly code: ErrorCode;
  /** Each thing that is wrong. `message` holds their sentences. */
  readonly issues: readonly Issue[];

  constructor(code: ErrorCode, issues: string | Issue | readonly Issue[], options?: ErrorOptions) {
    const list: readonly Issue[] = typeof issues === "string" ? [{ message: issues }] : [issues].flat();
    super(list.map((issue) => issue.message).join("\n"), options);
    this.code = code;
    this.issues = list;
  }
}

export function shortened(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length - 3)}...` : text;
}

/** A user's text as it appears in a message: in backticks, on one line, and cut short if it is long. */
export function quote(text: string): string {
  return `\`${shortened(text, 60).replace(/[\p{Cc}\u2028\u2029]/gu, " ")}\``;
}

/** "a, b and c", or "a, b and 7 more" if there are more than `most`. */
export function inWords(items: readonly string[], most: number): string {
  const shown = items.length > most ? [...items.slice(0, most), `${items.length - most} more`] : items;
  return shown.length < 2 ? shown.join() : `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}`;
}
