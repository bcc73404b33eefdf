import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { quote } from "./errors.ts";
import type { Model } from "./schema.ts";
import { invalid } from "./shape.ts";

/** A factor L of the covariance V = L Lᵀ. */
export interface Covariance {
  stdDev: Float64Array;
  rank: number;
  /** The rows of L, each with `rank` entries. Null for independent variables, where L is diag(stdDev). */
  factor: Float64Array[] | null;
  /** The work that factoring took, in the units of a budget. */
  cost: number;
}

/** Eigenvalues of the correlation matrix below this share of the largest are rounding, and count as zero. */
const RANK_TOLERANCE = 1e-12;
/** How far the correlation matrix may be from symmetric, or from semi-definite. */
const INPUT_TOLERANCE = 1e-9;
/** A pivot of the correlation matrix above this is no rounding. */
const CLEAR_PIVOT = 1e-4;
/** This much work is done on any budget, so that a small covariance is always checked. */
const TRIFLE = 2000;
const PATH = ["model", "covariance"];

function independent(stdDev: Float64Array): Covariance {
  return { stdDev, rank: stdDev.filter((value) => value > 0).length, factor: null, cost: 0 };
}

function checkEntries(matrix: number[][], names: string[]): Float64Array {
  const n = names.length;
  const remedy = `Give ${n} rows of ${n}, in the order of \`random\`.`;
  if (matrix.length !== n) {
    throw invalid(PATH, `The covariance has ${matrix.length} rows for ${n} random variables. ${remedy}`);
  }
  const stdDev = Float64Array.from(matrix, (row, i) => {
    const place = `Row ${i + 1} of the covariance`;
    if (row.length !== n) throw invalid([...PATH, i], `${place} has ${row.length} entries. ${remedy}`);
    if (row[i] >= 0) return Math.sqrt(row[i]);
    const fault = `${place} gives ${quote(names[i])} a negative variance, so it is not positive semi-definite.`;
    throw invalid([...PATH, i, i], `${fault} Give 0 or more.`);
  });
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < i; j++) {
      const most = stdDev[i] * stdDev[j];
      const place = `row ${i + 1}, column ${j + 1} is ${matrix[i][j]}`;
      if (Math.abs(matrix[i][j] - matrix[j][i]) > INPUT_TOLERANCE * most) {
        const fault = `${place}, but row ${j + 1}, column ${i + 1} is ${matrix[j][i]}`;
        throw invalid([...PATH, i, j], `The covariance is not symmetric: ${fault}. Make them equal.`);
      }
      if (Math.abs(matrix[i][j]) > (1 + INPUT_TOLERANCE) * most) {
        const fault = `${place}, a correlation beyond ±1 between ${quote(names[i])} and ${quote(names[j])}`;
        const fix = `Keep its size within ${most}.`;
        throw invalid([...PATH, i, j], `The covariance is not positive semi-definite: ${fault}. ${fix}`);
      }
    }
  }
  return stdDev;
}

/** Cholesky's method, which takes the largest pivot first if `pivoting`. Null unless each pivot is clear, or all rounding. */
function byCholesky(correlation: number[][], pivoting: boolean): number[][] | null {
  const rows = correlation.map((): number[] => []);
  const left = correlation.map((row, i) => row[i]);
  const restOf = (i: number, j: number): number => {
    const [a, b] = [rows[i], rows[j]];
    let rest = correlation[i][j];
    for (let p = 0; p < b.length; p++) rest -= a[p] * b[p];
    return rest;
  };
  const open = new Set(left.keys());
  while (open.size > 0) {
    const next = [...open].reduce((best, i) => (pivoting && left[i] > left[best] ? i : best));
    if (!(left[next] > CLEAR_PIVOT)) break;
    const pivot = Math.sqrt(left[next]);
    const column = rows.map((_, i) => (open.has(i) ? restOf(i, next) / pivot : 0));
    open.delete(next);
    for (const [i, value] of column.entries()) {
      rows[i].push(value);
      left[i] -= value * value;
    }
  }
  const rest = [...open];
  const vanishes = rest.every((i) => rest.every((j) => j > i || Math.abs(restOf(i, j)) <= RANK_TOLERANCE));
  return vanishes ? rows : null;
}

/** For a matrix with a small pivot, which may be a zero that rounding hides. Only the eigenvalues can tell. */
function byEigenvalues(correlation: number[][]): number[][] {
  const eigen = new EigenvalueDecomposition(new Matrix(correlation), { assumeSymmetric: true });
  const values = eigen.realEigenvalues;
  const [least, largest] = [Math.min(...values), Math.max(...values)];
  if (least < -INPUT_TOLERANCE * largest) {
    const fault = `its correlations contradict each other (an eigenvalue is ${least.toPrecision(3)})`;
    const remedy = "Check them, or give more digits if they were rounded.";
    throw invalid(PATH, `The covariance is not positive semi-definite: ${fault}. ${remedy}`);
  }
  const kept = [...values.keys()].filter((j) => values[j] > RANK_TOLERANCE * largest);
  return eigen.eigenvectorMatrix.to2DArray().map((row) => kept.map((j) => row[j] * Math.sqrt(values[j])));
}

/** Ways to factor a correlation matrix, with one column per unit of its rank, and the work of each per n³. */
const FACTORINGS: [number, (correlation: number[][]) => number[][] | null][] = [
  [0.0004, (correlation) => byCholesky(correlation, false)],
  [0.0004, (correlation) => byCholesky(correlation, true)],
  [0.012, byEigenvalues],
];

/**
 * Checks and factors the model's covariance. Null if the model has none. If the `budget` does not cover the factoring, it
 * gives one that stands still at an endless cost, so that a call has nothing left to compute with.
 */
export function readCovariance({ random, covariance }: Model, budget = Infinity): Covariance | null {
  const given = random.findIndex(({ stdDev }) => stdDev !== undefined);
  const missing = random.findIndex(({ stdDev }) => stdDev === undefined);
  if (!covariance) {
    if (given < 0) return null;
    if (missing < 0) return independent(Float64Array.from(random, ({ stdDev }) => stdDev ?? 0));
    const fault = `${quote(random[missing].name)} has no \`stdDev\`, but ${quote(random[given].name)} has one.`;
    throw invalid(["model", "random", missing], `${fault} Give one for every random variable; 0 fixes it.`);
  }
  if (given >= 0) {
    const fault = `${quote(random[given].name)} has a \`stdDev\`, and the model also has a \`covariance\`.`;
    throw invalid(["model", "random", given, "stdDev"], `${fault} Keep only one of the two.`);
  }
  const stdDev = checkEntries(
    covariance,
    random.map(({ name }) => name),
  );
  if (covariance.every((row, i) => row.every((value, j) => i === j || value === 0)))
    return independent(stdDev);
  // Correlations have no units, so watts beside mole fractions cannot hide a rank.
  const ratio = (i: number, j: number): number => covariance[i][j] / stdDev[i] / stdDev[j] || 0;
  const correlation = covariance.map((row, i) => row.map((_, j) => (i > j ? ratio(i, j) : ratio(j, i))));
  let cost = 0.1 * stdDev.length ** 2;
  for (const [share, factorise] of FACTORINGS) {
    cost += share * stdDev.length ** 3;
    const rows = cost <= Math.max(budget, TRIFLE) && factorise(correlation);
    if (!rows) continue;
    const factor = rows.map((row, i) => Float64Array.from(row, (value) => value * stdDev[i]));
    return { stdDev, rank: rows[0].length, factor, cost };
  }
  return { ...independent(stdDev.fill(0)), cost: Infinity };
}
