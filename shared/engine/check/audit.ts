import type { Work } from "../core/work.ts";
import { absDot, dot, type Vector, vector } from "../numerics/dense.ts";
import { UNCLEAR } from "../numerics/tolerances.ts";
import { rhsOf } from "../reduce/problem.ts";
import type { Reduction } from "../reduce/reduce.ts";
import type { Source } from "../reduce/scale.ts";

/**
 * Whether a reduction says what the user's rows say, at a deviation and a recourse that have no pattern. Both sides are
 * affine, so an error in any coefficient shows there.
 */
export function isFaithful(reduction: Reduction, deviation: Vector, work: Work): boolean {
  const { problem, columnScale, dense, equalities, inequalities, tieRows, b, k, n } = reduction;
  work.arithmetic(10 * reduction.cost + (dense ? 2 * b.length * (n + k) : 0));
  const z = vector(k, (j) => Math.sin(1 + j * j));
  const point = reduction.pointAt(deviation, z);
  const agrees = (sources: Source[], slack: number, reducedSize: number): boolean => {
    let [rest, size] = [-slack, reducedSize];
    for (const { row, weight } of sources) {
      const { columns, values } = problem.rows[row];
      rest += weight * rhsOf(problem, problem.rows[row]);
      size += Math.abs(weight * rhsOf(problem, problem.rows[row]));
      for (const [p, j] of columns.entries()) {
        rest -= weight * values[p] * point[j];
        size += Math.abs(weight * values[p]) * (Math.abs(point[j]) + (j < n ? 0 : columnScale[j]));
      }
    }
    return Math.abs(rest) <= UNCLEAR * size;
  };
  const load = dense
    ? b.map((_, i) => dot(dense.A[i], deviation) + dot(dense.B[i], z))
    : reduction.loadAt(deviation, z);
  return (
    equalities.elimination.pivots.every(({ id }) => agrees(equalities.rows[id].sources, 0, 0)) &&
    inequalities.every(({ sources }, p) => {
      const i = tieRows + p;
      const size = dense ? absDot(dense.A[i], deviation) + absDot(dense.B[i], z) : Math.abs(load[i]);
      return agrees(sources, (dense ?? reduction).b[i] - load[i], size);
    })
  );
}
