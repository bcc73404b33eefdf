// Writes a design into a model. The widget bundles this, so it takes nothing but types from the schemas.
import { canonicalName } from "./names.ts";
import type { Constraint, DesignVariable, Model } from "./schema.ts";
import { formatTerms } from "./sum.ts";
import { tokenizer } from "./tokens.ts";

type Side = "lower" | "upper";

/** A design variable that loosens some inequalities, each by its value. */
export interface Loosening {
  name: string;
  cost: number;
  upper: number | null;
  /** A `side` is given for a range only. */
  constraints: { constraint: number; side: Side | null }[];
}

/** What a design is made of: the part of a result, or of one of its points, that `applyDesign` reads. */
export interface ChosenDesign {
  design: Record<string, number> | null;
  relaxed?: Loosening[];
}

/** Whether an inequality, or the last comparison of a range, bounds its left side from below or from above. */
export function writtenSide(constraint: Constraint): Side {
  if (typeof constraint !== "string" && "terms" in constraint)
    return /[>≥]/.test(constraint.sense) ? "lower" : "upper";
  const next = tokenizer(typeof constraint === "string" ? constraint : constraint.expr);
  for (let { kind } = next(); kind !== "end"; { kind } = next()) if (kind === ">=") return "lower";
  return "upper";
}

function loosened(constraint: Constraint, side: Side | null, name: string): Constraint {
  const last = writtenSide(constraint);
  const sign = (side ?? last) === "upper" ? 1 : -1;
  if (typeof constraint !== "string" && "terms" in constraint)
    return { ...constraint, terms: { ...constraint.terms, [name]: -sign } };
  const text = (typeof constraint === "string" ? constraint : constraint.expr).trim();
  const first = `${formatTerms([[sign, name]])} ${text.startsWith("-") ? `- ${text.slice(1).trimStart()}` : `+ ${text}`}`;
  const expr = side && side !== last ? first : `${text} ${sign > 0 ? "+" : "-"} ${name}`;
  return typeof constraint === "string" ? expr : { ...constraint, expr };
}

/** A variable at the cost and the limit of the loosening that has its name. */
function repriced(variable: DesignVariable, { cost, upper }: Loosening): DesignVariable {
  if (cost === (variable.cost ?? 1) && upper === (variable.upper ?? null)) return variable;
  if (upper === null) return { ...variable, cost };
  return { ...variable, cost, upper, ...((variable.value ?? 0) > upper && { value: upper }) };
}

/** The model with some loosenings written in. One that it already has only takes the new cost and limit. */
export function withLoosenings(model: Model, loosenings: readonly Loosening[]): Model {
  if (loosenings.length === 0) return model;
  const added = new Map(loosenings.map((loosening) => [loosening.name, loosening]));
  const present = (model.design ?? []).map((variable) => {
    const loosening = added.get(variable.name);
    added.delete(variable.name);
    return loosening ? repriced(variable, loosening) : variable;
  });
  const constraints = [...model.constraints];
  const variables = [...added.values()].map(({ name, cost, upper, constraints: targets }): DesignVariable => {
    for (const { constraint, side } of targets)
      constraints[constraint - 1] = loosened(constraints[constraint - 1], side, name);
    return upper === null ? { name, cost } : { name, cost, upper };
  });
  return { ...model, design: [...present, ...variables], constraints };
}

/**
 * Gives a model with a design written in, as the `value` of each design variable, so that any other call studies that
 * design. Of the variables that `relax` made, those that the design uses are added to the model and its constraints.
 *
 * @param chosen - A result of `design`; for a point of `tradeoff`, `{ ...result, ...point }`.
 * @example
 * const result = await design(model, { index: 9, relax: [{ constraint: "pipe *" }] });
 * const { value } = await stochastic(applyDesign(model, result));
 */
export function applyDesign(model: Model, { design, relaxed = [] }: ChosenDesign): Model {
  const values = new Map(Object.entries(design ?? {}).map(([name, value]) => [canonicalName(name), value]));
  const designed = withLoosenings(
    model,
    relaxed.filter(({ name }) => values.get(name)),
  );
  const variables = designed.design?.map((variable) => {
    const value = values.get(canonicalName(variable.name));
    return value === undefined || value === (variable.value ?? variable.lower ?? 0)
      ? variable
      : { ...variable, value };
  });
  return variables ? { ...designed, design: variables } : designed;
}
