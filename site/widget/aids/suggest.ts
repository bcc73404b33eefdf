// Fills in what an analysis needs and the reader has not given, and words all that was made up.

import { FORMS } from "../../../shared/analyses/menu.data.ts";
import { formatNumber } from "../../../shared/analyses/numbers.ts";
import type { SolveResult } from "../../../shared/analyses/solve/solve-schema.ts";
import { parseModelText } from "../../../shared/formats/text/parse.ts";
import { inWords, quote } from "../../../shared/model/errors.ts";
import type { Model } from "../../../shared/model/schema.ts";
import type { Options } from "../fields.ts";
import type { State } from "../state.ts";
import { madeUpIn } from "./write-set.ts";

const TARGETS = ["index", "confidence", "maxCost"];

function widthNotes(model: Model): string[] {
  const madeUp = madeUpIn(model);
  const variables = model.random.filter((_, at) => madeUp[at]);
  if (variables.length === 0) return [];
  const names = variables.map(({ name }) => quote(name));
  const whose = madeUp.includes(false) ? `The widths of ${inWords(names, 5)}` : "The hyperbox's widths";
  const sized = model.covariance || variables.every(({ stdDev }) => stdDev !== undefined);
  const from = sized ? "from the standard deviations" : "as 1 where there is no standard deviation";
  return [`${whose} were made up, ${from}. Give your own after \`negative\` and \`positive\` in the model.`];
}

/** The numbers of the constraints that can be loosened. */
function inequalitiesOf({ constraints }: Model): number[] {
  return constraints.flatMap((constraint, at) => {
    const relation =
      typeof constraint === "string" ? constraint : "expr" in constraint ? constraint.expr : constraint.sense;
    return /[<>≤≥≦≧⩽⩾＜＞]/.test(relation.replace(/`[^`]*`/g, "")) ? [at + 1] : [];
  });
}

/** A round number about half as much again as the index that the model has, or 1 if it has none. */
function targetAbove(present: number | null | undefined): [index: number, note: string] {
  const index = present ? Number((1.5 * present).toPrecision(2)) : 1;
  const against = present ? `, against ${formatNumber(present, 3)} now` : "";
  return [
    index,
    `No target was given, so it is an index of ${formatNumber(index)}${against}. Type your own above.`,
  ];
}

function parsed(text: string): Model | undefined {
  try {
    const model = parseModelText(text);
    return Array.isArray(model.random) && Array.isArray(model.constraints) ? model : undefined;
  } catch {
    // The call names the mistake.
    return undefined;
  }
}

/** The options to call with, and notes for the top of the result. `call` runs another analysis of the same text. */
export async function suggest(
  { text, analysis, options }: State,
  call: (route: string, options: object) => Promise<unknown>,
): Promise<[Options, string[]]> {
  const model = parsed(text);
  if (!model) return [options, []];
  const { fields, usesSet } = FORMS[analysis];
  const filled = { ...options };
  const notes = usesSet ? widthNotes(model) : [];
  if (!fields.some(({ kind }) => kind === "relax")) return [filled, notes];
  if (TARGETS.every((key) => options[key] === undefined)) {
    const { index, bounds } = (await call("solve", {})) as SolveResult;
    const [target, note] = targetAbove(index ?? bounds?.lower);
    filled.index = target;
    notes.push(note);
  }
  if (!options.relax && !model.design?.length) {
    filled.relax = inequalitiesOf(model).map((constraint) => ({ constraint }));
    notes.push(
      "Any inequality may be loosened here, at a cost of 1 a unit. Name your own, with their costs, in Relax.",
    );
  }
  return [filled, notes];
}
