// One scenario, on a budget of its own. Nothing here depends on what ran before, or where.
import { type Steps, Work } from "../../engine/core/work.ts";
import { type Change, inScenario } from "../../model/scenario.ts";
import type { System } from "../../model/system.ts";
import { KINDS, type Kind, kindOf } from "../constraint-kinds.ts";
import type { ConstraintLabel } from "../outcome.ts";
import { stochastic } from "../stochastic/stochastic.ts";
import { within } from "./own-work.ts";
import { indexIn } from "./scenario-index.ts";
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

/** The labels with their kinds, and in the order of those. A bound that the scenario adds is no mere `control`. */
function withKinds<Label extends ConstraintLabel>(
  system: System,
  { added }: Change,
  labels: Label[],
): (Label & { kind: Kind })[] {
  if (labels.length === 0) return [];
  const kinds = new Map(system.rows.map((row) => [row.constraint, kindOf(system, row)]));
  for (const { constraint, equality } of added) if (!equality) kinds.set(constraint, "inequality");
  return KINDS.flatMap((kind) =>
    labels.filter(({ constraint }) => kinds.get(constraint) === kind).map((label) => ({ ...label, kind })),
  );
}

function* examine(model: System, position: number, options: ScenariosOptions, work: Work): Steps<PartResult> {
  const { samples, seed } = options;
  const change = model.scenarios[position];
  const system = inScenario(model, change);
  const { name, note } = change.scenario;
  const forIndex = new Work(work.highs, samples ? work.remaining / 2 : work.remaining, work.matrixEntries);
  const solved = yield* within(indexIn(system, model, position === 0, options.gap, forIndex), forIndex, work);
  const sampled = samples
    ? yield* work.scoped(stochastic(system, { samples, seed, onlyPositive: false }, work))
    : undefined;
  const { status, index, bounds, checked, estimate, activeConstraints, criticalPoint, confidenceLevel } =
    solved;
  const notes = [...new Set([...(note ? [note] : []), ...solved.notes, ...(sampled?.notes ?? [])])];
  return {
    scenario: {
      name,
      status,
      index,
      bounds,
      checked,
      estimate,
      activeConstraints,
      sensitivities: withKinds(system, change, solved.sensitivities),
      conflict: withKinds(system, change, solved.conflict),
      criticalPoint,
      confidenceLevel,
      stochasticIndex: sampled?.value ?? null,
      samples: sampled?.samples ?? null,
      notes,
    },
    complete: status !== "limit" && sampled?.status !== "limit",
    work: Math.floor(work.spent),
  };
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
