import { FlexIndexError, type Issue } from "../../model/errors.ts";
import type { Model } from "../../model/schema.ts";
import { parseJson } from "./json.ts";
import { errorAt, locateIssue, type Origins, splitLines } from "./place.ts";
import { readTextForm } from "./reader.ts";

/** A model, and the way back to the text that it was read from. */
export interface ModelSource {
  /** As written: a call validates it. */
  model: Model;
  /** Gives an issue about the model its line and column in the text, and starts its message with the line. */
  locate(issue: Issue): Issue;
}

function read(text: string, origins?: Origins): Model {
  const first = text.trimStart().charAt(0);
  if (!first) {
    throw new FlexIndexError(
      "unreadable",
      "The model is empty. Start it with a line such as `random T mean 620`.",
    );
  }
  if (/^(?:\/[/*]|```)/.test(text.trimStart())) {
    const line = splitLines(text).findIndex((one) => one.trim()) + 1;
    throw errorAt({ line }, "A model cannot start with a `//` comment or a code fence. Remove it.");
  }
  return first === "{" || first === "[" ? (parseJson(text, origins) as Model) : readTextForm(text, origins);
}

/**
 * Reads a model from its text form, or from JSON text. Errors carry their line and column. The expressions
 * and the meaning of the model are checked later, by the call that it is passed to.
 *
 * @example
 * const model = parseModelText(`
 *   random demand mean 80 stdDev 5
 *   recourse supply
 *   capacity: 0 <= supply <= 100  # MW
 *   supply == demand
 * `);
 */
export function parseModelText(text: string): Model {
  return read(text);
}

/** Like `parseModelText`, but can also place the issues that validation finds later. */
export function parseModelSource(text: string): ModelSource {
  let origins: Origins | undefined;
  return {
    model: read(text),
    locate(issue: Issue): Issue {
      // A second reading finds the places, so that a valid model pays nothing for them.
      if (!origins) {
        origins = new Map();
        read(text, origins);
      }
      return locateIssue(issue, origins);
    },
  };
}

/** An error about the source's model, with each issue placed in the file. Other errors stay as they are. */
export function locateError(error: unknown, { locate }: ModelSource): unknown {
  return error instanceof FlexIndexError ? new FlexIndexError(error.code, error.issues.map(locate)) : error;
}
