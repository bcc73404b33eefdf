import type { Work } from "../core/work.ts";
import { maxAbs, norm, type Vector } from "../numerics/dense.ts";
import { Span } from "../numerics/projection.ts";
import { exceeds } from "../numerics/shadows.ts";
import { RESIDUAL } from "../numerics/tolerances.ts";
import { FAINT } from "./eliminate.ts";
import { Reduction } from "./reduce.ts";
import type { WorkingRow } from "./scale.ts";

/** How many suspects are examined. */
const MOST = 8;
/** Weights are fitted to at most this many rows. */
const MOST_FITTED = 150;

/** A weighted sum of rows, and the size of the terms in each column. The constants take the place after the last. */
function addUp(rows: WorkingRow[], weights: Vector, width: number): { sum: Vector; sizes: Vector } {
  const [sum, sizes] = [new Float64Array(width + 1), new Float64Array(width + 1)];
  for (const [i, { columns, values, rhs, size }] of rows.entries()) {
    for (const [p, column] of columns.entries()) {
      sum[column] += weights[i] * values[p];
      sizes[column] += Math.abs(weights[i] * values[p]);
    }
    sum[width] += weights[i] * rhs;
    sizes[width] += Math.abs(weights[i]) * size;
  }
  return { sum, sizes };
}

/** The rows that matter in a sum, if it nearly cancels in all their columns. Rounding draws in others, with weights as small as itself. */
function groupOf(rows: WorkingRow[], weights: Vector, width: number): WorkingRow[] | null {
  const { sum, sizes } = addUp(rows, weights, width);
  const cancels = (column: number): boolean => Math.abs(sum[column]) <= 10 * FAINT * sizes[column];
  const least = 10 * FAINT * maxAbs(weights);
  const group = rows.filter((_, i) => Math.abs(weights[i]) > least);
  const holds = group.every(({ columns, size }) => columns.every(cancels) && (size === 0 || cancels(width)));
  return group.length > 1 && holds ? group : null;
}

/**
 * Weights by least squares, for each row that is nearly a sum of shorter ones. Elimination's own weights cancel some
 * columns exactly, which magnifies the rounding in the others where coefficients differ widely.
 */
function* fittedWeights(rows: WorkingRow[], work: Work): Generator<Vector> {
  const largest = new Map<number, number>();
  const unit = rows.map(({ values }) => maxAbs(Float64Array.from(values)));
  for (const [i, { columns, values }] of rows.entries())
    for (const [p, j] of columns.entries())
      largest.set(j, Math.max(largest.get(j) ?? 0, Math.abs(values[p]) / unit[i]));
  const places = new Map(Array.from(largest.keys(), (column, place) => [column, place]));
  work.arithmetic(4 * rows.length ** 2 * places.size);
  const span = new Span();
  const spanning: number[] = [];
  for (const i of [...rows.keys()].sort((a, b) => rows[a].columns.length - rows[b].columns.length)) {
    const row = new Float64Array(places.size);
    for (const [p, j] of rows[i].columns.entries())
      row[places.get(j) ?? 0] = rows[i].values[p] / (largest.get(j) ?? 1);
    const { along, rest } = span.split(row);
    if (norm(rest) > FAINT * norm(row)) {
      span.add(row);
      spanning.push(i);
    } else if (norm(rest) > RESIDUAL * norm(row)) {
      const weights = new Float64Array(rows.length).fill(-1, i, i + 1);
      for (const [p, weight] of span.weightsOf(along).entries()) weights[spanning[p]] = weight;
      yield weights;
    }
  }
}

/**
 * Groups of equalities that are nearly, but not quite, dependent, as a sum of others is once it has been rounded. Each
 * is a list of the problem's rows.
 */
export function nearlyDependent(reduction: Reduction, work: Work): number[][] {
  if (reduction.equalities.rows.length < 2) return [];
  const { problem } = reduction;
  const { width, pins = [] } = problem;
  // The rounding may itself pin some variables, and is gone once they are eliminated.
  const { equalities, ties } =
    pins.length > 0 ? new Reduction({ ...problem, pins: [] }, true, work) : reduction;
  const suspects = [
    ...equalities.elimination.faint,
    ...ties.map(({ equation }) => [equation, equation.steps.length] as const),
  ];
  const groups: (WorkingRow[] | null)[] = [];
  const involved = new Set<WorkingRow>();
  for (const [equation, steps] of suspects.filter(([, steps]) => steps > 0).slice(0, MOST)) {
    work.arithmetic(10 * (equalities.cost + width));
    const weights = equalities.weightsBehind(equation, steps, width);
    groups.push(groupOf(equalities.rows, weights, width));
    for (const [id, row] of equalities.rows.entries()) if (weights[id] !== 0) involved.add(row);
  }
  const { pivots } = equalities.elimination;
  const lostDigits = pivots.some(({ columns, values }) =>
    columns.some((_, p) => !exceeds(values, 3 * p, FAINT)),
  );
  if ((lostDigits || groups.length > 0) && !groups.some(Boolean) && involved.size <= MOST_FITTED) {
    const rows = equalities.rows.length <= MOST_FITTED ? equalities.rows : [...involved];
    for (const weights of fittedWeights(rows, work)) groups.push(groupOf(rows, weights, width));
  }
  return groups
    .filter((group) => group !== null)
    .map((group) =>
      group.flatMap(({ sources, opposite = [] }) => [...sources, ...opposite].map(({ row }) => row)),
    );
}
