// What wrangler.toml, the operator's secrets and `npm start` give the Worker.
import type { Workflow } from "cloudflare:workers";
import type { JobStore } from "./jobs/job-store.ts";
import type { Assignment } from "./jobs/lanes.ts";
import type { Assets } from "./missing.ts";
import type { RateLimiter } from "./rate-limit.ts";

/** An object's methods, as another isolate calls them. */
type Remote<Target> = {
  [Name in keyof Target]: Target[Name] extends (...args: infer Args) => infer Result
    ? (...args: Args) => Promise<Awaited<Result>>
    : never;
};

export interface Bindings {
  ASSETS?: Assets;
  RATE_LIMITER?: RateLimiter;
  JOBS: Workflow<Assignment>;
  JOB_STORE: { getByName(name: string): Remote<JobStore> };
  JOBS_TOKEN?: string;
  /** Set by `npm start` alone: jobs need no token. */
  JOBS_OPEN?: string;
}

/** The one store of all jobs. A stub is of no use once a call on it has failed, so get one for each call. */
export function storeOf({ JOB_STORE }: Bindings): Remote<JobStore> {
  return JOB_STORE.getByName("jobs");
}
