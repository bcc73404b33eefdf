// The options of each call. Like the model's schemas these only check; the analyses apply `DEFAULTS`.
import { z } from "zod";
import { numbersByName } from "../model/schema.ts";

export const DEFAULTS = {
  gap: 1e-6,
  maxRanks: 5,
  samples: 10_000,
  seed: 1,
  tolerance: 1e-5,
  scale: 1,
} as const;

/** Options of FlexibilityAnalysis.jl that tune its big-M program. They are accepted, with a note. */
export const UNNEEDED_OPTIONS = [
  "U",
  "u",
  "diag",
  "active_constr",
  "activeConstr",
  "real_recourse_dim",
  "realRecourseDim",
  "conic_δ",
  "conicδ",
  "conicΔ",
  "conicDelta",
  "suppress_warnings",
  "suppressWarnings",
  "solver",
] as const;

const unneeded = z
  .unknown()
  .optional()
  .meta({ deprecated: true, description: "An option of FlexibilityAnalysis.jl. It has no effect." });
const unneededOptions = Object.fromEntries(UNNEEDED_OPTIONS.map((key) => [key, unneeded])) as Record<
  (typeof UNNEEDED_OPTIONS)[number],
  typeof unneeded
>;

const budget = z
  .number()
  .min(0)
  .optional()
  .describe("The most counted work to spend. A million units take about a second. The API caps it.");
const tolerance = z
  .number()
  .min(0)
  .optional()
  .describe(`The largest violation that still counts as feasible. Default ${DEFAULTS.tolerance}.`);
const gap = z
  .number()
  .min(0)
  .max(1)
  .optional()
  .describe(`The relative gap between the bounds at which the answer is optimal. Default ${DEFAULTS.gap}.`);
const constraintNumber = z.int().min(1, { abort: true });
const range = z.tuple([z.number(), z.number()]);

const solveShape = {
  inactive: z
    .array(
      z.union([
        constraintNumber,
        z.string(),
        z.strictObject({ constraint: constraintNumber, side: z.enum(["lower", "upper"]) }),
      ]),
    )
    .optional()
    .describe("Inequalities to leave out: by number, by name, or one side of a range."),
  gap,
  budget,
};

export const solveOptionsSchema = z
  .strictObject({ ...solveShape, ...unneededOptions })
  .meta({ id: "SolveOptions" });

export const rankOptionsSchema = z
  .strictObject({
    maxRanks: z.int().min(1).optional().describe(`The most levels to find. Default ${DEFAULTS.maxRanks}.`),
    ...solveShape,
    ...unneededOptions,
  })
  .meta({ id: "RankOptions" });

export const stochasticOptionsSchema = z
  .strictObject({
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
  })
  .meta({ id: "StochasticOptions" });

export const feasibilityOptionsSchema = z
  .strictObject({
    point: z
      .union([numbersByName, z.array(z.number())])
      .optional()
      .describe("Values of the random variables, by name or in order. Any left out stay at their mean."),
    tolerance,
    budget,
  })
  .meta({ id: "FeasibilityOptions" });

export const centerOptionsSchema = z
  .strictObject({
    center: z
      .enum(["feasible", "analytic"])
      .optional()
      .describe(
        "`feasible` (default) maximises the smallest slack; `analytic`, the sum of their logarithms.",
      ),
    onlyPositive: z.boolean().optional().describe("Allow no random variable to be negative."),
    tolerance,
    budget,
  })
  .meta({ id: "CenterOptions" });

export const flexibilityTestOptionsSchema = z
  .strictObject({
    scale: z
      .number()
      .min(0)
      .optional()
      .describe(`The size of the set, in the units of the index. Default ${DEFAULTS.scale}.`),
    gap,
    budget,
  })
  .meta({ id: "FlexibilityTestOptions" });

export const sliceOptionsSchema = z
  .strictObject({
    variables: z
      .tuple([z.string(), z.string()])
      .optional()
      .describe("The random variables on the horizontal and vertical axes. Default: the first two."),
    at: z
      .union([z.enum(["mean", "critical"]), numbersByName])
      .optional()
      .describe("Where the others are held: at the `mean` (default), the `critical` point, or these values."),
    scale: z.number().min(0).optional().describe("The size of the set. Default: the flexibility index."),
    window: z
      .strictObject({ x: range, y: range })
      .optional()
      .describe("The rectangle to cut the region to. Default: one that shows the set and its surroundings."),
    inactive: solveShape.inactive,
    budget,
  })
  .meta({ id: "SliceOptions" });

/** Options of `solve`. */
export type SolveOptions = z.infer<typeof solveOptionsSchema>;
/** Options of `rank`. */
export type RankOptions = z.infer<typeof rankOptionsSchema>;
/** Options of `stochastic`. */
export type StochasticOptions = z.infer<typeof stochasticOptionsSchema>;
/** Options of `feasibility`. */
export type FeasibilityOptions = z.infer<typeof feasibilityOptionsSchema>;
/** Options of `center`. */
export type CenterOptions = z.infer<typeof centerOptionsSchema>;
/** Options of `flexibilityTest`. */
export type FlexibilityTestOptions = z.infer<typeof flexibilityTestOptionsSchema>;
/** Options of `slice`. */
export type SliceOptions = z.infer<typeof sliceOptionsSchema>;
