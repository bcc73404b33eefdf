import { z } from "zod";
import { budget, commonResult, tolerance, valuesByName } from "../common-schema.ts";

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

export const centerResultSchema = z
  .object({
    status: z
      .enum(["optimal", "unbounded", "infeasible", "limit"])
      .describe("`unbounded`: slacks grow without end. `infeasible`: no point is feasible."),
    center: valuesByName.nullable().describe("The value of each random variable at the center."),
    slack: z.number().nullable().describe("The smallest slack of any inequality at the center."),
    ...commonResult,
  })
  .meta({ id: "CenterResult" });

/** Options of `center`. */
export type CenterOptions = z.infer<typeof centerOptionsSchema>;
/** The result of `center`. */
export type CenterResult = z.infer<typeof centerResultSchema>;
