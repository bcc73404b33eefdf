import { type Finding, findLimit } from "../../engine/limit/find-limit.ts";
import { chiSquared } from "../../engine/math/statistics.ts";
import type { Steps, Work } from "../../engine/work.ts";
import { isNonlinear } from "../../model/linearity.ts";
import type { System } from "../../model/system.ts";
import { DEFAULTS } from "../common-schema.ts";
import { withoutInactive } from "../inactive.ts";
import {
  byName,
  dependenceNote,
  describeRows,
  finiteOrNull,
  haltNote,
  inequalityNumbers,
  labelOf,
  type Outcome,
  rowsOf,
} from "../outcome.ts";
import { nonlinearSolve } from "./nonlinear-solve.ts";
import { inConflict, noIndex, signNotes, UNBOUNDED, UNPROVEN_MEAN } from "./solve-notes.ts";
import type { Sensitivity, SolveOptions, SolveResult } from "./solve-schema.ts";

function sensitivitiesOf(system: System, { set, critical }: Finding): Sensitivity[] {
  if (!critical) return [];
  const { limit, active, slope } = critical;
  // Relaxing a row adds its multiplier to the slack, and the support grows by its slope per unit of radius.
  const gain = (set.exponent * limit.radius ** (set.exponent - 1)) / slope;
  return system.rows.flatMap((row, i) =>
    !row.equality && active[i] > 0
      ? [{ ...labelOf(system, row), value: finiteOrNull(gain * active[i]) ?? 0 }]
      : [],
  );
}

function notesOf(system: System, { limit, lower, tied, halt, set }: Finding): string[] {
  const notes = halt ? [haltNote(halt)] : [];
  if (halt && lower === 0) notes.push(UNPROVEN_MEAN);
  if (!limit) return notes;
  const rows = rowsOf(system, limit.multipliers);
  if (rows.every((row) => row.equality)) {
    notes.push(
      `The set leaves the region at once, because the random variables are tied by ${describeRows(system, rows)}.`,
    );
  } else if (limit.radius === 0) notes.push("The mean lies on the boundary of the feasible region.");
  else if (tied)
    notes.push(
      "Other constraints tie for this limit, so relaxing one of these alone may gain less than its sensitivity.",
    );
  if (!halt && lower ** set.exponent < limit.radius ** set.exponent * (1 - DEFAULTS.gap)) {
    notes.push(
      "The index is the upper bound, within the `gap` that was asked for. Only the lower bound is proven safe.",
    );
  }
  return notes;
}

/** A finding as the result of `solve`. */
export function solveOutcome(system: System, finding: Finding): Outcome<SolveResult> {
  const { set, limit, critical, halt } = finding;
  const rounded = finding.nearlyDependent.map((rows) => dependenceNote(system, rows));
  if (limit && limit.radius < 0) {
    const remedy = "Move the mean into the feasible region, which `center` can do, or relax a constraint.";
    return inConflict(system, rowsOf(system, limit.multipliers), remedy, ...rounded);
  }
  if (!limit && finding.lower === Infinity) {
    return {
      status: "unbounded",
      ...noIndex(),
      notes: [UNBOUNDED, ...rounded],
    };
  }
  const upper = limit && finiteOrNull(limit.radius ** set.exponent);
  const index = halt ? null : upper;
  const rank = system.uncertainty.type === "ellipsoid" ? system.covariance?.rank : undefined;
  return {
    status: index === null ? "limit" : "optimal",
    index,
    bounds: { lower: finiteOrNull(finding.lower ** set.exponent) ?? Number.MAX_VALUE, upper },
    criticalPoint: critical && byName(system, critical.point),
    activeConstraints: limit ? inequalityNumbers(rowsOf(system, critical?.active ?? limit.multipliers)) : [],
    sensitivities: sensitivitiesOf(system, finding),
    conflict: [],
    confidenceLevel: index === null || rank === undefined ? null : chiSquared(index, rank),
    notes: [...notesOf(system, finding), ...rounded, ...signNotes(system, critical?.point)],
  };
}

export function* solve(model: System, options: SolveOptions, work: Work): Steps<Outcome<SolveResult>> {
  const system = withoutInactive(model, options.inactive);
  if (isNonlinear(system)) return yield* nonlinearSolve(system, options.gap, work);
  return solveOutcome(system, yield* findLimit(system, options.gap ?? DEFAULTS.gap, work));
}
