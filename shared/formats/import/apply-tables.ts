// Lays the user's tables over the random variables of a model.
import { FlexIndexError, quote } from "../../model/errors.ts";
import type { Model, RandomVariable } from "../../model/schema.ts";
import { hasSides } from "../../model/set-traits.ts";
import { decodeText } from "./decode.ts";
import type { ImportOptions } from "./options.ts";
import { NameIndex, type Vocabulary } from "./tables/name-matching.ts";
import { type Observed, readObservations } from "./tables/observations.ts";
import { type RandomRow, readRandomTable } from "./tables/random.ts";
import { listOf } from "./wording.ts";

export interface Deviations {
  negative: number[];
  positive: number[];
}

export interface Statistics {
  rows?: RandomRow[];
  observed?: Observed;
}

/** Reads one table, and says in each error and note about its encoding which table that is. */
export function readTable<T>(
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

/** What the tables may say. */
export interface Choice {
  candidates: Vocabulary;
  /** Whether all the candidates are random already, so that data must cover them all. */
  closed: boolean;
  /** The candidates that a spread has made random. A table may leave them out. */
  spread: ReadonlySet<string>;
  hasMean(name: string): boolean;
}

/** Beside a random table, data are for the variables of that table and of the spread. */
function dataChoice(
  { candidates, closed, spread }: Choice,
  rows?: RandomRow[],
): [Vocabulary, readonly string[]] {
  if (closed || !rows) return [candidates, closed ? candidates.names : []];
  const added = rows.map(({ name }) => name).filter((name) => !spread.has(name));
  const ofRows = new Set(candidates.rows);
  const listed = {
    names: [...spread, ...added.filter((name) => !ofRows.has(name))],
    rows: added.filter((name) => ofRows.has(name)),
    kind: "a variable of the random table",
  };
  return [listed, added];
}

/** Reads the tables of `options`. */
export function readStatistics(choice: Choice, options: ImportOptions, notes: string[]): Statistics {
  const { random, data, decimal } = options;
  const statistics: Statistics = {};
  if (random !== undefined) {
    const index = new NameIndex(choice.candidates);
    const hasMean = (name: string): boolean => data !== undefined || choice.hasMean(name);
    const read = (text: string): RandomRow[] => readRandomTable(text, index, { decimal, notes, hasMean });
    statistics.rows = readTable("random table", random, options, notes, read);
    notes.push(...index.notes());
  }
  if (data !== undefined) {
    const [vocabulary, required] = dataChoice(choice, statistics.rows);
    const index = new NameIndex(vocabulary);
    const read = (text: string): Observed => readObservations(text, index, { decimal, notes, required });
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

/** Variables that the data do not cover keep their figures, and are independent of the others. */
function withObserved(model: Model, { names, mean, covariance }: Observed, notes: string[]): Model {
  const positions = new Map(names.map((name, position) => [name, position]));
  const at = model.random.map(({ name }) => positions.get(name));
  if (at.includes(undefined))
    notes.push("The loads that the data do not cover keep their spread, and are independent.");
  return {
    ...model,
    random: model.random.map(({ stdDev: _, ...rest }, i) => ({
      ...rest,
      mean: mean[at[i] ?? -1] ?? rest.mean,
    })),
    covariance: at.map((row, i) =>
      at.map((column, j) => {
        if (row !== undefined && column !== undefined) return covariance[row][column];
        return i === j ? (model.random[i].stdDev ?? 0) ** 2 : 0;
      }),
    ),
  };
}

/** A table that adds variables to a spread, and has no standard deviations, leaves the model none. */
function withoutPartialSizes(model: Model, hasDeviations: boolean): Model {
  const lacking = model.random.filter(({ stdDev }) => stdDev === undefined).map(({ name }) => name);
  if (lacking.length === 0 || model.covariance) return model;
  if (hasDeviations) return { ...model, random: model.random.map(({ stdDev: _, ...rest }) => rest) };
  const cause = `The spread is for positive loads, and does not size ${listOf(lacking)}.`;
  throw new FlexIndexError("invalid", `${cause} Give the random table a \`stdDev\` column.`);
}

/**
 * The model with the tables' figures in place of its own, and the deviations that the random table gives.
 * The variables of a `spread` deviate by their standard deviation, unless the table lists them.
 */
export function applyStatistics(
  base: Model,
  { rows, observed }: Statistics,
  spread: ReadonlySet<string>,
  notes: string[],
): { model: Model; deviations?: Deviations } {
  const byName = new Map(rows?.map((row) => [row.name, row]));
  const covered = observed?.names.length === base.random.length;
  let model = rows && !covered ? withRows(base, byName, notes) : base;
  if (observed) model = withObserved(model, observed, notes);
  if (observed && (rows?.[0].mean ?? rows?.[0].stdDev) !== undefined) {
    notes.push("The data replace the means and standard deviations of the random table.");
  }
  if (spread.size > 0) model = withoutPartialSizes(model, rows?.[0].negative !== undefined);
  if (rows?.[0].negative === undefined) return { model };
  for (const { name, stdDev } of base.random) {
    if (spread.has(name) && !byName.has(name)) byName.set(name, { name, negative: stdDev, positive: stdDev });
  }
  const all = needEveryRow(model, byName, "A hyperbox needs deviations for each random variable.");
  const deviations = {
    negative: all.map(({ negative = 0 }) => negative),
    positive: all.map(({ positive = 0 }) => positive),
  };
  // The ellipsoid stays the default, unless nothing gives it a size.
  const sizeless = !model.uncertainty && !model.covariance && model.random[0].stdDev === undefined;
  if (!sizeless && !hasSides(model.uncertainty)) return { model, deviations };
  return {
    model: { ...model, uncertainty: { type: "hyperbox", ...model.uncertainty, ...deviations } },
    deviations,
  };
}
