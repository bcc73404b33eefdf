import { FlexIndexError } from "../../shared/model/errors.ts";

/** Cloudflare ends a call after 30 seconds of CPU time, so an answer is not to be expected after this. */
export const DEFAULT_SECONDS = 45;

/** The failure of work that did not end in time. */
export class Overdue extends FlexIndexError {}

/** Waits for some work, but not for ever. The work's signal aborts when the time is up, or when `signal` does. */
export function inTime<Value>(
  seconds: number,
  subject: string,
  work: (signal: AbortSignal) => Promise<Value>,
  signal?: AbortSignal,
): Promise<Value> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const controller = new AbortController();
    signal?.addEventListener("abort", () => controller.abort());
    const timer = setTimeout(() => {
      const remedy = "Check your connection, then solve again.";
      reject(new Overdue("remote", `${subject} did not arrive within ${seconds} s. ${remedy}`));
      controller.abort();
    }, seconds * 1000);
    work(controller.signal)
      .then(resolve, reject)
      .finally(() => clearTimeout(timer));
  });
}
