import type { Issue } from "../../../shared/model/errors.ts";
import { create } from "../dom.ts";
import { tokenize } from "./colours.ts";
import { EDITOR_ATTRIBUTES, type Position, type Surface } from "./surface.ts";

/** A longer text is not painted: the rich editor, which draws only what is in view, is loaded for it. */
const MOST_LINES_PAINTED = 400;

function paintLine(text: string): HTMLElement {
  const line = create("div");
  let at = 0;
  for (const { from, to, kind } of tokenize(text)) {
    line.append(text.slice(at, from), create("span", { class: `fx-${kind}` }, text.slice(from, to)));
    at = to;
  }
  line.append(text.slice(at));
  return line;
}

/** A textarea over a coloured copy of its text. It looks like the rich editor, so that the change is not seen. */
export class PlainEditor implements Surface {
  readonly input = create("textarea", { ...EDITOR_ATTRIBUTES, autocomplete: "off" });
  readonly #paint = create("div", { class: "fx-paint", "aria-hidden": "true" });
  readonly element = create("div", { class: "fx-plain" }, this.#paint, this.input);

  constructor(onEdit: (text: string) => void) {
    this.input.addEventListener("input", () => {
      this.#repaint();
      onEdit(this.input.value);
    });
  }

  get painted(): boolean {
    return this.#paint.hasChildNodes();
  }

  get position(): Position {
    const { selectionStart: start, selectionEnd: end, selectionDirection } = this.input;
    const [anchor, head] = selectionDirection === "backward" ? [end, start] : [start, end];
    return { anchor, head, scrollTop: this.element.scrollTop + this.input.scrollTop };
  }

  show(text: string): void {
    this.input.value = text;
    this.input.setSelectionRange(0, 0);
    this.#repaint();
  }

  restart(): void {
    this.element.scrollTop = 0;
  }

  mark(issues: readonly Issue[]): void {
    const lines = [...this.#paint.children] as HTMLElement[];
    for (const [at, line] of lines.entries())
      line.classList.toggle(
        "fx-wrong",
        issues.some((issue) => issue.line === at + 1),
      );
    const first = lines.find((line) => line.classList.contains("fx-wrong"));
    if (first) this.element.scrollTop = first.offsetTop - this.element.clientHeight / 2;
  }

  lock(readOnly: boolean): void {
    this.input.readOnly = readOnly;
  }

  #repaint(): void {
    const lines = this.input.value.split("\n", MOST_LINES_PAINTED + 1);
    this.#paint.replaceChildren(...(lines.length > MOST_LINES_PAINTED ? [] : lines.map(paintLine)));
  }
}
