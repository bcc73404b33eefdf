// A job and its request, as the OpenAPI document describes them.
import { z } from "zod";
import { CALL_NAMES, CALLS } from "../../shared/analyses/table.ts";
import type { Job } from "../../shared/api/client/job.ts";
import { problemSchema } from "../../shared/api/client/protocol.ts";

export const callSchema = z
  .enum(CALL_NAMES.map((name) => CALLS[name].route))
  .describe("The name of the call's own route.");

const bound = z.number().nullable();

const progressSchema = z
  .object({
    done: z.int().describe("Scenarios solved. Any other call counts as one."),
    total: z.int(),
    work: z.int().optional().describe("While a call of one part runs: the counted work spent so far."),
    bounds: z
      .object({ lower: bound, upper: bound })
      .optional()
      .describe("While a call of one part runs: what is proven so far."),
  })
  .meta({ id: "JobProgress" });

export const jobSchema = z
  .object({
    id: z.uuid(),
    call: callSchema,
    status: z.enum(["queued", "running", "complete", "failed", "cancelled"]),
    progress: progressSchema,
    result: z
      .union([...CALL_NAMES.map((name) => CALLS[name].result), z.null()])
      .describe("What the call itself gives, once the job is complete."),
    problem: z.union([problemSchema, z.null()]).describe("Why the job failed, if it did."),
    expires: z.iso.datetime().describe("When the job is deleted."),
  })
  .meta({ id: "Job" }) satisfies z.ZodType<Job>;
