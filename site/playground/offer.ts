// Offers to continue in the reader's browser where the API cannot finish a call.
import { HALT_NOTES, wantsBudget } from "../../shared/analyses/report.ts";
import type { Problem } from "../../shared/api/client/protocol.ts";
import { FlexIndexError } from "../../shared/model/errors.ts";
import type { Ask } from "../widget/api.ts";
import type { FlexibilitySolver } from "../widget/element.ts";
import type { Message } from "./engine-thread.ts";
import { byId } from "./notice.ts";

/** A picture has no Cancel button, so it gets a few seconds of work. */
const PICTURE_BUDGET = 5_000_000;
const NOT_STARTED = "The solver could not be started in this browser. Check your connection, then try again.";

/** The results that were computed here. If one of them ends in `limit`, there is nothing more to offer. */
const computedHere = new WeakSet<object>();

/** Each call has a Web Worker of its own, so that cancelling ends it at once and frees its memory. */
const askBrowser: Ask = async (route, { model, options }, signal, say) => {
  signal.throwIfAborted();
  const thread = new Worker(new URL("./engine-thread.ts", import.meta.url), { type: "module" });
  const started = performance.now();
  let known = "";
  const tick = (): void => {
    const seconds = Math.floor((performance.now() - started) / 1000);
    if (!signal.aborted) say?.(`Solving here, ${seconds} s${known && `: ${known}`}`);
  };
  const timer = setInterval(tick, 250);
  tick();
  try {
    return await new Promise((resolve, reject) => {
      signal.addEventListener("abort", () => reject(signal.reason));
      thread.addEventListener("error", () => reject(new FlexIndexError("solver", NOT_STARTED)));
      thread.addEventListener("message", ({ data }: MessageEvent<Message>) => {
        if ("progress" in data) known = data.progress || known;
        else if ("issues" in data) reject(new FlexIndexError(data.code, data.issues));
        else {
          computedHere.add(data.result);
          resolve(data.result);
        }
      });
      const budget = route === "slice" ? PICTURE_BUDGET : undefined;
      thread.postMessage({ route, model, options: { ...options, budget } });
    });
  } catch (error) {
    // What minutes of work have proven is worth keeping.
    if (signal.aborted && known && say) byId("reached").textContent = `When it was cancelled: ${known}.`;
    throw error;
  } finally {
    clearInterval(timer);
    thread.terminate();
  }
};

/** A wrong model is wrong anywhere. An option past the API's limit, such as `samples`, is not. */
function isPastApi({ code, detail }: Problem): boolean {
  return code === "invalid" ? detail.includes("the limit here is") : code !== "unreadable";
}

/** More work or memory may finish it. More precision is not to be had. */
function isCutShort(result: { notes: string[] }): boolean {
  const helps = wantsBudget(result.notes) || result.notes.includes(HALT_NOTES.memory);
  return helps && !computedHere.has(result);
}

export function offerBrowser(solver: FlexibilitySolver): void {
  const offer = byId("offer");
  const offerAfter = <Detail>(type: string, helps: (detail: Detail) => boolean): void =>
    solver.addEventListener(type, (event) => {
      offer.hidden = !helps((event as CustomEvent).detail);
      byId("reached").textContent = "";
    });
  offerAfter("error", isPastApi);
  offerAfter("result", isCutShort);
  offer.querySelector("button")?.addEventListener("click", () => solver.solveWith(askBrowser));
}
