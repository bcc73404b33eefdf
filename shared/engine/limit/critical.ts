import type { System } from "../../model/system.ts";
import { provenHalfSpace, satisfies } from "../check/verify.ts";
import { maxAbs, type Vector } from "../math/dense.ts";
import type { Circuit } from "../reduce/polyhedron.ts";
import { problemOf } from "../reduce/problem.ts";
import type { Reduction } from "../reduce/reduce.ts";
import { reach } from "../sets/body.ts";
import type { UncertaintySet } from "../sets/set.ts";
import { Halt, type Steps } from "../work.ts";
import type { Violation } from "./violation.ts";

/** A limit that has been checked in the user's own units. */
export interface Certificate {
  /** The weight of each of the system's rows. */
  multipliers: Vector;
  /** In the set's coordinates. */
  normal: Vector;
  /** Negative if the mean breaks it. */
  radius: number;
  /** How far rounding in the model's own numbers leaves the radius open. */
  rounding: number;
}

/** Rebuilds a circuit's half-space from the user's rows. Halts if they do not prove it. */
export function certify(
  system: System,
  { frame, body }: UncertaintySet,
  reduction: Reduction,
  circuit: Circuit,
): Certificate {
  const multipliers = reduction.multipliersOf(circuit);
  const halfSpace = provenHalfSpace(problemOf(system), multipliers, reduction.columnScale);
  if (!halfSpace) throw new Halt("precision");
  const normal = frame.normalOf(halfSpace.normal);
  const radius = halfSpace.slack < 0 ? -1 : reach(body, normal, halfSpace.slack);
  return {
    multipliers,
    normal,
    radius,
    rounding: (1e-13 * halfSpace.size) / body.gauge(normal) || 0,
  };
}

/** Every variable's value, from a deviation that lies in the set and a recourse. */
export function pointOf(system: System, { reduction }: Violation, deviation: Vector, z: Vector): Vector {
  const point = reduction.pointAt(deviation, z);
  for (const [j, mean] of system.mean.entries()) {
    // A variable that the set takes down to zero should read 0, and not what rounding leaves of its mean.
    const noise = 1e-13 * Math.abs(mean);
    if (Math.abs(point[j]) < noise || (system.uncertainty.onlyPositive && point[j] < 0)) point[j] = 0;
  }
  return point;
}

/**
 * The point at which the set meets a limit, with a recourse that serves it. Where a gap is left, that point may lie
 * outside the region; what keeps it out is then a nearer limit, which is given instead.
 */
export function* criticalPoint(
  system: System,
  set: UncertaintySet,
  violation: Violation,
  start: Certificate,
): Steps<{ limit: Certificate; point: Vector; slope: number }> {
  const { reduction } = violation;
  for (let limit = start; ; yield) {
    const deviation = set.frame.deviationOf(set.body.farthest(limit.normal, limit.radius));
    const { z, circuit } = violation.serve(deviation);
    const nearer = circuit && certify(system, set, reduction, circuit);
    if (nearer && nearer.radius >= 0 && nearer.radius < limit.radius * (1 - 1e-10) - nearer.rounding) {
      limit = nearer;
      continue;
    }
    const point = pointOf(system, violation, deviation, z);
    const scale = reduction.columnScale.map((unit, j) =>
      j < deviation.length ? Math.abs(deviation[j]) : unit * (1e-2 + maxAbs(z)),
    );
    if (!satisfies(system.rows, point, scale)) throw new Halt("precision");
    return { limit, point, slope: set.body.tangent(limit.normal, limit.radius * (1 + 1e-12)).slope };
  }
}
