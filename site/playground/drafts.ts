// What the reader has typed, kept in the browser. Each draft has its own key, so that tabs never overwrite a list.
import { toState } from "../widget/share.ts";
import { partsOf, type SolverState } from "../widget/state.ts";
import { attempt, readStored, store } from "./storage.ts";

export interface Draft {
  id: string;
  title: string;
  /** Whether the title was given. If not, it follows the text. A stored draft that does not say counts as named. */
  named: boolean;
  savedAt: number;
  state: SolverState;
}

const PREFIX = "flexindex.draft.v1.";
const TAB_KEY = "flexindex.tab.v1";
const SETTINGS = "flexindex.example.v1.";

/** The drafts that the browser refused to store. They last until the page is left. */
const unstored = new Map<string, Draft>();

function readDraft(id: string): Draft | undefined {
  const stored = Object(readStored("localStorage", PREFIX + id));
  const state = toState(stored.state);
  const [title, named, savedAt] = [String(stored.title), stored.named !== false, Number(stored.savedAt)];
  return unstored.get(id) ?? (state && { id, title, named, savedAt, state });
}

/** Every draft, the latest first. */
export function listDrafts(): Draft[] {
  const keys = attempt(() => Object.keys(localStorage)) ?? [];
  const ids = keys.filter((key) => key.startsWith(PREFIX)).map((key) => key.slice(PREFIX.length));
  return [...new Set([...ids, ...unstored.keys()])]
    .flatMap((id) => readDraft(id) ?? [])
    .sort((a, b) => b.savedAt - a.savedAt);
}

/** The draft that this tab had open before a reload, or else the latest. */
export function lastDraft(): Draft | undefined {
  return readDraft(attempt(() => sessionStorage.getItem(TAB_KEY)) ?? "") ?? listDrafts()[0];
}

export function rememberForTab({ id }: Draft): void {
  attempt(() => sessionStorage.setItem(TAB_KEY, id));
}

/** Stores a state in place of `earlier`, or beside it if another tab has changed that draft in the meantime. */
export function saveDraft(content: Omit<Draft, "id" | "savedAt">, earlier?: Draft): Draft {
  const own = earlier && readDraft(earlier.id)?.savedAt === earlier.savedAt;
  const id = own ? earlier.id : crypto.getRandomValues(new Uint32Array(2)).join("-");
  const stored = { ...content, savedAt: Date.now() };
  const draft = { id, ...stored };
  if (store("localStorage", PREFIX + id, stored)) unstored.delete(id);
  else unstored.set(id, draft);
  rememberForTab(draft);
  return draft;
}

export function deleteDraft({ id }: Draft): void {
  unstored.delete(id);
  attempt(() => localStorage.removeItem(PREFIX + id));
}

/** Whether leaving the page would lose a draft. */
export function hasUnstoredDrafts(): boolean {
  return unstored.size > 0;
}

/** Keeps, for this tab, all of an example's state but its text. */
export function saveSettings(example: string, { text, ...settings }: SolverState): void {
  store("sessionStorage", SETTINGS + example, settings);
}

export function settingsOf(example: string): Partial<SolverState> {
  return partsOf(readStored("sessionStorage", SETTINGS + example));
}
