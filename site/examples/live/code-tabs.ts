import type { FlexibilitySolver } from "../../widget/element.ts";

/** What a tab shows: lines in the markup of Expressive Code with the text to copy, or why there are none. */
export type Content = { lines: Node[]; text: string } | string;

/** One tab's block of code, and the note that may stand in its place. */
class Panel {
  readonly built: Content;
  readonly #block: HTMLElement;
  readonly #code: HTMLElement;
  readonly #copy: HTMLElement;
  readonly #note: HTMLElement;

  constructor(panel: Element) {
    [this.#block, this.#code, this.#copy, this.#note] = panel.querySelectorAll<HTMLElement>(
      ".expressive-code, pre > code, [data-code], :scope > p",
    );
    this.built = { lines: [...this.#code.childNodes], text: this.#copy.dataset.code ?? "" };
  }

  show(content: Content): void {
    const isNote = typeof content === "string";
    this.#block.hidden = isNote;
    this.#note.hidden = !isNote;
    this.#note.textContent = isNote ? content : "";
    this.#code.replaceChildren(...(isNote ? [] : content.lines));
    this.#copy.dataset.code = isNote ? "" : content.text;
  }
}

/** The tabs under an example. They hold the code and the result of what the widget holds now, or say why they cannot. */
export class CodeTabs {
  readonly #fold: HTMLDetailsElement;
  readonly #solver: FlexibilitySolver;
  readonly #slice?: object;
  readonly #panels: Panel[];
  #writer?: typeof import("./tab-contents.ts");
  #edited = false;
  #drawing?: AbortController;

  /** `slice` holds the options, as JSON, of an example of that call. */
  constructor(fold: HTMLDetailsElement, solver: FlexibilitySolver, slice?: string) {
    this.#fold = fold;
    this.#solver = solver;
    this.#slice = slice && JSON.parse(slice);
    this.#panels = [...fold.querySelectorAll("[role=tabpanel]")].map((panel) => new Panel(panel));
    const redraw = (): unknown => this.#edited && this.follow(true);
    fold.addEventListener("toggle", redraw);
    for (const type of ["result", "error"]) solver.addEventListener(type, redraw);
  }

  async follow(edited: boolean): Promise<void> {
    this.#edited = edited;
    this.#drawing?.abort();
    this.#drawing = new AbortController();
    const { signal } = this.#drawing;
    const show = (contentOf: (panel: Panel, at: number) => Content): void => {
      if (!signal.aborted) for (const [at, panel] of this.#panels.entries()) panel.show(contentOf(panel, at));
    };

    if (!edited) return show(({ built }) => built);
    if (!this.#writer || !this.#fold.open) show(() => "Loading…");
    if (!this.#fold.open) return;
    this.#writer ??= await import("./tab-contents.ts").catch(() => undefined);
    if (!this.#writer) {
      return show(() => "The code for your edit could not be loaded. Check your connection, then reload.");
    }
    for await (const contents of this.#writer.contentsOf(this.#solver, this.#slice, signal)) {
      show((_, at) => contents[at]);
    }
  }
}
