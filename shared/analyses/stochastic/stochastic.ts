import { isLarge } from "../../engine/large/large-search.ts";
import { findLimit } from "../../engine/limit/find-limit.ts";
import { zeros } from "../../engine/math/dense.ts";
import { wilsonInterval } from "../../engine/math/statistics.ts";
import { reduceFully } from "../../engine/reduce/implied.ts";
import { nearlyDependent } from "../../engine/reduce/near-dependence.ts";
import type { Polyhedron } from "../../engine/reduce/polyhedron.ts";
import { problemOf } from "../../engine/reduce/problem.ts";
import { shortcutTester } from "../../engine/sampling/shortcuts.ts";
import { SparseTester } from "../../engine/sampling/sparse-tester.ts";
import { VulnerabilityTester } from "../../engine/sampling/vulnerability.ts";
import { Frame } from "../../engine/sets/frame.ts";
import { radiusOfSample } from "../../engine/sets/membership.ts";
import { Halt, type Steps, type Work } from "../../engine/work.ts";
import { isNonlinear } from "../../model/linearity.ts";
import { requireCovariance, type System } from "../../model/system.ts";
import { DEFAULTS } from "../common-schema.ts";
import { dependenceNote, haltNote, type Outcome } from "../outcome.ts";
import { movedMeanNotes } from "./moved-means.ts";
import { sampleNonlinear } from "./nonlinear-stochastic.ts";
import type { StochasticOptions, StochasticResult } from "./stochastic-schema.ts";
import { INDEX_GAP, indexShare, samplerOf, type Tally } from "./tally.ts";

/** The most samples to draw between two reports of progress. */
const ROUND = 4096;
const ONE_BY_ONE = "so the samples were tested one by one. The estimate is the same.";

function* sample(
  system: System,
  frame: Frame,
  options: StochasticOptions,
  tally: Tally,
  work: Work,
): Steps<void> {
  const total = options.samples ?? DEFAULTS.samples;
  const finding = options.useFlexibilityIndex
    ? yield* work.attempt(findLimit(system, INDEX_GAP, work), indexShare(work))
    : undefined;
  const proven = finding && !(finding instanceof Halt) ? finding.lower : 0;
  // Psi is within the tolerance exactly where the system holds with every inequality relaxed by it.
  const relaxation = options.tolerance ?? DEFAULTS.tolerance;
  const express = (rows: Polyhedron): Polyhedron => frame.express(rows, work);
  const { reduction } = yield* reduceFully({ ...problemOf(system), relaxation }, express, work);
  tally.notes.push(...nearlyDependent(reduction, work).map((rows) => dependenceNote(system, rows)));
  if (options.useVulnerabilityModel && isLarge(reduction))
    tally.notes.push(`This model is too large to gain by the vulnerability model, ${ONE_BY_ONE}`);
  const tester = isLarge(reduction)
    ? new SparseTester(reduction, frame, work)
    : options.useVulnerabilityModel
      ? new VulnerabilityTester(express(reduction.polyhedron), work)
      : yield* shortcutTester(express(reduction.polyhedron), work);
  const draw = samplerOf(system, frame, options, tally, work);
  const batch = zeros(tester.batch, frame.dimension);
  while (tally.samples < total) {
    if (tester instanceof SparseTester) yield* tester.learn(total - tally.samples);
    const most = Math.min(ROUND, total - tally.samples);
    let [waiting, inside] = [0, 0];
    while (waiting < batch.length && waiting + inside < most) {
      draw(batch[waiting]);
      if (proven > 0) work.arithmetic(100 + system.mean.length * (frame.factor ? frame.dimension : 8));
      if (proven > 0 && radiusOfSample(system, frame, batch[waiting]) < proven) inside++;
      else waiting++;
    }
    // The tally takes whole rounds, so that a halt leaves the estimate of exactly the first so many samples.
    tally.feasible += inside + tester.count(batch.slice(0, waiting));
    tally.samples += inside + waiting;
    tally.insideSet += inside;
    tally.linearPrograms = tester.linearPrograms;
    yield { done: tally.samples, total };
  }
}

export function* stochastic(
  system: System,
  options: StochasticOptions,
  work: Work,
): Steps<Outcome<StochasticResult>> {
  const frame = Frame.of(requireCovariance(system, "The stochastic index"));
  const tally: Tally = {
    samples: 0,
    feasible: 0,
    undecided: 0,
    insideSet: 0,
    linearPrograms: 0,
    drawn: { sum: new Float64Array(frame.dimension), count: 0 },
    notes: [],
  };
  const halt = yield* work.attempt(
    (isNonlinear(system) ? sampleNonlinear : sample)(system, frame, options, tally, work),
  );
  const { samples, feasible, undecided, insideSet, linearPrograms } = tally;
  const notes = halt
    ? [`Only ${samples} of the ${options.samples ?? DEFAULTS.samples} samples were tested.`, haltNote(halt)]
    : [];
  notes.push(...tally.notes);
  if (undecided > 0) {
    const fault = `${undecided} of the samples could be proven neither feasible nor infeasible.`;
    notes.push(`${fault} The value counts them as infeasible, and the interval allows for both.`);
  }
  if (options.useVulnerabilityModel && isNonlinear(system))
    notes.push(`The vulnerability model is a linear program, ${ONE_BY_ONE}`);
  if (options.onlyPositive)
    notes.push(...movedMeanNotes(system, frame.deviationOf(tally.drawn.sum), tally.drawn.count));
  if (system.uncertainty.onlyPositive && options.onlyPositive === undefined) {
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
    seed: options.seed ?? DEFAULTS.seed,
    insideSet,
    linearPrograms,
    notes,
  };
}
