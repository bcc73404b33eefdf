import { parseModelText } from "../../shared/formats/text/parse.ts";
import type { Uncertainty } from "../../shared/model/schema.ts";
import { create } from "./dom.ts";
import { makeSet, nameOfSet, SETS, type SetName, withSet } from "./sets.ts";

/** How long typing must pause before the controls are read from the text again. */
const PAUSE = 200;

/** The controls of the uncertainty set, which show and rewrite what the model's text says. */
export class SetControl {
  readonly kind = create(
    "select",
    { "aria-label": "Uncertainty set" },
    ...SETS.map(([name, title]) => new Option(title, name)),
  );
  readonly onlyPositive = create("input", { type: "checkbox" });
  readonly #editor: { text: string };
  /** The deviations that the model last had, which a visit to another set must not lose. */
  #hyperbox?: Uncertainty;
  #timer?: number;

  constructor(editor: { text: string }, onChoice: () => void) {
    this.#editor = editor;
    for (const control of [this.kind, this.onlyPositive]) {
      control.addEventListener("change", () => {
        this.#rewrite();
        this.sync();
        onChoice();
      });
    }
  }

  /** Shows the set of a model that has replaced the last one. */
  reset(): void {
    this.#hyperbox = undefined;
    this.sync();
  }

  sync(): void {
    clearTimeout(this.#timer);
    try {
      const set = parseModelText(this.#editor.text).uncertainty;
      this.kind.value = nameOfSet(set);
      this.onlyPositive.checked = set?.onlyPositive === true;
    } catch {
      // Half-typed text says nothing about the set.
    }
  }

  syncSoon(): void {
    clearTimeout(this.#timer);
    this.#timer = window.setTimeout(() => this.sync(), PAUSE);
  }

  #rewrite(): void {
    const { text } = this.#editor;
    try {
      const model = parseModelText(text);
      if (model.uncertainty?.type === "hyperbox") this.#hyperbox = model.uncertainty;
      const set = makeSet(this.kind.value as SetName, this.onlyPositive.checked, model, this.#hyperbox);
      this.#editor.text = withSet(text, set);
    } catch {
      // The text has a mistake, which solving will name.
    }
  }
}
