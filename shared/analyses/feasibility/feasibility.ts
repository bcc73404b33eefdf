import type { Steps, Work } from "../../engine/core/work.ts";
import type { Verdict } from "../../engine/engine.ts";
import { engineFor } from "../../engine/engine-for.ts";
import type { System } from "../../model/system.ts";
import { DEFAULTS } from "../common-schema.ts";
import { badOption, pointFrom } from "../given-options.ts";
import {
  boundlessNote,
  byName,
  conflictNote,
  dependenceNote,
  haltNote,
  labelOf,
  ONLY_RANDOM,
  type Outcome,
  tidy,
} from "../outcome.ts";
import type { FeasibilityOptions, FeasibilityResult } from "./feasibility-schema.ts";

function pointOf(system: System, point: FeasibilityOptions["point"] = {}): Float64Array {
  if (!Array.isArray(point)) return pointFrom(system, point, "point");
  if (point.length === system.mean.length) return Float64Array.from(point);
  const fault = `has ${point.length} values for ${system.mean.length} random variables.`;
  throw badOption("point", `${fault} Give one for each, in order, or give them by name.`);
}

export function* feasibility(
  system: System,
  options: FeasibilityOptions,
  work: Work,
): Steps<Outcome<FeasibilityResult>> {
  const given = pointOf(system, options.point);
  const engine = engineFor(system);
  const verdict: Verdict = {
    feasible: null,
    barely: false,
    conflict: [],
    psi: null,
    point: null,
    dependent: [],
  };
  const halt = yield* work.attempt(
    engine.judge(system, given, options.tolerance ?? DEFAULTS.tolerance, verdict, work),
  );
  const { feasible, conflict, psi, point } = verdict;
  const notes = [];
  if (verdict.barely)
    notes.push(
      "The constraints hold up to rounding, with too little to spare for a proof that they hold exactly.",
    );
  if (feasible === false)
    notes.push(conflictNote(system, conflict, options.point ? "this point" : "the mean"));
  if (psi === Infinity) {
    const cause = `${engine.hasDomains ? "an expression is undefined or " : ""}the equalities cannot hold`;
    notes.push(`Psi is infinite: ${cause}, however far the inequalities are relaxed.`);
  } else if (psi !== null && !point) notes.push(ONLY_RANDOM);
  if (psi === -Infinity) notes.push(boundlessNote(system, "Psi"));
  if (feasible && (psi ?? 0) > 0)
    notes.push("The point is outside the region, but by no more than the tolerance.");
  notes.push(...verdict.dependent.map((rows) => dependenceNote(system, rows)));
  if (halt && feasible !== null) notes.push("Whether the point is feasible is proven, but psi is not.");
  return {
    status: halt ? "limit" : "complete",
    feasible,
    psi: psi !== null && Number.isFinite(psi) ? tidy(psi, engine.digits) : null,
    point: { ...byName(system, point ?? given), ...byName(system, given) },
    conflict: conflict.map((row) => labelOf(system, row)),
    notes: halt ? [haltNote(halt), ...notes] : notes,
  };
}
