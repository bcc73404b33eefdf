// Starting, reading and cancelling a job.
import { CALLS } from "../../shared/analyses/table.ts";
import { API_PREFIX } from "../../shared/api/client/client.ts";
import { quote } from "../../shared/model/errors.ts";
import { type Bindings, storeOf } from "../bindings.ts";
import { JOB_LIMITS } from "../limits.ts";
import { Refusal } from "../problem-documents.ts";
import { checkRate } from "../rate-limit.ts";
import { readJobRequest } from "../request.ts";
import { readBody } from "../request-body.ts";
import { withRoomFor } from "../room.ts";
import { planJob } from "./job-parts.ts";
import { checkToken } from "./token.ts";

const NO_ROOM = {
  running: `${JOB_LIMITS.running} jobs are under way, the limit \`jobsRunning\`. Wait for one to end, or cancel one.`,
  kept: `${JOB_LIMITS.kept} jobs are stored, the limit \`jobsKept\`. Delete some, or wait for them to expire.`,
};

/** The rate comes first, so that it also limits guesses at the token. */
async function admit(request: Request, env: Bindings): Promise<void> {
  await checkRate(request, env.RATE_LIMITER);
  await checkToken(request, env);
}

export async function startJob(request: Request, env: Bindings): Promise<Response> {
  await admit(request, env);
  const body = await readBody(request);
  const { call, text, plan } = await withRoomFor(body, async (compute) => {
    const asked = readJobRequest(body);
    return { call: asked.call, plan: await planJob(asked, compute), text: JSON.stringify(asked) };
  });
  const job = await storeOf(env).create(CALLS[call].route, text, plan);
  if (typeof job === "string") throw new Refusal(429, NO_ROOM[job], { "Retry-After": "60" });
  return Response.json(job, { status: 202, headers: { Location: `${API_PREFIX}/jobs/${job.id}` } });
}

/** Answers with what the store's method makes of a job. */
export async function onJob(
  method: "view" | "cancel",
  id: string,
  request: Request,
  env: Bindings,
): Promise<Response> {
  await admit(request, env);
  const job = await storeOf(env)[method](id);
  if (job) return new Response(job, { headers: { "Content-Type": "application/json" } });
  throw new Refusal(
    404,
    `There is no job ${quote(id)}. Check the id. A job is deleted ${JOB_LIMITS.hours} hours after it was posted.`,
  );
}
