import { z } from "zod";
import {
  budget,
  completion,
  constraintNumbers,
  DEFAULTS,
  gap,
  schemasOf,
  valuesByName,
} from "../common-schema.ts";

const options = {
  scale: z
    .number()
    .min(0)
    .optional()
    .describe(`The size of the set, in the units of the index. Default ${DEFAULTS.scale}.`),
  gap,
  budget,
};

const result = {
  status: completion,
  passed: z.boolean().nullable().describe("Whether the whole set is feasible; null while that is undecided."),
  chi: z
    .number()
    .nullable()
    .describe(
      "The maximum of psi over the set; null for `limit`, or if it is infinite, which a note explains.",
    ),
  bounds: z
    .object({ lower: z.number().nullable(), upper: z.number().nullable() })
    .describe("Proven bounds on chi; null where there is no finite one."),
  criticalPoint: valuesByName.nullable().describe("Every variable's value at the worst point of the set."),
  activeConstraints: constraintNumbers.describe("The inequalities that set psi there, sorted."),
};

export const flexibilityTestSchemas = schemasOf("FlexibilityTest", options, result);

/** Options of `flexibilityTest`. */
export type FlexibilityTestOptions = z.infer<typeof flexibilityTestSchemas.options>;
/** The result of `flexibilityTest`. */
export type FlexibilityTestResult = z.infer<typeof flexibilityTestSchemas.result>;
