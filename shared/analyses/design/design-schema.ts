import { z } from "zod";
import { MAX_NAME_LENGTH } from "../../model/size-limits.ts";
import {
  budget,
  constraintLabel,
  constraintNumbers,
  gap,
  schemasOf,
  valuesByName,
} from "../common-schema.ts";

const label = z.object(constraintLabel);

export const relax = z
  .array(
    z.strictObject({
      constraint: z
        .union([z.int().min(1, { abort: true }), z.string().max(MAX_NAME_LENGTH)])
        .describe("A number, a name, or a name in which `*` stands for any text."),
      side: z.enum(["lower", "upper"]).optional().describe("Loosen only the limits on this side."),
      cost: z.number().min(0).optional().describe("The cost of loosening by one unit. Default 1."),
      upper: z.number().min(0).optional().describe("The most to loosen by. By default there is no limit."),
    }),
  )
  .optional()
  .describe("Inequalities that may be loosened at a cost. Each gets a design variable.");

export const relaxed = z
  .array(
    z
      .object({
        name: z.string(),
        cost: z.number(),
        upper: z.number().nullable(),
        constraints: z.array(label).describe("The inequalities that it loosens, each by its value."),
      })
      .meta({ id: "Loosening" }),
  )
  .describe("The design variables that `relax` made.");

export const designStatus = z.enum(["optimal", "unreachable", "unbounded", "limit"]);

export const limitingSets = z.array(
  z
    .object({
      scenario: z.string().nullable().describe("Its scenario; null if the model has none."),
      constraints: z.array(label).describe("Inequalities that limit together; none if equalities alone do."),
    })
    .meta({ id: "LimitingSet" }),
);

const options = {
  index: z.number().min(0).optional().describe("Find the least cost that reaches this index."),
  confidence: z
    .number()
    .min(0)
    .max(1)
    .optional()
    .describe("Find the least cost that reaches this confidence level, below 1. For the ellipsoid."),
  maxCost: z.number().optional().describe("Find the highest index for at most this cost."),
  relax,
  gap,
  budget,
};

const result = {
  status: designStatus.describe(
    "`unreachable`: no design reaches the target, or for `maxCost`, none makes the mean feasible. `unbounded`: the index rises, or the cost falls, without end.",
  ),
  design: valuesByName
    .nullable()
    .describe(
      "The best design that is proven to work; for `unreachable`, the cheapest with the highest index.",
    ),
  cost: z.number().nullable().describe("The sum of each design variable's value times its `cost`."),
  index: z
    .number()
    .nullable()
    .describe("The design's own index; null if there is no design, or nothing limits it."),
  confidenceLevel: z
    .number()
    .nullable()
    .describe("For the ellipsoid only: the probability inside it, at that index."),
  bounds: z
    .object({ lower: z.number().nullable(), upper: z.number().nullable() })
    .nullable()
    .describe("Proven bounds on the least cost; for `maxCost` and for `unreachable`, on the highest index."),
  limits: limitingSets.describe(
    "The sets of constraints that were found to limit the design; for `unreachable`, those that no design variable helps.",
  ),
  activeConstraints: constraintNumbers.describe("The numbers of all the constraints in `limits`, sorted."),
  relaxed,
};

export const designSchemas = schemasOf("Design", options, result);

/** Options of `design`. Give one of `index`, `confidence` and `maxCost`. */
export type DesignOptions = z.infer<typeof designSchemas.options>;
/** The result of `design`. */
export type DesignResult = z.infer<typeof designSchemas.result>;
