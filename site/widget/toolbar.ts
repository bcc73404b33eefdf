import type { Field } from "../../shared/analyses/call.ts";
import { FORMS } from "../../shared/analyses/menu.data.ts";
import { create } from "./dom.ts";
import { type Options, readField, writeField } from "./fields.ts";
import type { SetControl } from "./set-control.ts";

/** The controls of one analysis. They stay while another is shown, and so keep what was typed. */
interface Panel {
  labels: HTMLElement[];
  controls: [Field, HTMLInputElement | HTMLSelectElement][];
  /** The options that the panel started with, some of which have no control. */
  given: Options;
}

function labelled(label: string, control: HTMLInputElement | HTMLSelectElement): HTMLElement {
  return create("label", {}, ...(control.type === "checkbox" ? [control, label] : [label, control]));
}

/** The controls for the analysis, the set and the options, and the Solve button. */
export class Toolbar {
  readonly element: HTMLElement;
  readonly #set: SetControl;
  readonly #onChange: () => void;
  readonly #onSolve: () => void;
  readonly #analysis = create("select", { "aria-label": "Analysis" });
  readonly #fields = create("div", { class: "fx-fields" });
  readonly #panels = new Map<string, Panel>();

  constructor(set: SetControl, onChange: () => void, onSolve: () => void) {
    this.#set = set;
    this.#onChange = onChange;
    this.#onSolve = onSolve;
    const solve = create("button", { type: "button", class: "fx-solve", title: "Ctrl+Enter" }, "Solve");
    solve.addEventListener("click", onSolve);
    this.#analysis.addEventListener("change", () => {
      this.#showPanel();
      onChange();
      onSolve();
    });
    this.element = create("div", { class: "fx-toolbar" }, this.#analysis, this.#fields, solve);
  }

  get analysis(): string {
    return this.#analysis.value;
  }

  /** The options of the chosen analysis. A field that cannot be read throws, unless `lenient` leaves it out. */
  options(lenient = false): Options {
    const { given, controls } = this.#panel();
    const options = new Map(Object.entries(given));
    for (const [field, control] of controls) {
      options.delete(field.key);
      try {
        if (control instanceof HTMLSelectElement) options.set(field.key, control.value);
        else
          options.set(
            field.key,
            field.kind === "flag" ? control.checked || undefined : readField(field, control.value),
          );
      } catch (error) {
        if (!lenient) throw error;
      }
    }
    return Object.fromEntries([...options].filter(([, value]) => value !== undefined));
  }

  /** Offers these analyses, and picks the first. */
  offer(analyses: string[], options: Options): void {
    this.#analysis.replaceChildren(...analyses.map((name) => new Option(FORMS[name].title, name)));
    this.#analysis.hidden = analyses.length < 2;
    this.pick(this.analysis, options);
  }

  /** Picks an analysis with its options, if it is on offer, and resets the options of the others. */
  pick(analysis: string, options: Options): void {
    if (![...this.#analysis.options].some(({ value }) => value === analysis)) return;
    this.#analysis.value = analysis;
    this.#panels.clear();
    this.#panel(options);
    this.#showPanel();
  }

  #showPanel(): void {
    const { labels } = this.#panel();
    const withSet = [this.#set.kind, ...labels, labelled("Non-negative", this.#set.onlyPositive)];
    this.#fields.replaceChildren(...(FORMS[this.analysis].usesSet ? withSet : labels));
  }

  #panel(given: Options = {}): Panel {
    let panel = this.#panels.get(this.analysis);
    if (!panel) {
      const controls: Panel["controls"] = FORMS[this.analysis].fields.map((field) => [
        field,
        this.#control(field, given[field.key]),
      ]);
      panel = { given, controls, labels: controls.map(([{ label }, control]) => labelled(label, control)) };
      this.#panels.set(this.analysis, panel);
    }
    return panel;
  }

  #control({ kind, key, placeholder }: Field, value: unknown): HTMLInputElement | HTMLSelectElement {
    if (kind === "number" || kind === "point" || kind === "relax") {
      const input = create("input", {
        type: "text",
        name: key,
        placeholder,
        value: writeField(value, kind),
        autocomplete: "off",
        spellcheck: "false",
      });
      input.addEventListener("input", this.#onChange);
      input.addEventListener("keydown", (event) => {
        if (event.key === "Enter" && !event.ctrlKey && !event.metaKey) this.#onSolve();
      });
      return input;
    }
    const control =
      kind === "flag"
        ? create("input", { type: "checkbox", checked: value === true })
        : create(
            "select",
            {},
            ...Object.entries(kind).map(
              ([choice, label]) => new Option(label, choice, false, choice === value),
            ),
          );
    control.addEventListener("change", () => {
      this.#onChange();
      this.#onSolve();
    });
    return control;
  }
}
