import { z } from "zod";
import { numbersByName } from "../../model/schema.ts";
import { budget, completion, constraintLabel, schemasOf, tolerance, valuesByName } from "../common-schema.ts";

const options = {
  point: z
    .union([numbersByName, z.array(z.number())])
    .optional()
    .describe("Values of the random variables, by name or in order. Any left out stay at their mean."),
  tolerance,
  budget,
};

const result = {
  status: completion,
  feasible: z
    .boolean()
    .nullable()
    .describe("Whether psi is within the tolerance; null while that is undecided."),
  psi: z
    .number()
    .nullable()
    .describe(
      "The least possible worst violation; null for `limit`, or if it is infinite, which a note explains.",
    ),
  point: valuesByName.describe("The random values, and the recourse and state values that attain psi."),
  conflict: z
    .array(z.object(constraintLabel).meta({ id: "ConstraintLabel" }))
    .describe("For an infeasible point, constraints that cannot all hold there."),
};

export const feasibilitySchemas = schemasOf("Feasibility", options, result);

/** Options of `feasibility`. */
export type FeasibilityOptions = z.infer<typeof feasibilitySchemas.options>;
/** The result of `feasibility`. */
export type FeasibilityResult = z.infer<typeof feasibilitySchemas.result>;
