import type { System } from "../../model/system.ts";
import { clip, type Point } from "../numerics/polygon.ts";
import { GRAZE } from "./body.ts";
import type { Plane } from "./frame.ts";
import type { UncertaintySet } from "./set.ts";

/** The corners of a set's outline in a plane, as deviations from the mean. A curved one has one at `toward`, if that lies on it. */
export function sectionOf(
  system: System,
  set: UncertaintySet,
  plane: Plane,
  radius: number,
  toward: Point,
): Point[] {
  const { mean, uncertainty } = system;
  let corners = set.body.section(set.frame, plane, radius, toward).map((at) => ({ at, label: null }));
  if (uncertainty.onlyPositive) {
    const depthBelowZero = (j: number, deviation: number): number => {
      const depth = -mean[j] - deviation;
      return Math.abs(depth) <= (GRAZE - 1) * radius * set.frame.spread[j] ? 0 : depth;
    };
    if (plane.held.some((value, j) => depthBelowZero(j, value) > 0)) return [];
    for (const [axis, j] of plane.axes.entries())
      corners = clip(corners, (at) => depthBelowZero(j, at[axis]), null);
  }
  return corners.map(({ at }) => at);
}
