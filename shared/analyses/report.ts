// A result for reading, as plain data that the terminal and the widget each draw. The widget bundles the
// reports, so they take nothing but types from the schemas and the engine.
import type { ChosenDesign } from "../model/apply-design.ts";
import type { Model, Uncertainty } from "../model/schema.ts";
import { traitsOf } from "../model/set-traits.ts";
import { formatNumber } from "./numbers.ts";
import type { ConstraintLabel } from "./outcome.ts";
import type { SliceOptions } from "./slice/slice-schema.ts";

export interface Report {
  /** What is missing, if the work stopped early and the answer could pass for a whole one. It is said first. */
  unfinished?: string;
  /** What was computed, such as "Flexibility index". */
  label: string;
  /** The answer, such as "3.60036" or "Unbounded". */
  value: string;
  /** The same in one line, for a terminal. Scripts read it, so its words are kept. */
  heading: string;
  /** Further figures, each as `Name: value`. */
  figures?: string[];
  /** What the answer means. */
  lines: string[];
  /** `limit` gets advice on how to finish. `negative` is a no, for `--check`. */
  outcome: "answered" | "limit" | "negative";
  /** The colour of the answer, where the outcome does not say it. */
  tone?: "good" | "warning";
  /** A block without rows or values is not drawn. */
  blocks?: Block[];
  /** A terminal does not draw it, so it may hold nothing that a reader must see. */
  picture?: Picture;
}

export type Block =
  /** Numbers are rounded and set to the right. A terminal cuts a long table short. On a page, a row `opens` to a report. */
  | { kind: "table"; title: string; columns: string[]; rows: (string | number)[][]; opens?: Report[] }
  /** `column` heads the rows' values. */
  | { kind: "constraints"; title: string; column?: string; rows: (ConstraintLabel & { value?: number })[] }
  /** Values of the model's variables. */
  | { kind: "point"; title: string; values: Record<string, number> | null }
  /** The action that writes a design into the model, which only the widget can offer. */
  | { kind: "design"; chosen: ChosenDesign }
  | { kind: "text"; lines: string[] }
  | { kind: "notes"; notes: string[] };

export type Picture = SlicePicture | Bars | Curve | { kind: "share"; share: number };

/** The feasible region around a point, which the widget asks `slice` for. */
export interface SlicePicture {
  kind: "slice";
  options: Pick<SliceOptions, "at" | "scale" | "inactive">;
  /** The point of interest, which decides the first pair of axes. */
  point: Record<string, number> | null;
  /** What to call that point, if it is not the slice's own critical point. */
  label?: string;
  showsSet: boolean;
}

/** Horizontal bars. The first is marked as the one that limits. */
export interface Bars {
  kind: "bars";
  /** The names of the lengths and of the labels. */
  axes: [string, string];
  /** `constraints` are those whose numbers make up the label. A bar may stand for a `count` of cases. */
  bars: {
    label: string;
    constraints?: number[];
    count?: number;
    length: number;
    value: string;
    unproven?: boolean;
  }[];
}

/** A line with points on it. The reader selects one, and sees its blocks. */
export interface Curve {
  kind: "curve";
  axes: [string, string];
  points: { at: [number, number]; blocks: Block[] }[];
  /** The line's corners, where it does not run straight from point to point. */
  path?: [number, number][];
}

export const INFEASIBLE_MEAN = "The mean itself is infeasible, so there is no set to grow around it.";

/** Why a call stopped early, and what to do about it. */
export const HALT_NOTES = {
  budget: "The budget ran out first. A larger `budget` gets further.",
  memory: "The model needs more memory than a call may use here. The command line has no such limit.",
  precision:
    "The arithmetic lost too much precision to go on. Look for coefficients of extreme size, and for constraints that are nearly, but not quite, parallel.",
  // The figures are those of scenarios/patience.ts.
  patience:
    "A search was stopped after 20 million units of work, with its bounds within 0.1%. With a `gap` of 0.001 that counts as optimal, and with a `budget` it goes on.",
  // A note may name a point before the first full stop.
  proof:
    "No proof could be finished. That happens at a pole, where equalities are singular or nearly repeat each other, where constraints hold with nothing to spare, and for a `gap` as fine as rounding.",
  endless: "No limit was found, but none could be ruled out. The index may be infinite.",
  touch:
    "Chi is too close to 0 to prove its sign: the set touches the boundary. A slightly smaller or larger `scale` decides the test.",
};
export type Cause = keyof typeof HALT_NOTES;

/** The first cause of an early stop that some notes give. */
export function causeIn(notes: string[]): Cause | undefined {
  const causes = Object.keys(HALT_NOTES) as Cause[];
  return notes.flatMap((note) =>
    causes.filter((cause) => note.startsWith(HALT_NOTES[cause].split(".")[0])),
  )[0];
}

/** The notes that say why a call stopped early, which every view puts first, and the others. */
export function partNotes(notes: string[]): [causes: string[], others: string[]] {
  return [notes.filter((note) => causeIn([note])), notes.filter((note) => !causeIn([note]))];
}

/** Whether a result with these notes would get further on a larger budget. */
export const wantsBudget = (notes: string[]): boolean => notes.includes(HALT_NOTES.budget);

/** What a page or a picture says first of a report whose outcome is `limit`. */
export function unfinishedLine({ unfinished = "the work stopped early." }: Report): string {
  return `Unfinished: ${unfinished}`;
}

/** The outcome of a question with a yes or a no, which is null while it is undecided. */
export function outcomeOf(yes: boolean | null): Report["outcome"] {
  return yes === null ? "limit" : yes ? "answered" : "negative";
}

export function setName({ uncertainty: set }: Model): string {
  const { name } = traitsOf(set);
  return set?.onlyPositive ? `${name}, only positive` : name;
}

/** What the set of a given size holds, as a phrase that follows "feasible". */
export function reach(size: number, set?: Uncertainty): string {
  return (
    traitsOf(set).reach(size, formatNumber) +
    (set?.onlyPositive ? ", where no random variable is negative" : "")
  );
}

/** The slice through a point, or through the mean if there is none. `scale` adds the set of that size. */
export function around(
  model: Model,
  point: SlicePicture["point"],
  label: string,
  scale?: number,
): SlicePicture {
  const at = point ? Object.fromEntries(model.random.map(({ name }) => [name, point[name]])) : "mean";
  const showsSet = scale !== undefined;
  return { kind: "slice", options: { at, scale }, point, label: point ? label : undefined, showsSet };
}
