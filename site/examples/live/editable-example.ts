import type { FlexibilitySolver } from "../../widget/element.ts";
import { shareFragment } from "../../widget/share.ts";
import { CodeTabs } from "./code-tabs.ts";

/**
 * What stands around an example's widget: Reset, the link to the playground, and the code. All follow the widget's
 * state, which is kept for as long as the browser's tab, so that a later visit finds the example that the text describes.
 */
export class EditableExample {
  readonly #solver: FlexibilitySolver;
  readonly #status: HTMLElement;
  readonly #reset: HTMLButtonElement;
  readonly #link: HTMLAnchorElement;
  readonly #tabs: CodeTabs;
  readonly #title?: string;
  readonly #key: string;
  /** States are held as JSON, to be compared and stored. */
  readonly #original: string;
  /** The edit that Reset took away, until the next one. */
  #discarded?: string;

  constructor(root: HTMLElement) {
    const part = <Part extends Element>(selector: string): Part => root.querySelector(selector) as Part;
    this.#solver = part("flexibility-solver");
    this.#status = part(".actions > span");
    this.#reset = part(".actions > button");
    this.#link = part(".actions > a");
    this.#tabs = new CodeTabs(part(":scope > details"), this.#solver, root.dataset.slice);
    this.#title = root.dataset.title;
    this.#key = `flexindex.example.v1.${location.pathname}#${root.dataset.example}`;
    this.#original = this.#state;

    this.#solver.addEventListener("change", () => {
      this.#discarded = undefined;
      this.#follow();
    });
    this.#reset.addEventListener("click", () => {
      const discarded = this.#discarded;
      this.#discarded = discarded ? undefined : this.#state;
      if (discarded) this.#solver.state = JSON.parse(discarded);
      else this.#solver.reset();
      this.#follow();
    });
    this.#resume();
  }

  get #state(): string {
    return JSON.stringify(this.#solver.state);
  }

  #resume(): void {
    try {
      const stored = sessionStorage.getItem(this.#key);
      if (!stored) return;
      this.#solver.state = JSON.parse(stored);
      this.#follow();
    } catch {
      // Storage throws where the reader has blocked it. The first edit says so.
    }
  }

  #follow(): void {
    const state = this.#state;
    const edited = state !== this.#original;
    const kept = this.#store(edited ? state : undefined);
    const status = edited ? (kept ? "Edited" : "Edited, not saved") : "";
    // A screen reader would say it again at every key.
    if (this.#status.textContent !== status) this.#status.textContent = status;
    this.#reset.textContent = this.#discarded ? "Undo reset" : "Reset";
    this.#reset.disabled = !edited && !this.#discarded;
    this.#tabs.follow(edited);
    this.#relink(state);
  }

  #store(state?: string): boolean {
    try {
      // If the new state is refused, an older one must not come back in its place.
      sessionStorage.removeItem(this.#key);
      if (state) sessionStorage.setItem(this.#key, state);
      return true;
    } catch {
      return false;
    }
  }

  async #relink(state: string): Promise<void> {
    const fragment = await shareFragment(this.#solver.state, this.#title).catch(() => undefined);
    if (state !== this.#state) return;
    this.#link.textContent = fragment ? "Open in the playground" : "Too large for a link";
    if (fragment) this.#link.href = `/playground/${fragment}`;
    else this.#link.removeAttribute("href");
  }
}
