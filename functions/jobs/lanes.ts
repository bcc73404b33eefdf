// Each part of a job is one instance of the Workflow, since Cloudflare may limit the CPU time of a whole instance. The
// parts are dealt out to lanes, which run side by side: part 0 starts the first part of each other lane, and every part
// starts the next of its own. Ids are fixed, so starting a part twice does no harm, and its instance can always be found.
import type { Workflow, WorkflowInstance } from "cloudflare:workers";
import { JOB_LIMITS } from "../limits.ts";

/** An instance's payload. It holds nothing of the model, which may be larger than a payload's 1 MiB. */
export interface Assignment {
  job: string;
  /** Of the whole job. */
  parts: number;
  part: number;
}

const ALREADY_EXISTS = 10_405;
const RETENTION = { successRetention: "1 day", errorRetention: "1 day" };

/** The first part of each lane. */
export function firstsOf(job: string, parts: number): Assignment[] {
  return Array.from({ length: Math.min(parts, JOB_LIMITS.lanes) }, (_, part) => ({ job, parts, part }));
}

export function nextInLane({ job, parts, part }: Assignment): Assignment | undefined {
  return part + JOB_LIMITS.lanes < parts ? { job, parts, part: part + JOB_LIMITS.lanes } : undefined;
}

/** The parts whose instances may be at work: in each lane, the last that is saved and the one after it. */
export function activeIn(job: string, parts: number, saved: Set<number>): Assignment[] {
  return Array.from({ length: parts }, (_, part) => ({ job, parts, part })).filter(({ part }) =>
    saved.has(part)
      ? !saved.has(part + JOB_LIMITS.lanes)
      : part < JOB_LIMITS.lanes || saved.has(part - JOB_LIMITS.lanes),
  );
}

function idOf({ job, part }: Assignment): string {
  return part === 0 ? job : `${job}-${part}`;
}

export async function startParts(workflow: Workflow<Assignment>, parts: Assignment[]): Promise<void> {
  const instances = parts.map((params) => ({ id: idOf(params), params, retention: RETENTION }));
  const { errors } = await workflow.createBatch({ instances });
  const refusal = errors.find(({ code }) => code !== ALREADY_EXISTS);
  if (refusal) throw new Error(refusal.message);
}

/** Acts on each part's instance. One that has not started, or that refuses because it has ended, is left out. */
async function onEach<Result>(
  workflow: Workflow<Assignment>,
  parts: Assignment[],
  act: (instance: WorkflowInstance) => Promise<Result>,
): Promise<Result[]> {
  const outcomes = await Promise.allSettled(parts.map(async (part) => act(await workflow.get(idOf(part)))));
  return outcomes.flatMap((outcome) => (outcome.status === "fulfilled" ? [outcome.value] : []));
}

/** Ending an instance does not end those that it started, so each is ended. */
export async function stopParts(workflow: Workflow<Assignment>, parts: Assignment[]): Promise<void> {
  await onEach(workflow, parts, (instance) => instance.terminate());
}

/** Says whether every part can still finish. After a restart, a local instance sleeps until an event reaches it. */
export async function wakeParts(workflow: Workflow<Assignment>, parts: Assignment[]): Promise<boolean> {
  const alive = await onEach(workflow, parts, async (instance) => {
    const { status } = await instance.status();
    if (status === "errored" || status === "terminated") return false;
    if (status !== "complete") await instance.sendEvent({ type: "wake", payload: {} });
    return true;
  });
  return !alive.includes(false);
}
