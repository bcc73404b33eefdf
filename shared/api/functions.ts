import type { CenterOptions, CenterResult } from "../analyses/center/center-schema.ts";
import type { DesignOptions, DesignResult } from "../analyses/design/design-schema.ts";
import type { FeasibilityOptions, FeasibilityResult } from "../analyses/feasibility/feasibility-schema.ts";
import type {
  FlexibilityTestOptions,
  FlexibilityTestResult,
} from "../analyses/flexibility-test/flexibility-test-schema.ts";
import type { RankOptions, RankResult } from "../analyses/rank/rank-schema.ts";
import { runHere } from "../analyses/run.ts";
import type { ScenariosOptions, ScenariosResult } from "../analyses/scenarios/scenarios-schema.ts";
import type { SliceOptions, SliceResult } from "../analyses/slice/slice-schema.ts";
import type { SolveOptions, SolveResult } from "../analyses/solve/solve-schema.ts";
import type { StochasticOptions, StochasticResult } from "../analyses/stochastic/stochastic-schema.ts";
import type { TradeoffOptions, TradeoffResult } from "../analyses/tradeoff/tradeoff-schema.ts";
import type { Control } from "../engine/core/control.ts";
import type { Model } from "../model/schema.ts";

/**
 * Finds the flexibility index: the size of the largest uncertainty set on which some recourse always keeps the system
 * feasible. The result has proven bounds, the critical point, and the constraints that limit there.
 *
 * @param model - As JSON, or in the text form.
 * @example
 * const { index, activeConstraints } = await solve({
 *   random: [{ name: "demand", mean: 80, stdDev: 5 }],
 *   recourse: ["supply"],
 *   constraints: ["supply == demand", "0 <= supply <= 100"],
 * });
 */
export function solve(model: Model | string, options?: SolveOptions & Control): Promise<SolveResult> {
  return runHere("solve", model, options);
}

/**
 * Ranks the inequalities by how much they limit flexibility: it solves, drops the active ones, and solves again.
 *
 * @param model - As JSON, or in the text form.
 * @example
 * const { ranks } = await rank(model, { maxRanks: 3 });
 * for (const level of ranks) console.log(level.index, level.activeConstraints);
 */
export function rank(model: Model | string, options?: RankOptions & Control): Promise<RankResult> {
  return runHere("rank", model, options);
}

/**
 * Estimates the stochastic flexibility index, the probability that Gaussian random variables leave the system
 * feasible, from seeded samples.
 *
 * @param model - As JSON, or in the text form. It needs a covariance or standard deviations.
 * @example
 * const { value, interval } = await stochastic(model, { samples: 100_000, seed: 7 });
 */
export function stochastic(
  model: Model | string,
  options?: StochasticOptions & Control,
): Promise<StochasticResult> {
  return runHere("stochastic", model, options);
}

/**
 * Checks whether some recourse makes the mean, or another point, feasible. If none does, the result names the
 * constraints in conflict.
 *
 * @param model - As JSON, or in the text form.
 * @example
 * const { feasible, psi, conflict } = await feasibility(model, { point: { demand: 105 } });
 */
export function feasibility(
  model: Model | string,
  options?: FeasibilityOptions & Control,
): Promise<FeasibilityResult> {
  return runHere("feasibility", model, options);
}

/**
 * Finds a center of the feasible region, which can stand in for a mean that is infeasible or close to the boundary.
 * Where there is none, the notes say what would bound it.
 *
 * @param model - As JSON, or in the text form.
 * @example
 * const { status, center: point } = await center(model, { center: "analytic" });
 */
export function center(model: Model | string, options?: CenterOptions & Control): Promise<CenterResult> {
  return runHere("center", model, options);
}

/**
 * Tests whether the uncertainty set of a given size is feasible throughout. `chi` is the worst violation on it, in the
 * units of the constraints, and the test passes when that is not positive.
 *
 * @param model - As JSON, or in the text form.
 * @example
 * const { passed, chi, criticalPoint } = await flexibilityTest(model, { scale: 9 });
 */
export function flexibilityTest(
  model: Model | string,
  options?: FlexibilityTestOptions & Control,
): Promise<FlexibilityTestResult> {
  return runHere("flexibilityTest", model, options);
}

/**
 * Outlines the feasible region and the uncertainty set in the plane of two random variables, as polygons to plot.
 *
 * @param model - As JSON, or in the text form. It needs at least two random variables.
 * @example
 * const { region, set, criticalPoint } = await slice(model, { variables: ["x", "y"], at: "critical" });
 */
export function slice(model: Model | string, options?: SliceOptions & Control): Promise<SliceResult> {
  return runHere("slice", model, options);
}

/**
 * Finds the cheapest design that reaches an `index` or a `confidence` level, or the design with the highest index for a
 * `maxCost`. The mean need not be feasible as the model stands.
 *
 * @param model - As JSON, or in the text form. It needs design variables, or `relax` makes them.
 * @example
 * const { cost, design: chosen } = await design(model, { index: 9, relax: [{ constraint: "capacity", cost: 3 }] });
 */
export function design(model: Model | string, options: DesignOptions & Control): Promise<DesignResult> {
  return runHere("design", model, options);
}

/**
 * Traces the least cost against the index, up to an `index` or a `maxCost`, with the design at each breakpoint.
 *
 * @param model - As JSON, or in the text form. It needs design variables, or `relax` makes them.
 * @example
 * const { points, between } = await tradeoff(model, { maxCost: 150 });
 */
export function tradeoff(model: Model | string, options: TradeoffOptions & Control): Promise<TradeoffResult> {
  return runHere("tradeoff", model, options);
}

/**
 * Finds the flexibility index in each of the model's scenarios, such as the outage of each line, and names the
 * worst. It runs in the caller's thread; the command line uses all cores.
 *
 * @param model - As JSON, or in the text form. It needs `scenarios`.
 * @example
 * const { model } = importModel(await readFile("grid.m"), { spread: 0.1, outages: "branches" });
 * const { worst, scenarios: each } = await scenarios(model);
 */
export function scenarios(
  model: Model | string,
  options?: ScenariosOptions & Control,
): Promise<ScenariosResult> {
  return runHere("scenarios", model, options);
}
