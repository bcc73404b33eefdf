// Checks of an answer against the rows as the user wrote them, apart from everything that the engine did to them. No
// tolerance here grows with the multipliers or with the recourse, which grow with any error that made them.

import { cleaned, dot, maxAbs, type Vector, vector } from "../numerics/dense.ts";
import { DOUBTFUL, POINT_TOLERANCE, RECOURSE_TOLERANCE, SUM_TOLERANCE } from "../numerics/tolerances.ts";
import { cleanedSlack, type HalfSpace } from "../reduce/polyhedron.ts";
import { type Problem, rhsOf } from "../reduce/problem.ts";

const LARGEST_VALUE = 1e4;
/** A variable that a sum of rows does not cancel to rounding is taken to reach this many times its usual size. */
const STRAY_VALUE = 1e6;

/**
 * The half-space, in deviations from the mean, that a weighted sum of rows proves, and by how much its slack may be in
 * error. Null if the sum does not cancel the recourse well enough for that. `columnScale` holds each variable's usual size,
 * and `attained` a value that it is known to reach.
 */
export function provenHalfSpace(
  problem: Problem,
  multipliers: Vector,
  columnScale: Vector,
  attained?: Vector,
): (HalfSpace & { error: number }) | null {
  const { rows, mean, width } = problem;
  const sum = new Float64Array(width);
  const sizes = new Float64Array(width);
  let [slack, size] = [0, 0];
  for (const [i, row] of rows.entries()) {
    const weight = multipliers[i];
    if (weight === 0) continue;
    if (weight < 0 && !row.equality) return null;
    slack += weight * rhsOf(problem, row);
    size += Math.abs(weight * rhsOf(problem, row));
    for (const [p, column] of row.columns.entries()) {
      sum[column] += weight * row.values[p];
      sizes[column] += Math.abs(weight * row.values[p]);
    }
  }
  const normal = mean.map((_, j) => cleaned(sum[j], sizes[j]));
  let level = 0;
  for (const [j, value] of mean.entries()) {
    slack -= normal[j] * value;
    size += sizes[j] * Math.abs(value);
    level += Math.abs(normal[j]) * (Math.abs(value) + 1);
  }
  // A sum of dependent rows comes to 0 but for rounding, so a slack of 0 or less must stand out from its recourse terms.
  const bulk = dot(sizes.subarray(mean.length), columnScale.subarray(mean.length));
  let error = 2 * Number.EPSILON * size;
  const reaches = sum.map((left, j) => columnScale[j] * (cleaned(left, sizes[j]) === 0 ? 1 : STRAY_VALUE));
  // What is left of a variable can gain no more than its own bound lets it.
  for (const row of rows) {
    const [j] = row.columns;
    if (row.columns.length === 1 && (row.equality || row.values[0] * sum[j] < 0))
      reaches[j] = Math.min(
        reaches[j],
        Math.max(columnScale[j], Math.abs(rhsOf(problem, row) / row.values[0])),
      );
  }
  for (let j = mean.length; j < width; j++) error += Math.abs(sum[j]) * reaches[j];
  if (attained) error += Math.abs(dot(sum.subarray(mean.length), attained.subarray(mean.length)));
  const exact = slack;
  slack = cleanedSlack(exact, size);
  error += Math.abs(exact - slack) + (slack > 0 ? 0 : Number.EPSILON * bulk);
  if (slack === 0 && level === 0) return { normal, slack, error };
  // A slack of 0 has no digits to keep. The constants' own rounding is allowed as far as the normal did not cancel too.
  const solid = maxAbs(normal) / maxAbs(sizes.subarray(0, mean.length)) || 0;
  const allowed =
    slack < 0
      ? -slack / 2 - DOUBTFUL * bulk
      : SUM_TOLERANCE * slack + 1e-9 * level + Math.min(2e-12 * solid * size, 1e-6 * level);
  return error <= allowed ? { normal, slack, error } : null;
}

/**
 * By how many times its tolerance a value for every column exceeds each row; negative where it has room. `columnScale`
 * holds each variable's usual size. `margins` is room that the rows must keep besides.
 */
export function excessesAt(problem: Problem, point: Vector, columnScale: Vector, margins?: Vector): Vector {
  const { rows, mean } = problem;
  // Where the random variables have moved far, the usual sizes grow in step.
  let growth = 1;
  for (const { columns, values } of rows) {
    let moved = 0;
    let usual = 0;
    for (let p = 0; p < columns.length; p++) {
      const j = columns[p];
      if (j < mean.length) moved += Math.abs(values[p] * (point[j] - mean[j]));
      else usual += Math.abs(values[p]) * columnScale[j];
    }
    if (usual > 0) growth = Math.max(growth, moved / usual);
  }
  return vector(rows.length, (i) => {
    const { columns, values, equality } = rows[i];
    const margin = margins?.[i] ?? 0;
    let excess = -rhsOf(problem, rows[i]);
    let tolerance = POINT_TOLERANCE * (Math.abs(excess) + (equality ? 0 : Math.abs(margin)));
    for (let p = 0; p < columns.length; p++) {
      const j = columns[p];
      const value = Math.abs(point[j]);
      const usual = growth * columnScale[j];
      excess += values[p] * point[j];
      tolerance +=
        Math.abs(values[p]) *
        (j < mean.length
          ? POINT_TOLERANCE * (value + Math.abs(mean[j]))
          : RECOURSE_TOLERANCE * (usual + Math.min(value, LARGEST_VALUE * usual)));
    }
    const total = (equality ? Math.abs(excess) : excess) + margin;
    return total === 0 ? 0 : total / tolerance;
  });
}

/** Whether a value for every column satisfies every row. */
export function satisfies(problem: Problem, point: Vector, columnScale: Vector, margins?: Vector): boolean {
  return excessesAt(problem, point, columnScale, margins).every((excess) => excess <= 1);
}
