import { z } from "zod";
import { CHECKS } from "../../engine/engine.ts";
import {
  budget,
  constraintLabel,
  constraintNumbers,
  gap,
  inactive,
  schemasOf,
  unneededOptions,
  valuesByName,
} from "../common-schema.ts";

const options = { inactive, gap, budget, ...unneededOptions };

const sensitivitySchema = z
  .object({ ...constraintLabel, value: z.number().describe("The index gained per unit of relaxation.") })
  .meta({ id: "Sensitivity" });

const result = {
  status: z
    .enum(["optimal", "unbounded", "infeasible-mean", "limit"])
    .describe(
      "`unbounded`: nothing limits the set. `limit`: the bounds were not closed, and the first note says why.",
    ),
  index: z.number().nullable().describe("The flexibility index; null unless the status is `optimal`."),
  bounds: z
    .object({ lower: z.number(), upper: z.number().nullable() })
    .nullable()
    .describe("Proven bounds, for `optimal` and `limit`. `upper` is null while no limit is known."),
  checked: z
    .enum(CHECKS)
    .nullable()
    .describe(
      "How the lower bound was confirmed on the model's own rows. A `rule` for the recourse and `intervals` cover the whole set, and `probes` only some of its points. Null if there is no bound above 0 to confirm.",
    ),
  estimate: z
    .number()
    .nullable()
    .describe(
      "For `limit`, the nearest limit that local search found, in the index's units. It is not proven to be the index.",
    ),
  criticalPoint: valuesByName
    .nullable()
    .describe(
      "Every variable's value where the set meets the boundary of the feasible region. If no recourse was found there, only the random ones.",
    ),
  activeConstraints: constraintNumbers.describe("A minimal set of inequalities that limit there, sorted."),
  sensitivities: z.array(sensitivitySchema).describe("One per active constraint."),
  conflict: z
    .array(z.object(constraintLabel))
    .describe("For an infeasible mean, constraints that cannot all hold there, with the equalities last."),
  confidenceLevel: z
    .number()
    .nullable()
    .describe("For the ellipsoid only: the probability inside it, a lower bound on the stochastic index."),
};

export const solveSchemas = schemasOf("Solve", options, result);

/** Options of `solve`. */
export type SolveOptions = z.infer<typeof solveSchemas.options>;
/** The result of `solve`. */
export type SolveResult = z.infer<typeof solveSchemas.result>;
/** How much the index gains when one active constraint is relaxed. */
export type Sensitivity = z.infer<typeof sensitivitySchema>;
