// What the results of the linear and the nonlinear engine share.

import type { Vector } from "../../engine/math/dense.ts";
import { quote } from "../../model/errors.ts";
import type { Row } from "../../model/rows.ts";
import type { System } from "../../model/system.ts";
import { byKind } from "../constraint-kinds.ts";
import { conflictNote, labelOf, listOf, type Outcome } from "../outcome.ts";
import type { SolveResult } from "./solve-schema.ts";

/** The fields of a result that has no limit to report. */
export const noIndex = (): Omit<Outcome<SolveResult>, "status" | "notes"> => ({
  index: null,
  bounds: null,
  criticalPoint: null,
  activeConstraints: [],
  sensitivities: [],
  conflict: [],
  confidenceLevel: null,
});

/** The result where these rows cannot hold at the mean. */
export function inConflict(system: System, rows: Row[], ...notes: string[]): Outcome<SolveResult> {
  return {
    status: "infeasible-mean",
    ...noIndex(),
    conflict: byKind(system, rows).map((row) => labelOf(system, row)),
    notes: [conflictNote(system, rows, "the mean"), ...notes],
  };
}

export const UNBOUNDED = "No constraint limits the set, however large it grows.";
export const UNPROVEN_MEAN = "No set is proven to fit yet, so the mean itself may be infeasible.";

/** A load or a flow that is positive at the mean may be one that cannot be negative at all. */
export function signNotes({ names, mean, uncertainty }: System, point?: Vector): string[] {
  if (!point || uncertainty.onlyPositive) return [];
  const below = (share: number): string[] =>
    names.filter((_, column) => mean[column] > 0 && point[column] < share * mean[column]);
  // Curtailable wind never gets below 0: there is no output left to choose, so that is where the set stops.
  const [found, state] =
    below(-1e-6).length > 0 ? [below(-1e-6), "negative"] : [below(1e-6), "0, and negative in any larger set"];
  if (found.length === 0) return [];
  const remedy = mean.some((value) => value < 0)
    ? "`onlyPositive` would exclude such points, but it needs every mean to be 0 or more."
    : "If that cannot happen, `onlyPositive` excludes such points, which may raise the index.";
  return [
    `At the critical point, ${listOf(found.map(quote))} ${found.length > 1 ? "are" : "is"} ${state}. ${remedy}`,
  ];
}
