// A call that a server runs in the background.
import type { Progress } from "../../engine/core/control.ts";
import type { Problem } from "./protocol.ts";

/** How far a job has come. */
export interface JobProgress {
  /** Scenarios solved, out of `total`. Any other call counts as one. */
  done: number;
  total: number;
  /** While a call of one part runs: the counted work spent so far. */
  work?: number;
  /** While a call of one part runs: what is proven so far. */
  bounds?: Progress["bounds"];
}

/** A job, as the server last described it. */
export interface Job<Result = unknown> {
  id: string;
  /** The name of the call's route. */
  call: string;
  status: "queued" | "running" | "complete" | "failed" | "cancelled";
  progress: JobProgress;
  /** What the call itself gives, once the job is complete. */
  result: Result | null;
  /** Why the job failed, if it did. */
  problem: Problem | null;
  /** When the server deletes the job, in ISO 8601. */
  expires: string;
}

/** How a job is followed. */
export interface FollowControl {
  /** Stops the waiting, which then rejects with the signal's reason. The job goes on. */
  signal?: AbortSignal;
  /** Called each time the server is asked. */
  onProgress?: (progress: JobProgress) => void;
}
