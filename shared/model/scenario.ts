// A scenario is the model with a few changes. They are read once, and laid over the model's rows on demand.
import { FlexIndexError, type Issue, quote } from "./errors.ts";
import { addToGroup } from "./groups.ts";
import { canonicalName, didYouMean } from "./names.ts";
import { nameOf, type Row, readRows } from "./rows.ts";
import type { Model, Scenario } from "./schema.ts";
import { invalid, notANumber } from "./shape.ts";
import type { System } from "./system.ts";

/** A validated scenario. */
export interface Change {
  scenario: Scenario;
  /** For each entry of `remove`, the numbers of its constraints. */
  removed: (readonly number[])[];
  /** The rows of `add`, numbered on from the model's constraints. */
  added: Row[];
  /** New means, by position among the random variables. */
  means: Map<number, number>;
}

type Declared = Pick<System, "columns" | "constants">;

class ScenarioReader {
  private readonly model: Model;
  private readonly declared: Declared;
  private readonly taken = new Set<string>();
  private readonly numbers = new Map<string | undefined, number[]>();
  private readonly random: Map<string, number>;
  private termsLeft: number;

  constructor(model: Model, declared: Declared, mostTerms: number) {
    this.model = model;
    this.declared = declared;
    this.termsLeft = mostTerms;
    this.random = new Map(model.random.map(({ name }, position) => [canonicalName(name), position]));
    for (const [position, one] of model.constraints.entries())
      addToGroup(this.numbers, nameOf(one), position + 1);
  }

  read(scenario: Scenario, position: number): Change {
    const path = ["model", "scenarios", position];
    if (this.taken.has(scenario.name)) {
      throw invalid([...path, "name"], `Two scenarios are named ${quote(scenario.name)}. Rename one.`);
    }
    this.taken.add(scenario.name);
    return {
      scenario,
      removed: (scenario.remove ?? []).map((key, at) => this.removed(scenario, key, [...path, "remove", at])),
      added: this.added(scenario, [...path, "add"]),
      means: this.means(scenario, [...path, "mean"]),
    };
  }

  private removed({ name }: Scenario, key: number | string, path: (string | number)[]): readonly number[] {
    const { length } = this.model.constraints;
    const found = typeof key === "string" ? this.numbers.get(key) : key <= length ? [key] : undefined;
    if (found) return found;
    const names = [...this.numbers.keys()].filter((one) => one !== undefined);
    const fault =
      typeof key === "string"
        ? `${quote(key)}, which names no constraint.${didYouMean(key, names) || " Give a constraint's name or its number."}`
        : `constraint ${key}, but the model has ${length}. Number them from 1, equalities included.`;
    throw invalid(path, `The scenario ${quote(name)} removes ${fault}`);
  }

  private added({ name, add = [] }: Scenario, path: (string | number)[]): Row[] {
    const { columns, constants } = this.declared;
    try {
      const rows = readRows(add, columns, Math.max(this.termsLeft, 0), constants);
      for (const row of rows) {
        row.constraint += this.model.constraints.length;
        this.termsLeft -= row.columns.length;
      }
      return rows;
    } catch (error) {
      if (!(error instanceof FlexIndexError)) throw error;
      if (error.code === "too-large") {
        const message = "The scenarios add more terms than the limit here allows. The command line has none.";
        throw new FlexIndexError(error.code, { path, message });
      }
      const placed = (issue: Issue): Issue => ({
        ...issue,
        path: [...path, ...(issue.path ?? []).slice(2)],
        message: `In the scenario ${quote(name)}, added c${issue.message.slice(1).replace(/ \(`model\.constraints[^`]*`\)/, "")}`,
      });
      throw new FlexIndexError(error.code, error.issues.map(placed));
    }
  }

  private means({ name, mean = {} }: Scenario, path: (string | number)[]): Map<number, number> {
    const means = new Map<number, number>();
    for (const [variable, value] of Object.entries(mean)) {
      const refuse = (fault: string): FlexIndexError =>
        invalid(
          [...path, variable],
          `The scenario ${quote(name)} sets the mean of ${quote(variable)}${fault}`,
        );
      if (!Number.isFinite(value))
        throw new FlexIndexError("invalid", notANumber([...path, variable], value));
      const position = this.random.get(canonicalName(variable));
      if (position === undefined) {
        const remedy = didYouMean(variable, [...this.random.keys()]) || " Name one of the model's `random`.";
        throw refuse(`, which is not a random variable.${remedy}`);
      }
      if (means.has(position)) throw refuse(" twice. Keep one.");
      if (value < 0 && this.model.uncertainty?.onlyPositive) {
        throw refuse(` to ${value}, but \`onlyPositive\` needs a non-negative mean. Change one of them.`);
      }
      means.set(position, value);
    }
    return means;
  }
}

/** Validates the scenarios of a model whose other parts are valid. */
export function readScenarios(model: Model, declared: Declared, mostTerms = Infinity): Change[] {
  if (!model.scenarios) return [];
  const reader = new ScenarioReader(model, declared, mostTerms);
  return model.scenarios.map((scenario, position) => reader.read(scenario, position));
}

/**
 * The system in one of its `scenarios`, which has none of its own. It shares the model's rows and covariance. A
 * removed constraint stays in `model.constraints`, so that the others keep their numbers, but has no row.
 */
export function inScenario(system: System, { scenario, removed, added, means }: Change): System {
  const { scenarios: _, ...model } = system.model;
  const gone = new Set([...new Set(removed)].flat());
  const mean = system.mean.map((value, position) => means.get(position) ?? value);
  // In place: a study makes thousands of these, and `filter` and spreading leave several copies of a long list behind.
  const rows = system.rows.concat(added);
  let kept = 0;
  for (const row of rows) if (!gone.has(row.constraint)) rows[kept++] = row;
  rows.length = kept;
  return {
    ...system,
    model: {
      ...model,
      random: model.random.map((variable, position) =>
        means.has(position) ? { ...variable, mean: mean[position] } : variable,
      ),
      constraints: scenario.add ? model.constraints.concat(scenario.add) : model.constraints,
    },
    mean,
    rows: rows,
    scenarios: [],
  };
}
