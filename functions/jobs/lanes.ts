// A job's parts are dealt out to lanes, and each lane is one instance of the Workflow. Lane 0 is the parent, which
// starts the others. Ids are fixed, so starting a lane twice does no harm, and a job's lanes can always be found.
import type { Workflow, WorkflowInstance } from "cloudflare:workers";
import { JOB_LIMITS } from "../limits.ts";

/** An instance's payload. It holds no part of the model, which may be larger than a payload's 1 MiB. */
export interface Lane {
  job: string;
  /** Of the whole job. The lane computes the parts `lane`, `lane + laneCount(parts)`, and so on. */
  parts: number;
  lane: number;
}

const ALREADY_EXISTS = 10_405;
const RETENTION = { successRetention: "1 day", errorRetention: "1 day" };

export function laneCount(parts: number): number {
  return Math.min(parts, JOB_LIMITS.lanes);
}

/** The parent, and then its children. */
export function lanesOf(job: string, parts: number): Lane[] {
  return Array.from({ length: laneCount(parts) }, (_, lane) => ({ job, parts, lane }));
}

function idOf({ job, lane }: Lane): string {
  return lane === 0 ? job : `${job}-${lane}`;
}

export async function startLanes(workflow: Workflow<Lane>, lanes: Lane[]): Promise<void> {
  const instances = lanes.map((params) => ({ id: idOf(params), params, retention: RETENTION }));
  const { errors } = await workflow.createBatch({ instances });
  const refusal = errors.find(({ code }) => code !== ALREADY_EXISTS);
  if (refusal) throw new Error(refusal.message);
}

/** Acts on each lane's instance. One that has not started, or that refuses because it has ended, is left out. */
async function onEach<Result>(
  workflow: Workflow<Lane>,
  lanes: Lane[],
  act: (instance: WorkflowInstance) => Promise<Result>,
): Promise<Result[]> {
  const outcomes = await Promise.allSettled(lanes.map(async (lane) => act(await workflow.get(idOf(lane)))));
  return outcomes.flatMap((outcome) => (outcome.status === "fulfilled" ? [outcome.value] : []));
}

/** Ending a parent does not end its children, so each is ended. */
export async function stopLanes(workflow: Workflow<Lane>, lanes: Lane[]): Promise<void> {
  await onEach(workflow, lanes, (instance) => instance.terminate());
}

/** Says whether every lane can still finish. After a restart, a local instance sleeps until an event reaches it. */
export async function wakeLanes(workflow: Workflow<Lane>, lanes: Lane[]): Promise<boolean> {
  const alive = await onEach(workflow, lanes, async (instance) => {
    const { status } = await instance.status();
    if (status === "errored" || status === "terminated") return false;
    if (status !== "complete") await instance.sendEvent({ type: "wake", payload: {} });
    return true;
  });
  return !alive.includes(false);
}
