// Checks of an answer against the rows as the user wrote them, apart from everything that the engine did to them.

import type { SparseRow } from "../../model/rows.ts";
import { cleaned, type Vector } from "../math/dense.ts";
import { cleanedSlack, type HalfSpace } from "../reduce/polyhedron.ts";
import type { Problem } from "../reduce/problem.ts";

/** The share of a row's size by which a checked point may break it. */
const POINT_TOLERANCE = 1e-7;
/** The share of the recourse terms that may be left over in a checked sum of rows. */
const SUM_TOLERANCE = 1e-9;

/**
 * The half-space, in deviations from the mean, that a weighted sum of rows proves, and the size of the terms behind its
 * slack. Null if the sum does not cancel the recourse. `columnScale` puts the columns on a par.
 */
export function provenHalfSpace(
  { rows, mean, width }: Problem,
  multipliers: Vector,
  columnScale: Vector,
): (HalfSpace & { size: number }) | null {
  const sum = new Float64Array(width);
  const sizes = new Float64Array(width);
  let slack = 0;
  let size = 0;
  for (const [i, { columns, values, rhs, equality }] of rows.entries()) {
    const weight = multipliers[i];
    if (weight === 0) continue;
    if (weight < 0 && !equality) return null;
    slack += weight * rhs;
    size += Math.abs(weight * rhs);
    for (const [p, column] of columns.entries()) {
      sum[column] += weight * values[p];
      sizes[column] += Math.abs(weight * values[p]);
    }
  }
  let [largest, leftover] = [0, 0];
  for (let j = mean.length; j < width; j++) {
    largest = Math.max(largest, sizes[j] * columnScale[j]);
    leftover = Math.max(leftover, Math.abs(sum[j]) * columnScale[j]);
  }
  if (!(leftover <= SUM_TOLERANCE * largest)) return null;
  const normal = mean.map((_, j) => cleaned(sum[j], sizes[j]));
  for (const [j, value] of mean.entries()) {
    slack -= normal[j] * value;
    size += sizes[j] * Math.abs(value);
  }
  return { normal, slack: cleanedSlack(slack, size), size };
}

/** Whether a value for every column satisfies every row. A value counts as no smaller than its `columnScale`. */
export function satisfies(rows: readonly SparseRow[], point: Vector, columnScale: Vector): boolean {
  return rows.every(({ columns, values, rhs, equality }) => {
    let excess = -rhs;
    let size = Math.abs(rhs);
    for (const [p, column] of columns.entries()) {
      excess += values[p] * point[column];
      size += Math.abs(values[p]) * Math.max(Math.abs(point[column]), columnScale[column]);
    }
    return (equality ? Math.abs(excess) : excess) <= POINT_TOLERANCE * size;
  });
}
