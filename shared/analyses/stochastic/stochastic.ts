import type { Steps, Work } from "../../engine/core/work.ts";
import { engineFor } from "../../engine/engine-for.ts";
import { wilsonInterval } from "../../engine/numerics/statistics.ts";
import { Estimate } from "../../engine/sampling/estimate.ts";
import type { System } from "../../model/system.ts";
import { DEFAULTS } from "../common-schema.ts";
import { dependenceNote, haltNote, type Outcome } from "../outcome.ts";
import { movedMeanNotes } from "./moved-means.ts";
import type { StochasticOptions, StochasticResult } from "./stochastic-schema.ts";

const UNPOOLED = {
  large: "This model is too large to gain by the vulnerability model",
  nonlinear: "The vulnerability model is a linear program",
};

export function* stochastic(
  system: System,
  options: StochasticOptions,
  work: Work,
): Steps<Outcome<StochasticResult>> {
  const { samples: total = DEFAULTS.samples, seed = DEFAULTS.seed, tolerance = DEFAULTS.tolerance } = options;
  const { onlyPositive, useFlexibilityIndex: screened, useVulnerabilityModel: pooled = false } = options;
  const estimate = new Estimate(system);
  const goal = { samples: total, seed, tolerance, onlyPositive, screened, pooled };
  const halt = yield* work.attempt(estimate.run(engineFor(system), goal, work));
  const { samples, feasible, undecided, insideSet, linearPrograms, tester } = estimate;
  const notes = halt ? [haltNote(halt), `Only ${samples} of the ${total} samples were tested.`] : [];
  notes.push(...(tester?.dependent ?? []).map((rows) => dependenceNote(system, rows)));
  if (undecided > 0) {
    const fault = `${undecided} of the samples could be proven neither feasible nor infeasible.`;
    notes.push(`${fault} The value counts them as infeasible, and the interval allows for both.`);
  }
  if (pooled && tester?.unpooled)
    notes.push(
      `${UNPOOLED[tester.unpooled]}, so the samples were tested one by one. The estimate is the same.`,
    );
  if (onlyPositive) notes.push(...movedMeanNotes(system, estimate.drift, samples));
  if (system.uncertainty.onlyPositive && onlyPositive === undefined) {
    notes.push(
      "The set's `onlyPositive` does not apply to samples. Pass the option `onlyPositive` for that.",
    );
  }
  return {
    status: halt ? "limit" : "complete",
    value: samples > 0 ? feasible / samples : null,
    interval: [wilsonInterval(feasible, samples)[0], wilsonInterval(feasible + undecided, samples)[1]],
    samples,
    undecided,
    seed,
    insideSet,
    linearPrograms,
    notes,
  };
}
