// Offers to continue in the reader's browser where the API cannot finish a call.
import { HALT_NOTES, wantsBudget } from "../../shared/analyses/report.ts";
import type { Problem } from "../../shared/api/client/protocol.ts";
import type { FlexibilitySolver } from "../widget/element.ts";
import { byId } from "./notice.ts";
import { runOf, startRun, wasComputedHere } from "./runs.ts";

/** A wrong model is wrong anywhere. An option past the API's limit, such as `samples`, is not. */
function isPastApi({ code, detail }: Problem): boolean {
  return code === "invalid" ? detail.includes("the limit here is") : code !== "unreadable";
}

/** More work or memory may finish it. More precision is not to be had. */
function isCutShort(result: { notes: string[] }): boolean {
  const helps = wantsBudget(result.notes) || result.notes.includes(HALT_NOTES.memory);
  return helps && !wasComputedHere(result);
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
  solver.askFor = (state) => runOf(state)?.ask;
  offer.querySelector("button")?.addEventListener("click", () => {
    startRun(solver.state);
    // The offer is about to go, and focus must not be lost with it.
    solver.shadowRoot?.querySelector<HTMLElement>(".fx-text")?.focus();
    solver.solve();
  });
}
