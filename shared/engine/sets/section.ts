// The outline of an uncertainty set in a plane along two random variables.

import type { System } from "../../model/system.ts";
import { addScaled, dot, norm, type Vector } from "../math/dense.ts";
import { clip, type Point, rectangle } from "../math/polygon.ts";
import { Span } from "../math/projection.ts";
import type { Frame } from "./frame.ts";
import type { UncertaintySet } from "./set.ts";

/** A plane through `held`, which is a deviation from the mean and is 0 on the two `axes`. */
export interface Plane {
  axes: [number, number];
  held: Vector;
}

const CORNERS = 120;
/** A plane that misses the set by this share of its radius still meets it, as one through the critical point must. */
const GRAZE = 1 + 1e-9;

/** The ellipse center + first·cos + second·sin, anticlockwise, with a corner towards a point. `second` is vertical. */
function ellipse(center: Point, first: Point, second: Point, toward: Point): Point[] {
  const cosine = first[0] && (toward[0] - center[0]) / first[0];
  const start = Math.atan2(second[1] && (toward[1] - center[1] - first[1] * cosine) / second[1], cosine);
  return Array.from({ length: CORNERS }, (_, corner) => {
    const angle = start + (2 * Math.PI * corner) / CORNERS;
    return center.map(
      (value, axis) => value + first[axis] * Math.cos(angle) + second[axis] * Math.sin(angle),
    ) as Point;
  });
}

/** Conditions the covariance on the held variables. They use up part of the radius, and shift the center. */
function conditional(
  { factor, spread, dimension }: Frame,
  { axes, held }: Plane,
): { used: number; center: Point; first: Point; second: Point } {
  if (!factor) {
    const used = norm(held.map((value, j) => value && value / spread[j]));
    return { used, center: [0, 0], first: [spread[axes[0]], 0], second: [0, spread[axes[1]]] };
  }
  const span = new Span();
  const u = new Float64Array(dimension);
  let possible = true;
  for (const [j, row] of factor.entries()) {
    if (axes.includes(j)) continue;
    const { rest } = span.split(row);
    const missing = held[j] - dot(row, u);
    if (norm(rest) > 1e-9 * spread[j]) {
      addScaled(u, missing / dot(rest, rest), rest);
      span.add(row);
    } else possible &&= Math.abs(missing) <= 1e-7 * spread[j] * (1 + norm(u));
  }
  const [x, y] = axes.map((j) => span.split(factor[j]).rest);
  const width = norm(x) > 1e-9 * spread[axes[0]] ? norm(x) : 0;
  const lean = width && dot(x, y) / width;
  return {
    used: possible ? norm(u) : Infinity,
    center: [dot(factor[axes[0]], u), dot(factor[axes[1]], u)],
    first: [width, lean],
    second: [0, Math.sqrt(Math.max(0, dot(y, y) - lean ** 2))],
  };
}

function unclipped(
  { uncertainty }: System,
  { frame }: UncertaintySet,
  plane: Plane,
  radius: number,
  toward: Point,
): Point[] {
  const { axes, held } = plane;
  if (uncertainty.type === "pnorm" && uncertainty.p === 1) {
    const used = held.reduce((sum, value) => sum + Math.abs(value), 0);
    const left = Math.max(0, radius - used);
    return used > radius * GRAZE
      ? []
      : [
          [left, 0],
          [0, left],
          [-left, 0],
          [0, -left],
        ];
  }
  if (uncertainty.type === "hyperbox" || (uncertainty.type === "pnorm" && uncertainty.p === "inf")) {
    const range = (j: number): Point =>
      uncertainty.type === "hyperbox"
        ? [-radius * uncertainty.negative[j], radius * uncertainty.positive[j]]
        : [-radius, radius];
    const meets = held.every((value, j) => value >= range(j)[0] * GRAZE && value <= range(j)[1] * GRAZE);
    return meets ? rectangle(range(axes[0]), range(axes[1])) : [];
  }
  const { used, center, first, second } = conditional(frame, plane);
  if (used > radius * GRAZE) return [];
  const left = Math.sqrt(Math.max(0, radius ** 2 - used ** 2));
  return ellipse(center, [left * first[0], left * first[1]], [left * second[0], left * second[1]], toward);
}

/** The corners, as deviations from the mean. A curved outline has one at `toward`, if that lies on it. */
export function sectionOf(
  system: System,
  set: UncertaintySet,
  plane: Plane,
  radius: number,
  toward: Point,
): Point[] {
  const { mean, uncertainty } = system;
  let corners = unclipped(system, set, plane, radius, toward).map((at) => ({ at, label: null }));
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
