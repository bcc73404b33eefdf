import { z } from "zod";
import { budget, DEFAULTS, gap, schemasOf, valuesByName } from "../common-schema.ts";
import { designStatus, limitingSets, relax, relaxed } from "../design/design-schema.ts";

const options = {
  index: z.number().min(0).optional().describe("End the curve at this index."),
  maxCost: z.number().optional().describe("End the curve at this cost."),
  relax,
  samples: z
    .int()
    .min(1)
    .optional()
    .describe("Estimate each point's stochastic index from this many samples."),
  seed: z.int().min(0).optional().describe(`The seed of those samples. Default ${DEFAULTS.seed}.`),
  gap,
  budget,
};

const pointSchema = z
  .object({
    index: z
      .number()
      .describe(
        "The index that the design reaches: its own, unless the curve is level from here or nothing limits it.",
      ),
    cost: z.number(),
    design: valuesByName,
    stochasticIndex: z
      .number()
      .nullable()
      .describe("With `samples`, the share of them that are feasible, in the scenario where it is least."),
  })
  .meta({ id: "TradeoffPoint" });

const result = {
  status: designStatus.describe(
    "`unreachable`: the curve ends short of `index`, or no design makes the mean feasible. `unbounded`: it has no end.",
  ),
  points: z
    .array(pointSchema)
    .describe("By rising index. The first is the cheapest design with a feasible mean."),
  between: z
    .enum(["linear", "steps", "bounded"])
    .describe(
      "The least cost between two points. `linear`: linear in the radius, which is the index or, for the ellipsoid, its root. `steps`: that of the later point. `bounded`: somewhere between theirs.",
    ),
  limits: limitingSets.describe(
    "The sets of constraints that were found to limit the curve's end; for `unreachable`, those that no design variable helps.",
  ),
  relaxed,
};

export const tradeoffSchemas = schemasOf("Tradeoff", options, result);

/** Options of `tradeoff`. Give one of `index` and `maxCost`. */
export type TradeoffOptions = z.infer<typeof tradeoffSchemas.options>;
/** The result of `tradeoff`. */
export type TradeoffResult = z.infer<typeof tradeoffSchemas.result>;
