import { type ErrorCode, FlexIndexError, type Issue } from "../../model/errors.ts";

/** A position in a text. Both count from 1. */
export interface Place {
  line: number;
  column?: number;
}

/** Where a value of a model was written. `verbatim` says that columns within the value carry over. */
export interface Origin extends Place {
  verbatim?: boolean;
}

/** Origins by `pathKey`. */
export type Origins = Map<string, Origin>;

export type Path = readonly (string | number)[];

export function pathKey(path: Path): string {
  return JSON.stringify(path);
}

/** The lines of a text, whichever line ends it uses, without a byte-order mark. */
export function splitLines(text: string): string[] {
  return text.replace(/^\uFEFF/, "").split(/\r\n?|\n/);
}

/** An error about one place in a text. The message starts with that place. */
export function errorAt(place: Place, message: string, code: ErrorCode = "unreadable"): FlexIndexError {
  const column = place.column === undefined ? "" : `, column ${place.column}`;
  return new FlexIndexError(code, { message: `Line ${place.line}${column}: ${message}`, ...place });
}

/** Gives an issue about a model the line and column of the nearest value on its path that has an origin. */
export function locateIssue(issue: Issue, origins: Origins): Issue {
  if (issue.line !== undefined || issue.path?.[0] !== "model") return issue;
  for (let length = issue.path.length; length > 1; length--) {
    const origin = origins.get(pathKey(issue.path.slice(1, length)));
    if (!origin) continue;
    const column = (origin.column ?? 1) + (origin.verbatim ? (issue.column ?? 1) - 1 : 0);
    return { ...issue, message: `Line ${origin.line}: ${issue.message}`, line: origin.line, column };
  }
  return issue;
}
