// Analyses that run in the reader's browser. They can take minutes, so one goes on while the reader looks at something
// else, and its result comes back whenever the same model, analysis and options are solved again.
import { FORMS } from "../../shared/analyses/menu.data.ts";
import { FlexIndexError } from "../../shared/model/errors.ts";
import { type Ask, CANCELLED } from "../widget/api.ts";
import { create } from "../widget/dom.ts";
import { sentOptions } from "../widget/fields.ts";
import type { State } from "../widget/state.ts";
import type { Message } from "./engine-thread.ts";
import { byId, notify } from "./notice.ts";
import { readStored, store } from "./storage.ts";

type Request = Parameters<Ask>[1];

/** A picture has no Cancel button, so it gets a few seconds of work. */
const PICTURE_BUDGET = 5_000_000;
const NOT_STARTED = "The solver could not be started in this browser. Check your connection, then try again.";
/** The tab's last result, which so outlasts a reload. */
const LAST_RUN = "flexindex.run.v1";

/** Each call has a Web Worker of its own, so that aborting ends it at once and frees its memory. */
async function compute(
  route: string,
  { model, options }: Request,
  signal: AbortSignal,
  onProgress?: (known: string) => void,
): Promise<object> {
  signal.throwIfAborted();
  const thread = new Worker(new URL("./engine-thread.ts", import.meta.url), { type: "module" });
  return new Promise<object>((resolve, reject) => {
    signal.addEventListener("abort", () => reject(signal.reason));
    thread.addEventListener("error", () => reject(new FlexIndexError("solver", NOT_STARTED)));
    thread.addEventListener("message", ({ data }: MessageEvent<Message>) => {
      if ("progress" in data) onProgress?.(data.progress);
      else if ("issues" in data) reject(new FlexIndexError(data.code, data.issues));
      else resolve(data.result);
    });
    const budget = route === "slice" ? PICTURE_BUDGET : undefined;
    thread.postMessage({ route, model, options: { ...options, budget } });
  }).finally(() => thread.terminate());
}

const runs = new Map<string, Run>();

function questionOf(state: State): string {
  return JSON.stringify([state.text, state.analysis, sentOptions(state)]);
}

/** One analysis of one model. It may take several calls, one after another. */
class Run {
  /** The result of each call that has ended. */
  readonly results: Record<string, object>;
  readonly #question: string;
  readonly #stopper = new AbortController();
  #call?: Promise<object>;
  /** The widget's request that last asked for the call. Once that has been replaced, nobody is watching. */
  #watcher?: { signal: AbortSignal; say: (progress: string) => void };

  constructor(question: string, results: Record<string, object> = {}) {
    this.#question = question;
    this.results = results;
    runs.set(question, this);
  }

  get running(): boolean {
    return this.#call !== undefined;
  }

  readonly ask: Ask = async (route, request, signal, say) => {
    if (!say) return compute(route, request, signal);
    signal.throwIfAborted();
    const key = JSON.stringify([route, request.options]);
    if (!this.results[key]) {
      this.#watcher = { signal, say };
      signal.addEventListener("abort", () => signal.reason === CANCELLED && this.#stopper.abort());
      this.#call ??= this.#start(route, request, key);
      await this.#call;
      signal.throwIfAborted();
    }
    return this.results[key];
  };

  async #start(route: string, request: Request, key: string): Promise<object> {
    const { title } = FORMS[route];
    const [label, stop] = [create("span"), create("button", { type: "button" }, "Stop")];
    const row = byId("runs").appendChild(create("p", { hidden: true }, label, stop));
    stop.addEventListener("click", () => this.#stopper.abort());
    const started = performance.now();
    const isWatched = (): boolean => this.#watcher?.signal.aborted === false;
    let known = "";
    const tick = (): void => {
      const progress = `${Math.floor((performance.now() - started) / 1000)} s${known && `: ${known}`}`;
      label.textContent = `${title} is still being solved in this browser, ${progress}`;
      row.hidden = isWatched();
      if (isWatched()) this.#watcher?.say(`Solving here, ${progress}`);
    };
    const timer = setInterval(tick, 250);
    tick();
    try {
      this.results[key] = await compute(route, request, this.#stopper.signal, (progress) => {
        known = progress || known;
      });
      store("sessionStorage", LAST_RUN, [this.#question, this.results]);
      if (!isWatched())
        notify(`${title} has been solved`, [
          "Pick it again, with the same model and options, to see the result.",
        ]);
      return this.results[key];
    } catch (error) {
      runs.delete(this.#question);
      // What minutes of work have proven is worth keeping.
      const reached = known && `When it was cancelled: ${known}.`;
      if (this.#watcher?.signal.reason === CANCELLED) byId("reached").textContent = reached;
      else if (this.#stopper.signal.aborted) notify(`${title} was stopped`, reached ? [reached] : []);
      else if (!isWatched()) notify(`${title} failed in this browser`, [(error as Error).message]);
      throw error;
    } finally {
      this.#call = undefined;
      clearInterval(timer);
      row.remove();
    }
  }
}

const last = readStored("sessionStorage", LAST_RUN);
if (Array.isArray(last)) new Run(last[0], last[1]);

/** From now on, a state is answered in this browser, unless that is cancelled or fails. */
export function startRun(state: State): void {
  if (!runOf(state)) new Run(questionOf(state));
}

export function runOf(state: State): Run | undefined {
  return runs.size > 0 ? runs.get(questionOf(state)) : undefined;
}

export function wasComputedHere(result: object): boolean {
  return [...runs.values()].some(({ results }) => Object.values(results).includes(result));
}

export function isRunning(): boolean {
  return [...runs.values()].some(({ running }) => running);
}
