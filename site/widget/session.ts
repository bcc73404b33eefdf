import type { Report } from "../../shared/analyses/report.ts";
import type { CallName, ResultOf } from "../../shared/analyses/table.ts";
import type { Model } from "../../shared/model/schema.ts";
import type { Ask } from "./api.ts";
import type { Options } from "./fields.ts";
import { asksTheSame, changed, type State, same } from "./state.ts";

export type Result = ResultOf<CallName>;

/** A result, and all that it was found from. */
export interface Shown {
  analysis: string;
  text: string;
  model: Model;
  /** As they were sent. */
  options: Options;
  result: Result;
  report: Report;
  /** What gave the result, and will answer further calls about it. */
  ask: Ask;
}

/** The one owner of a widget's state and of its answer. The editor and the controls only show it, and report edits. */
export class Session {
  state: State = { text: "", analysis: "solve", options: {} };
  /** What the output pane holds: the state that it answers, and the result unless it is a problem. */
  answer?: { state: State; shown?: Shown };
  readonly #onEdit: () => void;

  constructor(onEdit: () => void) {
    this.#onEdit = onEdit;
  }

  /** Whether the output pane answers the state as it is now. */
  get answered(): boolean {
    return this.answer !== undefined && asksTheSame(this.answer.state, this.state);
  }

  /** Takes a change that the reader made. One that only carries out the answer leaves that standing. */
  edit(parts: Partial<State>, keepsAnswer = false): void {
    this.state = changed(this.state, parts);
    if (keepsAnswer && this.answer) this.answer.state = this.state;
    this.#onEdit();
  }

  /** Takes what the page gives, and says whether it is new. A text with an analysis replaces all of the state. */
  assign(parts: Partial<State>): boolean {
    const before = this.state;
    const { text, analysis } = parts;
    // A page that hands back the text on `change` must not undo a choice that is about to be written into it.
    const set = text === before.text ? before.set : undefined;
    const whole = text !== undefined && analysis;
    this.state = changed(whole ? { text, analysis, options: {}, set } : before, parts);
    return !same(before, this.state);
  }
}
