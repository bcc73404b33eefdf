/**
 * The proven flexibility index of a linear or nonlinear system under uncertainty, and the constraints that limit it.
 *
 * Each analysis is a function of a JSON model. `FlexibilityModel` builds a model in code, and `createClient`
 * makes the same calls on a deployed API.
 *
 * @packageDocumentation
 * @example
 * import { solve } from "flexindex";
 *
 * const { index } = await solve({
 *   random: [{ name: "demand", mean: 80, stdDev: 5 }],
 *   recourse: ["supply"],
 *   constraints: ["supply == demand", "0 <= supply <= 100"],
 * });
 */

export type { CenterOptions, CenterResult } from "./analyses/center/center-schema.ts";
export type { DesignOptions, DesignResult } from "./analyses/design/design-schema.ts";
export type { FeasibilityOptions, FeasibilityResult } from "./analyses/feasibility/feasibility-schema.ts";
export type {
  FlexibilityTestOptions,
  FlexibilityTestResult,
} from "./analyses/flexibility-test/flexibility-test-schema.ts";
export type { RankOptions, RankResult } from "./analyses/rank/rank-schema.ts";
export type {
  ScenarioResult,
  ScenariosOptions,
  ScenariosResult,
} from "./analyses/scenarios/scenarios-schema.ts";
export type { SliceOptions, SliceResult } from "./analyses/slice/slice-schema.ts";
export type { Sensitivity, SolveOptions, SolveResult } from "./analyses/solve/solve-schema.ts";
export type { StochasticOptions, StochasticResult } from "./analyses/stochastic/stochastic-schema.ts";
export type { TradeoffOptions, TradeoffResult } from "./analyses/tradeoff/tradeoff-schema.ts";
export type { DesignValues, NamesOf, Nested, NestedLike, Values } from "./api/builder/arrays.ts";
export { type FlexibilityData, FlexibilityModel } from "./api/builder/flexibility-model.ts";
export type { LinearRows, StateSpace } from "./api/builder/state-space.ts";
export {
  ApiError,
  type Client,
  type ClientOptions,
  createClient,
  type FollowControl,
  type Health,
  type Job,
  type JobProgress,
  type Problem,
  type RequestControl,
} from "./api/client/client-entry.ts";
export * from "./api/functions.ts";
export type { Control, Progress } from "./engine/core/control.ts";
export { configureSolver } from "./engine/numerics/lp/runtime.ts";
export type { SolverSettings } from "./engine/numerics/lp/wasm.ts";
export {
  type ImportFormat,
  type ImportOptions,
  type ImportResult,
  importModel,
} from "./formats/import/import-model.ts";
export { formatModelText } from "./formats/text/format.ts";
export { parseModelText } from "./formats/text/parse.ts";
export { applyDesign, type ChosenDesign, type Loosening } from "./model/apply-design.ts";
export { type ErrorCode, FlexIndexError, type Issue } from "./model/errors.ts";
export type {
  Constraint,
  DesignVariable,
  Model,
  RandomVariable,
  Scenario,
  Uncertainty,
} from "./model/schema.ts";
