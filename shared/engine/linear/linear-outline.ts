import { rowsOf } from "../../model/rows.ts";
import type { System } from "../../model/system.ts";
import type { Steps, Work } from "../core/work.ts";
import type { Drawing } from "../engine.ts";
import { absDot, dot, type Vector } from "../numerics/dense.ts";
import { clip, type Point, rectangle } from "../numerics/polygon.ts";
import { SLIGHT } from "../numerics/tolerances.ts";
import { problemOf } from "../reduce/problem.ts";
import type { Plane } from "../sets/frame.ts";
import { Violation } from "./violation.ts";

type Outline = Drawing["outlines"][number];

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
      return Math.abs(value) <= SLIGHT * (Math.abs(slack) + absDot(normal, extent)) ? 0 : value;
    };
    outline.corners = clip(outline.corners, excess, rowsOf(system, reduction.multipliersOf(circuit)));
  }
}

export function* drawPolygon(
  system: System,
  plane: Plane,
  [x, y]: [Point, Point],
  work: Work,
): Steps<Drawing> {
  const outline: { corners: Outline } = { corners: rectangle(x, y).map((at) => ({ at, label: null })) };
  const halt = (yield* work.attempt(cutToRegion(system, plane, outline, work))) ?? null;
  return {
    outlines: outline.corners.length > 0 ? [outline.corners] : [],
    encloses: true,
    doubts: null,
    halt,
  };
}
