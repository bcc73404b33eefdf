import type { Issue } from "../../../shared/model/errors.ts";
import { loadChunk } from "../chunks.ts";
import { create } from "../dom.ts";
import { PlainEditor } from "./plain.ts";
import richAddress from "./rich.ts?url";
import type { Surface } from "./surface.ts";

/** The model's text. It starts in a textarea, and moves to CodeMirror when the reader first enters it. */
export class Editor {
  readonly element = create("div", { class: "fx-editor" });
  readonly #root: ShadowRoot;
  readonly #onEdit: (text: string) => void;
  readonly #plain = new PlainEditor((text) => this.#edited(text));
  #surface: Surface = this.#plain;
  /** What is shown. Both editors change line ends, so they cannot be asked. */
  #text = "";
  /** What undo leads back to, once CodeMirror has taken over. */
  #opened = "";
  #issues: readonly Issue[] = [];
  #upgrading = false;
  /** Ends when no drag or composed character is under way, either of which a change of editor would break. */
  #gesture: Promise<unknown> = Promise.resolve();

  constructor(root: ShadowRoot, onEdit: (text: string) => void) {
    this.#root = root;
    this.#onEdit = onEdit;
    const { input, element } = this.#plain;
    this.element.append(element);
    input.addEventListener("focus", () => this.#upgrade());
    input.addEventListener("pointerdown", () => this.#holdUntil("pointerup", "pointercancel"));
    input.addEventListener("compositionstart", () => this.#holdUntil("compositionend"));
  }

  show(text: string): void {
    if (text === this.#text) return;
    this.#text = text;
    this.#surface.show(text);
    this.mark([]);
    if (!this.#plain.painted) this.#upgrade();
  }

  /** Shows another model. Undo must not bring the last one back over it. */
  open(text: string): void {
    this.show(text);
    this.#opened = text;
    this.#surface.restart();
  }

  set readOnly(readOnly: boolean) {
    this.#plain.lock(readOnly);
    this.#surface.lock(readOnly);
  }

  mark(issues: readonly Issue[]): void {
    this.#issues = issues;
    this.#surface.mark(issues);
  }

  #edited(text: string): void {
    this.#text = text;
    this.#issues = [];
    this.#onEdit(text);
  }

  #holdUntil(...types: string[]): void {
    this.#gesture = new Promise((resolve) => {
      for (const type of types)
        addEventListener(type, () => setTimeout(resolve), { once: true, capture: true });
    });
  }

  async #upgrade(): Promise<void> {
    if (this.#upgrading) return;
    this.#upgrading = true;
    // Should it fail to load, the textarea goes on working, and the next visit tries again.
    const rich = await loadChunk<typeof import("./rich.ts")>(richAddress).catch(() => undefined);
    this.#upgrading = rich !== undefined;
    if (!rich) return;
    await this.#gesture;
    const { input, position } = this.#plain;
    const focused = this.#root.activeElement === input;
    const editor = new rich.RichEditor(this.#root, this.#opened, (text) => this.#edited(text));
    editor.show(this.#text);
    this.element.replaceChildren(editor.element);
    this.#surface = editor;
    editor.lock(input.readOnly);
    editor.resume(position, focused);
    editor.mark(this.#issues);
  }
}
