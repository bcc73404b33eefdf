import { z } from "zod";
import { numbersByName } from "../../model/schema.ts";
import {
  budget,
  completion,
  constraintNumbers,
  inactive,
  pair,
  schemasOf,
  valuesByName,
} from "../common-schema.ts";

const options = {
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
    .strictObject({ x: pair, y: pair })
    .optional()
    .describe("The rectangle to cut the region to. Default: one that shows the set and its surroundings."),
  inactive,
  budget,
};

const result = {
  status: completion,
  variables: z.tuple([z.string(), z.string()]).describe("The horizontal and the vertical variable."),
  held: valuesByName.describe("The values of the other random variables."),
  window: z.object({ x: pair, y: pair }).describe("The rectangle that the region is cut to."),
  region: z
    .array(pair)
    .describe(
      "The corners of the feasible region, anticlockwise; empty if it misses. If it has several parts, those of the largest.",
    ),
  rings: z
    .array(z.array(pair))
    .describe(
      "Every outline, `region` first: anticlockwise around a part, clockwise around a hole. A linear model has at most one.",
    ),
  edges: z
    .array(z.object({ from: pair, to: pair, constraints: constraintNumbers }))
    .describe("The sides of `rings` that constraints make. Their other sides are the window's."),
  set: z.array(pair).describe("The outline of the uncertainty set, anticlockwise; empty if it misses."),
  scale: z.number().nullable().describe("The size of the set that is drawn; null if none is."),
  mean: pair.describe("The means of the two variables."),
  criticalPoint: pair.nullable().describe("The critical point, if it lies in this slice."),
};

export const sliceSchemas = schemasOf("Slice", options, result);

/** Options of `slice`. */
export type SliceOptions = z.infer<typeof sliceSchemas.options>;
/** The result of `slice`. */
export type SliceResult = z.infer<typeof sliceSchemas.result>;
