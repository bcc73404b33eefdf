// The class for building a model in code: a front for model-draft.ts, solution.ts and the calls.

import type { CenterOptions, CenterResult } from "../../analyses/center/center-schema.ts";
import type { DesignOptions, DesignResult } from "../../analyses/design/design-schema.ts";
import type { FeasibilityOptions, FeasibilityResult } from "../../analyses/feasibility/feasibility-schema.ts";
import type {
  FlexibilityTestOptions,
  FlexibilityTestResult,
} from "../../analyses/flexibility-test/flexibility-test-schema.ts";
import type { RankOptions, RankResult } from "../../analyses/rank/rank-schema.ts";
import type { ScenariosOptions, ScenariosResult } from "../../analyses/scenarios/scenarios-schema.ts";
import type { SliceOptions, SliceResult } from "../../analyses/slice/slice-schema.ts";
import type { SolveOptions, SolveResult } from "../../analyses/solve/solve-schema.ts";
import type { StochasticOptions, StochasticResult } from "../../analyses/stochastic/stochastic-schema.ts";
import type { TradeoffOptions, TradeoffResult } from "../../analyses/tradeoff/tradeoff-schema.ts";
import type { Control } from "../../engine/core/control.ts";
import { formatModelText } from "../../formats/text/format.ts";
import { readCovariance } from "../../model/covariance.ts";
import { withDefaults } from "../../model/design-variables.ts";
import { FlexIndexError } from "../../model/errors.ts";
import type { Constraint, Model, Scenario, Uncertainty } from "../../model/schema.ts";
import * as calls from "../functions.ts";
import {
  type DesignValues,
  expand,
  expandDesign,
  expandRandom,
  mapNames,
  type NamesOf,
  type Nested,
  type NestedLike,
  type RandomValues,
  type Values,
} from "./arrays.ts";
import { copy, Draft, readModel } from "./model-draft.ts";
import { Solution } from "./solution.ts";
import { type StateSpace, stateSpaceOf } from "./state-space.ts";

/** All that a `FlexibilityModel` holds. */
export interface FlexibilityData {
  model: Model;
  /** The result of the last `solve`; null before it, and after any change to the model. */
  result: SolveResult | null;
}

/**
 * A model that is built step by step. A variable is its name, and an array of variables is a nested array of
 * names. Each step is checked at once, and throws a `FlexIndexError` and changes nothing if it is wrong.
 *
 * The values of a solve can be read until the model next changes. Everything goes in and out as a copy.
 *
 * @example
 * const model = new FlexibilityModel();
 * const demand = model.addRandom("demand", { mean: [40, 30], stdDev: [4, 3] });
 * model.addRecourse("pump");
 * model.addConstraint("demand[1] + demand[2] <= pump");
 * model.addConstraint({ name: "capacity", expr: "pump <= 80" });
 *
 * await model.solve();
 * model.getFlexibilityIndex(); // 4
 * model.getValue(demand); // [46.4, 33.6]
 */
export class FlexibilityModel {
  #draft = new Draft();
  #solution = new Solution(this.#draft);

  /**
   * Starts from a JSON model, or from a string that holds one as JSON or in the text form.
   *
   * @example
   * const model = FlexibilityModel.fromJSON(await readFile("model.json", "utf8"));
   */
  static fromJSON(source: Model | string): FlexibilityModel {
    const model = new FlexibilityModel();
    model.#draft = new Draft(readModel(source));
    model.#solution = new Solution(model.#draft);
    return model;
  }

  /**
   * Adds a random variable, or an array of them in the shape of `mean`, and gives the names. Give every random
   * variable a `stdDev`, or none of them and then call `setCovariance`.
   *
   * @example
   * model.addRandom("load", { mean: 80, stdDev: 5 }); // "load"
   * model.addRandom("T", { mean: [620, 388], stdDev: 3 }); // ["T[1]", "T[2]"]
   */
  addRandom<Mean extends Nested<number>>(
    name: string,
    values: { mean: Mean; stdDev?: Values },
  ): NestedLike<Mean, string>;
  /**
   * Adds an array of random variables of a given shape, and gives their names.
   *
   * @example
   * model.addRandom("wind", { shape: [2, 24], mean: (farm, hour) => forecast(farm, hour), stdDev: 2 });
   */
  addRandom<const Shape extends readonly number[]>(
    name: string,
    values: { shape: Shape; mean: Values; stdDev?: Values },
  ): NamesOf<Shape>;
  addRandom(name: string, values: RandomValues): Nested<string> {
    const { names, variables } = expandRandom(name, values);
    this.#draft.addRandom(variables);
    return names;
  }

  /**
   * Adds a recourse variable, a control that is chosen once the random values are known, or an array of them,
   * and gives the names. It is free: a bound is a constraint.
   *
   * @example
   * model.addRecourse("Qc"); // "Qc"
   * const y = model.addRecourse("y", [2, 3]); // y[0][1] is "y[1,2]"
   */
  addRecourse<const Shape extends readonly number[] = []>(name: string, shape?: Shape): NamesOf<Shape> {
    return this.#addOthers("recourse", name, shape) as NamesOf<Shape>;
  }

  /**
   * Adds a state variable, which follows from the others through equalities, or an array of them, and gives
   * the names. No result depends on whether a variable is called state or recourse.
   *
   * @example
   * const flow = model.addState("flow", [3]); // ["flow[1]", "flow[2]", "flow[3]"]
   */
  addState<const Shape extends readonly number[] = []>(name: string, shape?: Shape): NamesOf<Shape> {
    return this.#addOthers("state", name, shape) as NamesOf<Shape>;
  }

  /**
   * Adds a design variable, which is chosen before the random values are known, or an array of them, and gives
   * the names. Every call but `design` and `tradeoff` reads it as the constant `value`.
   *
   * @example
   * model.addDesign("extra", { cost: 3, upper: 50 }); // "extra"
   * model.addDesign("pumps", { shape: [2], cost: [14, 21], integer: true }); // ["pumps[1]", "pumps[2]"]
   */
  addDesign<const Shape extends readonly number[] = []>(
    name: string,
    values?: DesignValues & { shape?: Shape },
  ): NamesOf<Shape> {
    const { names, variables } = expandDesign(name, values);
    this.#draft.addDesign(variables);
    return names as NamesOf<Shape>;
  }

  #addOthers(kind: "recourse" | "state", name: string, shape: readonly number[] = []): Nested<string> {
    const { names, elements } = expand(name, shape);
    this.#draft.addOthers(
      kind,
      elements.map((element) => element.name),
    );
    return names;
  }

  /**
   * Adds a constraint on variables that the model already has, and gives its number, from 1.
   *
   * @example
   * model.addConstraint("-250 - T[2] == x"); // 1
   * model.addConstraint({ name: "cooler", expr: "0 <= Qc <= 120" }); // 2
   * model.addConstraint({ terms: { Qc: 1, "T[1]": -0.75 }, sense: "<=", rhs: 40 }); // 3
   */
  addConstraint(constraint: Constraint): number {
    return this.#draft.addConstraint(constraint);
  }

  /**
   * Adds a scenario: a variant of the model, for `scenarios`, `design` and `tradeoff`. It can refer only to
   * constraints and variables that the model already has.
   *
   * @example
   * model.addScenario({ name: "base" });
   * model.addScenario({ name: "cooler fouled", remove: ["cooler"], add: ["0 <= Qc <= 90"], mean: { "T[1]": 625 } });
   */
  addScenario(scenario: Scenario): void {
    this.#draft.addScenario(scenario);
  }

  /**
   * Gives the mean of every random variable, in the order in which they were added.
   *
   * @example
   * model.getMean(); // [620, 388, 583, 313]
   */
  getMean(): number[];
  /**
   * Gives the mean of one random variable, or of an array of them.
   *
   * @example
   * model.getMean("T[2]"); // 388
   */
  getMean<Names extends Nested<string>>(names: Names): NestedLike<Names, number>;
  getMean(names?: Nested<string>): Nested<number> {
    if (names === undefined) return this.#draft.model.random.map(({ mean }) => mean);
    return mapNames(names, (name) => this.#draft.findRandom(name).mean);
  }

  /**
   * Replaces the mean of every random variable.
   *
   * @example
   * model.setMean([620, 388, 583, 313]);
   */
  setMean(means: readonly number[]): void;
  /**
   * Replaces the mean of one random variable.
   *
   * @example
   * model.setMean("T[2]", 390);
   */
  setMean(name: string, mean: number): void;
  setMean(target: readonly number[] | string, mean?: number): void {
    if (typeof target === "string") this.#draft.setMean(target, mean as number);
    else this.#draft.setMeans(target);
  }

  /**
   * Gives the value of every design variable, by name.
   *
   * @example
   * model.getDesign(); // { extra: 0 }
   */
  getDesign(): Record<string, number> {
    const design = this.#draft.model.design ?? [];
    return Object.fromEntries(design.map(withDefaults).map(({ name, value }) => [name, value]));
  }

  /**
   * Replaces the values of the design variables that are named.
   *
   * @example
   * const { design } = await model.design({ index: 9 });
   * if (design) model.setDesign(design);
   */
  setDesign(values: Readonly<Record<string, number>>): void {
    this.#draft.setDesign(values);
  }

  /**
   * Gives the covariance matrix, which is diagonal if the variables have a `stdDev`, or null if there is none.
   *
   * @example
   * model.getCovariance(); // [[16, 0], [0, 9]]
   */
  getCovariance(): number[][] | null {
    const { model } = this.#draft;
    if (model.covariance) return copy(model.covariance);
    const stdDev = readCovariance(model)?.stdDev;
    return stdDev
      ? Array.from(stdDev, (value, i) => Array.from(stdDev, (_, j) => (i === j ? value ** 2 : 0)))
      : null;
  }

  /**
   * Sets the covariance matrix, in place of any `stdDev`. It must be symmetric and positive semi-definite, with
   * one row for each random variable.
   *
   * @example
   * model.setCovariance([[2, 1], [1, 2]]);
   */
  setCovariance(covariance: readonly (readonly number[])[]): void {
    this.#draft.setCovariance(covariance);
  }

  /**
   * Gives the uncertainty set, which is the ellipsoid unless another was set.
   *
   * @example
   * model.getUncertainty(); // { type: "ellipsoid" }
   */
  getUncertainty(): Uncertainty {
    return copy(this.#draft.model.uncertainty ?? { type: "ellipsoid" });
  }

  /**
   * Sets the uncertainty set. The ellipsoid takes its shape from the covariance.
   *
   * @example
   * model.setUncertainty({ type: "hyperbox", negative: [10, 10], positive: [5, 5] });
   * model.setUncertainty({ type: "pnorm", p: "inf", onlyPositive: true });
   */
  setUncertainty(uncertainty: Uncertainty): void {
    this.#draft.setUncertainty(uncertainty);
  }

  /**
   * Finds the flexibility index, and keeps the result for `getValue` and the other getters. If the model
   * changes before the solve ends, the result is that of the model as it was, and is not kept.
   *
   * @example
   * const { status, index } = await model.solve({ inactive: [3] });
   */
  solve(options?: SolveOptions & Control): Promise<SolveResult> {
    return this.#solution.record(() => calls.solve(this.toJSON(), options));
  }

  /**
   * Ranks the inequalities by how much they limit flexibility.
   *
   * @example
   * const { ranks } = await model.rank({ maxRanks: 3 });
   */
  rank(options?: RankOptions & Control): Promise<RankResult> {
    return calls.rank(this.toJSON(), options);
  }

  /**
   * Estimates the probability of feasible operation by sampling.
   *
   * @example
   * const { value, interval } = await model.stochastic({ samples: 100_000, seed: 7 });
   */
  stochastic(options?: StochasticOptions & Control): Promise<StochasticResult> {
    return calls.stochastic(this.toJSON(), options);
  }

  /**
   * Checks the mean, or another point, and names the constraints in conflict there.
   *
   * @example
   * const { feasible, conflict } = await model.feasibility({ point: { "T[4]": 330 } });
   */
  feasibility(options?: FeasibilityOptions & Control): Promise<FeasibilityResult> {
    return calls.feasibility(this.toJSON(), options);
  }

  /**
   * Tells whether the mean is feasible.
   *
   * @example
   * await model.isMeanFeasible(); // true
   */
  async isMeanFeasible(options?: Pick<FeasibilityOptions, "tolerance"> & Control): Promise<boolean> {
    const { feasible, notes } = await this.feasibility(options);
    if (feasible !== null) return feasible;
    throw new FlexIndexError("solver", ["It is undecided whether the mean is feasible.", ...notes].join(" "));
  }

  /**
   * Finds the feasible or the analytic center. With `updateMean`, the center replaces the mean, provided that
   * there is one and that the model has not changed meanwhile; otherwise a note says that the mean was kept.
   *
   * @example
   * const { status, slack } = await model.center({ onlyPositive: true, updateMean: true });
   */
  async center(options: CenterOptions & Control & { updateMean?: boolean } = {}): Promise<CenterResult> {
    const { updateMean, ...rest } = options;
    const { revision } = this.#draft;
    const result = await calls.center(this.toJSON(), rest);
    if (!updateMean) return result;
    const { center, status, notes } = result;
    if (revision !== this.#draft.revision)
      notes.push("The mean was kept, because the model changed during the call.");
    else if (status !== "optimal" || !center) notes.push("The mean was kept, because no center was found.");
    else this.setMean(this.#draft.model.random.map(({ name }) => center[name]));
    return result;
  }

  /**
   * Tests whether a set of a given size is feasible throughout.
   *
   * @example
   * const { passed, chi } = await model.flexibilityTest({ scale: 2 });
   */
  flexibilityTest(options?: FlexibilityTestOptions & Control): Promise<FlexibilityTestResult> {
    return calls.flexibilityTest(this.toJSON(), options);
  }

  /**
   * Outlines the region and the set on two random variables, for a plot.
   *
   * @example
   * const { region, set } = await model.slice({ variables: ["T[3]", "T[4]"] });
   */
  slice(options?: SliceOptions & Control): Promise<SliceResult> {
    return calls.slice(this.toJSON(), options);
  }

  /**
   * Finds the cheapest design that reaches a target, or the highest index for a cost. The model keeps its own
   * values until `setDesign` replaces them.
   *
   * @example
   * const { cost, design } = await model.design({ confidence: 0.99 });
   */
  design(options: DesignOptions & Control): Promise<DesignResult> {
    return calls.design(this.toJSON(), options);
  }

  /**
   * Traces the least cost against the index.
   *
   * @example
   * const { points } = await model.tradeoff({ maxCost: 150 });
   */
  tradeoff(options: TradeoffOptions & Control): Promise<TradeoffResult> {
    return calls.tradeoff(this.toJSON(), options);
  }

  /**
   * Finds the flexibility index in each scenario, and names the worst.
   *
   * @example
   * const { worst, expected } = await model.scenarios({ samples: 10_000 });
   */
  scenarios(options?: ScenariosOptions & Control): Promise<ScenariosResult> {
    return calls.scenarios(this.toJSON(), options);
  }

  /**
   * Gives the value at the critical point of one variable of any kind, or of an array of them. Throws unless
   * the model is solved and has a critical point. After the status `limit`, that is the best point found.
   *
   * @example
   * model.getValue(T); // [620, 388, 581, 319]
   */
  getValue<Names extends Nested<string>>(names: Names): NestedLike<Names, number> {
    const point = this.#solution.field("criticalPoint", "critical point");
    return mapNames(names, (name) => this.#draft.constantOf(name) ?? point[this.#draft.find(name).name]);
  }

  /**
   * Gives the flexibility index. Throws unless the model is solved with the status `optimal`.
   *
   * @example
   * model.getFlexibilityIndex(); // 3.60036
   */
  getFlexibilityIndex(): number {
    return this.#solution.field("index", "flexibility index");
  }

  /**
   * Gives the probability inside the largest feasible ellipsoid, a lower bound on the stochastic index. Throws
   * unless the model is solved, for the ellipsoid.
   *
   * @example
   * model.getConfidenceLevel(); // 0.53722
   */
  getConfidenceLevel(): number {
    return this.#solution.field("confidenceLevel", "confidence level");
  }

  /**
   * Gives the sorted numbers of the inequalities that limit the index. Throws unless the model is solved.
   *
   * @example
   * model.getActiveConstraints(); // [3, 6]
   */
  getActiveConstraints(): number[] {
    return [...this.#solution.result("list of active constraints").activeConstraints];
  }

  /**
   * Gives the seconds that the solve took, or null where the clock cannot measure them. Throws unless the model
   * is solved.
   *
   * @example
   * console.log(`Solved in ${model.getSolutionTime()} s`);
   */
  getSolutionTime(): number | null {
    return this.#solution.result("solution time").solutionTime;
  }

  /**
   * Gives the whole model, and its result if it is solved.
   *
   * @example
   * const { model: { random }, result } = model.getData();
   */
  getData(): FlexibilityData {
    return { model: this.toJSON(), result: copy(this.#solution.current()) };
  }

  /**
   * Gives the constraints as matrices, in the model's own units.
   *
   * @example
   * const { random: A, recourse: B, constant: c } = model.getStateSpace().inequalities;
   */
  getStateSpace(): StateSpace {
    return stateSpaceOf(this.#draft.model);
  }

  /**
   * Gives a variable's position among those of its kind, from 1 like subscripts and constraint numbers.
   *
   * @example
   * model.getPosition("T[3]"); // 3
   */
  getPosition(name: string): number {
    return this.#draft.find(name).position + 1;
  }

  /**
   * Gives the model as plain JSON, as the functions, the command line and the API take it.
   *
   * @example
   * await writeFile("model.json", JSON.stringify(model));
   */
  toJSON(): Model {
    return copy(this.#draft.model);
  }

  /**
   * Gives the model in the text form, which `fromJSON` reads back. Node's `console.log` prints the same.
   *
   * @example
   * console.log(String(model));
   */
  toString(): string {
    return formatModelText(this.#draft.model);
  }

  /** @hidden */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }
}
