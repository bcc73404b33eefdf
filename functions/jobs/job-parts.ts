// What a job computes: the parts that a call is cut into, each of them, and the result that they make.
import { runCall } from "../../shared/analyses/run.ts";
import type { Control } from "../../shared/engine/control.ts";
import { compute, withOwnSolver } from "../compute.ts";
import { JOB_CALL_LIMITS } from "../limits.ts";
import type { JobRequest } from "../request.ts";
import type { Plan } from "./job-store.ts";

/** Refuses a request as its call would, and otherwise says how it is cut up. */
export async function planJob({ call, model, options }: JobRequest): Promise<Plan> {
  // A call checks what it is given before it spends any work.
  await compute(call, model, options, { ...JOB_CALL_LIMITS, budget: 0 });
  return { parts: 1, total: 1 };
}

/** A part's output, and what it adds to the job's progress. */
export async function computePart(
  { call, model, options }: JobRequest,
  _part: number,
  control: Control,
): Promise<{ output: unknown; done: number }> {
  const output = await withOwnSolver((highs) =>
    runCall(call, model, { ...(options as object), ...control }, { highs, limits: JOB_CALL_LIMITS }),
  );
  return { output, done: 1 };
}

/** What the call itself would have given. */
export function mergeParts({ notes }: JobRequest, outputs: unknown[]): object {
  const result = outputs[0] as { notes: string[] };
  return { ...result, notes: [...notes, ...result.notes] };
}
