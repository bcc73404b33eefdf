// What the API accepts. The health route, the OpenAPI document and the docs all read these figures.
import { FlexIndexError } from "../shared/model/errors.ts";
import type { Limits } from "../shared/model/size-limits.ts";

const MIB = 1024 * 1024;

/** The limits on a model and its options. `npm run bench:memory` measures models of these sizes against 128 MB. */
export const EDGE_LIMITS: Limits = {
  random: 2000,
  variables: 7500,
  constraints: 18_000,
  scenarios: 500,
  terms: 60_000,
  samples: 1_000_000,
  ranks: 50,
  budget: 5_000_000,
  matrixEntries: 1_500_000,
};

/** The limits on a job's call. It has the memory of any request, and five minutes of CPU time. */
export const JOB_CALL_LIMITS: Limits = { ...EDGE_LIMITS, samples: 100_000_000, budget: 120_000_000 };

/** The same for a job of `scenarios`, which takes many Workflow instances. None gets more than the budget of one call. */
export const STUDY_LIMITS: Limits = { ...JOB_CALL_LIMITS, scenarios: 3000, budget: 4_000_000_000 };

export const JOB_LIMITS = {
  /** Jobs that are queued or running. */
  running: 4,
  /** Jobs that are stored, whether or not they have ended. Cancelled ones do not count. */
  kept: 500,
  /** From when a job is posted until it is deleted. */
  hours: 24,
  /** Workflow instances that work on one job at a time. */
  lanes: 8,
} as const;

/** While a job computes in an isolate, a request within these limits runs beside it, and any other waits for its turn. */
export const BESIDE_JOB = {
  characters: 32 * 1024,
  budget: 250_000,
  /** In the bodies of all the requests that wait. */
  waitingCharacters: 4 * MIB,
} as const;

/** The limits on a request body, which are checked before it is parsed. */
export const BODY_LIMITS = {
  bodyBytes: 2 * MIB,
  /** How deep JSON arrays and objects may nest. A valid request needs seven levels. */
  jsonDepth: 16,
  /** JSON arrays and objects, each of which takes far more memory than its text. */
  jsonContainers: 40_000,
  /** JSON values of all kinds. A full covariance matrix of 500 random variables has 250,000. */
  jsonValues: 300_000,
  /** Lines of a model in the text form. */
  textLines: 40_000,
  /** Words and numbers of a model in the text form. */
  textWords: 300_000,
} as const;

/** Calls from one address. The binding in wrangler.toml enforces the same figures. */
export const RATE_LIMIT = { requests: 1200, seconds: 60 } as const;

/** The most memory that HiGHS may take. */
export const SOLVER_MEMORY_BYTES = 48 * MIB;

/** The error for a body that is past one of its limits. */
export function pastLimit(limit: keyof typeof BODY_LIMITS, subject: string, unit: string): FlexIndexError {
  const most = BODY_LIMITS[limit].toLocaleString("en-US");
  const remedy =
    "Send a smaller model, or use the `flexindex` command line or library, which have no such limit.";
  return new FlexIndexError(
    "too-large",
    `${subject} more than ${most} ${unit}, the limit \`${limit}\`. ${remedy}`,
  );
}
