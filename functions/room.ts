// A job and a large call do not fit in one isolate's memory together. This decides when a request computes.
import { runCall } from "../shared/analyses/run.ts";
import type { Progress } from "../shared/engine/core/control.ts";
import { FlexIndexError } from "../shared/model/errors.ts";
import { borrowingSolver, type Compute, computeAlone } from "./compute.ts";
import { inTurn, isTurnTaken, weightInLine } from "./jobs/turns.ts";
import { BESIDE_JOB } from "./limits.ts";
import { Refusal } from "./problem-documents.ts";
import type { Body } from "./request-body.ts";

const TOO_LONG = new Error("The call takes too much work to run beside a job.");

/** Gives the usual result or none. A smaller budget would instead change how the call shares out its work. */
const computeBeside: Compute = (name, model, options = {}, limits) => {
  const onProgress = ({ work }: Progress): void => {
    if (work > BESIDE_JOB.budget) throw TOO_LONG;
  };
  const watched =
    typeof options === "object" && !Array.isArray(options) ? { onProgress, ...options } : options;
  return borrowingSolver((highs) => runCall(name, model, watched, { highs, limits }));
};

/**
 * Runs `answer`, which parses the body and computes. Beside a job, a small call runs at once. Any other waits for the
 * job's step to end, and then goes before the steps that wait.
 */
export async function withRoomFor<Result extends object>(
  { text }: Body,
  answer: (compute: Compute) => Promise<Result>,
): Promise<Result> {
  if (!(await isTurnTaken())) return answer(computeAlone);
  if (text.length <= BESIDE_JOB.characters) {
    try {
      return await answer(computeBeside);
    } catch (error) {
      // The job may have taken the solver's memory.
      if (error !== TOO_LONG && !(error instanceof FlexIndexError && error.code === "solver")) throw error;
    }
  }
  if (weightInLine() + text.length > BESIDE_JOB.waitingCharacters) {
    throw new Refusal(
      429,
      "A job is using this server's memory, and other large calls are waiting for it. Send the request again in a minute, or use the `flexindex` command line or library.",
      { "Retry-After": "60" },
    );
  }
  return (await inTurn({ since: 0, weight: text.length }, () => answer(computeAlone))) as Result;
}
