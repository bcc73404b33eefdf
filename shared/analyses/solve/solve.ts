import { type Finding, findLimit } from "../../engine/limit/find-limit.ts";
import { chiSquared } from "../../engine/math/statistics.ts";
import type { Steps, Work } from "../../engine/work.ts";
import { quote } from "../../model/errors.ts";
import type { System } from "../../model/system.ts";
import { DEFAULTS } from "../common-schema.ts";
import { withoutInactive } from "../inactive.ts";
import {
  byName,
  conflictNote,
  dependenceNote,
  describeRows,
  finiteOrNull,
  haltNote,
  inequalityNumbers,
  labelOf,
  listOf,
  type Outcome,
  rowsOf,
} from "../outcome.ts";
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
  if (halt && lower === 0) notes.push("No set is proven to fit yet, so the mean itself may be infeasible.");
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

/** A load or a flow that is positive at the mean may be one that cannot be negative at all. */
function signNotes({ names, mean, uncertainty }: System, { critical }: Finding): string[] {
  const point = critical?.point;
  if (!point || uncertainty.onlyPositive) return [];
  const negative = names.filter((_, column) => mean[column] > 0 && point[column] < -1e-6 * mean[column]);
  if (negative.length === 0) return [];
  const remedy = mean.some((value) => value < 0)
    ? "`onlyPositive` would exclude such points, but it needs every mean to be 0 or more."
    : "If that cannot happen, `onlyPositive` excludes such points, which may raise the index.";
  return [
    `At the critical point, ${listOf(negative.map(quote))} ${negative.length > 1 ? "are" : "is"} negative. ${remedy}`,
  ];
}

/** A finding as the result of `solve`. */
export function solveOutcome(system: System, finding: Finding): Outcome<SolveResult> {
  const { set, limit, critical, halt } = finding;
  const rounded = finding.nearlyDependent.map((rows) => dependenceNote(system, rows));
  const nothing = {
    index: null,
    bounds: null,
    criticalPoint: null,
    activeConstraints: [],
    sensitivities: [],
    confidenceLevel: null,
  };
  if (limit && limit.radius < 0) {
    const remedy = "Move the mean into the feasible region, which `center` can do, or relax a constraint.";
    return {
      status: "infeasible-mean",
      ...nothing,
      notes: [conflictNote(system, rowsOf(system, limit.multipliers), "the mean"), remedy, ...rounded],
    };
  }
  if (!limit && finding.lower === Infinity) {
    return {
      status: "unbounded",
      ...nothing,
      notes: ["No constraint limits the set, however large it grows.", ...rounded],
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
    confidenceLevel: index === null || rank === undefined ? null : chiSquared(index, rank),
    notes: [...notesOf(system, finding), ...rounded, ...signNotes(system, finding)],
  };
}

export function* solve(model: System, options: SolveOptions, work: Work): Steps<Outcome<SolveResult>> {
  const system = withoutInactive(model, options.inactive);
  return solveOutcome(system, yield* findLimit(system, options.gap ?? DEFAULTS.gap, work));
}
