// What the schemas of the calls share. Like the model's they only check: the analyses apply `DEFAULTS`.
// Every field of a result is always present, and is null where it has no value.
import { z } from "zod";
import { GAPS } from "../engine/engine.ts";

export const DEFAULTS = {
  gap: GAPS.linear,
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
export const unneededOptions = Object.fromEntries(UNNEEDED_OPTIONS.map((key) => [key, unneeded])) as Record<
  (typeof UNNEEDED_OPTIONS)[number],
  typeof unneeded
>;

export const budget = z
  .number()
  .min(0)
  .optional()
  .describe("The most counted work to spend. A million units take about a second. The API caps it.");
export const tolerance = z
  .number()
  .min(0)
  .optional()
  .describe(`The largest violation that still counts as feasible. Default ${DEFAULTS.tolerance}.`);
export const gap = z
  .number()
  .min(0)
  .max(1)
  .optional()
  .describe(
    `The relative gap between the bounds at which the answer is optimal. Default ${DEFAULTS.gap}, or ${GAPS.nonlinear} for a nonlinear model.`,
  );
const constraintNumber = z.int().min(1, { abort: true });
export const inactive = z
  .array(
    z.union([
      constraintNumber,
      z.string(),
      z.strictObject({ constraint: constraintNumber, side: z.enum(["lower", "upper"]) }),
    ]),
  )
  .optional()
  .describe("Inequalities to leave out: by number, by name, or one side of a range.");

export const valuesByName = z.record(z.string(), z.number());
export const constraintNumbers = z.array(z.int());
export const pair = z.tuple([z.number(), z.number()]);
export const completion = z
  .enum(["complete", "limit"])
  .describe("`limit` if the call stopped early. Its first note says why.");

const commonResult = {
  notes: z.array(z.string()).describe("Plain sentences about the result."),
  work: z.number().describe("The counted work that was spent, in the units of `budget`."),
  solutionTime: z.number().nullable().describe("Seconds; null where the platform's clock cannot measure it."),
};

/** A call's two schemas, named as their types are. It refuses any other option, and its result gains the common fields. */
export function schemasOf<Options extends z.ZodRawShape, Result extends z.ZodRawShape>(
  name: string,
  options: Options,
  result: Result,
): { options: z.ZodObject<Options, z.core.$strict>; result: z.ZodObject<Result & typeof commonResult> } {
  return {
    options: z.strictObject(options).meta({ id: `${name}Options` }),
    result: z.object({ ...result, ...commonResult }).meta({ id: `${name}Result` }),
  };
}

export const constraintLabel = {
  constraint: z.int().describe("The constraint's number, from 1."),
  name: z.string().describe("Its name or, if it has none, its text."),
  side: z.enum(["lower", "upper"]).nullable().describe("Which side of a range; null for other constraints."),
};
