// The shape of a model. These schemas only check: they fill in no default and transform nothing, and callers
// go on with the object that they passed in. (Zod's copy would lose a variable named `__proto__`.)
import { z } from "zod";
import { MAX_NAME_LENGTH } from "./size-limits.ts";

const name = z.string().min(1).max(MAX_NAME_LENGTH);
const constraintName = name.optional().describe("How results and errors refer to it.");
const comment = z.string().optional().describe("A remark for readers. It changes no result.");

/**
 * The code that reads such a record checks its numbers. Zod would skip a key named `__proto__`, and would collect a fault
 * for every one of any number of wrong values.
 */
export const numbersByName = z.record(z.string(), z.any().meta({ type: "number" }) as z.ZodType<number>);

export const randomVariableSchema = z
  .strictObject({
    name: name.describe("How constraints and results refer to it."),
    mean: z.number().describe("Its expected, or nominal, value."),
    stdDev: z.number().min(0).optional().describe("For independent variables, in place of `covariance`."),
    comment,
  })
  .meta({ id: "RandomVariable" });

export const designVariableSchema = z
  .strictObject({
    name: name.describe("How constraints and results refer to it."),
    cost: z.number().optional().describe("The cost of one unit. The default is 1."),
    lower: z.number().optional().describe("The least that may be chosen. The default is 0."),
    upper: z.number().optional().describe("The most that may be chosen. By default there is no limit."),
    integer: z.boolean().optional().describe("Whether it comes in whole units."),
    value: z
      .number()
      .optional()
      .describe("The constant that it is to every call but `design` and `tradeoff`. The default is `lower`."),
    comment,
  })
  .meta({ id: "DesignVariable" });

export const expressionConstraintSchema = z.strictObject({
  name: constraintName,
  expr: z.string().describe("A relation, such as `2x + y <= 4`, `0 <= g <= 100` or `eta*gas == demand`."),
  comment,
});

export const termsConstraintSchema = z.strictObject({
  name: constraintName,
  terms: numbersByName.describe("The coefficient of each variable, by name."),
  sense: z.enum(["<=", ">=", "==", "=", "≤", "≥"]).describe("How the sum of the terms compares with `rhs`."),
  rhs: z.number().describe("The constant on the right."),
  comment,
});

export const constraintSchema = z
  .union([z.string(), expressionConstraintSchema, termsConstraintSchema])
  .meta({ id: "Constraint", description: "Constraints are numbered from 1, equalities included." });

const onlyPositive = z
  .boolean()
  .optional()
  .describe("Keep only the part of the set where no random variable is negative.");
const deviations = z.array(z.number().min(0, { abort: true }));

const sides = {
  negative: deviations.describe("How far each random variable may fall, per unit of the index."),
  positive: deviations.describe("How far each random variable may rise, per unit of the index."),
};

export const uncertaintySchema = z
  .discriminatedUnion("type", [
    z.strictObject({ type: z.literal("ellipsoid"), onlyPositive }),
    z.strictObject({
      type: z.literal("hyperbox"),
      ...sides,
      onlyPositive,
    }),
    z.strictObject({
      type: z.literal("pnorm"),
      p: z
        .union([z.literal(1), z.literal(2), z.literal("inf")])
        .describe("Which norm measures the distance from the mean."),
      onlyPositive,
    }),
    z.strictObject({
      type: z.literal("budget"),
      ...sides,
      gamma: z
        .number()
        .positive()
        .describe("How many random variables may take their whole deviations at once."),
      onlyPositive,
    }),
  ])
  .meta({
    id: "Uncertainty",
    description: "The shape of the uncertainty set. The default is the ellipsoid.",
  });

export const scenarioSchema = z
  .strictObject({
    name: name.describe("How results refer to it."),
    probability: z.number().min(0).max(1).optional().describe("Its weight in the expected stochastic index."),
    remove: z
      .array(z.union([z.int().min(1, { abort: true }), z.string()]))
      .optional()
      .describe("Constraints that do not hold in it, by number or by name. The others keep their numbers."),
    add: z.array(constraintSchema).optional().describe("Further constraints, numbered on from the model's."),
    mean: numbersByName.optional().describe("Other means for some random variables, by name."),
    note: z
      .string()
      .optional()
      .describe("A sentence that its result repeats, such as that it splits a grid."),
    comment,
  })
  .meta({ id: "Scenario" });

export const modelSchema = z
  .strictObject({
    version: z.literal(1).optional().describe("The version of the model format."),
    description: z.string().optional().describe("What the model is, for readers. It changes no result."),
    random: z.array(randomVariableSchema).min(1).describe("The uncertain parameters."),
    recourse: z.array(name).optional().describe("The controls, chosen once the random values are known."),
    state: z.array(name).optional().describe("Variables that follow from the others through equalities."),
    design: z
      .array(designVariableSchema)
      .optional()
      .describe("What is chosen before the random values are known, such as a capacity to add."),
    constraints: z
      .array(constraintSchema)
      .describe("What must hold. A bound is a constraint like any other."),
    covariance: z
      .array(z.array(z.number()))
      .optional()
      .describe("Symmetric and positive semi-definite, in the order of `random`. It may be singular."),
    uncertainty: uncertaintySchema.optional(),
    scenarios: z
      .array(scenarioSchema)
      .optional()
      .describe("Variants of the model, such as outages. List the unchanged model too, if it counts."),
  })
  .meta({ id: "Model" });

/** A random variable: its name, its mean and, if the variables are independent, its standard deviation. */
export type RandomVariable = z.infer<typeof randomVariableSchema>;
/** A design variable: its name and, where they are not the defaults, its cost, its limits and its value. */
export type DesignVariable = z.infer<typeof designVariableSchema>;
/** A constraint: an expression, a named expression, or coefficients by name. */
export type Constraint = z.infer<typeof constraintSchema>;
/** A variant of the model: constraints that are removed and added, and other means. */
export type Scenario = z.infer<typeof scenarioSchema>;
/** The shape of the uncertainty set. */
export type Uncertainty = z.infer<typeof uncertaintySchema>;
/** A system under uncertainty, as plain JSON. */
export type Model = z.infer<typeof modelSchema>;
