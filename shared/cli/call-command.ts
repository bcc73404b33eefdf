// `flexindex <route> FILE`
import { partNotes } from "../analyses/report.ts";
import { runHere } from "../analyses/run.ts";
import { type CallName, type ResultOf, rowOf } from "../analyses/table.ts";
import { locateError } from "../formats/text/parse.ts";
import type { Model } from "../model/schema.ts";
import { reportLines } from "../output/plain-text.ts";
import { callOptions } from "./call-flags.ts";
import { type Outcome, Stop } from "./exit.ts";
import { type InputFlags, readInput } from "./input.ts";
import { noteLines, print } from "./output.ts";
import { scenariosOnCores } from "./pool.ts";
import { ProgressLine } from "./progress.ts";
import { callAsJob } from "./remote.ts";
import { checkFileFlags, type FileFlags, writeFiles } from "./result-files.ts";
import { type SetFlags, withSet } from "./set-flags.ts";

type OwnFlags = { json?: boolean; check?: boolean; api?: string; cores?: number };
export type CallFlags = InputFlags & SetFlags & FileFlags & OwnFlags & Record<string, unknown>;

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
    checkFileFlags(flags, model);
    const result = await watchedCall(name, model, options, flags);
    const report = rowOf(name).report(result, model, options);
    const replaced = flags.csv === "-" || flags.svg === "-";
    if (replaced && report.outcome === "limit")
      print(process.stderr, noteLines(["The result is unfinished.", ...partNotes(result.notes)[0]]));
    if (replaced || flags.json) print(process.stderr, noteLines(source.notes));
    // The result is printed first, so that a wrong path does not lose it.
    if (!replaced) {
      print(
        process.stdout,
        flags.json
          ? JSON.stringify(result, null, 2).split("\n")
          : reportLines(report, model, [...result.notes, ...source.notes]),
      );
    }
    await writeFiles(
      { name, model, result, report },
      flags,
      (sliced, asked) =>
        watchedCall("slice", sliced, { ...asked, budget: options.budget }, flags) as Promise<
          ResultOf<"slice">
        >,
    );
    return report.outcome === "negative" && !flags.check ? "answered" : report.outcome;
  } catch (error) {
    // What the import assumed may be what went wrong.
    print(process.stderr, noteLines(source.notes));
    throw locateError(error, source);
  }
}
