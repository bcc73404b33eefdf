import { type Covariance, readCovariance } from "./covariance.ts";
import { readConstants } from "./design-variables.ts";
import { FlexIndexError, quote } from "./errors.ts";
import type { Constants } from "./expression.ts";
import { findLookalike } from "./lookalikes.ts";
import { canonicalName } from "./names.ts";
import { type Row, readRows, textOf } from "./rows.ts";
import { type Change, readScenarios } from "./scenario.ts";
import { type Model, modelSchema, type Uncertainty } from "./schema.ts";
import { hasSides, traitsOf } from "./set-traits.ts";
import { checkShape, invalid } from "./shape.ts";
import { type Limits, NO_LIMITS } from "./size-limits.ts";

/** A validated model, as numbers. Its columns are the random variables, then recourse, then state. */
export interface System {
  model: Model;
  /** The name of each column, as declared. */
  names: string[];
  /** The column of each canonical name. */
  columns: ReadonlyMap<string, number>;
  /** The value of each design variable, which has no column, by canonical name. */
  constants: Constants;
  /** The design variables that no constraint names, as declared. */
  unusedDesign: string[];
  /** One entry per random variable. */
  mean: Float64Array;
  rows: Row[];
  covariance: Covariance | null;
  uncertainty: Uncertainty;
  /** `inScenario` gives the system in one of these. */
  scenarios: Change[];
  /** The work that reading the model took, in the units of a budget. */
  cost: number;
}

/** Constants leave no trace in the rows, so these remember which of them were read. */
class WatchedConstants extends Map<string, number> {
  readonly read = new Set<string>();

  override get(name: string): number | undefined {
    if (this.has(name)) this.read.add(name);
    return super.get(name);
  }
}

/** Looks only at lengths, so that an oversized model is refused before any of it is read. */
function checkSize(model: unknown, limits: Limits): void {
  const listAt = (owner: unknown, field: string): unknown[] => {
    const list = (owner as Record<string, unknown> | null | undefined)?.[field];
    return Array.isArray(list) ? list : [];
  };
  const count = (field: string): number => listAt(model, field).length;
  const added = listAt(model, "scenarios").reduce((sum: number, one) => sum + listAt(one, "add").length, 0);
  const sizes = [
    ["random variables", count("random"), limits.random],
    ["variables", count("random") + count("recourse") + count("state") + count("design"), limits.variables],
    ["constraints", count("constraints") + added, limits.constraints],
    ["scenarios", count("scenarios"), limits.scenarios],
    ["covariance rows", count("covariance"), limits.random],
  ] as const;
  for (const [what, size, limit] of sizes) {
    if (size <= limit) continue;
    const message = `The model has ${size} ${what}, and the limit here is ${limit}. The command line has none.`;
    throw new FlexIndexError("too-large", { path: ["model"], message });
  }
}

function declare(model: Model): Pick<System, "names" | "columns"> {
  const declared = [
    ...model.random.map(({ name }, position) => ({ name, kind: "random", position })),
    ...(model.recourse ?? []).map((name, position) => ({ name, kind: "recourse", position })),
    ...(model.state ?? []).map((name, position) => ({ name, kind: "state", position })),
    ...(model.design ?? []).map(({ name }, position) => ({ name, kind: "design", position })),
  ];
  const columns = new Map<string, number>();
  for (const { name, kind, position } of declared) {
    const earlier = columns.get(canonicalName(name));
    if (earlier !== undefined) {
      const fault = `${quote(name)} is declared twice, as ${declared[earlier].kind} and again as ${kind}.`;
      throw invalid(["model", kind, position], `${fault} Remove or rename one.`);
    }
    columns.set(canonicalName(name), columns.size);
  }
  const names = declared.map(({ name }) => name);
  const constraints = [model.constraints, ...(model.scenarios ?? []).map(({ add = [] }) => add)].flat();
  const expressions = constraints.filter((one) => typeof one === "string" || "expr" in one).map(textOf);
  const lookalike = declared[findLookalike(names, expressions, (name) => columns.has(name))];
  if (lookalike) {
    const fault = `The name ${quote(lookalike.name)} also reads as an expression of other variables.`;
    const remedy = "Write it in backticks wherever it is used, or rename it with letters, digits and `_`.";
    throw invalid(["model", lookalike.kind, lookalike.position], `${fault} ${remedy}`);
  }
  for (const { name } of model.design ?? []) columns.delete(canonicalName(name));
  return { names: names.slice(0, columns.size), columns };
}

function checkUncertainty({ random, uncertainty }: Model): void {
  for (const side of ["negative", "positive"] as const) {
    if (!hasSides(uncertainty) || uncertainty[side].length === random.length) continue;
    const fault = `The ${traitsOf(uncertainty).name} has ${uncertainty[side].length} \`${side}\` deviations for ${random.length} random variables.`;
    throw invalid(["model", "uncertainty", side], `${fault} Give one for each, in the order of \`random\`.`);
  }
  const below = uncertainty?.onlyPositive ? random.findIndex(({ mean }) => mean < 0) : -1;
  if (below < 0) return;
  const fault = `The mean of ${quote(random[below].name)} is ${random[below].mean}, but \`onlyPositive\` needs a non-negative mean.`;
  throw invalid(
    ["model", "random", below, "mean"],
    `${fault} Change the mean, or turn \`onlyPositive\` off.`,
  );
}

/** Validates a JSON model and gives its rows. Throws a `FlexIndexError` that says what is wrong, and where. */
export function compileModel(model: unknown, limits: Limits = NO_LIMITS, budget = Infinity): System {
  checkSize(model, limits);
  checkShape(modelSchema, model, "model");
  const { names, columns } = declare(model);
  const constants = new WatchedConstants(readConstants(model.design));
  const rows = readRows(model.constraints, columns, limits.terms, constants);
  checkUncertainty(model);
  const covariance = readCovariance(model, budget);
  const terms = rows.reduce((sum, row) => sum + (row.side === "upper" ? 0 : row.columns.length), 0);
  const scenarios = readScenarios(model, { columns, constants }, limits.terms - terms);
  const allRows = [rows, ...scenarios.map(({ added }) => added)].flat();
  return {
    model,
    names,
    columns,
    constants,
    unusedDesign: (model.design ?? [])
      .map(({ name }) => name)
      .filter((name) => !constants.read.has(canonicalName(name))),
    mean: Float64Array.from(model.random, ({ mean }) => mean),
    rows,
    covariance,
    uncertainty: model.uncertainty ?? { type: "ellipsoid" },
    scenarios,
    cost: allRows.reduce((sum, row) => sum + 3 + row.columns.length, names.length + (covariance?.cost ?? 0)),
  };
}

/** The covariance, for a use that cannot do without one. */
export function requireCovariance({ covariance }: System, use: string): Covariance {
  if (covariance) return covariance;
  const remedy = "Add `covariance` to the model, or a `stdDev` to each random variable.";
  throw invalid(["model", "covariance"], `${use} needs a covariance, and the model has none. ${remedy}`);
}
