import { nameConstraints } from "../../shared/analyses/numbers.ts";
import type { Report } from "../../shared/analyses/report.ts";
import type { CallName, ResultOf } from "../../shared/analyses/table.ts";
import type { Problem } from "../../shared/api/client/protocol.ts";
import type { Model } from "../../shared/model/schema.ts";
import { h, type Markup } from "../../shared/output/markup.ts";
import type { Ask } from "./api.ts";
import { create, toDom } from "./dom.ts";
import { Figure } from "./figure.ts";
import { blockMarkup, headline, prose, reportMarkup } from "./report-markup.ts";

export type Result = ResultOf<CallName>;

function liveRegion(message = ""): HTMLElement {
  return create("div", { class: "fx-spoken", role: "status", "aria-live": "polite" }, message);
}

function problemTitle({ status, code }: Problem): string {
  if (status === 429) return "Too many requests";
  if (code === "too-large") return "Too large";
  return code === "invalid" || code === "unreadable" ? "Check the input" : "No answer";
}

/** The pane with the result or the problem, its picture, and the state of the work. */
export class Output {
  readonly #text = create("div", {
    class: "fx-text",
    role: "group",
    "aria-label": "Result",
    tabindex: 0,
  });
  readonly #state = create("span");
  readonly #figure = new Figure();
  readonly element: HTMLElement;
  #spoken = liveRegion();
  #filled = false;

  constructor(onCancel: () => void) {
    const cancel = create("button", { type: "button" }, "Cancel");
    cancel.addEventListener("click", () => {
      onCancel();
      // The button is about to go, and focus must not be lost with it.
      this.#text.focus();
      this.announce("Cancelled.", true);
    });
    const hint = create("p", { class: "fx-hint" }, "Press Solve to analyse the model.");
    this.#text.append(create("slot", { name: "result" }, hint));
    this.element = create(
      "div",
      { class: "fx-output" },
      create("div", { class: "fx-chip" }, this.#state, cancel),
      create("div", { class: "fx-panes" }, this.#text, this.#figure.element),
      this.#spoken,
    );
  }

  set busy(busy: boolean) {
    this.#text.ariaBusy = String(busy);
    this.element.classList.toggle("fx-busy", busy);
    this.#state.textContent = busy ? "Solving…" : "Out of date";
  }

  /** Says how far the work has come. */
  readonly say = (state: string): void => {
    this.#state.textContent = state;
  };

  focus(): void {
    this.#text.focus();
  }

  /** Says that what is shown no longer belongs to the model and the options. */
  outdate(): void {
    const shown = this.#filled || this.#text.querySelector("slot")?.assignedElements().length;
    this.element.classList.toggle("fx-stale", Boolean(shown));
  }

  /** Shows a result at once. The promise ends when its picture is there too. */
  showResult(report: Report, result: Result, model: Model, asked: boolean, ask: Ask): Promise<void> {
    const { label, value, lines, figures = [], picture } = report;
    const limits = "index" in result && result.index !== null && "activeConstraints" in result;
    const limited = limits ? [`It is limited by ${nameConstraints(result.activeConstraints)}.`] : [];
    this.#fill(reportMarkup(report, result.notes));
    this.announce([`${label}: ${value}.`, ...lines, ...figures, ...limited].join(" "), asked);
    return this.#figure.show(picture, model, ask, (blocks) => {
      this.#text.querySelector(".fx-selected")?.remove();
      const selected = h("div", { class: "fx-report fx-selected" }, blocks.map(blockMarkup));
      this.#text.querySelector(".fx-lines")?.after(toDom(selected));
    });
  }

  showProblem(problem: Problem, asked: boolean): void {
    const value = problemTitle(problem);
    const messages = problem.detail.split("\n").map((message) => h("p", {}, prose(message)));
    this.#fill(h("div", { class: "fx-report fx-problem" }, headline("Not solved", value, "bad"), messages));
    this.announce(`${value}. ${problem.detail}`, asked);
    this.#figure.clear();
  }

  #fill(content: Markup): void {
    this.#filled = true;
    this.element.classList.remove("fx-stale");
    this.#text.replaceChildren(toDom(content));
    this.#text.querySelector(".fx-headline + *")?.after(create("slot", { name: "offer" }));
    this.#text.scrollTop = 0;
  }

  announce(message: string, asked: boolean): void {
    if (asked) {
      this.#spoken.replaceChildren(message);
      return;
    }
    // A region that arrives with its text is not read out, so a page of `auto` models loads in silence.
    const silent = liveRegion(message);
    this.#spoken.replaceWith(silent);
    this.#spoken = silent;
  }
}
