// Lays the user's tables over the random variables of a model.
import { FlexIndexError, quote } from "../../model/errors.ts";
import type { Model, RandomVariable } from "../../model/schema.ts";
import { decodeText } from "./decode.ts";
import type { ImportOptions } from "./options.ts";
import { NameIndex } from "./tables/names.ts";
import { type Observed, readObservations } from "./tables/observations.ts";
import { type RandomRow, readRandomTable } from "./tables/random.ts";

export interface Deviations {
  negative: number[];
  positive: number[];
}

export interface Statistics {
  rows?: RandomRow[];
  observed?: Observed;
}

/** Reads one table, and says in each error and note about its encoding which table that is. */
function readTable<T>(
  title: string,
  file: string | Uint8Array,
  { encoding }: ImportOptions,
  notes: string[],
  read: (text: string) => T,
): T {
  const within = (message: string): string =>
    message.startsWith("Line ") ? `In the ${title}, l${message.slice(1)}` : `In the ${title}: ${message}`;
  try {
    const onNote = (note: string): number => notes.push(within(note));
    return read(typeof file === "string" ? file : decodeText(file, { encoding, onNote }));
  } catch (error) {
    if (!(error instanceof FlexIndexError)) throw error;
    throw new FlexIndexError(
      error.code,
      error.issues.map((issue) => ({ ...issue, message: within(issue.message) })),
    );
  }
}

/** Reads the tables of `options`. They choose among `names`, unless `chosen` says that all of those are random. */
export function readStatistics(
  { names, kind, chosen }: { names: string[]; kind: string; chosen: boolean },
  options: ImportOptions,
  notes: string[],
): Statistics {
  const { random, data, decimal } = options;
  const statistics: Statistics = {};
  if (random !== undefined) {
    const index = new NameIndex(names, kind);
    const hasMeans = chosen || data !== undefined;
    const read = (text: string): RandomRow[] => readRandomTable(text, index, { decimal, notes, hasMeans });
    statistics.rows = readTable("random table", random, options, notes, read);
    notes.push(...index.notes());
  }
  if (data !== undefined) {
    const listed = chosen ? undefined : statistics.rows?.map(({ name }) => name);
    const index = listed
      ? new NameIndex(listed, "a variable of the random table")
      : new NameIndex(names, kind);
    const everyName = chosen || listed !== undefined;
    const read = (text: string): Observed => readObservations(text, index, { decimal, notes, everyName });
    statistics.observed = readTable("data", data, options, notes, read);
    notes.push(...index.notes());
  }
  return statistics;
}

function needEveryRow(model: Model, rows: Map<string, RandomRow>, reason: string): RandomRow[] {
  return model.random.map(({ name }) => {
    const row = rows.get(name);
    if (row) return row;
    throw new FlexIndexError(
      "invalid",
      `The random table has no row for ${quote(name)}. ${reason} Add the row.`,
    );
  });
}

function withRows(model: Model, rows: Map<string, RandomRow>, notes: string[]): Model {
  const random = model.random.map((variable): RandomVariable => {
    const { mean = variable.mean, stdDev = variable.stdDev } = rows.get(variable.name) ?? {};
    return { ...variable, mean, ...(stdDev === undefined ? {} : { stdDev }) };
  });
  const { covariance, ...rest } = model;
  if (!covariance || [...rows.values()][0].stdDev === undefined) return { ...model, random };
  needEveryRow(model, rows, "Its standard deviations replace the whole covariance.");
  notes.push("The standard deviations of the random table replace the model's covariance.");
  return { ...rest, random };
}

function withObserved(model: Model, { mean, covariance }: Observed): Model {
  return {
    ...model,
    random: model.random.map(({ stdDev: _, ...rest }, i) => ({ ...rest, mean: mean[i] })),
    covariance,
  };
}

/** The model with the tables' figures in place of its own, and the deviations that the random table gives. */
export function applyStatistics(
  base: Model,
  { rows, observed }: Statistics,
  notes: string[],
): { model: Model; deviations?: Deviations } {
  const byName = new Map(rows?.map((row) => [row.name, row]));
  const model = observed ? withObserved(base, observed) : rows ? withRows(base, byName, notes) : base;
  if (observed && (rows?.[0].mean ?? rows?.[0].stdDev) !== undefined) {
    notes.push("The data replace the means and standard deviations of the random table.");
  }
  if (rows?.[0].negative === undefined) return { model };
  const all = needEveryRow(model, byName, "A hyperbox needs deviations for each random variable.");
  const deviations = {
    negative: all.map(({ negative = 0 }) => negative),
    positive: all.map(({ positive = 0 }) => positive),
  };
  // The ellipsoid stays the default, unless nothing gives it a size.
  const sizeless = !model.uncertainty && !model.covariance && model.random[0].stdDev === undefined;
  if (!sizeless && model.uncertainty?.type !== "hyperbox") return { model, deviations };
  return {
    model: { ...model, uncertainty: { ...model.uncertainty, type: "hyperbox", ...deviations } },
    deviations,
  };
}
