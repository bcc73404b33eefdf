import { FlexIndexError, quote } from "../../shared/model/errors.ts";
import { readTimeout } from "./attributes.ts";
import { inTime } from "./deadline.ts";
import { editableText, scriptText } from "./model-text.ts";
import { loadViews } from "./reports.ts";

const MODEL_SCRIPT = ':scope > script:is([type="application/json"], [type="text/plain"])';

/** The model in the file at `src`. */
async function fetchText(src: string, signal: AbortSignal): Promise<string> {
  const failure = (cause: string): FlexIndexError =>
    new FlexIndexError("remote", `The model ${quote(src)} could not be loaded${cause}`);
  const unreachable = (): never => {
    throw failure(". Check your connection; a file on another site must allow this one by CORS.");
  };
  const response = await fetch(src, { signal }).catch(unreachable);
  if (!response.ok) throw failure(` (HTTP ${response.status}). Check its address.`);
  const bytes = new Uint8Array(await response.arrayBuffer().catch(unreachable));
  const text = new TextDecoder().decode(bytes);
  // Many servers answer any unknown address with their home page, or a login form.
  if (/^\s*<[!?a-z]/i.test(text)) throw failure(": it is a web page. Check its address.");
  // Nearly every file is UTF-8, and needs no more code than this.
  return editableText(/[\0\uFFFD]/.test(text) ? (await loadViews()).decodeText(bytes) : text);
}

/** Reads an element's model from its `src` or its child script, and again whenever that changes. */
export class Loader {
  /** Ends when the source has been read, or has failed. */
  ready = Promise.resolve();
  readonly #host: HTMLElement;
  readonly #onText: (text: string) => void;
  readonly #onError: (error: unknown) => void;
  /** The address or the script's text that was last read. Moving the element must not load it over an edit. */
  #read?: string;
  #download?: AbortController;

  constructor(host: HTMLElement, onText: (text: string) => void, onError: (error: unknown) => void) {
    this.#host = host;
    this.#onText = onText;
    this.#onError = onError;
    new MutationObserver(this.load).observe(host, { childList: true, characterData: true, subtree: true });
  }

  /** Reads the source, unless it was read before. One that failed is tried again. */
  readonly load = (): void => {
    const source = this.#source();
    if (!this.#host.isConnected || source === this.#read) return;
    if (document.readyState === "loading") {
      // While the page is being parsed, the child script may be missing or cut short.
      document.addEventListener("DOMContentLoaded", this.load, { once: true });
    } else if (source) {
      this.supersede();
      if (this.#host.getAttribute("src")) this.ready = this.#fetch(source);
      else this.#onText(scriptText(source));
    }
  };

  reload(): void {
    this.#read = undefined;
    this.load();
  }

  /** Lets a text from elsewhere stand in for the present source, even if that is still on its way. */
  supersede(): void {
    this.#read = this.#source();
    this.#download?.abort();
    this.ready = Promise.resolve();
  }

  #source(): string {
    return this.#host.getAttribute("src") || (this.#host.querySelector(MODEL_SCRIPT)?.textContent ?? "");
  }

  async #fetch(src: string): Promise<void> {
    this.#download = new AbortController();
    const { signal } = this.#download;
    try {
      const text = await inTime(
        readTimeout(this.#host),
        `The model ${quote(src)}`,
        (either) => fetchText(src, either),
        signal,
      );
      if (!signal.aborted) this.#onText(text);
    } catch (error) {
      if (signal.aborted) return this.ready;
      this.#read = undefined;
      this.#onError(error);
    }
  }
}
