// What the health route says: the versions and the limits.
import { z } from "zod";
import manifest from "../package.json" with { type: "json" };
import type { Health } from "../shared/api/client/protocol.ts";
import { MAX_NAME_LENGTH, MAX_NESTING } from "../shared/model/size-limits.ts";
import {
  BODY_LIMITS,
  EDGE_LIMITS,
  JOB_CALL_LIMITS,
  JOB_LIMITS,
  RATE_LIMIT,
  SOLVER_MEMORY_BYTES,
  STUDY_LIMITS,
} from "./limits.ts";

export const VERSION: string = manifest.version;

/** Every limit of the API, with what it counts. */
export const STATED_LIMITS = {
  bodyBytes: [BODY_LIMITS.bodyBytes, "Bytes in a request body"],
  jsonDepth: [BODY_LIMITS.jsonDepth, "Levels of nested JSON arrays and objects"],
  jsonContainers: [BODY_LIMITS.jsonContainers, "JSON arrays and objects in a body"],
  jsonValues: [BODY_LIMITS.jsonValues, "JSON values in a body"],
  textLines: [BODY_LIMITS.textLines, "Lines of a model in the text form"],
  textWords: [BODY_LIMITS.textWords, "Words and numbers of a model in the text form"],
  random: [EDGE_LIMITS.random, "Random variables"],
  variables: [EDGE_LIMITS.variables, "Variables of all kinds"],
  constraints: [EDGE_LIMITS.constraints, "Constraints, with those that scenarios add"],
  scenarios: [EDGE_LIMITS.scenarios, "Scenarios"],
  terms: [EDGE_LIMITS.terms, "Mentions of variables in all the constraints together"],
  nesting: [MAX_NESTING, "Levels of parentheses in an expression"],
  nameLength: [MAX_NAME_LENGTH, "Characters in a name"],
  samples: [EDGE_LIMITS.samples, "Samples of the stochastic index"],
  ranks: [EDGE_LIMITS.ranks, "Levels of a ranking"],
  budget: [EDGE_LIMITS.budget, "Counted work in a call; a larger budget is lowered to this"],
  matrixEntries: [EDGE_LIMITS.matrixEntries, "Numbers in one matrix of the engine"],
  solverMemoryBytes: [SOLVER_MEMORY_BYTES, "Bytes of memory for HiGHS"],
  requestsPerMinute: [(RATE_LIMIT.requests * 60) / RATE_LIMIT.seconds, "Calls a minute from one address"],
  jobBudget: [JOB_CALL_LIMITS.budget, "In a job, in place of `budget`"],
  jobSamples: [JOB_CALL_LIMITS.samples, "In a job, in place of `samples`"],
  jobScenarios: [STUDY_LIMITS.scenarios, "Scenarios in a job of `scenarios`"],
  jobScenariosBudget: [
    STUDY_LIMITS.budget,
    "Counted work in that job; each scenario gets at most `jobBudget`",
  ],
  jobsRunning: [JOB_LIMITS.running, "Jobs that are queued or running"],
  jobsKept: [JOB_LIMITS.kept, "Jobs that are stored"],
  jobHours: [JOB_LIMITS.hours, "Hours from when a job is posted until it is deleted"],
} as const satisfies Record<string, readonly [value: number, meaning: string]>;

const limits = Object.entries(STATED_LIMITS);

export const healthSchema = z
  .object({
    status: z.literal("ok"),
    versions: z.object({
      flexindex: z.string(),
      highs: z.string().describe("As reported by the running solver."),
      api: z.literal(1),
      model: z.literal(1).describe("The version of the model format."),
    }),
    limits: z.object(
      Object.fromEntries(limits.map(([key, [, meaning]]) => [key, z.int().describe(meaning)])),
    ),
  })
  .meta({ id: "Health" }) satisfies z.ZodType<Health>;

/** The answer of the health route. */
export function health(highsVersion: string): Health {
  return {
    status: "ok",
    versions: { flexindex: VERSION, highs: highsVersion, api: 1, model: 1 },
    limits: Object.fromEntries(limits.map(([key, [value]]) => [key, value])),
  };
}
