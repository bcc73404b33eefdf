import { FlexIndexError, quote } from "../../shared/model/errors.ts";
import { MODELS, type ModelName } from "../examples/models.ts";
import type { FlexibilitySolver } from "../widget/element.ts";
import { readFragment, type Shared, shareFragment } from "../widget/share.ts";
import { changed, type SolverState } from "../widget/state.ts";
import {
  type Draft,
  deleteDraft,
  hasUnstoredDrafts,
  lastDraft,
  listDrafts,
  rememberForTab,
  saveDraft,
  saveSettings,
  settingsOf,
} from "./drafts.ts";
import { byId, notify, notifyFailure } from "./notice.ts";
import { EXAMPLE_TEXTS, titleOf } from "./titles.ts";

const FIRST_EXAMPLE: ModelName = "heat-exchanger";
const NEW_MODEL = `random demand mean 80 stdDev 5
recourse supply

balance: supply == demand
capacity: 0 <= supply <= 100
`;
const WHEN = new Intl.DateTimeFormat("en-GB", {
  day: "numeric",
  month: "short",
  hour: "2-digit",
  minute: "2-digit",
});

/** Where the open model is from. One that is neither an example nor a draft came in a link. */
interface Source {
  example?: ModelName;
  draft?: Draft;
  /** What the reader, a file or a link has called it. */
  name?: string;
}

function setFragment(fragment: string): void {
  // Safari throws if the history is rewritten on every key.
  if (location.hash !== fragment)
    history.replaceState(null, "", location.pathname + location.search + fragment);
}

function hasScenarios(text: string): boolean {
  return /^ *scenario +\S|"scenarios"\s*:\s*\[\s*\{/im.test(text);
}

/**
 * Which model is open. An edit turns it into a draft, which is stored at once and which opening another model
 * leaves alone, so that nothing typed is ever lost. The address never names anything but what is shown.
 */
export class Workspace {
  readonly #solver: FlexibilitySolver;
  readonly #picker = byId<HTMLSelectElement>("model");
  #source: Source = {};

  constructor(solver: FlexibilitySolver) {
    this.#solver = solver;
    solver.addEventListener("change", () => {
      const { example } = this.#source;
      if (!example || solver.model !== EXAMPLE_TEXTS.get(example)) return this.#keep();
      // Trying an example's analyses makes no draft.
      saveSettings(example, solver.state);
      setFragment(`#example=${example}`);
    });
    this.#picker.addEventListener("change", () => {
      const draft = listDrafts().find(({ id }) => id === this.#picker.value);
      if (draft) this.#openDraft(draft);
      else if (Object.hasOwn(MODELS, this.#picker.value)) this.#openExample(this.#picker.value as ModelName);
      else this.#list();
    });
    addEventListener("hashchange", () => this.#openFragment());
  }

  get title(): string {
    const { example, name } = this.#source;
    return name ?? (example ? MODELS[example].title : titleOf(this.#solver.model));
  }

  /** Opens what the address names, or else where the reader left off. */
  async start(): Promise<void> {
    if (!(await this.#openFragment())) this.#resume();
  }

  /** Opens a model as a draft of its own: on its scenarios, if it has any. */
  add(text: string, name: string): void {
    this.#open(hasScenarios(text) ? { text, analysis: "scenarios" } : { text }, { name });
    this.#keep();
  }

  create(): void {
    this.#open({ text: NEW_MODEL, analysis: "solve" }, {});
    this.#keep();
  }

  rename(): void {
    const name = prompt("Name this model", this.title)?.trim();
    if (name === undefined) return;
    this.#source.name = name || undefined;
    this.#keep();
  }

  discard(): void {
    const { draft } = this.#source;
    if (!draft || !confirm(`Delete the draft “${this.title}”?`)) return;
    deleteDraft(draft);
    this.#resume();
    this.#picker.focus();
  }

  /** The link to what is open, which also becomes the address until the next change. */
  async share(): Promise<string> {
    setFragment(await shareFragment(this.#solver.state, this.title));
    return location.origin + location.pathname + location.hash;
  }

  #open(state: SolverState, source: Source): void {
    this.#source = source;
    // The analysis stays, where it can. Options such as a point name one model's variables, and mean nothing to the next.
    const { analysis } = this.#solver.state;
    const stays = analysis !== "scenarios" || hasScenarios(state.text);
    this.#solver.state = { analysis: stays ? analysis : "solve", ...state };
    if (source.draft) rememberForTab(source.draft);
    this.#list();
  }

  /** Stores what is open as a draft. */
  #keep(): void {
    const warned = hasUnstoredDrafts();
    const { draft: earlier, name } = this.#source;
    const { state } = this.#solver;
    const draft = saveDraft(
      { title: name ?? titleOf(state.text), named: name !== undefined, state },
      earlier,
    );
    this.#source = { draft, name };
    // A reload must bring back the draft, and not the link or the example that it grew from.
    setFragment("");
    if (draft.id !== earlier?.id || draft.title !== earlier.title) this.#list();
    if (hasUnstoredDrafts() && !warned) {
      notify("This browser will not keep your draft", [
        "Its storage is full or turned off. Save the model before you leave.",
      ]);
    }
  }

  #resume(): void {
    const draft = lastDraft();
    if (draft) this.#openDraft(draft);
    else this.#openExample(FIRST_EXAMPLE, "");
  }

  #openDraft(draft: Draft, state = draft.state, fragment = ""): void {
    this.#open(state, { draft, name: draft.named ? draft.title : undefined });
    setFragment(fragment);
  }

  #openExample(example: ModelName, fragment = `#example=${example}`): void {
    this.#open({ ...settingsOf(example), text: EXAMPLE_TEXTS.get(example) as string }, { example });
    setFragment(fragment);
  }

  /** A link to a model that is here already opens that draft or example, and so makes no second one. */
  #openLink({ title, ...state }: Shared): void {
    const twins = listDrafts().filter((draft) => draft.state.text === state.text);
    const [example] = [...EXAMPLE_TEXTS].find(([, text]) => text === state.text) ?? [];
    const draft = twins.find((twin) => twin.title === title) ?? (example ? undefined : twins[0]);
    if (draft) {
      const own = { analysis: "solve", options: {}, ...draft.state };
      this.#openDraft(draft, changed(own, state), location.hash);
    } else this.#open(state, example ? { example } : { name: title });
  }

  async #openFragment(): Promise<boolean> {
    try {
      const example = /^#example=(.*)/.exec(location.hash)?.[1];
      if (example === undefined) {
        const shared = await readFragment(location.hash);
        if (shared) this.#openLink(shared);
        return shared !== undefined;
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
    const { draft, example } = this.#source;
    const current = draft?.id ?? example;
    if (!current) options.unshift(new Option(`${this.title}, from a link`, ""));
    byId("drafts").replaceChildren(...options);
    byId("drafts").hidden = options.length === 0;
    byId<HTMLButtonElement>("discard").disabled = !draft;
    this.#picker.value = current ?? "";
  }
}
