import { z } from "zod";
import { budget, commonResult, DEFAULTS, gap, inactive, unneededOptions } from "../common-schema.ts";
import { solveResultSchema } from "../solve/solve-schema.ts";

export const rankOptionsSchema = z
  .strictObject({
    maxRanks: z.int().min(1).optional().describe(`The most levels to find. Default ${DEFAULTS.maxRanks}.`),
    inactive,
    gap,
    budget,
    ...unneededOptions,
  })
  .meta({ id: "RankOptions" });

export const rankResultSchema = z
  .object({
    ranks: z
      .array(solveResultSchema)
      .describe("One per level, most limiting first. The last may be `limit`."),
    stopped: z
      .enum(["max-ranks", "unbounded", "infeasible-mean", "equalities", "limit"])
      .describe("Why there are no more levels. `equalities`: they alone limit, and cannot be dropped."),
    ...commonResult,
  })
  .meta({ id: "RankResult" });

/** Options of `rank`. */
export type RankOptions = z.infer<typeof rankOptionsSchema>;
/** The result of `rank`. */
export type RankResult = z.infer<typeof rankResultSchema>;
