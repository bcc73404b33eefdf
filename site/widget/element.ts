import type { Model } from "../../shared/model/schema.ts";
import { analyse } from "./analyse.ts";
import { type Ask, askApi, CANCELLED, problemOf } from "./api.ts";
import { readAnalyses, readApi, readOptions, readTimeout } from "./attributes.ts";
import { loadAids } from "./chunks.ts";
import { create } from "./dom.ts";
import { Editor } from "./editor/editor.ts";
import { fire, followScheme, keepKeys } from "./guest.ts";
import { Loader } from "./loader.ts";
import { editableText } from "./model-text.ts";
import { Output, problemContent, resultContent } from "./output-pane.ts";
import { type Result, Session, type Shown } from "./session.ts";
import { MADE_UP } from "./sets.ts";
import { partsOf, type SolverState, type State } from "./state.ts";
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

  /**
   * Gives what answers a state in the API's place, if anything does. The page offers that in a child with
   * `slot="offer"`.
   *
   * @internal The playground's.
   */
  declare askFor?: (state: State) => Ask | undefined;

  readonly #root = this.attachShadow({ mode: "open" });
  readonly #session = new Session(() => {
    // What the reader typed comes before a file that is still on its way.
    if (this.#text) this.#loader.supersede();
    this.#show();
    fire(this, "change");
  });
  readonly #editor = new Editor(this.#root, (text) => this.#session.edit({ text }));
  readonly #toolbar = new Toolbar(this.#session, () => this.solve());
  readonly #output = new Output(this.#session, () => this.#stop(CANCELLED));
  readonly #loader = new Loader(
    this,
    (text) => this.#assign({ text }),
    (error) => this.#fail(error, false, this.#session.state, this.#start()),
  );
  readonly #frame = create(
    "div",
    { class: "fx-frame", lang: "en" },
    this.#editor.element,
    this.#toolbar.element,
    this.#output.element,
  );
  readonly #followScheme = followScheme(this, this.#frame);
  #request?: AbortController;
  /** `wanted`: the page has given a state that no one has solved. `waiting`: a request waits for the source. */
  #solving?: "wanted" | "waiting";
  #attributeError?: unknown;

  constructor() {
    super();
    this.#root.adoptedStyleSheets = [sheet];
    this.#root.append(
      create("div", { class: "fx-fit" }, create("div", { class: "fx-container" }, this.#frame)),
    );
    this.#configure();
    keepKeys(this.#frame);
    this.#frame.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      this.solve();
    });
  }

  /** The model's text. It can be set to a text or to a JSON model. */
  get model(): string {
    return this.#text;
  }

  set model(model: Model | string) {
    this.state = { text: model === this.#text ? model : editableText(model ?? "") };
  }

  /** All that a share link holds. Setting some of its parts keeps the rest, but a text with an analysis replaces all. */
  get state(): State {
    return structuredClone(this.#session.state);
  }

  set state(state: Partial<SolverState>) {
    const parts = partsOf(state);
    if (parts.analysis && !this.#toolbar.offers(parts.analysis)) {
      delete parts.analysis;
      delete parts.options;
    }
    if (parts.text !== undefined) this.#loader.supersede();
    this.#assign(parts);
  }

  /**
   * The result that is drawn, with what it was found from, as long as it belongs to the state.
   *
   * @internal The manual's.
   */
  get shown(): Shown | undefined {
    return this.#session.answered ? this.#session.answer?.shown : undefined;
  }

  /** A page's shortcut that captures keys sees only this element, and asks this to learn that the reader is typing. */
  override get isContentEditable(): boolean {
    return this.#root.activeElement?.matches(".fx-editor *, [type=text]") || super.isContentEditable;
  }

  /** Runs the chosen analysis and draws it. Gives the result, or undefined after an error or a newer request. */
  solve(): Promise<Result | undefined> {
    return this.#solve(true);
  }

  /** Goes back to the model of `src` or of the child script, and to the analysis and options of the attributes. */
  reset(): void {
    this.#configure();
    this.#loader.reload();
  }

  connectedCallback(): void {
    // A property that was set before the element was defined hides the accessor.
    for (const key of ["model", "state"] as const) {
      if (!Object.hasOwn(this, key)) continue;
      const value = this[key];
      Reflect.deleteProperty(this, key);
      Reflect.set(this, key, value);
    }
    this.#followScheme();
    this.#loader.load();
    this.#solveIfAuto();
  }

  attributeChangedCallback(name: string, before: string | null, value: string | null): void {
    if (value === before) return;
    if (name === "readonly") this.#editor.readOnly = value !== null;
    // An element that is being upgraded has yet to take over its `model` property, which comes first.
    else if (name === "src") queueMicrotask(this.#loader.load);
    else if (name === "auto") this.#solveIfAuto();
    else this.#configure();
  }

  /** Unlike `model`, this cannot be hidden by a property that was set before the element was defined. */
  get #text(): string {
    return this.#session.state.text;
  }

  #configure(): void {
    let [analyses, options] = [readAnalyses(null), {}];
    this.#attributeError = undefined;
    try {
      [analyses, options] = [
        readAnalyses(this.getAttribute("analyses")),
        readOptions(this.getAttribute("options")),
      ];
    } catch (error) {
      this.#attributeError = error;
    }
    this.#toolbar.offer(analyses);
    this.#assign({ text: this.#text, analysis: analyses[0], options });
  }

  /** Takes what the page gives. What the element already has changes nothing, so that a page can bind to it. */
  #assign(parts: Partial<State>): void {
    const session = this.#session;
    const before = this.#text;
    if (session.assign(parts) && (before || this.#text)) {
      if (this.#text !== before) this.#editor.open(this.#text);
      // A result that came with the page is that of its first model.
      if (!before && !parts.analysis) session.answer ??= { state: session.state };
      if (this.#solving !== "waiting") {
        this.#stop();
        this.#solving = "wanted";
        this.#solveIfAuto();
      }
    }
    this.#show();
  }

  #show(): void {
    this.#editor.show(this.#text);
    this.#toolbar.show();
    this.#output.showAge();
  }

  /** Waits a moment, so that several settings in a row lead to one request. */
  #solveIfAuto(): void {
    queueMicrotask(() => {
      if (this.#solving === "wanted" && this.isConnected && this.hasAttribute("auto")) this.#solve(false);
    });
  }

  async #solve(asked: boolean): Promise<Result | undefined> {
    this.#loader.load();
    const session = this.#session;
    const signal = this.#start();
    this.#solving = "waiting";
    await this.#loader.ready;
    if (signal.aborted) return undefined;
    this.#solving = undefined;
    let { state } = session;
    try {
      if (this.#attributeError) throw this.#attributeError;
      if (state.set || state.text.includes(MADE_UP)) {
        const { writeSet } = await loadAids();
        signal.throwIfAborted();
        writeSet(session);
        state = session.state;
      }
      const ask = this.askFor?.(state) ?? askApi(readApi(this.getAttribute("api")), readTimeout(this));
      const shown = await analyse(state, ask, signal, this.#output.showProgress);
      const content = await resultContent(shown);
      signal.throwIfAborted();
      this.#stop();
      session.answer = { state, shown };
      const drawn = this.#output.showResult(content, shown, asked, (error) =>
        fire(this, "error", problemOf(error)),
      );
      if (session.answered) this.#editor.mark([]);
      fire(this, "result", shown.result);
      await drawn;
      return shown.result;
    } catch (error) {
      await this.#fail(error, asked, state, signal);
      return undefined;
    }
  }

  /** Starts a request in place of any other. */
  #start(): AbortSignal {
    this.#stop();
    this.#request = new AbortController();
    this.#output.busy = true;
    return this.#request.signal;
  }

  #stop(reason?: string): void {
    this.#request?.abort(reason);
    this.#solving = undefined;
    this.#output.busy = false;
  }

  async #fail(error: unknown, asked: boolean, state: State, signal: AbortSignal): Promise<void> {
    const problem = problemOf(error);
    const content = await problemContent(problem, state.analysis);
    if (signal.aborted) return;
    this.#stop();
    this.#session.answer = { state };
    this.#output.showProblem(content, asked);
    if (this.#text === state.text) this.#editor.mark(problem.issues);
    fire(this, "error", problem);
  }
}
