// One lane of a job, as an instance of a Workflow. Cloudflare retries a step that throws, and does not repeat one
// that has finished. A step gives only a flag: what it computes goes to the store, as it may be larger than 1 MiB.
import { WorkflowEntrypoint, type WorkflowStep } from "cloudflare:workers";
import type { Control, Progress } from "../../shared/engine/control.ts";
import { FlexIndexError } from "../../shared/model/errors.ts";
import { type Bindings, storeOf } from "../bindings.ts";
import { logFailure } from "../log.ts";
import { problemFor } from "../problem-documents.ts";
import { computePart, mergeParts } from "./job-parts.ts";
import { type Lane, laneCount, lanesOf, startLanes } from "./lanes.ts";
import { gaveUp, STEP } from "./setbacks.ts";
import { inTurn } from "./turns.ts";

/** Counted work between two reports to the store: about a second. */
const REPORT_EVERY = 1_000_000;

export class JobWorkflow extends WorkflowEntrypoint<Bindings> {
  async run({ payload: { job, parts, lane } }: { payload: Lane }, step: WorkflowStep): Promise<void> {
    /** Runs a step, which says whether the lane goes on. */
    const attempt = (name: string, work: () => Promise<boolean>): Promise<boolean> =>
      step.do(name, STEP, () => work().catch((error) => this.#setback(job, error)));
    try {
      if (lane === 0 && parts > 1) await attempt("start children", () => this.#startChildren(job, parts));
      for (let part = lane; part < parts; part += laneCount(parts)) {
        if (!(await attempt(`part ${part}`, () => inTurn((alive) => this.#compute(job, part, alive)))))
          return;
      }
      await attempt("merge", () => this.#merge(job));
    } catch (error) {
      await step.do("give up", STEP, () => storeOf(this.env).end(job, "failed", gaveUp(job)));
      throw error;
    }
  }

  async #startChildren(job: string, parts: number): Promise<boolean> {
    await startLanes(this.env.JOBS, lanesOf(job, parts).slice(1));
    return true;
  }

  async #compute(job: string, part: number, alive: () => void): Promise<boolean> {
    const task = await storeOf(this.env).begin(job, part);
    if (typeof task === "string") return task === "saved";
    const control = this.#watch(job, alive);
    try {
      const { output, done } = await computePart(JSON.parse(task.request), part, control);
      await storeOf(this.env).save(job, part, done, JSON.stringify(output));
      return true;
    } catch (error) {
      if (control.signal?.aborted) return false;
      throw error;
    }
  }

  /** Passes a part's progress on to the store, and stops the part once its job has ended. */
  #watch(job: string, alive: () => void): Control {
    const controller = new AbortController();
    let reported = 0;
    let bounds: Progress["bounds"];
    return {
      signal: controller.signal,
      onProgress: ({ work, ...latest }) => {
        alive();
        bounds = latest.bounds ?? bounds;
        if (work - reported < REPORT_EVERY) return;
        reported = work;
        storeOf(this.env)
          .report(job, { work, bounds })
          .then((wanted) => wanted || controller.abort())
          // A lost report is no reason to lose the work.
          .catch(() => {});
      },
    };
  }

  /** The lane that finishes last finds every part there. */
  async #merge(job: string): Promise<boolean> {
    const all = await storeOf(this.env).collect(job);
    if (!all) return false;
    const outputs = all.outputs.map((output) => JSON.parse(output));
    const result = mergeParts(JSON.parse(all.request), outputs);
    await storeOf(this.env).end(job, "complete", JSON.stringify(result));
    return true;
  }

  /** A refusal of the model would come again, so it ends the job. Anything else is thrown, to be retried. */
  async #setback(job: string, error: unknown): Promise<boolean> {
    logFailure(`A step of job ${job}`, error);
    // Cloudflare stores a step's error, whose message may quote the model.
    if (!(error instanceof FlexIndexError)) throw new Error("The step failed. The Worker's log says where.");
    await storeOf(this.env).end(job, "failed", JSON.stringify(problemFor(error)));
    return false;
  }
}
