// Runs examples through the library while the site is built.

import { runHere } from "../../shared/analyses/run.ts";
import type { SliceOptions, SliceResult } from "../../shared/analyses/slice/slice-schema.ts";
import { type CallName, type ResultOf, rowOf } from "../../shared/analyses/table.ts";
import { toHtml } from "../../shared/output/markup.ts";
import { reportMarkup } from "../widget/report-markup.ts";
import { EXAMPLES, type Example, type ExampleId } from "./examples.ts";
import { mismatches } from "./expect.ts";

const results = new Map<ExampleId, Promise<ResultOf<CallName>>>();

/** The example of this name. Pages are not type-checked, so the name may be wrong. */
export function exampleOf(id: ExampleId): Example {
  if (!Object.hasOwn(EXAMPLES, id)) throw new Error(`There is no example "${id}" in examples/examples.ts.`);
  return EXAMPLES[id];
}

/** Runs an example, and throws if the answer is not the expected one. */
export async function runExample(example: Example, label: string): Promise<ResultOf<CallName>> {
  const result = await runHere(example.call, example.model, example.options);
  const faults = mismatches(result, example.expect);
  if (faults.length > 0) throw new Error(`The example "${label}" is wrong.\n${faults.join("\n")}`);
  return result;
}

/** The checked result of an example, computed once for all pages. */
export function resultOf(id: ExampleId): Promise<ResultOf<CallName>> {
  const result = results.get(id) ?? runExample(exampleOf(id), id);
  results.set(id, result);
  return result;
}

/** What the widget shows for an example. It has no slice analysis: a slice is its picture of `solve`. */
export async function shownFor(id: ExampleId): Promise<{ route: string; options: object; html: string }> {
  const { call: name, model, options: given = {} } = exampleOf(id);
  const [{ route, report }, options, result] =
    name === "slice"
      ? [rowOf("solve"), {}, await runHere("solve", model, {})]
      : [rowOf(name), given, await resultOf(id)];
  return { route, options, html: toHtml(reportMarkup(report(result, model, options), result.notes)) };
}

/** A slice of an example's model, for a figure. */
export function sliceOf(id: ExampleId, options: SliceOptions): Promise<SliceResult> {
  return runHere("slice", exampleOf(id).model, options);
}
