import type { Field } from "../../shared/analyses/call.ts";
import { FORMS } from "../../shared/analyses/menu.data.ts";
import { create } from "./dom.ts";
import { typedValue, writeField } from "./fields.ts";
import type { Session } from "./session.ts";
import { SETS, setIn } from "./sets.ts";
import { type State, same } from "./state.ts";

type Control = HTMLInputElement | HTMLSelectElement;

function labelled(label: string, control: Control): HTMLElement {
  return create("label", {}, ...(control.type === "checkbox" ? [control, label] : [label, control]));
}

function choices(titles: string[][]): HTMLOptionElement[] {
  return titles.map(([value, title]) => new Option(title, value));
}

function controlOf({ kind, key, placeholder }: Field): Control {
  if (kind === "flag") return create("input", { type: "checkbox" });
  if (typeof kind === "object") return create("select", {}, ...choices(Object.entries(kind)));
  return create("input", { type: "text", name: key, placeholder, autocomplete: "off", spellcheck: "false" });
}

function valueIn(field: Field, control: Control): unknown {
  if (control.type === "text") return typedValue(field, control.value);
  return "checked" in control ? control.checked || undefined : control.value;
}

/** The controls for the analysis, the set and the options, and the Solve button. */
export class Toolbar {
  readonly element: HTMLElement;
  readonly #session: Session;
  readonly #analysis = create("select", { "aria-label": "Analysis" });
  readonly #set = create("select", { "aria-label": "Uncertainty set" }, ...choices(SETS));
  readonly #onlyPositive = create("input", { type: "checkbox" });
  readonly #fields = create("div", { class: "fx-fields" });
  /** The analysis whose controls are shown, and those controls. */
  #panel?: [string, [Field, Control][]];

  constructor(session: Session, onSolve: () => void) {
    this.#session = session;
    const solve = create("button", { type: "button", class: "fx-solve", title: "Ctrl+Enter" }, "Solve");
    solve.addEventListener("click", onSolve);
    this.element = create("div", { class: "fx-toolbar" }, this.#analysis, this.#fields, solve);
    // A choice is solved at once, and what is typed on Enter.
    this.element.addEventListener("change", ({ target }) => {
      if ((target as Control).type === "text") return;
      session.edit(this.#read(target));
      onSolve();
    });
    this.element.addEventListener("input", ({ target }) => {
      if ((target as Control).type === "text") session.edit(this.#read(target));
    });
    this.element.addEventListener("keydown", ({ target, key, ctrlKey, metaKey }) => {
      if ((target as Control).type === "text" && key === "Enter" && !ctrlKey && !metaKey) onSolve();
    });
  }

  offer(analyses: string[]): void {
    this.#analysis.replaceChildren(...choices(analyses.map((name) => [name, FORMS[name].title])));
    this.#analysis.hidden = analyses.length < 2;
  }

  offers(analysis: string): boolean {
    return [...this.#analysis.options].some(({ value }) => value === analysis);
  }

  /** Shows the session's state. A field that already means its option is left as it was typed. */
  show(): void {
    const { text, analysis, options, set = setIn(text) } = this.#session.state;
    this.#analysis.value = analysis;
    this.#set.length = SETS.length;
    if (!SETS.some(([kind]) => kind === set.kind)) this.#set.add(new Option(set.kind));
    this.#set.value = set.kind;
    this.#onlyPositive.checked = set.onlyPositive;
    if (this.#panel?.[0] !== analysis) {
      const { fields, usesSet } = FORMS[analysis];
      this.#panel = [analysis, fields.map((field) => [field, controlOf(field)])];
      const labels = this.#panel[1].map(([{ label }, control]) => labelled(label, control));
      this.#fields.replaceChildren(
        ...(usesSet ? [this.#set, ...labels, labelled("Non-negative", this.#onlyPositive)] : labels),
      );
    }
    for (const [field, control] of this.#panel[1]) {
      const value = options[field.key];
      if (same(value, valueIn(field, control))) continue;
      if (field.kind === "flag") (control as HTMLInputElement).checked = value === true;
      else control.value = writeField(value, field.kind) || (control.querySelector("option")?.value ?? "");
    }
  }

  /** The part of the state that a control stands for. */
  #read(target: EventTarget | null): Partial<State> {
    if (target === this.#analysis) return { analysis: this.#analysis.value };
    const [field, control] = this.#panel?.[1].find(([, one]) => one === target) ?? [];
    if (!field || !control)
      return { set: { kind: this.#set.value, onlyPositive: this.#onlyPositive.checked } };
    const options = { ...this.#session.state.options, [field.key]: valueIn(field, control) };
    if (options[field.key] === undefined) delete options[field.key];
    return { options };
  }
}
