import type { Vector } from "../numerics/dense.ts";
import type { Problem } from "../reduce/problem.ts";
import { reach } from "../sets/body.ts";
import type { UncertaintySet } from "../sets/set.ts";
import { provenHalfSpace } from "./verify.ts";
import type { WrittenProgram } from "./written.ts";

/** A limit that has been checked in the user's own units. */
export interface Certificate {
  /** The weight of each of the problem's rows. */
  multipliers: Vector;
  /** In the set's coordinates. */
  normal: Vector;
  /** Negative if the mean breaks it. */
  radius: number;
  /** How far rounding leaves the radius open. */
  rounding: number;
}

/** The limit that a weighted sum of the user's rows proves; null if it proves none. */
export function certify(
  problem: Problem,
  { frame, body }: UncertaintySet,
  multipliers: Vector,
  columnScale: Vector,
): Certificate | null {
  const halfSpace = provenHalfSpace(problem, multipliers, columnScale);
  if (!halfSpace) return null;
  const normal = frame.normalOf(halfSpace.normal);
  const radius = halfSpace.slack < 0 ? -1 : reach(body, normal, halfSpace.slack);
  return { multipliers, normal, radius, rounding: (4 * halfSpace.error) / body.gauge(normal) || 0 };
}

/**
 * Whether a limit still stands when the variables are as large as an LP on the user's rows makes them just beyond it. That
 * LP would exploit any recourse that the limit's rows only seem to cancel.
 */
export function withstands(
  { multipliers, normal, radius }: Certificate,
  { frame, body }: UncertaintySet,
  written: WrittenProgram,
): boolean {
  const { problem, columnScale } = written;
  const verdict = written.solve(frame.deviationOf(body.farthest(normal, 1.01 * Math.max(radius, 0))));
  return !verdict || provenHalfSpace(problem, multipliers, columnScale, verdict.point) !== null;
}
