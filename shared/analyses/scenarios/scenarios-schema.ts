import { z } from "zod";
import { budget, completion, DEFAULTS, gap, inactive, schemasOf } from "../common-schema.ts";
import { KINDS } from "../constraint-kinds.ts";
import { solveSchemas } from "../solve/solve-schema.ts";

const options = {
  samples: z
    .int()
    .min(1)
    .optional()
    .describe("Estimate each scenario's stochastic index from this many samples."),
  seed: z.int().min(0).optional().describe(`The seed of those samples. Default ${DEFAULTS.seed}.`),
  inactive,
  gap,
  budget: budget.describe(`${budget.description} Each scenario gets an equal share.`),
};

const {
  status,
  index,
  bounds,
  checked,
  estimate,
  criticalPoint,
  activeConstraints,
  sensitivities,
  conflict,
  confidenceLevel,
} = solveSchemas.result.shape;

const kind = z
  .enum(KINDS)
  .describe(
    "`control`: it only bounds one recourse variable, as a generator's capacity does, and is not the scenario's own.",
  );
const ORDER = "Those of the kind `inequality` come first, then `control`, then `equality`.";

const scenarioResultSchema = z
  .object({
    name: z.string().describe("The scenario's name."),
    status,
    index,
    bounds,
    checked,
    estimate,
    activeConstraints: activeConstraints.describe(
      "The inequalities that limit it. Those that it adds are numbered on from the model's.",
    ),
    sensitivities: z
      .array(sensitivities.element.extend({ kind }))
      .describe(`${sensitivities.description} ${ORDER}`),
    conflict: z
      .array(conflict.element.extend({ kind }))
      .describe(`For an infeasible mean, constraints that cannot all hold there. ${ORDER}`),
    criticalPoint,
    confidenceLevel,
    stochasticIndex: z.number().nullable().describe("With `samples`, the share of them that are feasible."),
    samples: z.int().nullable().describe("With `samples`, how many of them were tested."),
    notes: z.array(z.string()).describe("Its own `note`, and plain sentences about its result."),
  })
  .meta({ id: "ScenarioResult" });

const result = {
  status: completion.describe(
    "`limit` if a scenario has only bounds: its budget ran out or, with no `budget` or `gap`, a long search was stopped within 0.1%.",
  ),
  worst: z
    .string()
    .describe(
      "The first scenario with an infeasible mean, or else with the least index. One that has only bounds counts by the lower.",
    ),
  scenarios: z.array(scenarioResultSchema).describe("In the model's order."),
  expected: z
    .number()
    .nullable()
    .describe("With `samples` and probabilities, the weighted mean of the stochastic indices."),
};

export const scenariosSchemas = schemasOf("Scenarios", options, result);

/** Options of `scenarios`. */
export type ScenariosOptions = z.infer<typeof scenariosSchemas.options>;
/** The result of `scenarios`. */
export type ScenariosResult = z.infer<typeof scenariosSchemas.result>;
/** The result of one scenario. */
export type ScenarioResult = z.infer<typeof scenarioResultSchema>;
