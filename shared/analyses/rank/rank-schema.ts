import { z } from "zod";
import { budget, DEFAULTS, gap, inactive, schemasOf, unneededOptions } from "../common-schema.ts";
import { solveSchemas } from "../solve/solve-schema.ts";

const options = {
  maxRanks: z.int().min(1).optional().describe(`The most levels to find. Default ${DEFAULTS.maxRanks}.`),
  inactive,
  gap,
  budget,
  ...unneededOptions,
};

const result = {
  ranks: z
    .array(solveSchemas.result)
    .describe("One per level, most limiting first. The last may be `limit`."),
  stopped: z
    .enum(["max-ranks", "unbounded", "infeasible-mean", "equalities", "limit"])
    .describe("Why there are no more levels. `equalities`: they alone limit, and cannot be dropped."),
};

export const rankSchemas = schemasOf("Rank", options, result);

/** Options of `rank`. */
export type RankOptions = z.infer<typeof rankSchemas.options>;
/** The result of `rank`. */
export type RankResult = z.infer<typeof rankSchemas.result>;
