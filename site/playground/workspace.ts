import { FlexIndexError, quote } from "../../shared/model/errors.ts";
import { MODELS, type ModelName } from "../examples/models.ts";
import type { FlexibilitySolver } from "../widget/element.ts";
import { editableText } from "../widget/model-text.ts";
import { readFragment, type SolverState } from "../widget/share.ts";
import {
  type Draft,
  deleteDraft,
  hasUnstoredDrafts,
  lastDraft,
  listDrafts,
  rememberForTab,
  saveDraft,
} from "./drafts.ts";
import { byId, notify, notifyFailure } from "./notice.ts";

const FIRST_EXAMPLE: ModelName = "heat-exchanger";
const WHEN = new Intl.DateTimeFormat("en-GB", {
  day: "numeric",
  month: "short",
  hour: "2-digit",
  minute: "2-digit",
});

function setFragment(fragment: string): void {
  // Safari throws if the history is rewritten on every key.
  if (location.hash !== fragment)
    history.replaceState(null, "", location.pathname + location.search + fragment);
}

/**
 * Which model is open. An edit turns it into a draft, which is stored at once and which opening another model
 * leaves alone, so that nothing typed is ever lost.
 */
export class Workspace {
  title = "Model";
  readonly #solver: FlexibilitySolver;
  readonly #picker = byId<HTMLSelectElement>("model");
  #draft?: Draft;
  /** The text as it was opened. */
  #original = "";
  #example?: ModelName;

  constructor(solver: FlexibilitySolver) {
    this.#solver = solver;
    solver.addEventListener("change", () => {
      if (this.#draft || solver.model !== this.#original) this.keep();
    });
    this.#picker.addEventListener("change", () => {
      const draft = listDrafts().find(({ id }) => id === this.#picker.value);
      if (draft) this.#openDraft(draft);
      else if (Object.hasOwn(MODELS, this.#picker.value)) this.#openExample(this.#picker.value as ModelName);
      else this.#list();
    });
    addEventListener("hashchange", () => this.#openFragment());
    addEventListener("beforeunload", (event) => {
      if (hasUnstoredDrafts()) event.preventDefault();
    });
  }

  /** Opens what the address names, or else where the reader left off. */
  async start(): Promise<void> {
    if (!(await this.#openFragment())) this.#resume();
  }

  open(title: string, state: SolverState, draft?: Draft, example?: ModelName): void {
    this.title = title;
    this.#draft = draft;
    this.#example = example;
    this.#original = state.text;
    // Options such as a point name one model's variables, and mean nothing to the next.
    this.#solver.state = { analysis: this.#solver.state.analysis, ...state };
    this.#list();
  }

  /** Stores what is open as a draft. */
  keep(): void {
    const warned = hasUnstoredDrafts();
    const earlier = this.#draft;
    this.#draft = saveDraft(this.title, this.#solver.state, earlier);
    // A reload must bring back the draft, and not the link or the example that it grew from.
    setFragment("");
    if (this.#draft.id !== earlier?.id) this.#list();
    if (hasUnstoredDrafts() && !warned) {
      notify("This browser will not keep your draft", [
        "Its storage is full or turned off. Save the model before you leave.",
      ]);
    }
  }

  discard(): void {
    if (!this.#draft || !confirm(`Delete the draft “${this.title}”?`)) return;
    deleteDraft(this.#draft);
    this.#resume();
    this.#picker.focus();
  }

  #resume(): void {
    const draft = lastDraft();
    if (draft) this.#openDraft(draft);
    else this.#openExample(FIRST_EXAMPLE, "");
  }

  #openDraft(draft: Draft): void {
    this.open(draft.title, draft.state, draft);
    rememberForTab(draft);
    setFragment("");
  }

  #openExample(name: ModelName, fragment = `#example=${name}`): void {
    this.open(MODELS[name].title, { text: editableText(MODELS[name].model) }, undefined, name);
    setFragment(fragment);
  }

  async #openFragment(): Promise<boolean> {
    try {
      const example = /^#example=(.*)/.exec(location.hash)?.[1];
      if (example === undefined) {
        const state = await readFragment(location.hash);
        if (state) this.open("Shared model", state);
        return state !== undefined;
      }
      if (!Object.hasOwn(MODELS, example)) {
        throw new FlexIndexError("invalid", `There is no example ${quote(example)}. Pick one from the list.`);
      }
      this.#openExample(example as ModelName);
      return true;
    } catch (error) {
      notifyFailure("The link could not be opened", error);
      return false;
    }
  }

  #list(): void {
    const options = listDrafts().map(
      ({ id, title, savedAt }) => new Option(`${title}, ${WHEN.format(savedAt || 0)}`, id),
    );
    const current = this.#draft?.id ?? this.#example;
    if (!current) options.unshift(new Option(this.title, ""));
    byId("drafts").replaceChildren(...options);
    byId("drafts").hidden = options.length === 0;
    byId<HTMLButtonElement>("discard").disabled = !this.#draft;
    this.#picker.value = current ?? "";
  }
}
