import type { Work } from "../work.ts";
import { FAINT } from "./eliminate.ts";
import type { Reduction } from "./reduce.ts";

/** How many groups are looked for. */
const MOST = 5;

/**
 * Groups of equalities that are nearly, but not quite, dependent, as a sum of others is once it has been rounded. Each
 * is a list of the problem's rows.
 */
export function nearlyDependent({ equalities, problem, ties }: Reduction, work: Work): number[][] {
  const suspects = [
    ...equalities.elimination.faint,
    ...ties.map(({ equation }) => [equation, equation.steps.length] as const),
  ];
  const groups: number[][] = [];
  for (const [equation, steps] of suspects.slice(0, 10 * MOST)) {
    if (groups.length === MOST || steps === 0) continue;
    work.arithmetic(10 * (equalities.cost + problem.width));
    const weights = equalities.weightsBehind(equation, steps, problem.width);
    // The constants take the place after the last column.
    const sum = new Float64Array(problem.width + 1);
    const sizes = sum.slice();
    for (const [id, { columns, values, rhs, size }] of equalities.rows.entries()) {
      for (const [p, column] of columns.entries()) {
        sum[column] += weights[id] * values[p];
        sizes[column] += Math.abs(weights[id] * values[p]);
      }
      sum[problem.width] += weights[id] * rhs;
      sizes[problem.width] += Math.abs(weights[id]) * size;
    }
    // Rounding also draws in other rows, with weights as small as itself.
    const heaviest = weights.reduce((most, weight) => Math.max(most, Math.abs(weight)), 0);
    const rows = equalities.rows.filter((_, id) => Math.abs(weights[id]) > 10 * FAINT * heaviest);
    const cancels = (column: number): boolean => Math.abs(sum[column]) <= 10 * FAINT * sizes[column];
    if (rows.length > 1 && cancels(problem.width) && rows.every(({ columns }) => columns.every(cancels)))
      groups.push(
        rows.flatMap(({ sources, opposite = [] }) => [...sources, ...opposite].map(({ row }) => row)),
      );
  }
  return groups;
}
