import type { Steps, Work } from "../../engine/core/work.ts";
import type { Engine, IndexFinding } from "../../engine/engine.ts";
import { engineFor } from "../../engine/engine-for.ts";
import { chiSquared } from "../../engine/numerics/statistics.ts";
import { confidenceRank } from "../../model/set-traits.ts";
import type { System } from "../../model/system.ts";
import { byKind } from "../constraint-kinds.ts";
import { withoutInactive } from "../inactive.ts";
import {
  byName,
  conflictNote,
  dependenceNote,
  finiteOrNull,
  inequalityNumbers,
  labelOf,
  type Outcome,
  tidy,
} from "../outcome.ts";
import { limitNotes, signNotes } from "./solve-notes.ts";
import type { SolveOptions, SolveResult } from "./solve-schema.ts";

/** The fields of a result that has no limit to report. */
const noIndex = (): Omit<Outcome<SolveResult>, "status" | "notes"> => ({
  index: null,
  bounds: null,
  checked: null,
  estimate: null,
  criticalPoint: null,
  activeConstraints: [],
  sensitivities: [],
  conflict: [],
  confidenceLevel: null,
});

/** A finding as the result of `solve`. */
export function* solveOutcome(
  system: System,
  engine: Engine,
  finding: IndexFinding,
): Steps<Outcome<SolveResult>> {
  const { status, exponent, checked } = finding;
  const why = yield* finding.explain();
  const { rows = [], gains = [], point } = why ?? {};
  const rounded = finding.dependent.map((positions) => dependenceNote(system, positions));
  if (status === "infeasible-mean") {
    const remedy = `Move the mean into the feasible region, ${engine.center ? "which `center` can do, " : ""}or relax a constraint.`;
    const conflict = byKind(system, rows).map((row) => labelOf(system, row));
    return {
      status,
      ...noIndex(),
      conflict,
      notes: [conflictNote(system, rows, "the mean"), remedy, ...rounded],
    };
  }
  if (status === "unbounded")
    return {
      status,
      ...noIndex(),
      checked,
      notes: ["No constraint limits the set, however large it grows.", ...rounded],
    };

  const lower = finiteOrNull(finding.lower ** exponent) ?? Number.MAX_VALUE;
  const upper = finiteOrNull(finding.upper ** exponent);
  const nearest = tidy(finding.nearest ** exponent, engine.digits);
  const found = nearest < Infinity ? Math.min(Math.max(nearest, lower), upper ?? Infinity) : null;
  const index = status === "optimal" ? found : null;
  const notes = limitNotes(system, finding, why);
  if (index !== null && index === upper && lower < index * (1 - engine.gap))
    notes.push(
      "The index is the upper bound, within the `gap` that was asked for. Only the lower bound is proven safe.",
    );
  const rank = confidenceRank(system);
  return {
    status: index === null ? "limit" : "optimal",
    index,
    bounds: { lower, upper },
    checked,
    estimate: index === null ? found : null,
    criticalPoint: point ? byName(system, point) : null,
    activeConstraints: inequalityNumbers(rows),
    sensitivities: Array.from(gains, ([row, gain]) => ({
      ...labelOf(system, row),
      value: finiteOrNull(gain) ?? 0,
    })),
    conflict: [],
    confidenceLevel: index === null || rank === undefined ? null : chiSquared(index, rank),
    notes: [...notes, ...rounded, ...signNotes(system, point)],
  };
}

export function* solve(model: System, options: SolveOptions, work: Work): Steps<Outcome<SolveResult>> {
  const system = withoutInactive(model, options.inactive);
  const engine = engineFor(system);
  return yield* solveOutcome(
    system,
    engine,
    yield* engine.findIndex(system, { gap: options.gap ?? engine.gap }, work),
  );
}
