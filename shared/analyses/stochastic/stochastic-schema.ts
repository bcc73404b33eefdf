import { z } from "zod";
import { budget, completion, DEFAULTS, pair, schemasOf, tolerance } from "../common-schema.ts";

const options = {
  samples: z.int().min(1).optional().describe(`How many points to draw. Default ${DEFAULTS.samples}.`),
  seed: z.int().min(0).optional().describe(`One seed gives one estimate. Default ${DEFAULTS.seed}.`),
  onlyPositive: z.boolean().optional().describe("Condition on no random variable being negative."),
  tolerance,
  useFlexibilityIndex: z
    .boolean()
    .optional()
    .describe("Solve for the index first, and count samples inside its set as feasible without a test."),
  useVulnerabilityModel: z
    .boolean()
    .optional()
    .describe("Test many samples in each LP, by minimising the sum of their violations."),
  budget,
};

const result = {
  status: completion,
  value: z.number().nullable().describe("The share of samples that are feasible; null if none was tested."),
  interval: pair.describe("The 95% Wilson interval of the value, as [lower, upper]."),
  samples: z.int().describe("How many samples were tested."),
  undecided: z
    .int()
    .describe(
      "How many of them were proven neither way, and count as infeasible. Always 0 for a linear model.",
    ),
  seed: z.int().describe("The seed that repeats this estimate."),
  insideSet: z.int().describe("How many samples `useFlexibilityIndex` settled without a test."),
  linearPrograms: z.int().describe("How many LPs were solved to test the samples."),
};

export const stochasticSchemas = schemasOf("Stochastic", options, result);

/** Options of `stochastic`. */
export type StochasticOptions = z.infer<typeof stochasticSchemas.options>;
/** The result of `stochastic`. */
export type StochasticResult = z.infer<typeof stochasticSchemas.result>;
