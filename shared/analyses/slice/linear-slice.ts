import { findLimit } from "../../engine/limit/find-limit.ts";
import { Violation } from "../../engine/limit/violation.ts";
import { absDot, dot, type Vector } from "../../engine/math/dense.ts";
import { clip, type Point, rectangle } from "../../engine/math/polygon.ts";
import { problemOf } from "../../engine/reduce/problem.ts";
import type { Plane } from "../../engine/sets/section.ts";
import type { Steps, Work } from "../../engine/work.ts";
import type { System } from "../../model/system.ts";
import { DEFAULTS } from "../common-schema.ts";
import { haltNote, inequalityNumbers, rowsOf } from "../outcome.ts";
import type { Drawing, Method, Outline } from "./method.ts";

/** Cuts the outline by the half-space that each corner breaks, until none breaks any. */
function* cutToRegion(
  system: System,
  { axes, held }: Plane,
  outline: { corners: Outline },
  work: Work,
): Steps<void> {
  const violation = new Violation(problemOf(system), work);
  const { reduction } = violation;
  const deviationAt = ([x, y]: Point): Vector => held.with(axes[0], x).with(axes[1], y);
  const extent = deviationAt(
    [0, 1].map((axis) => Math.max(...outline.corners.map(({ at }) => Math.abs(at[axis])))) as Point,
  );
  const settled = new Set<Point>();
  for (;;) {
    const corner = outline.corners.find(({ at }) => !settled.has(at));
    if (!corner) return;
    settled.add(corner.at);
    const { circuit } = violation.serve(deviationAt(corner.at));
    yield;
    if (!circuit) continue;
    work.arithmetic(
      3000 +
        (outline.corners.length + circuit.rows.length) * (300 + 4 * held.length) +
        30 * system.rows.length,
    );
    const { normal, slack } = reduction.halfSpaceOf(circuit);
    const excess = (at: Point): number => {
      const value = dot(normal, deviationAt(at)) - slack;
      return Math.abs(value) <= 1e-10 * (Math.abs(slack) + absDot(normal, extent)) ? 0 : value;
    };
    outline.corners = clip(
      outline.corners,
      excess,
      inequalityNumbers(rowsOf(system, reduction.multipliersOf(circuit))),
    );
  }
}

export const LINEAR: Method = {
  *size(system, work) {
    const { limit, lower, halt, critical } = yield* findLimit(system, DEFAULTS.gap, work);
    const infeasibleMean = !!limit && limit.radius < 0;
    const radius = halt ? lower : infeasibleMean ? null : (limit?.radius ?? null);
    return { radius, infeasibleMean, critical: critical?.point ?? null, unfinished: halt && haltNote(halt) };
  },

  *draw(system, plane, [x, y], work): Steps<Drawing> {
    const outline: { corners: Outline } = { corners: rectangle(x, y).map((at) => ({ at, label: null })) };
    const halt = yield* work.attempt(cutToRegion(system, plane, outline, work));
    const notes = halt ? ["The region may be smaller than its outline.", haltNote(halt)] : [];
    return { outlines: outline.corners.length > 0 ? [outline.corners] : [], complete: !halt, notes };
  },
};
