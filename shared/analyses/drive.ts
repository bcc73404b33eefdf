import type { Control } from "../engine/core/control.ts";
import type { Steps, Work } from "../engine/core/work.ts";

/** Counted work between two pauses: about a twentieth of a second. */
const PAUSE_EVERY = 50_000;

/**
 * Runs steps to their end. With a signal or a listener it pauses now and then, so that timers and events get their turn.
 * Without, it never does, and no other call can run in between.
 */
export async function drive<Result>(
  steps: Steps<Result>,
  work: Work,
  { signal, onProgress }: Control,
): Promise<Result> {
  let pausedAt = -Infinity;
  try {
    for (;;) {
      signal?.throwIfAborted();
      const step = steps.next();
      if (step.done) return step.value;
      if (!(signal || onProgress) || work.spent - pausedAt < PAUSE_EVERY) continue;
      pausedAt = work.spent;
      onProgress?.({ ...step.value, work: Math.floor(work.spent) });
      await new Promise((resume) => setTimeout(resume));
    }
  } finally {
    // After a cancellation, this lets the steps free their HiGHS models.
    steps.return(undefined as Result);
  }
}
