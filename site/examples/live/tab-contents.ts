// What the tabs of an edited example show. It loads when a reader first unfolds them after an edit.
import { ROUTES } from "../../../shared/analyses/menu.data.ts";
import { parseModelText } from "../../../shared/formats/text/parse.ts";
import { create } from "../../widget/dom.ts";
import type { FlexibilitySolver } from "../../widget/element.ts";
import { sentOptions } from "../../widget/fields.ts";
import { literal } from "../literal.ts";
import { curlSnippet, type Invocation, pythonSnippet, typescriptSnippet } from "../snippets.ts";
import type { Content } from "./code-tabs.ts";

const UNSOLVED = "Your edit has no result yet. Press Solve.";
/** A string or a number. */
const TOKEN = /("(?:\\.|[^"\\])*"|(?<![\w.:-])-?\d+(?:\.\d+)?(?:e[-+]?\d+)?(?![\w.]))/;

function code(text: string): Content {
  const token = (part: string, at: number): Node | string =>
    at % 2 ? create("span", { class: part.startsWith('"') ? "quoted" : "numeral" }, part) : part;
  const line = (source: string): Node =>
    create(
      "div",
      { class: "ec-line" },
      create("div", { class: "code" }, ...(source || "\n").split(TOKEN).map(token)),
    );
  return { lines: text.split("\n").map(line), text };
}

/** The call that Solve makes. The widget has no slice analysis, so an example of `slice` stands for its picture. */
function invocationOf({ state, shown }: FlexibilitySolver, slice?: object): Invocation {
  const model = parseModelText(state.text);
  if (state.set) throw new Error("The set that you chose is not in the model yet. Press Solve.");
  // Only a result knows the target that the widget chose for an empty field.
  const options = shown?.options ?? sentOptions(state);
  if (slice && state.analysis === "solve") {
    return { call: "slice", model, options: { ...slice, ...(state.axes && { variables: state.axes }) } };
  }
  const call = Object.keys(ROUTES).find((name) => ROUTES[name] === state.analysis) as string;
  return { call, model, ...(Object.keys(options).length > 0 && { options }) };
}

/** The contents of the four tabs, and again if the result takes a request of its own. */
export async function* contentsOf(
  solver: FlexibilitySolver,
  slice: object | undefined,
  signal: AbortSignal,
): AsyncGenerator<Content[]> {
  const { shown } = solver;
  let invocation: Invocation;
  try {
    invocation = invocationOf(solver, slice);
  } catch (error) {
    yield Array(4).fill(`There is no call to show yet.\n${(error as Error).message}`);
    return;
  }
  const programs = [typescriptSnippet, curlSnippet, pythonSnippet].map((write) =>
    code(write(invocation, location.origin)),
  );
  const json = (result: unknown): Content => code(literal(result, "json"));
  const { call, model, options = {} } = invocation;
  if (!shown || call !== "slice") {
    yield [...programs, shown ? json(shown.result) : UNSOLVED];
    return;
  }
  yield [...programs, "Loading…"];
  yield [...programs, await shown.ask(call, { model, options }, signal).then(json, ({ message }) => message)];
}
