import { z } from "zod";
import { budget, schemasOf, tolerance, valuesByName } from "../common-schema.ts";

const options = {
  center: z
    .enum(["feasible", "analytic"])
    .optional()
    .describe("`feasible` (default) maximises the smallest slack; `analytic`, the sum of their logarithms."),
  onlyPositive: z.boolean().optional().describe("Allow no random variable to be negative."),
  tolerance,
  budget,
};

const result = {
  status: z
    .enum(["optimal", "unbounded", "infeasible", "limit"])
    .describe("`unbounded`: slacks grow without end. `infeasible`: no point is feasible."),
  center: valuesByName.nullable().describe("The value of each random variable at the center."),
  slack: z.number().nullable().describe("The smallest slack of any inequality at the center."),
};

export const centerSchemas = schemasOf("Center", options, result);

/** Options of `center`. */
export type CenterOptions = z.infer<typeof centerSchemas.options>;
/** The result of `center`. */
export type CenterResult = z.infer<typeof centerSchemas.result>;
