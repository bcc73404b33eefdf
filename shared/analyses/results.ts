// The result of each call. Every field is always present, and is null where it has no value.
import { z } from "zod";

const valuesByName = z.record(z.string(), z.number());
const constraintNumbers = z.array(z.int());
const pair = z.tuple([z.number(), z.number()]);
const completion = z.enum(["complete", "limit"]).describe("`limit` if the budget ran out first.");

const common = {
  notes: z.array(z.string()).describe("Plain sentences about the result."),
  work: z.number().describe("The counted work that was spent, in the units of `budget`."),
  solutionTime: z.number().nullable().describe("Seconds; null where the platform's clock cannot measure it."),
};

const constraintLabel = {
  constraint: z.int().describe("The constraint's number, from 1."),
  name: z.string().describe("Its name or, if it has none, its text."),
  side: z.enum(["lower", "upper"]).nullable().describe("Which side of a range; null for other constraints."),
};

export const sensitivitySchema = z
  .object({ ...constraintLabel, value: z.number().describe("The index gained per unit of relaxation.") })
  .meta({ id: "Sensitivity" });

export const solveResultSchema = z
  .object({
    status: z
      .enum(["optimal", "unbounded", "infeasible-mean", "limit"])
      .describe(
        "`unbounded`: nothing limits the set. `limit`: the bounds were not closed within the budget.",
      ),
    index: z.number().nullable().describe("The flexibility index; null unless the status is `optimal`."),
    bounds: z
      .object({ lower: z.number(), upper: z.number().nullable() })
      .nullable()
      .describe("Proven bounds, for `optimal` and `limit`. `upper` is null while no limit is known."),
    criticalPoint: valuesByName
      .nullable()
      .describe("Every variable's value where the set meets the boundary of the feasible region."),
    activeConstraints: constraintNumbers.describe("A minimal set of inequalities that limit there, sorted."),
    sensitivities: z.array(sensitivitySchema).describe("One per active constraint."),
    confidenceLevel: z
      .number()
      .nullable()
      .describe("For the ellipsoid only: the probability inside it, a lower bound on the stochastic index."),
    ...common,
  })
  .meta({ id: "SolveResult" });

export const rankResultSchema = z
  .object({
    ranks: z
      .array(solveResultSchema)
      .describe("One per level, most limiting first. The last may be `limit`."),
    stopped: z
      .enum(["max-ranks", "unbounded", "infeasible-mean", "equalities", "limit"])
      .describe("Why there are no more levels. `equalities`: they alone limit, and cannot be dropped."),
    ...common,
  })
  .meta({ id: "RankResult" });

export const stochasticResultSchema = z
  .object({
    status: completion,
    value: z.number().nullable().describe("The share of samples that are feasible; null if none was tested."),
    interval: pair.describe("The 95% Wilson interval of the value, as [lower, upper]."),
    samples: z.int().describe("How many samples were tested."),
    seed: z.int().describe("The seed that repeats this estimate."),
    insideSet: z.int().describe("How many samples `useFlexibilityIndex` settled without a test."),
    linearPrograms: z.int().describe("How many LPs were solved to test the samples."),
    ...common,
  })
  .meta({ id: "StochasticResult" });

export const feasibilityResultSchema = z
  .object({
    status: completion,
    feasible: z.boolean().nullable().describe("Whether psi is within the tolerance; null for `limit`."),
    psi: z
      .number()
      .nullable()
      .describe("The least possible worst violation; null if it is infinite, which a note explains."),
    point: valuesByName.describe("The random values, and the recourse and state values that attain psi."),
    conflict: z
      .array(z.object(constraintLabel).meta({ id: "ConstraintLabel" }))
      .describe("For an infeasible point, constraints that cannot all hold there."),
    ...common,
  })
  .meta({ id: "FeasibilityResult" });

export const centerResultSchema = z
  .object({
    status: z
      .enum(["optimal", "unbounded", "infeasible", "limit"])
      .describe("`unbounded`: slacks grow without end. `infeasible`: no point is feasible."),
    center: valuesByName.nullable().describe("The value of each random variable at the center."),
    slack: z.number().nullable().describe("The smallest slack of any inequality at the center."),
    ...common,
  })
  .meta({ id: "CenterResult" });

export const flexibilityTestResultSchema = z
  .object({
    status: completion,
    passed: z
      .boolean()
      .nullable()
      .describe("Whether the whole set is feasible; null while that is undecided."),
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
    ...common,
  })
  .meta({ id: "FlexibilityTestResult" });

export const sliceResultSchema = z
  .object({
    status: completion,
    variables: z.tuple([z.string(), z.string()]).describe("The horizontal and the vertical variable."),
    held: valuesByName.describe("The values of the other random variables."),
    window: z.object({ x: pair, y: pair }).describe("The rectangle that the region is cut to."),
    region: z.array(pair).describe("The corners of the feasible region, anticlockwise; empty if it misses."),
    edges: z
      .array(z.object({ from: pair, to: pair, constraints: constraintNumbers }))
      .describe("The sides of `region` that constraints make. Its other sides are the window's."),
    set: z.array(pair).describe("The outline of the uncertainty set, anticlockwise; empty if it misses."),
    scale: z.number().nullable().describe("The size of the set that is drawn; null if none is."),
    mean: pair.describe("The means of the two variables."),
    criticalPoint: pair.nullable().describe("The critical point, if it lies in this slice."),
    ...common,
  })
  .meta({ id: "SliceResult" });

/** How much the index gains when one active constraint is relaxed. */
export type Sensitivity = z.infer<typeof sensitivitySchema>;
/** The result of `solve`. */
export type SolveResult = z.infer<typeof solveResultSchema>;
/** The result of `rank`. */
export type RankResult = z.infer<typeof rankResultSchema>;
/** The result of `stochastic`. */
export type StochasticResult = z.infer<typeof stochasticResultSchema>;
/** The result of `feasibility`. */
export type FeasibilityResult = z.infer<typeof feasibilityResultSchema>;
/** The result of `center`. */
export type CenterResult = z.infer<typeof centerResultSchema>;
/** The result of `flexibilityTest`. */
export type FlexibilityTestResult = z.infer<typeof flexibilityTestResultSchema>;
/** The result of `slice`. */
export type SliceResult = z.infer<typeof sliceResultSchema>;
