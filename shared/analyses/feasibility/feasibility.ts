import { Violation } from "../../engine/limit/violation.ts";
import type { Vector } from "../../engine/math/dense.ts";
import { nearlyDependent } from "../../engine/reduce/near-dependence.ts";
import { problemOf } from "../../engine/reduce/problem.ts";
import type { Steps, Work } from "../../engine/work.ts";
import { isNonlinear } from "../../model/linearity.ts";
import type { System } from "../../model/system.ts";
import { DEFAULTS } from "../common-schema.ts";
import { badOption, pointFrom } from "../given-options.ts";
import { unprovenNote } from "../nonlinear.ts";
import {
  byName,
  conflictNote,
  dependenceNote,
  finiteOrNull,
  haltNote,
  labelOf,
  type Outcome,
  rowsOf,
} from "../outcome.ts";
import type { FeasibilityOptions, FeasibilityResult } from "./feasibility-schema.ts";
import { judgeNonlinear } from "./nonlinear-feasibility.ts";

function pointOf(system: System, point: FeasibilityOptions["point"] = {}): Vector {
  if (!Array.isArray(point)) return pointFrom(system, point, "point");
  if (point.length === system.mean.length) return Float64Array.from(point);
  const fault = `has ${point.length} values for ${system.mean.length} random variables.`;
  throw badOption("point", `${fault} Give one for each, in order, or give them by name.`);
}

function* judge(
  system: System,
  point: Vector,
  options: FeasibilityOptions,
  result: Outcome<FeasibilityResult>,
  work: Work,
): Steps<void> {
  const violation = new Violation({ ...problemOf(system), mean: point }, work);
  yield;
  const origin = new Float64Array(point.length);
  const { value, circuit, z } = violation.checkedAt(origin);
  const feasible = value <= (options.tolerance ?? DEFAULTS.tolerance);
  const conflict = circuit && !feasible ? rowsOf(system, violation.reduction.multipliersOf(circuit)) : [];
  const notes = feasible ? [] : [conflictNote(system, conflict, options.point ? "this point" : "the mean")];
  if (value === Infinity)
    notes.push("Psi is infinite: the equalities cannot hold, however far the inequalities are relaxed.");
  if (value === -Infinity)
    notes.push("Psi is minus infinity: the recourse can make every slack as large as you like.");
  if (feasible && value > 0)
    notes.push("The point is outside the region, but by no more than the tolerance.");
  notes.push(...nearlyDependent(violation.reduction, work).map((rows) => dependenceNote(system, rows)));
  result.point = byName(system, value === Infinity ? point : violation.reduction.pointAt(origin, z));
  result.feasible = feasible;
  result.psi = finiteOrNull(value);
  result.conflict = conflict.map((row) => labelOf(system, row));
  result.notes = notes;
}

export function* feasibility(
  system: System,
  options: FeasibilityOptions,
  work: Work,
): Steps<Outcome<FeasibilityResult>> {
  const point = pointOf(system, options.point);
  const result: Outcome<FeasibilityResult> = {
    status: "complete",
    feasible: null,
    psi: null,
    point: byName(system, point),
    conflict: [],
    notes: [],
  };
  const nonlinear = isNonlinear(system);
  const halt = yield* work.attempt(
    (nonlinear ? judgeNonlinear : judge)(system, point, options, result, work),
  );
  if (!halt) return result;
  if (result.feasible !== null) result.notes.push("Whether the point is feasible is proven, but psi is not.");
  result.notes.push(nonlinear ? unprovenNote(system, halt, null) : haltNote(halt));
  return { ...result, status: "limit" };
}
