// How a job's steps are retried, and what the job says when that was not enough.
import type { WorkflowStepConfig } from "cloudflare:workers";
import { problem } from "../problem-documents.ts";

/** The wall time that a step has for its work, whose budget is what bounds it, and beside that for awaiting its turn. */
export const STEP_MINUTES = { work: 30, wait: 5 };

export const STEP: WorkflowStepConfig = {
  retries: { limit: 3, delay: "1 second", backoff: "exponential" },
  timeout: `${STEP_MINUTES.work + STEP_MINUTES.wait} minutes`,
};

/** Logs that a job cannot go on, and gives its problem document as JSON. */
export function gaveUp(job: string): string {
  console.error(`Job ${job} was given up. Its Workflow instances show the step that failed.`);
  const detail =
    "A step of this job failed each time it was tried, or was stopped. If Cloudflare ended it for CPU time, ask for a smaller `budget`, or have the operator set `cpu_ms` in wrangler.toml.";
  return JSON.stringify(problem(500, detail));
}
