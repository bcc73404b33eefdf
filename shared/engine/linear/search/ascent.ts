import type { Steps } from "../../core/work.ts";
import type { Vector } from "../../numerics/dense.ts";
import type { HalfSpace } from "../../reduce/polyhedron.ts";
import { reach } from "../../sets/body.ts";
import type { Bracket } from "./bracket.ts";

/**
 * An ascent starts this far beyond the best radius. There it also feels limits that are a little farther, and is not held
 * by the half-spaces that a clipped set only touches.
 */
const OVERSHOOT = 1.25;
/** A step that brings the limit nearer by less than this share has found the same one again. */
const PROGRESS = 1e-10;

/**
 * Alternates between the set's farthest point for a normal and the half-space that is worst for that point, which
 * `worstAt` finds and reports. The first point lies within the radius `most`.
 */
export function* ascend(
  bracket: Bracket,
  worstAt: (u: Vector) => HalfSpace | null,
  start: Vector,
  most: number,
): Steps<void> {
  let [normal, radius] = [start, Math.min(most, OVERSHOOT * bracket.upper)];
  for (let previous = Infinity; !bracket.closed; ) {
    const worst = worstAt(bracket.body.farthest(normal, radius));
    yield;
    if (!worst) return;
    const next = reach(bracket.body, worst.normal, Math.max(0, worst.slack));
    if (!(next < previous * (1 - PROGRESS))) return;
    [normal, previous, radius] = [worst.normal, next, Math.min(next, OVERSHOOT * bracket.upper)];
  }
}
