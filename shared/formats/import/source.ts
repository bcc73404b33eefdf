// From a file of any format to a model that is not yet validated.
import { FlexIndexError, type Issue, quote } from "../../model/errors.ts";
import type { Model, RandomVariable } from "../../model/schema.ts";
import { type ModelSource, parseModelSource } from "../text/parse.ts";
import { decodeText } from "./decode.ts";
import { detectFormat } from "./detect.ts";
import type { Draft } from "./draft.ts";
import { draftOfNetwork, spreadLoads } from "./grid/dc-flow.ts";
import { readMatpower } from "./grid/matpower.ts";
import { networkOf } from "./grid/network.ts";
import { readLp } from "./linear/lp.ts";
import { readMps } from "./linear/mps.ts";
import { draftOfProgram } from "./linear/to-model.ts";
import { IMPORT_FORMATS, type ImportOptions } from "./options.ts";
import { applyStatistics, type Deviations, readStatistics } from "./statistics.ts";
import { listOf } from "./wording.ts";

export interface Source extends ModelSource {
  notes: string[];
  deviations?: Deviations;
}

function checkOptions(file: unknown, { format, spread, decimal, random, data }: ImportOptions): void {
  const refuse = (message: string): never => {
    throw new FlexIndexError("invalid", message);
  };
  for (const [name, value] of Object.entries({ file: file ?? null, random, data })) {
    if (value === undefined || typeof value === "string" || ArrayBuffer.isView(value)) continue;
    refuse(`\`${name}\` is neither text nor bytes. Give the file's content, as a string or a Uint8Array.`);
  }
  if (format !== undefined && !IMPORT_FORMATS.includes(format)) {
    refuse(`The format ${quote(String(format))} is unknown. The formats are ${listOf(IMPORT_FORMATS)}.`);
  }
  if (spread !== undefined && !(Number.isFinite(spread) && spread > 0)) {
    refuse(`The spread is ${quote(String(spread))}. Give a share above 0, such as 0.1 for 10%.`);
  }
  if (decimal !== undefined && decimal !== "point" && decimal !== "comma") {
    refuse(`The decimal mark is ${quote(String(decimal))}. Give \`point\` or \`comma\`.`);
  }
}

/** A model of our own. A request's body will do too, since it holds one. */
function ownSource(text: string, notes: string[]): ModelSource {
  const source = parseModelSource(text);
  const { model, ...others } = source.model as Model & { model?: unknown };
  if (typeof model !== "object" || model === null || "random" in others) return source;
  const ignored = Object.keys(others);
  if (ignored.length > 0) notes.push(`Only the file's \`model\` is read, and not ${listOf(ignored)}.`);
  const locate = (issue: Issue): Issue =>
    issue.path?.[0] === "model"
      ? { ...source.locate({ ...issue, path: ["model", ...issue.path] }), path: issue.path }
      : issue;
  return { model: model as Model, locate };
}

function fromModel(text: string, options: ImportOptions, notes: string[]): Source {
  const source = ownSource(text, notes);
  const { random } = source.model;
  const named =
    Array.isArray(random) && random.length > 0 && random.every((one) => typeof one?.name === "string");
  // A model without proper names is left for validation, which says what is wrong with it.
  if (!named) return { ...source, notes };
  const choice = {
    names: random.map(({ name }) => name),
    kind: "a random variable of the model",
    chosen: true,
  };
  return {
    ...source,
    ...applyStatistics(source.model, readStatistics(choice, options, notes), notes),
    notes,
  };
}

function fromDraft(
  draft: Draft,
  given: RandomVariable[] | undefined,
  options: ImportOptions,
  notes: string[],
): Source {
  const choice = given
    ? { names: given.map(({ name }) => name), kind: "a positive load of the case", chosen: true }
    : { names: draft.candidates, kind: draft.kind, chosen: false };
  const statistics = readStatistics(choice, options, notes);
  const names = statistics.observed?.names ?? statistics.rows?.map(({ name }) => name);
  // The means are set just below, from the table that named these variables.
  const random = given ?? names?.map((name) => ({ name, mean: Number.NaN }));
  if (!random) throw new FlexIndexError("invalid", `The file does not say what is random. ${draft.remedy}`);
  return {
    ...applyStatistics(draft.toModel(random, notes), statistics, notes),
    notes,
    locate: (issue) => issue,
  };
}

export function readSource(file: string | Uint8Array, options: ImportOptions): Source {
  checkOptions(file, options);
  const { encoding, fileName, spread } = options;
  const notes: string[] = [];
  const text =
    typeof file === "string" ? file : decodeText(file, { encoding, onNote: (note) => notes.push(note) });
  const format = options.format ?? detectFormat(text, fileName);
  if (format === "matpower") {
    const network = networkOf(readMatpower(text));
    const loads = spread === undefined ? undefined : spreadLoads(network, spread);
    return fromDraft(draftOfNetwork(network), loads, options, notes);
  }
  if (spread !== undefined) {
    const remedy = "For this file, give a random table (--random) or observed data (--data).";
    throw new FlexIndexError("invalid", `A spread is for the loads of a MATPOWER case. ${remedy}`);
  }
  if (format === "model") return fromModel(text, options, notes);
  const program = format === "lp" ? readLp(text) : readMps(text);
  return fromDraft(draftOfProgram(program, format.toUpperCase()), undefined, options, notes);
}
