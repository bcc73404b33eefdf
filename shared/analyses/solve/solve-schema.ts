import { z } from "zod";
import {
  budget,
  commonResult,
  constraintLabel,
  constraintNumbers,
  gap,
  inactive,
  unneededOptions,
  valuesByName,
} from "../common-schema.ts";

export const solveOptionsSchema = z
  .strictObject({ inactive, gap, budget, ...unneededOptions })
  .meta({ id: "SolveOptions" });

export const sensitivitySchema = z
  .object({ ...constraintLabel, value: z.number().describe("The index gained per unit of relaxation.") })
  .meta({ id: "Sensitivity" });

export const solveResultSchema = z
  .object({
    status: z
      .enum(["optimal", "unbounded", "infeasible-mean", "limit"])
      .describe(
        "`unbounded`: nothing limits the set. `limit`: the bounds were not closed within the budget.",
      ),
    index: z.number().nullable().describe("The flexibility index; null unless the status is `optimal`."),
    bounds: z
      .object({ lower: z.number(), upper: z.number().nullable() })
      .nullable()
      .describe("Proven bounds, for `optimal` and `limit`. `upper` is null while no limit is known."),
    criticalPoint: valuesByName
      .nullable()
      .describe("Every variable's value where the set meets the boundary of the feasible region."),
    activeConstraints: constraintNumbers.describe("A minimal set of inequalities that limit there, sorted."),
    sensitivities: z.array(sensitivitySchema).describe("One per active constraint."),
    confidenceLevel: z
      .number()
      .nullable()
      .describe("For the ellipsoid only: the probability inside it, a lower bound on the stochastic index."),
    ...commonResult,
  })
  .meta({ id: "SolveResult" });

/** Options of `solve`. */
export type SolveOptions = z.infer<typeof solveOptionsSchema>;
/** The result of `solve`. */
export type SolveResult = z.infer<typeof solveResultSchema>;
/** How much the index gains when one active constraint is relaxed. */
export type Sensitivity = z.infer<typeof sensitivitySchema>;
