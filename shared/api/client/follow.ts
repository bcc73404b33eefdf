// Waits for a job by asking after it, at first often and then less so.
import { FlexIndexError } from "../../model/errors.ts";
import { ApiError } from "./error.ts";
import type { FollowControl, Job } from "./job.ts";

const FIRST_WAIT_MS = 50;
const LONGEST_WAIT_MS = 2000;
/** A job outlives a restart of its server, so this many requests in a row may fail: about a minute's worth. */
const MOST_FAILURES = 35;

/** The result of a job, which `get` describes anew each time. */
export async function follow(
  get: () => Promise<Job>,
  { signal, onProgress }: FollowControl,
): Promise<unknown> {
  let failures = 0;
  for (let wait = FIRST_WAIT_MS; ; wait = Math.min(1.5 * wait, LONGEST_WAIT_MS)) {
    const job = await get().catch((error) => {
      if (!mayPass(error) || ++failures > MOST_FAILURES) throw error;
    });
    if (job) {
      failures = 0;
      onProgress?.(job.progress);
      if (job.status !== "queued" && job.status !== "running") return resultOf(job);
    }
    await pause(wait, signal);
  }
}

function mayPass(error: unknown): boolean {
  if (error instanceof ApiError) return error.status === 429 || error.status >= 500;
  return error instanceof FlexIndexError;
}

function resultOf({ id, status, result, problem }: Job): unknown {
  if (status === "complete") return result;
  if (!problem) throw new FlexIndexError("remote", `Job ${id} was cancelled, and has no result.`);
  throw new ApiError(problem.code, problem.issues, new Response(null, { status: problem.status }));
}

/** Ends early if the signal is aborted. */
async function pause(milliseconds: number, signal?: AbortSignal): Promise<void> {
  signal?.throwIfAborted();
  await new Promise<void>((resume) => {
    const end = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener("abort", end);
      resume();
    };
    const timer = setTimeout(end, milliseconds);
    signal?.addEventListener("abort", end);
  });
  signal?.throwIfAborted();
}
