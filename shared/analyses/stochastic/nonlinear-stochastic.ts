import { Interval } from "../../engine/nonlinear/arithmetic/interval.ts";
import { IndexSearch } from "../../engine/nonlinear/find-index.ts";
import { Prover, QUICK } from "../../engine/nonlinear/prover.ts";
import type { Frame } from "../../engine/sets/frame.ts";
import { radiusOfSample } from "../../engine/sets/membership.ts";
import type { Steps, Work } from "../../engine/work.ts";
import type { System } from "../../model/system.ts";
import { DEFAULTS } from "../common-schema.ts";
import type { StochasticOptions } from "./stochastic-schema.ts";
import { INDEX_GAP, indexShare, samplerOf, type Tally } from "./tally.ts";

/** The boxes that one sample may take before it counts as undecided. */
const SAMPLE_BOXES = 5 * QUICK;

function* provenRadius(system: System, work: Work): Steps<number> {
  const search = new IndexSearch(system, INDEX_GAP, work);
  yield* search.run(indexShare(work));
  return search.status === "unbounded" ? Infinity : search.lower;
}

/** Proves each sample feasible or infeasible. */
export function* sampleNonlinear(
  system: System,
  frame: Frame,
  options: StochasticOptions,
  tally: Tally,
  work: Work,
): Steps<void> {
  const { mean } = system;
  const { samples: total = DEFAULTS.samples, tolerance = DEFAULTS.tolerance } = options;
  const proven = options.useFlexibilityIndex ? yield* provenRadius(system, work) : 0;
  const unrelaxed = tolerance === 0 ? Array.from(mean, () => new Interval()) : undefined;
  const prover = Prover.of(system, { origin: mean, spread: frame.spread, unrelaxed }, work);
  const draw = samplerOf(system, frame, options, tally, work);
  const u = new Float64Array(frame.dimension);
  // Every sample starts from a recourse with much room at the mean, which serves most of them as it is.
  const { x } = prover.solver.solve(prover.start, tolerance, true, -0.25);
  while (tally.samples < total) {
    draw(u);
    work.charge(1);
    const inside = proven > 0 && radiusOfSample(system, frame, u) < proven;
    for (const [j, deviation] of frame.deviationOf(u).entries()) x[j] = mean[j] + deviation;
    const feasible = inside || (yield* prover.decide(x, tolerance, SAMPLE_BOXES)).feasible;
    tally.samples++;
    tally.feasible += Number(feasible === true);
    tally.undecided += Number(feasible === null);
    tally.insideSet += Number(inside);
    yield { done: tally.samples, total };
  }
}
