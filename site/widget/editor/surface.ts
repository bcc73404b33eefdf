import type { Issue } from "../../../shared/model/errors.ts";

/** What the plain and the rich editor both do. */
export interface Surface {
  element: HTMLElement;
  /** Replaces the text, without telling the listener. */
  show(text: string): void;
  /** Goes to the top, and forgets what could be undone. */
  restart(): void;
  /** Marks the issues that have a line, in place of any earlier ones, and scrolls to the first. */
  mark(issues: readonly Issue[]): void;
  lock(readOnly: boolean): void;
}

/** Where the reader was in the plain editor, for the rich one to take over. */
export interface Position {
  anchor: number;
  head: number;
  scrollTop: number;
}

export const EDITOR_ATTRIBUTES = {
  "aria-label": "Model",
  spellcheck: "false",
  autocapitalize: "off",
  autocorrect: "off",
  translate: "no",
};
