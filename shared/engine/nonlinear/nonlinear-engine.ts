import { type Engine, GAPS } from "../engine.ts";
import { GRAIN } from "../numerics/tolerances.ts";
import { obstaclesOf } from "./admit.ts";
import { Interval } from "./arithmetic/interval.ts";
import { explain } from "./explain.ts";
import { NonlinearChi } from "./find-chi.ts";
import { IndexSearch } from "./find-index.ts";
import { drawRings } from "./plane/contours.ts";
import { DIGITS } from "./printable.ts";
import { Prover, QUICK } from "./prover.ts";
import { judge } from "./psi.ts";

/** The boxes that one sample may take before it counts as undecided. */
const SAMPLE_BOXES = 5 * QUICK;

export const NONLINEAR: Engine = {
  gap: GAPS.nonlinear,
  digits: DIGITS,
  hasDomains: true,
  obstacles: obstaclesOf,

  *findIndex(system, { gap }, work) {
    const search = new IndexSearch(system, gap, work);
    const halt = yield* search.run();
    const { status, geometry, limit, nearest } = search;
    const { exponent } = geometry.layout;
    // A result's rounding must not lift the bound.
    const lower = status === "unbounded" ? Infinity : search.lower * (1 - GRAIN / exponent);
    return {
      status,
      exponent,
      lower,
      upper: limit?.radius ?? Infinity,
      checked: lower > 0 ? "intervals" : null,
      nearest,
      meanFeasible: lower > 0,
      critical: limit && geometry.place(limit.edge.u, system.mean.slice()),
      limit: null,
      dependent: [],
      halt,
      explain: () => explain(search),
    };
  },

  judge,
  chiSearch: (system, scale, gap, work) => new NonlinearChi(system, scale, gap, work),

  *tester(system, frame, { tolerance }, work) {
    const { mean } = system;
    const unrelaxed = tolerance === 0 ? Array.from(mean, () => new Interval()) : undefined;
    const prover = Prover.of(system, { origin: mean, spread: frame.spread, unrelaxed }, work);
    // Every sample starts from a recourse with much room at the mean, which serves most of them as it is.
    const { x } = prover.solver.solve(prover.start, tolerance, true, -0.25);
    yield;
    return {
      batch: 1,
      linearPrograms: 0,
      dependent: [],
      unpooled: "nonlinear",
      *count(samples) {
        const counts = { feasible: 0, undecided: 0 };
        for (const u of samples) {
          work.charge(1);
          for (const [j, deviation] of frame.deviationOf(u).entries()) x[j] = mean[j] + deviation;
          const { feasible } = yield* prover.decide(x, tolerance, SAMPLE_BOXES);
          if (feasible !== false) counts[feasible ? "feasible" : "undecided"]++;
        }
        return counts;
      },
    };
  },

  draw: drawRings,
};
