// A model under construction. Each change is checked first and is then made whole, and counts as a revision.

import { locateError, parseModelSource } from "../../formats/text/parse.ts";
import { readCovariance } from "../../model/covariance.ts";
import { readConstants } from "../../model/design-variables.ts";
import { FlexIndexError, quote } from "../../model/errors.ts";
import { canonicalName, didYouMean } from "../../model/names.ts";
import { readRows } from "../../model/rows.ts";
import { readScenarios } from "../../model/scenario.ts";
import {
  type Constraint,
  type DesignVariable,
  type Model,
  modelSchema,
  type RandomVariable,
  type Scenario,
  type Uncertainty,
} from "../../model/schema.ts";
import { checkShape, invalid, notANumber } from "../../model/shape.ts";
import { compileModel } from "../../model/system.ts";

type Kind = "random" | "recourse" | "state" | "design";

interface Variable {
  /** As declared. */
  name: string;
  kind: Kind;
  /** Among the variables of its kind, from 0. */
  position: number;
}

const partSchema = modelSchema.partial();

/** A deep copy of JSON data, which keeps a key named `__proto__`. */
export function copy<Data>(data: Data): Data {
  return JSON.parse(JSON.stringify(data));
}

/** A valid model from JSON or from text, whose faults are then placed by line. */
export function readModel(source: Model | string): Model {
  if (typeof source !== "string") return compileModel(source).model;
  const parsed = parseModelSource(source);
  try {
    return readModel(parsed.model);
  } catch (error) {
    throw locateError(error, parsed);
  }
}

export class Draft {
  revision = 0;
  /** Never hand this out: give a copy. */
  readonly model: Model;
  private readonly variables: Variable[] = [];
  /** The place in `variables` of each canonical name. */
  private readonly columns = new Map<string, number>();
  /** The value of each design variable, by canonical name. */
  private constants: Map<string, number>;

  /** Starts from a valid model, or from an empty one. */
  constructor(model: Model = { version: 1, random: [], constraints: [] }) {
    this.model = copy(model);
    this.register(
      "random",
      model.random.map(({ name }) => name),
      0,
    );
    this.register("recourse", model.recourse ?? [], 0);
    this.register("state", model.state ?? [], 0);
    this.register("design", model.design?.map(({ name }) => name) ?? [], 0);
    this.constants = readConstants(model.design);
  }

  find(name: string): Variable {
    const column = this.columns.get(canonicalName(String(name)));
    if (column !== undefined) return this.variables[column];
    const isArray = this.variables.some((variable) => variable.name.startsWith(`${name}[`));
    const remedy = isArray
      ? " It is an array: give its subscripts, or pass the names that adding it returned."
      : didYouMean(String(name), [...this.columns.keys()]) || " Add it first.";
    throw new FlexIndexError("invalid", `The model has no variable ${quote(String(name))}.${remedy}`);
  }

  findRandom(name: string): RandomVariable {
    const { kind, position } = this.find(name);
    if (kind === "random") return this.model.random[position];
    throw new FlexIndexError(
      "invalid",
      `${quote(name)} is a ${kind} variable, so it has no mean. Name a random one.`,
    );
  }

  addRandom(added: RandomVariable[]): void {
    const { random } = this.model;
    checkAddition(random, added, (all) => checkShape(partSchema, { random: all }, "model"));
    this.register(
      "random",
      added.map(({ name }) => name),
      random.length,
    );
    for (const variable of added) random.push(copy(variable));
    this.revision++;
  }

  addOthers(kind: "recourse" | "state", added: string[]): void {
    const names = this.model[kind] ?? [];
    checkAddition(names, added, (all) => checkShape(partSchema, { [kind]: all }, "model"));
    this.register(kind, added, names.length);
    for (const name of added) names.push(name);
    this.model[kind] = names;
    this.revision++;
  }

  addDesign(added: DesignVariable[]): void {
    const design = this.model.design ?? [];
    checkAddition(design, added, (all) => {
      checkShape(partSchema, { design: all }, "model");
      readConstants(all);
    });
    this.register(
      "design",
      added.map(({ name }) => name),
      design.length,
    );
    for (const variable of added) design.push(copy(variable));
    for (const [name, value] of readConstants(added)) this.constants.set(name, value);
    this.model.design = design;
    this.revision++;
  }

  /** The value of a design variable; undefined for any other. */
  constantOf(name: string): number | undefined {
    return this.constants.get(canonicalName(this.find(name).name));
  }

  setDesign(values: Readonly<Record<string, number>>): void {
    if (typeof values !== "object" || values === null)
      throw new FlexIndexError(
        "invalid",
        "`setDesign` got no design. Give a value for each name that changes.",
      );
    const design = copy(this.model.design ?? []);
    for (const [name, value] of Object.entries(values)) {
      const { kind, position } = this.find(name);
      if (kind !== "design")
        throw new FlexIndexError("invalid", `${quote(name)} is a ${kind} variable. Name a design variable.`);
      design[position].value = value ?? null;
    }
    checkShape(partSchema, { design }, "model");
    const constants = readConstants(design);
    // A new value can make a divisor 0.
    readRows(this.model.constraints, this.columns, Infinity, constants);
    if (this.model.design) this.model.design = design;
    this.constants = constants;
    this.revision++;
  }

  addConstraint(constraint: Constraint): number {
    checkAddition(this.model.constraints, [constraint], (constraints) => {
      checkShape(partSchema, { constraints }, "model");
      readRows(constraints, this.columns, Infinity, this.constants);
    });
    this.revision++;
    return this.model.constraints.push(copy(constraint));
  }

  addScenario(scenario: Scenario): void {
    const scenarios = this.model.scenarios ?? [];
    const declared = { columns: this.columns, constants: this.constants };
    const check = (all: Scenario[]): void => {
      checkShape(partSchema, { scenarios: all }, "model");
      readScenarios({ ...this.model, scenarios: all }, declared);
    };
    // Only the whole list shows that a name is taken.
    if (scenarios.some(({ name }) => name === scenario?.name)) check([...scenarios, scenario]);
    checkAddition(scenarios, [scenario], check);
    scenarios.push(copy(scenario));
    this.model.scenarios = scenarios;
    this.revision++;
  }

  setMeans(means: readonly number[]): void {
    const { random } = this.model;
    if (means?.length !== random.length) {
      const given = Array.isArray(means) ? `${means.length} means` : "no array of means";
      throw invalid(
        ["model", "random"],
        `\`setMean\` got ${given} for ${random.length} random variables. Give one for each, in order.`,
      );
    }
    for (const position of random.keys()) checkMean(means[position], position);
    for (const [position, variable] of random.entries()) variable.mean = means[position];
    this.revision++;
  }

  setMean(name: string, mean: number): void {
    const variable = this.findRandom(name);
    checkMean(mean, this.find(name).position);
    variable.mean = mean;
    this.revision++;
  }

  setCovariance(covariance: readonly (readonly number[])[]): void {
    const part: unknown = { covariance: covariance ?? null };
    checkShape(partSchema, part, "model");
    const random = this.withoutSpread();
    readCovariance({ ...part, random, constraints: [] });
    Object.assign(this.model, { random }, copy(part));
    this.revision++;
  }

  setUncertainty(uncertainty: Uncertainty): void {
    const random = this.withoutSpread();
    checkShape(partSchema, { uncertainty: uncertainty ?? null }, "model");
    if (random.length > 0) compileModel({ random, constraints: [], uncertainty });
    this.model.uncertainty = copy(uncertainty);
    this.revision++;
  }

  private withoutSpread(): RandomVariable[] {
    return this.model.random.map(({ stdDev: _, ...variable }) => variable);
  }

  private register(kind: Kind, names: readonly string[], first: number): void {
    const taken = names.find((name) => this.columns.has(canonicalName(name)));
    if (taken !== undefined) {
      throw invalid(
        ["model", kind],
        `The model already has the ${this.find(taken).kind} variable ${quote(taken)}. Choose another name.`,
      );
    }
    for (const [offset, name] of names.entries()) {
      this.columns.set(canonicalName(name), this.variables.length);
      this.variables.push({ name, kind, position: first + offset });
    }
  }
}

/** Checks only what is new, so that building takes linear time, but reports a fault at its place in the whole. */
function checkAddition<Item>(present: readonly Item[], added: Item[], check: (items: Item[]) => void): void {
  try {
    check(added);
  } catch (error) {
    check([...present, ...added]);
    throw error;
  }
}

function checkMean(mean: number, position: number): void {
  if (!Number.isFinite(mean))
    throw new FlexIndexError("invalid", notANumber(["model", "random", position, "mean"], mean));
}
