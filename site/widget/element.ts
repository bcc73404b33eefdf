import { parseModelText } from "../../shared/formats/text/parse.ts";
import type { ChosenDesign } from "../../shared/model/apply-design.ts";
import type { Model } from "../../shared/model/schema.ts";
import { type Ask, post, problemOf } from "./api.ts";
import { readAnalyses, readApi, readOptions } from "./attributes.ts";
import { create } from "./dom.ts";
import { Editor } from "./editor/editor.ts";
import { Loader } from "./loader.ts";
import { editableText } from "./model-text.ts";
import { Output, type Result } from "./output-pane.ts";
import { loadViews, reportOf } from "./reports.ts";
import { SetControl } from "./set-control.ts";
import type { SolverState } from "./share.ts";
import css from "./styles/widget.css?inline";
import { Toolbar } from "./toolbar.ts";

// A constructed sheet, unlike a style element, needs no `unsafe-inline` in the page's security policy.
const sheet = new CSSStyleSheet();
sheet.replaceSync(css);

/**
 * `<flexibility-solver>`: a model that a reader can edit and analyse. It fires `result`, `error` and `change`.
 *
 * @example
 * const solver = document.querySelector("flexibility-solver");
 * solver.model = "random demand mean 80 stdDev 5\ndemand <= 100";
 * const result = await solver.solve();
 */
export class FlexibilitySolver extends HTMLElement {
  static readonly observedAttributes = ["src", "analyses", "options", "readonly", "auto"];

  readonly #root = this.attachShadow({ mode: "open" });
  readonly #editor = new Editor(this.#root, () => {
    this.#set.syncSoon();
    this.#changed();
  });
  readonly #set: SetControl = new SetControl(this.#editor, () => {
    this.#changed();
    this.solve();
  });
  readonly #toolbar = new Toolbar(
    this.#set,
    () => this.#changed(),
    () => this.solve(),
  );
  readonly #output = new Output(() => this.#cancel());
  readonly #loader = new Loader(
    this,
    (text) => this.#replace(text),
    (error) => this.#fail(error, false),
  );
  readonly #frame = create(
    "div",
    { class: "fx-frame", lang: "en" },
    this.#editor.element,
    this.#toolbar.element,
    this.#output.element,
  );
  #request?: AbortController;
  /** Counts changes, to tell whether an answer still belongs to what is shown. */
  #revision = 0;
  /** Whether the page has given a model that no one has solved yet. */
  #unsolved = false;
  #attributeError?: unknown;

  constructor() {
    super();
    this.#root.adoptedStyleSheets = [sheet];
    this.#root.append(create("div", { class: "fx-container" }, this.#frame));
    this.#configure();
    this.#output.element.addEventListener("click", ({ target }) => {
      const chosen = (target as HTMLElement).dataset.design;
      if (chosen) this.#write(JSON.parse(chosen)).catch((error) => this.#fail(error, true));
    });
    this.#frame.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      this.solve();
    });
  }

  /** The model's text. It can be set to a text or to a JSON model. */
  get model(): string {
    return this.#editor.text;
  }

  set model(model: Model | string) {
    this.state = { text: editableText(model ?? "") };
  }

  /** All that a share link holds: the exact text, the analysis and its options. */
  get state(): SolverState {
    return {
      text: this.#editor.text,
      analysis: this.#toolbar.analysis,
      options: this.#toolbar.options(true),
    };
  }

  set state({ text, analysis, options = {} }: SolverState) {
    this.#loader.supersede();
    if (analysis) this.#toolbar.pick(analysis, options);
    this.#replace(text);
  }

  /** Runs the chosen analysis and draws it. Gives the result, or undefined after an error or a newer request. */
  solve(): Promise<Result | undefined> {
    return this.#solve(true);
  }

  /**
   * Solves by other means than the API. The page offers that in a child with `slot="offer"`.
   *
   * @internal The playground's.
   */
  solveWith(ask: Ask): Promise<Result | undefined> {
    // The offer is about to go, and focus must not be lost with it.
    this.#output.focus();
    return this.#solve(true, ask);
  }

  connectedCallback(): void {
    // A property that was set before the element was defined hides the accessor.
    for (const key of ["model", "state"] as const) {
      if (!Object.hasOwn(this, key)) continue;
      const value = this[key];
      Reflect.deleteProperty(this, key);
      Reflect.set(this, key, value);
    }
    // A page that declares no colour scheme leaves the choice to the reader's system.
    this.#frame.classList.toggle("fx-system", getComputedStyle(this).colorScheme === "normal");
    this.#loader.load();
    this.#solveIfAuto();
  }

  attributeChangedCallback(name: string, before: string | null, value: string | null): void {
    if (value === before) return;
    if (name === "readonly") this.#editor.readOnly = value !== null;
    // An element that is being upgraded has yet to take over its `model` property, which comes first.
    else if (name === "src") queueMicrotask(this.#loader.load);
    else if (name === "auto") this.#solveIfAuto();
    else {
      this.#configure();
      if (this.model) this.#replace(this.model);
    }
  }

  #configure(): void {
    try {
      this.#toolbar.offer(
        readAnalyses(this.getAttribute("analyses")),
        readOptions(this.getAttribute("options")),
      );
      this.#attributeError = undefined;
    } catch (error) {
      this.#toolbar.offer(readAnalyses(null), {});
      this.#attributeError = error;
    }
  }

  #replace(text: string): void {
    this.#cancel();
    if (this.model) this.#output.outdate();
    this.#editor.open(text);
    this.#set.reset();
    this.#unsolved = true;
    this.#solveIfAuto();
  }

  /** Waits a moment, so that several settings in a row lead to one request. */
  #solveIfAuto(): void {
    queueMicrotask(() => {
      if (this.#unsolved && this.isConnected && this.hasAttribute("auto")) this.#solve(false);
    });
  }

  async #solve(asked: boolean, other?: Ask): Promise<Result | undefined> {
    this.#loader.load();
    this.#unsolved = false;
    if (!(await this.#loader.ready)) return undefined;
    this.#cancel();
    this.#request = new AbortController();
    this.#output.busy = true;
    const { signal } = this.#request;
    const revision = this.#revision;
    try {
      if (this.#attributeError) throw this.#attributeError;
      const { text } = this.#editor;
      const { analysis } = this.#toolbar;
      const ask: Ask = other ?? post.bind(null, readApi(this.getAttribute("api")));
      const options = this.#toolbar.options();
      // The index has no size of its own: that control only changes the set in its picture.
      const sent = analysis === "solve" ? { ...options, scale: undefined } : options;
      const result = (await ask(
        analysis,
        { model: text, options: sent },
        signal,
        this.#output.say,
      )) as Result;
      const model = parseModelText(text);
      const report = await reportOf(analysis, result, model, options);
      signal.throwIfAborted();
      const drawn = this.#output.showResult(report, result, model, asked, ask);
      if (revision === this.#revision) this.#editor.mark([]);
      else this.#output.outdate();
      this.#cancel();
      this.#fire("result", result);
      await drawn;
      return result;
    } catch (error) {
      if (!signal.aborted) this.#fail(error, asked, revision);
      return undefined;
    }
  }

  /** Writes a design into the text. The result stays, so that another of its designs can take this one's place. */
  async #write(chosen: ChosenDesign): Promise<void> {
    const { writeDesign } = await loadViews();
    this.#editor.text = writeDesign(this.#editor.text, chosen);
    this.#fire("change");
    this.#output.announce("The design is now in the model.", true);
  }

  #cancel(): void {
    this.#request?.abort();
    this.#output.busy = false;
  }

  #fail(error: unknown, asked: boolean, revision = this.#revision): void {
    const problem = problemOf(error);
    this.#cancel();
    this.#output.showProblem(problem, asked);
    if (revision === this.#revision) this.#editor.mark(problem.issues);
    else this.#output.outdate();
    this.#fire("error", problem);
  }

  #changed(): void {
    // What the reader typed comes before a file that is still on its way.
    if (this.model) this.#loader.supersede();
    this.#revision++;
    this.#output.outdate();
    this.#fire("change");
  }

  #fire(type: string, detail?: unknown): void {
    this.dispatchEvent(new CustomEvent(type, { detail, bubbles: true, composed: true }));
  }
}
