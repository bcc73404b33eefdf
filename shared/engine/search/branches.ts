// How a node whose best affine rule falls short is divided. Every half-space of the node is a sum of its rows with
// weights λ ≥ 0, and each division keeps every such sum that can matter in at least one child.
import { addScaled, dot, type Matrix, norm, scaled } from "../math/dense.ts";
import { type Dependency, dependencies } from "../math/dependencies.ts";
import { heaviestRows } from "../reduce/circuits.ts";
import type { Bracket } from "./bracket.ts";
import type { Fit } from "./rule/fit.ts";

export type Division =
  /**
   * One child puts share·first + (1 − share)·second in place of the first row, and the other in place of the second.
   * They hold the sums with λ₁/λ₂ below and above that ratio. A rule pays for each row's movement apart, and in the
   * blend the movements cancel as they do in the real sum.
   */
  | { kind: "blend"; first: number; second: number; share: number }
  /**
   * Each child drops one row of a dependent set. A circuit is a minimal dependent set, so it cannot hold all of another:
   * no circuit is lost but that set itself.
   */
  | { kind: "drop"; dependency: Dependency };

/** Pairs are sought among this many of the rows that weigh most. */
const CANDIDATES = 50;
/** Dropping one of a pair removes all their overpayment for good, so it counts for this many blends. */
const PARALLEL_BONUS = 1.5;

/** The division that takes away most of what the rule overpays, which is `shortfall` in all. */
export function chooseDivision(
  B: Matrix,
  { normals, weights }: Fit,
  blocking: number[],
  shortfall: number,
  { body, work, target }: Bracket,
): Division | undefined {
  const heavy = heaviestRows(weights, 1e-9).slice(0, CANDIDATES);
  work.arithmetic(heavy.length ** 2 * (30 + 2 * normals[0].length + B[0].length));
  const moves = heavy.map((i) => scaled(normals[i], weights[i]));
  const costs = moves.map((move) => body.gauge(move));
  const lengths = heavy.map((i) => norm(B[i]));
  const sum = moves[0]?.slice();
  let best: Division | undefined;
  // Below this a blend makes no headway, as when the node is down to one circuit that the set only touches.
  let record = Math.max(1e-2 * shortfall, 1e-10) / target;
  for (const [p, first] of heavy.entries()) {
    for (let q = p + 1; q < heavy.length; q++) {
      const second = heavy[q];
      sum.set(moves[p]);
      addScaled(sum, 1, moves[q]);
      const saving = costs[p] + costs[q] - body.gauge(sum);
      if (PARALLEL_BONUS * saving <= record) continue;
      // Rows with parallel recourse, such as the sides of a range, are dependent, and dropping one beats any blend.
      const parallel = Math.abs(dot(B[first], B[second])) > (1 - 1e-12) * lengths[p] * lengths[q];
      const [dependency] = parallel ? dependencies(B, [first, second], work) : [];
      if (dependency) [best, record] = [{ kind: "drop", dependency }, PARALLEL_BONUS * saving];
      else if (saving > record) {
        const share = weights[first] / (weights[first] + weights[second]);
        [best, record] = [{ kind: "blend", first, second, share }, saving];
      }
    }
  }
  if (best) return best;
  const [dependency] = dependencies(B, [...new Set([...blocking, ...heaviestRows(weights)])], work);
  return dependency && { kind: "drop", dependency };
}
