// Parsed data can take fifty times the memory of its text. These checks count it first, and allocate nothing.
import { FlexIndexError } from "../shared/model/errors.ts";
import { BODY_LIMITS, pastLimit } from "./limits.ts";

/** Whether a text is meant as JSON. The text form starts with neither bracket. */
export function looksLikeJson(text: string): boolean {
  return /^\s*[[{]/.test(text);
}

/** Refuses JSON that nests too deep or holds too much. Whether it is well formed is the parser's business. */
export function checkJsonBulk(text: string): void {
  let depth = 0;
  let containers = 0;
  let values = 1;
  let inString = false;
  for (let at = 0; at < text.length; at++) {
    const char = text[at];
    if (char === '"') inString = !inString;
    else if (inString) at += Number(char === "\\");
    else if (char === "]" || char === "}") depth--;
    else if (char === ",") values++;
    else if (char === "[" || char === "{") {
      containers++;
      values++;
      if (++depth > BODY_LIMITS.jsonDepth) throw tooDeep();
    }
  }
  if (containers > BODY_LIMITS.jsonContainers)
    throw pastLimit("jsonContainers", "The JSON has", "arrays and objects");
  if (values > BODY_LIMITS.jsonValues) throw pastLimit("jsonValues", "The JSON has", "values");
}

function tooDeep(): FlexIndexError {
  return new FlexIndexError(
    "too-large",
    `The JSON nests more than ${BODY_LIMITS.jsonDepth} levels deep, the limit \`jsonDepth\`. A request needs at most five: check its brackets.`,
  );
}

/** The same for a model that is given as a string, which the library would parse without a limit. */
export function checkModelTextBulk(text: string): void {
  if (looksLikeJson(text)) checkJsonBulk(text);
  else if (hasMoreThan(BODY_LIMITS.textLines, /\r\n?|\n/g, text))
    throw pastLimit("textLines", "The model has", "lines");
  else if (hasMoreThan(BODY_LIMITS.textWords, /[^\s,;]+/g, text))
    throw pastLimit("textWords", "The model has", "words");
}

function hasMoreThan(most: number, pattern: RegExp, text: string): boolean {
  let count = 0;
  while (count <= most && pattern.test(text)) count++;
  return count > most;
}
