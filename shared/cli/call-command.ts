// `flexindex <route> FILE`
import { runHere } from "../analyses/run.ts";
import { type CallName, type ResultOf, rowOf } from "../analyses/table.ts";
import { locateError } from "../formats/text/parse.ts";
import type { Model } from "../model/schema.ts";
import { callOptions } from "./call-flags.ts";
import { type Outcome, Stop } from "./exit.ts";
import { type InputFlags, readInput, write } from "./input.ts";
import { noteLines, print } from "./output.ts";
import { scenariosOnCores } from "./pool.ts";
import { ProgressLine } from "./progress.ts";
import { callAsJob } from "./remote.ts";
import { scenariosCsv } from "./scenarios-csv.ts";
import { type SetFlags, withSet } from "./set-flags.ts";
import { reportLines } from "./terminal.ts";

type OwnFlags = { json?: boolean; check?: boolean; api?: string; cores?: number; csv?: string };
export type CallFlags = InputFlags & SetFlags & OwnFlags & Record<string, unknown>;

/** Runs a call under a progress line, until it ends or Ctrl-C cancels it. */
async function watchedCall(
  name: CallName,
  model: Model,
  options: Record<string, unknown>,
  { api, cores }: CallFlags,
): Promise<ResultOf<CallName>> {
  const progress = new ProgressLine(process.stderr, rowOf(name).command.bounded?.(options) ?? "index");
  const controller = new AbortController();
  const cancel = (): void => controller.abort();
  process.once("SIGINT", cancel);
  try {
    const control = { signal: controller.signal, onProgress: progress.update.bind(progress) };
    if (api !== undefined) return await callAsJob(api, name, model, options, control);
    if (name === "scenarios") return await scenariosOnCores({ model, options }, control, cores);
    return await runHere(name, model, { ...options, ...control });
  } catch (error) {
    if (!controller.signal.aborted) throw error;
    throw new Stop("cancelled", progress.summary ? `Cancelled. So far: ${progress.summary}.` : "Cancelled.");
  } finally {
    process.off("SIGINT", cancel);
    progress.clear();
  }
}

export async function callCommand(
  name: CallName,
  file: string | undefined,
  flags: CallFlags,
): Promise<Outcome> {
  const source = await readInput(file, flags);
  const options = callOptions(name, flags);
  try {
    // Where the call has an `onlyPositive` of its own, the flag is the call's and not the set's.
    const model = withSet(source, "onlyPositive" in options ? { ...flags, onlyPositive: undefined } : flags);
    const result = await watchedCall(name, model, options, flags);
    const report = rowOf(name).report(result, model, options);
    const lines = reportLines(report, model, [...result.notes, ...source.notes]);
    const { json, csv } = flags;
    if (json || csv === "-") print(process.stderr, noteLines(source.notes));
    if (csv !== "-") print(process.stdout, json ? JSON.stringify(result, null, 2).split("\n") : lines);
    // The result is printed first, so that a wrong path does not lose it.
    if (csv !== undefined) await write(csv, scenariosCsv(result as ResultOf<"scenarios">));
    return report.outcome === "negative" && !flags.check ? "answered" : report.outcome;
  } catch (error) {
    // What the import assumed may be what went wrong.
    print(process.stderr, noteLines(source.notes));
    throw locateError(error, source);
  }
}
