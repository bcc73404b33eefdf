// One part of a job, as an instance of a Workflow. Cloudflare retries a step that throws, and does not repeat one
// that has finished. A step gives only a flag: what it computes goes to the store, as it may be larger than 1 MiB.
import { WorkflowEntrypoint, type WorkflowStep } from "cloudflare:workers";
import type { Control, Progress } from "../../shared/engine/core/control.ts";
import { FlexIndexError } from "../../shared/model/errors.ts";
import { type Bindings, storeOf } from "../bindings.ts";
import { logFailure } from "../log.ts";
import { problemFor } from "../problem-documents.ts";
import { computePart, type Keep, mergeStudy } from "./job-parts.ts";
import { type Assignment, firstsOf, nextInLane, startParts } from "./lanes.ts";
import { gaveUp, STEP, STEP_MINUTES } from "./setbacks.ts";
import { inTurn } from "./turns.ts";

/** Counted work between two reports to the store: about a second. */
const REPORT_EVERY = 1_000_000;

/** What a step does: it says whether the instance goes on, or gives null if the turn did not come that it asked for. */
type Task = (turn: (work: () => Promise<boolean>) => Promise<boolean | null>) => Promise<boolean | null>;

export class JobWorkflow extends WorkflowEntrypoint<Bindings> {
  protected longestWaitMs = STEP_MINUTES.wait * 60_000;

  async run({ payload }: { payload: Assignment }, step: WorkflowStep): Promise<void> {
    const { job, parts, part } = payload;
    const attempt = (name: string, task: Task): Promise<boolean> => this.#attempt(job, step, name, task);
    const next = nextInLane(payload);
    try {
      if (part === 0 && parts > 1)
        await attempt("start children", () => this.#start(firstsOf(job, parts).slice(1)));
      if (!(await attempt(`part ${part}`, (turn) => turn(() => this.#compute(job, part))))) return;
      if (next) await attempt("start next", () => this.#start([next]));
      else await attempt("merge", (turn) => this.#merge(job, turn));
    } catch (error) {
      await step.do("give up", STEP, () => storeOf(this.env).fail(job, gaveUp(job)));
      throw error;
    }
  }

  /** Runs a task as a step. A step whose turn does not come in time hands its place in the line on to a new one. */
  async #attempt(job: string, step: WorkflowStep, name: string, task: Task): Promise<boolean> {
    let waiting: number | undefined;
    for (let waits = 0; ; waits++) {
      const outcome = await step.do(waits > 0 ? `${name}, after wait ${waits}` : name, STEP, async () => {
        const since = waiting ?? Date.now();
        const going = task((work) => inTurn({ since, mostMs: this.longestWaitMs }, work));
        return (await going.catch((error) => this.#setback(job, error))) ?? since;
      });
      if (typeof outcome === "boolean") return outcome;
      waiting = outcome;
    }
  }

  async #start(parts: Assignment[]): Promise<boolean> {
    await startParts(this.env.JOBS, parts);
    return true;
  }

  #keepIn(job: string): Keep {
    return (position, passage) => storeOf(this.env).keep(job, position, passage);
  }

  async #compute(job: string, part: number): Promise<boolean> {
    const task = await storeOf(this.env).begin(job, part);
    if (typeof task === "string") return task === "saved";
    const control = this.#watch(job);
    try {
      const { done, summary } = await computePart(JSON.parse(task.request), part, control, this.#keepIn(job));
      await storeOf(this.env).save(job, part, done, summary);
      return true;
    } catch (error) {
      if (control.signal?.aborted) return false;
      throw error;
    }
  }

  /** Passes a part's progress on to the store, and stops the part once its job has ended. */
  #watch(job: string): Control {
    const controller = new AbortController();
    let reported = 0;
    let bounds: Progress["bounds"];
    return {
      signal: controller.signal,
      onProgress: ({ work, ...latest }) => {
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
  async #merge(job: string, turn: Parameters<Task>[0]): Promise<boolean | null> {
    const summaries = await storeOf(this.env).summaries(job);
    if (!summaries) return false;
    const complete = (): Promise<boolean> =>
      storeOf(this.env)
        .complete(job)
        .then(() => true);
    if (summaries.length === 0) return complete();
    // It reads the model once more.
    return turn(async () => {
      const request = await storeOf(this.env).request(job);
      if (request) await mergeStudy(JSON.parse(request), summaries, this.#keepIn(job));
      return complete();
    });
  }

  /** A refusal of the model would come again, so it ends the job. Anything else is thrown, to be retried. */
  async #setback(job: string, error: unknown): Promise<boolean> {
    logFailure(`A step of job ${job}`, error);
    // Cloudflare stores a step's error, whose message may quote the model.
    if (!(error instanceof FlexIndexError)) throw new Error("The step failed. The Worker's log says where.");
    await storeOf(this.env).fail(job, JSON.stringify(problemFor(error)));
    return false;
  }
}
