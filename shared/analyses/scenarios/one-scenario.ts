// One scenario, on a budget of its own. Nothing here depends on what ran before, or where.
import { reporting, type Steps, Work } from "../../engine/work.ts";
import { isNonlinear } from "../../model/linearity.ts";
import { inScenario } from "../../model/scenario.ts";
import type { System } from "../../model/system.ts";
import { HALT_NOTES } from "../report.ts";
import { solve } from "../solve/solve.ts";
import { stochastic } from "../stochastic/stochastic.ts";
import { withPatience } from "./patience.ts";
import type { ScenarioResult, ScenariosOptions } from "./scenarios-schema.ts";

/** A scenario to solve, as plain JSON. */
export interface Part {
  /** Among the model's scenarios, from 0. */
  position: number;
  /** The most work that it may take; null for no limit. */
  budget: number | null;
}

/** What came of a part, as plain JSON. */
export interface PartResult {
  scenario: ScenarioResult;
  /** False if its index or its samples were cut short. */
  complete: boolean;
  work: number;
}

/** `solve`, but for a search that nothing the user asked for would ever stop. */
function* indexOf(system: System, gap: number | undefined, work: Work): ReturnType<typeof solve> {
  const steps = solve(system, { gap }, work);
  if (gap !== undefined || work.remaining < Infinity || isNonlinear(system)) return yield* steps;
  const result = yield* withPatience(steps, work);
  return {
    ...result,
    notes: result.notes.map((note) => (note === HALT_NOTES.budget ? HALT_NOTES.patience : note)),
  };
}

function* examine(model: System, position: number, options: ScenariosOptions, work: Work): Steps<PartResult> {
  const { gap, samples, seed } = options;
  const change = model.scenarios[position];
  const system = inScenario(model, change);
  const { name, note } = change.scenario;
  const forIndex = new Work(work.highs, samples ? work.remaining / 2 : work.remaining, work.matrixEntries);
  const solved = yield* within(indexOf(system, gap, forIndex), forIndex, work);
  const sampled = samples
    ? yield* work.scoped(stochastic(system, { samples, seed, onlyPositive: false }, work))
    : undefined;
  const { status, index, bounds, activeConstraints, confidenceLevel } = solved;
  const notes = [...new Set([...(note ? [note] : []), ...solved.notes, ...(sampled?.notes ?? [])])];
  const stochasticIndex = sampled?.value ?? null;
  return {
    scenario: { name, status, index, bounds, activeConstraints, confidenceLevel, stochasticIndex, notes },
    complete: status !== "limit" && sampled?.status !== "limit",
    work: Math.floor(work.spent),
  };
}

/** Runs steps that count their work from 0 in `own`, and keeps `outer` up to date with it. */
function* within<Result>(steps: Steps<Result>, own: Work, outer: Work): Steps<Result> {
  const before = outer.spent;
  const count = (): object => {
    outer.spent = before + Math.floor(own.spent);
    return {};
  };
  const result = yield* reporting(own.scoped(steps), count);
  count();
  return result;
}

export function solvePart(
  system: System,
  options: ScenariosOptions,
  part: Part,
  work: Work,
): Steps<PartResult> {
  const own = new Work(work.highs, part.budget ?? Infinity, work.matrixEntries);
  return within(examine(system, part.position, options, own), own, work);
}
