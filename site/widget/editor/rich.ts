// CodeMirror, which is bundled apart and loaded on first use. It binds no Tab key, so focus is never trapped.
import {
  history,
  historyKeymap,
  insertNewlineKeepIndent,
  isolateHistory,
  standardKeymap,
  toggleComment,
} from "@codemirror/commands";
import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import { Compartment, EditorState, RangeSetBuilder, type Text } from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  EditorView,
  highlightSpecialChars,
  keymap,
  lineNumbers,
} from "@codemirror/view";
import type { Issue } from "../../../shared/model/errors.ts";
import css from "../styles/rich.css?inline";
import { tokenize } from "./colours.ts";
import { EDITOR_ATTRIBUTES, type Position, type Surface } from "./surface.ts";

const sheet = new CSSStyleSheet();
sheet.replaceSync(css);

function colours({ state: { doc } }: EditorView, from: number, to: number): DecorationSet {
  const builder = new RangeSetBuilder<Decoration>();
  for (let number = doc.lineAt(from).number; number <= doc.lineAt(to).number; number++) {
    const line = doc.line(number);
    for (const token of tokenize(line.text)) {
      builder.add(
        line.from + token.from,
        line.from + token.to,
        Decoration.mark({ class: `fx-${token.kind}` }),
      );
    }
  }
  return builder.finish();
}

/** An issue covers the word at its column, or else its whole line. */
function diagnose(doc: Text, { line: number, column = 1, message }: Issue): Diagnostic[] {
  if (!number || number > doc.lines) return [];
  const line = doc.line(number);
  const word = column > 1 ? /^\S+/.exec(line.text.slice(column - 1))?.[0] : undefined;
  const from = word ? line.from + column - 1 : line.from;
  return [
    { from, to: word ? from + word.length : line.to, severity: "error", message, markClass: "fx-fault" },
  ];
}

export class RichEditor implements Surface {
  readonly element: HTMLElement;
  readonly #view: EditorView;
  readonly #lock = new Compartment();
  readonly #history = new Compartment();
  #showing = false;

  constructor(root: ShadowRoot, text: string, onEdit: (text: string) => void) {
    root.adoptedStyleSheets.push(sheet);
    this.#view = new EditorView({
      root,
      doc: text,
      extensions: [
        this.#history.of(history()),
        lineNumbers(),
        highlightSpecialChars(),
        keymap.of([
          { key: "Enter", run: insertNewlineKeepIndent },
          { key: "Mod-/", run: toggleComment },
          ...standardKeymap,
          ...historyKeymap,
        ]),
        this.#lock.of([]),
        EditorState.languageData.of(() => [{ commentTokens: { line: "#" } }]),
        EditorView.lineWrapping,
        EditorView.decorations.of((view) => colours(view, view.viewport.from, view.viewport.to)),
        EditorView.contentAttributes.of({ ...EDITOR_ATTRIBUTES, tabindex: "0" }),
        EditorView.updateListener.of(({ docChanged, state }) => {
          if (docChanged && !this.#showing) onEdit(state.doc.toString());
        }),
      ],
    });
    this.element = this.#view.dom;
  }

  /** Goes to where the reader was in the plain editor. */
  resume({ anchor, head, scrollTop }: Position, focused: boolean): void {
    this.#view.dispatch({ selection: { anchor, head } });
    if (focused) this.#view.focus();
    this.#view.scrollDOM.scrollTop = scrollTop;
  }

  show(given: string): void {
    const { state } = this.#view;
    const [old, text] = [state.doc.toString(), state.toText(given).toString()];
    // What the two texts start and end with alike is left alone, and so is a cursor that stands in it.
    const shorter = Math.min(old.length, text.length);
    let [from, tail] = [0, 0];
    while (from < shorter && old[from] === text[from]) from++;
    while (from + tail < shorter && old.at(-1 - tail) === text.at(-1 - tail)) tail++;
    this.#showing = true;
    this.#view.dispatch({
      changes: { from, to: old.length - tail, insert: text.slice(from, text.length - tail) },
      annotations: isolateHistory.of("full"),
    });
    this.#showing = false;
  }

  restart(): void {
    this.#view.dispatch({ effects: this.#history.reconfigure([]), selection: { anchor: 0 } });
    this.#view.dispatch({ effects: this.#history.reconfigure(history()) });
    this.#view.scrollDOM.scrollTop = 0;
  }

  mark(issues: readonly Issue[]): void {
    const view = this.#view;
    const diagnostics = issues.flatMap((issue) => diagnose(view.state.doc, issue));
    view.dispatch(setDiagnostics(view.state, diagnostics));
    if (!diagnostics[0]) return;
    // Only the editor scrolls. `scrollIntoView` would move the page too.
    const { scrollDOM } = view;
    const { top, bottom } = view.lineBlockAt(diagnostics[0].from);
    const hidden = top < scrollDOM.scrollTop || bottom > scrollDOM.scrollTop + scrollDOM.clientHeight - 16;
    if (hidden) scrollDOM.scrollTop = top - scrollDOM.clientHeight / 2;
  }

  lock(readOnly: boolean): void {
    // Not every command heeds `readOnly`, so the reader's changes are also filtered out.
    const lock = readOnly
      ? [EditorState.readOnly.of(true), EditorState.changeFilter.of(() => this.#showing)]
      : [];
    this.#view.dispatch({ effects: this.#lock.reconfigure(lock) });
  }
}
