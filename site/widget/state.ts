// What a reader has in front of them, as plain data. Drafts and share links store it as it is.
import { isAnalysis, isOptions, type Options } from "./fields.ts";
import { type SetChoice, setIn } from "./sets.ts";

export interface SolverState {
  /** The model exactly as typed, whether or not it parses. */
  text: string;
  analysis?: string;
  /** Those of `analysis`. A field that cannot be read is kept as the text that was typed. */
  options?: Options;
  /** The options of the other analyses, by analysis. */
  others?: Record<string, Options>;
  /** The horizontal and the vertical axis of the picture, if the reader picked them. */
  axes?: [string, string];
  /** A set that was chosen, until the text can take it. Otherwise the set is in the text and nowhere else. */
  set?: SetChoice;
}

export type State = SolverState & { analysis: string; options: Options };

/** Whether two values of a state are the same. */
export function same(a: unknown, b: unknown): boolean {
  return a === b || JSON.stringify(a) === JSON.stringify(b);
}

/** Whether an answer for one state is an answer for the other. */
export function asksTheSame(a: State, b: State): boolean {
  return (["text", "analysis", "options", "set"] as const).every((key) => same(a[key], b[key]));
}

const IS_VALID: Record<keyof State, (value: unknown) => boolean> = {
  text: (value) => typeof value === "string",
  analysis: isAnalysis,
  options: isOptions,
  others: (value) => isOptions(value) && Object.values(value).every(isOptions),
  axes: (value) => Array.isArray(value) && value.length === 2,
  set: (value) => isOptions(value) && typeof value.kind === "string",
};

/** The parts of a state that a value from elsewhere has, as a copy. */
export function partsOf(value: unknown): Partial<State> {
  const parts = Object.entries(IS_VALID).flatMap(([key, isValid]) => {
    const part = (value as Options | undefined)?.[key];
    return isValid(part) ? [[key, part]] : [];
  });
  return JSON.parse(JSON.stringify(Object.fromEntries(parts)));
}

/** A state with some parts replaced. Each analysis keeps its options, and what is not in use is left out. */
export function changed(state: State, parts: Partial<State>): State {
  const { text, analysis, axes, set } = { ...state, ...parts };
  const { [analysis]: kept = {}, ...rest } = {
    ...state.others,
    [state.analysis]: state.options,
    ...parts.others,
  };
  const others = Object.entries(rest).filter(([, options]) => !same(options, {}));
  // A set that is typed comes after one that was chosen before.
  const waits = set && (parts.set || same(setIn(text), setIn(state.text)));
  return {
    text,
    analysis,
    options: parts.options ?? kept,
    ...(others.length > 0 && { others: Object.fromEntries(others.sort()) }),
    ...(axes && { axes }),
    ...(waits && { set }),
  };
}
