// A row whose right-hand side is random. The random variable takes the row's name.
import { inWords, quote } from "../../../model/errors.ts";
import type { RandomVariable } from "../../../model/schema.ts";
import type { Term } from "../../../model/sum.ts";
import { errorAt } from "../../text/place.ts";
import { formatSum } from "../nonzero-sum.ts";
import { listOf } from "../wording.ts";
import type { Program, Row } from "./linear-file.ts";

/** The rows that a table can name. A column of the same name hides a row. */
export function namedRows({ rows, columns }: Program): Map<string, Row> {
  return new Map(
    rows.flatMap((row) => (row.name === undefined || columns.has(row.name) ? [] : [[row.name, row]])),
  );
}

/** The row with its variable in place of its right-hand side. A range of an MPS file keeps its width. */
export function randomSide({ name = "", lower, upper, rhs, line }: Row, terms: Term[]): string {
  if (rhs === undefined || (lower === -Infinity && upper === Infinity)) {
    const cause = `Row ${quote(name)} has ${rhs === undefined ? "two limits" : "no limit"}, so it has no one right-hand side to make random.`;
    throw errorAt({ line }, `${cause} Write each limit as a row of its own.`, "invalid");
  }
  const compared = (sense: string, limit: number): string =>
    `${formatSum(terms)} ${sense} ${formatSum([[1, name], [limit - rhs]])}`;
  if (lower === upper) return compared("==", upper);
  if (lower === -Infinity) return compared("<=", upper);
  if (upper === Infinity) return compared(">=", lower);
  return `${lower - rhs} <= ${formatSum([...terms, [-1, name]])} <= ${upper - rhs}`;
}

/** Says which right-hand sides are random, and where the table disagrees with the file. */
export function randomRowNotes(rows: Row[], random: RandomVariable[]): string[] {
  const means = new Map(random.map(({ name, mean }) => [name, mean]));
  const seen = new Set<string>();
  const replaced: string[] = [];
  const flipped: string[] = [];
  for (const { name = "", rhs = 0, line } of rows) {
    if (seen.has(name)) throw errorAt({ line }, `Two rows are named ${quote(name)}. Rename one.`, "invalid");
    seen.add(name);
    const mean = means.get(name) ?? rhs;
    if (mean !== rhs) replaced.push(`${rhs} by ${Number(mean.toPrecision(6))} in ${quote(name)}`);
    if (mean * rhs < 0) flipped.push(name);
  }
  const notes = rows.length > 0 ? [`The right-hand side of ${listOf([...seen])} is random.`] : [];
  if (replaced.length > 0)
    notes.push(`The mean replaces the file's right-hand side: ${inWords(replaced, 5)}.`);
  if (flipped.length > 0) {
    notes.push(
      `The mean of ${listOf(flipped)} has the other sign than the file's value. Check that the row was not turned around when it was written.`,
    );
  }
  return notes;
}
