// From a file of any format to a model that is not yet validated.
import { FlexIndexError, type Issue, quote } from "../../model/errors.ts";
import type { Model, RandomVariable } from "../../model/schema.ts";
import { type ModelSource, parseModelSource } from "../text/parse.ts";
import { applyStatistics, type Deviations, readStatistics, readTable } from "./apply-tables.ts";
import { decodeText } from "./decode.ts";
import { detectFormat } from "./detect.ts";
import type { Draft } from "./draft.ts";
import { draftOfNetwork } from "./grid/grid-draft.ts";
import { spreadLoads } from "./grid/injections.ts";
import { readMatpower } from "./grid/matpower.ts";
import { networkOf } from "./grid/network.ts";
import { fixIntegers } from "./linear/integers.ts";
import { readLp } from "./linear/lp.ts";
import { readMps } from "./linear/mps.ts";
import { readSolutionFile } from "./linear/solution-file.ts";
import { draftOfProgram } from "./linear/to-model.ts";
import { tidy } from "./nonzero-sum.ts";
import { IMPORT_FORMATS, type ImportFormat, type ImportOptions, OUTAGES } from "./options.ts";
import { listOf } from "./wording.ts";

export interface Source extends ModelSource {
  notes: string[];
  deviations?: Deviations;
}

function checkOptions(
  file: unknown,
  { format, spread, decimal, random, data, fix, relaxIntegers, outages }: ImportOptions,
): void {
  const refuse = (message: string): never => {
    throw new FlexIndexError("invalid", message);
  };
  for (const [name, value] of Object.entries({ file: file ?? null, random, data, fix })) {
    if (value === undefined || typeof value === "string" || ArrayBuffer.isView(value)) continue;
    refuse(`\`${name}\` is neither text nor bytes. Give the file's content, as a string or a Uint8Array.`);
  }
  if (format !== undefined && !IMPORT_FORMATS.includes(format)) {
    refuse(`The format ${quote(String(format))} is unknown. The formats are ${listOf(IMPORT_FORMATS)}.`);
  }
  if (spread !== undefined && !(Number.isFinite(spread) && spread > 0)) {
    refuse(`The spread is ${quote(String(spread))}. Give a share above 0, such as 0.1 for 10%.`);
  }
  if (outages !== undefined && !OUTAGES.includes(outages)) {
    refuse(`\`outages\` is ${quote(String(outages))}. The choices are ${listOf(OUTAGES)}.`);
  }
  if (relaxIntegers !== undefined && typeof relaxIntegers !== "boolean") {
    refuse(`\`relaxIntegers\` is ${quote(String(relaxIntegers))}. Give true or false.`);
  }
  if (decimal !== undefined && decimal !== "point" && decimal !== "comma") {
    refuse(`The decimal mark is ${quote(String(decimal))}. Give \`point\` or \`comma\`.`);
  }
}

/** Refuses an option that the file's format has no use for. */
function checkFit(format: ImportFormat, { spread, fix, relaxIntegers, outages }: ImportOptions): void {
  if (spread !== undefined && format !== "matpower") {
    const remedy = "For this file, give a random table (--random) or observed data (--data).";
    throw new FlexIndexError("invalid", `A spread is for the loads of a MATPOWER case. ${remedy}`);
  }
  if (outages !== undefined && format !== "matpower") {
    const remedy = "For this file, write `scenarios` into the model.";
    throw new FlexIndexError("invalid", `Outages are made for a MATPOWER case. ${remedy}`);
  }
  if ((fix !== undefined || relaxIntegers) && format !== "lp" && format !== "mps") {
    const cause = "Only an LP or MPS file has integer columns to fix or relax.";
    throw new FlexIndexError("invalid", `${cause} Leave out --fix and --relax-integers.`);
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
  const candidates = { names: random.map(({ name }) => name), kind: "a random variable of the model" };
  const spread = new Set<string>();
  const statistics = readStatistics(
    { candidates, closed: true, spread, hasMean: () => true },
    options,
    notes,
  );
  return { ...source, ...applyStatistics(source.model, statistics, spread, notes), notes };
}

/** `loads` are those that a spread makes random. The tables change them, and add to them. */
function fromDraft(draft: Draft, loads: RandomVariable[], options: ImportOptions, notes: string[]): Source {
  const spread = new Set(loads.map(({ name }) => name));
  const hasMean = (name: string): boolean => Number.isFinite(draft.ownValue(name));
  const statistics = readStatistics(
    { candidates: draft.candidates, closed: false, spread, hasMean },
    options,
    notes,
  );
  const named = statistics.rows?.map(({ name }) => name) ?? statistics.observed?.names ?? [];
  // Where the file has no value, the table that named the variable gives the mean.
  const added = named
    .filter((name) => !spread.has(name))
    .map((name) => ({ name, mean: draft.ownValue(name) ?? Number.NaN }));
  const random = [...loads, ...added];
  if (random.length === 0) {
    const cause = options.spread
      ? "The case has no positive load to make random."
      : "The file does not say what is random.";
    throw new FlexIndexError("invalid", `${cause} ${draft.remedy}`);
  }
  const { model: sized, ...sides } = applyStatistics({ random, constraints: [] }, statistics, spread, notes);
  const built = draft.toModel(sized.random, notes);
  if (built.recourse?.length === 0 && named.length > 0) {
    const remedy = "If one of them is yours to set, take it out of the table.";
    notes.push(
      `The model has no control (recourse) left, since ${listOf(named)} ${named.length > 1 ? "are" : "is"} random. ${remedy}`,
    );
  }
  return {
    model: { ...built, ...sized, constraints: built.constraints },
    ...sides,
    notes,
    locate: (issue) => issue,
  };
}

export function readSource(file: string | Uint8Array, options: ImportOptions): Source {
  checkOptions(file, options);
  const { encoding, fileName, spread, fix, decimal } = options;
  const notes: string[] = [];
  const text =
    typeof file === "string" ? file : decodeText(file, { encoding, onNote: (note) => notes.push(note) });
  const format = options.format ?? detectFormat(text, fileName);
  checkFit(format, options);
  if (format === "model") return fromModel(text, options, notes);
  if (format === "matpower") {
    if (spread && spread >= 1)
      notes.push(
        `The spread ${spread} is ${tidy(100 * spread)}% of each load. For ${spread}%, give ${tidy(spread / 100)}.`,
      );
    const network = networkOf(readMatpower(text));
    return fromDraft(
      draftOfNetwork(network, options.outages),
      spread ? spreadLoads(network, spread) : [],
      options,
      notes,
    );
  }
  const program = format === "lp" ? readLp(text) : readMps(text);
  if (fix !== undefined) {
    readTable("values to fix", fix, options, notes, (values) =>
      fixIntegers(program, readSolutionFile(values, { decimal, notes }), notes),
    );
  }
  return fromDraft(draftOfProgram(program, format.toUpperCase(), options.relaxIntegers), [], options, notes);
}
