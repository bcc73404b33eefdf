import { nameConstraints } from "../../shared/analyses/numbers.ts";
import { unfinishedLine } from "../../shared/analyses/report.ts";
import type { Problem } from "../../shared/api/client/protocol.ts";
import { h, type Markup } from "../../shared/output/markup.ts";
import { type Ask, problemOf } from "./api.ts";
import { loadAids } from "./chunks.ts";
import { Overdue } from "./deadline.ts";
import { create, toDom } from "./dom.ts";
import { Figure } from "./figure.ts";
import { blockMarkup, headline, prose, reportMarkup } from "./report-markup.ts";
import { loadViews } from "./reports.ts";
import type { Session, Shown } from "./session.ts";

/** What an action on a result may use. */
export interface Pane {
  element: HTMLElement;
  figure: Figure;
  /** Tells how the action went, below its button and to a screen reader. */
  say(message: string): void;
  inPageWords: typeof inPageWords;
}

function liveRegion(message = ""): HTMLElement {
  return create("div", { class: "fx-spoken", role: "status", "aria-live": "polite" }, message);
}

function problemTitle({ status, code }: Problem): string {
  if (status === 429) return "Too many requests";
  if (code === "too-large") return "Too large";
  return code === "invalid" || code === "unreadable" ? "Check the input" : "No answer";
}

/** The library's messages name its options, always as code, where a page has controls. */
async function inPageWords(content: Markup, analysis: string): Promise<Markup> {
  if (!JSON.stringify(content).includes('"tag":"code"')) return content;
  return loadAids().then(
    ({ reworded }) => reworded(content, analysis),
    () => content,
  );
}

export function resultContent({ report, result, analysis }: Shown): Promise<Markup> {
  return inPageWords(reportMarkup(report, result.notes), analysis);
}

export async function problemContent(problem: Problem, analysis: string): Promise<Markup> {
  const messages = problem.detail.split("\n").map((message) => h("p", {}, prose(message)));
  const title = headline("Not solved", problemTitle(problem), "bad");
  const content = h("div", { class: "fx-report fx-problem" }, title, messages);
  // Where the network has failed, nothing more is waited for.
  return problem.code === "remote" ? content : inPageWords(content, analysis);
}

/** The pane with the result or the problem, its picture, and the state of the work. */
export class Output {
  readonly #text = create("div", {
    class: "fx-text",
    role: "group",
    "aria-label": "Result",
    tabindex: 0,
  });
  readonly #actions = create("div", { class: "fx-actions", role: "group", "aria-label": "Export" });
  readonly #progress = create("span");
  readonly #said = create("p", { class: "fx-said" });
  readonly #session: Session;
  readonly #figure: Figure;
  readonly element: HTMLElement;
  #spoken = liveRegion();

  constructor(session: Session, onCancel: () => void) {
    this.#session = session;
    this.#figure = new Figure(session);
    const cancel = create("button", { type: "button" }, "Cancel");
    cancel.addEventListener("click", () => {
      onCancel();
      // The button is about to go, and focus must not be lost with it.
      this.#text.focus();
      this.#announce("Cancelled.", true);
    });
    const hint = create("p", { class: "fx-hint" }, "Press Solve to analyse the model.");
    this.#text.append(create("slot", { name: "result" }, hint));
    this.element = create(
      "div",
      { class: "fx-output" },
      create("div", { class: "fx-chip" }, this.#progress, cancel),
      create("div", { class: "fx-panes" }, this.#text, this.#figure.element),
      this.#actions,
      this.#spoken,
    );
    this.element.addEventListener("click", ({ target }) => {
      const actor = (target as Element).closest<HTMLElement>("[data-act], [data-design]");
      if (actor) this.#act(actor);
    });
  }

  set busy(busy: boolean) {
    this.#text.ariaBusy = String(busy);
    this.element.classList.toggle("fx-busy", busy);
    this.showProgress(busy ? "Solving…" : "Out of date");
  }

  readonly showProgress = (progress: string): void => {
    this.#progress.textContent = progress;
  };

  /** Says whether what is shown still belongs to the model and the options. */
  showAge(): void {
    const empty = this.#text.querySelector<HTMLSlotElement>("[name=result]")?.assignedElements().length === 0;
    this.element.classList.toggle("fx-stale", !empty && !this.#session.answered);
  }

  /** Shows a result at once. The promise ends when its picture is there too, or has failed, or is overdue. */
  showResult(
    content: Markup,
    shown: Shown,
    asked: boolean,
    onOverdue: (error: Error) => void,
  ): Promise<void> {
    const { report, result, model } = shown;
    const { outcome, label, value, lines, figures = [], picture } = report;
    const limits = "index" in result && result.index !== null && "activeConstraints" in result;
    const limited = limits ? [`It is limited by ${nameConstraints(result.activeConstraints)}.`] : [];
    this.#fill(content);
    if (shown.analysis !== "solve") this.#views();
    for (const name of ["Copy", "JSON", "CSV", ...(picture ? ["SVG", "PNG"] : [])])
      this.#actions.append(create("button", { "data-act": name.toLowerCase() }, name));
    this.#announce(
      [outcome === "limit" ? unfinishedLine(report) : [], `${label}: ${value}.`, lines, figures, limited]
        .flat()
        .join(" "),
      asked,
    );
    const ask: Ask = (...call) =>
      shown.ask(...call).catch((error) => {
        if (error instanceof Overdue) onOverdue(error);
        throw error;
      });
    return this.#figure.show(picture, model, ask, (blocks) => {
      this.#text.querySelector(".fx-selected")?.remove();
      const selected = h("div", { class: "fx-report fx-selected" }, blocks.map(blockMarkup));
      this.#text.querySelector(".fx-lines")?.after(toDom(selected));
    });
  }

  showProblem(content: Markup, asked: boolean): void {
    this.#fill(content);
    const [title, ...messages] = [...this.#text.querySelectorAll("strong, p ~ p")].map(
      (part) => part.textContent,
    );
    this.#announce(`${title}. ${messages.join(" ")}`, asked);
    this.#figure.clear();
  }

  #fill(content: Markup): void {
    this.#text.replaceChildren(toDom(content));
    this.#actions.replaceChildren();
    this.#text.querySelector(".fx-headline + *")?.after(create("slot", { name: "offer" }));
    this.#text.scrollTop = 0;
    this.showAge();
  }

  async #views(): ReturnType<typeof loadViews> {
    const views = await loadViews();
    views.addStyles(this.element.getRootNode() as ShadowRoot);
    return views;
  }

  /** Runs what a button of a result stands for. That code loads on first use. */
  async #act(actor: HTMLElement): Promise<void> {
    const shown = this.#session.answer?.shown;
    const say = (message: string): void => {
      this.#said.textContent = message;
      (actor.closest(".fx-report > *") ?? actor).after(this.#said);
      this.#said.scrollIntoView({ block: "nearest" });
      this.#announce(message, true);
    };
    try {
      const { design } = actor.dataset;
      if (design) say((await loadAids()).takeDesign(this.#session, JSON.parse(design)));
      else if (shown)
        await (await this.#views()).act(actor, shown, {
          element: this.element,
          figure: this.#figure,
          say,
          inPageWords,
        });
    } catch (error) {
      say(problemOf(error).detail);
    }
  }

  #announce(message: string, asked: boolean): void {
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
