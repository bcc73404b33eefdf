#!/usr/bin/env node
import { isMainThread } from "node:worker_threads";
import { CommanderError } from "commander";
import { FlexIndexError } from "../model/errors.ts";
import { flagOf } from "./call-flags.ts";
import { createProgram } from "./commands.ts";
import { EXIT, type Outcome, Stop } from "./exit.ts";
import { print } from "./output.ts";

function finish(outcome: Outcome): void {
  process.exitCode = EXIT[outcome].code;
}

function stopFor(error: unknown): Stop {
  if (error instanceof Stop) return error;
  // Commander has printed its own message, or the help.
  if (error instanceof CommanderError) return new Stop(error.exitCode === 0 ? "answered" : "usage");
  if (!(error instanceof FlexIndexError)) {
    const detail = error instanceof Error ? (error.stack ?? error.message) : String(error);
    return new Stop(
      "failure",
      "FlexIndex failed, which is a fault of its own. Please report this:",
      ...detail.split("\n"),
    );
  }
  const usage = error.issues.some(({ path }) => path?.[0] === "options");
  const lines = error.issues.map(({ message }) =>
    message.replace(/`options\.(\w+)[^`]*`/, (_, key) => flagOf(key)),
  );
  const failed = error.code === "solver" || error.code === "remote";
  return new Stop(failed ? "failure" : usage ? "usage" : "input", ...lines);
}

async function main(): Promise<void> {
  for (const stream of [process.stdout, process.stderr]) {
    stream.on("error", (error: NodeJS.ErrnoException) => {
      // A reader such as `head` has all that it wants.
      if (error.code === "EPIPE") return;
      finish("input");
      if (stream === process.stdout)
        print(process.stderr, [`error: Cannot write the output: ${error.message}.`]);
    });
  }

  try {
    await createProgram(finish).parseAsync();
  } catch (error) {
    const { outcome, lines } = stopFor(error);
    print(process.stderr, outcome === "cancelled" ? lines : lines.map((line) => `error: ${line}`));
    finish(outcome);
  }
}

// The threads of the pool load this file too, where it is bundled with pool.ts.
export { solveInThread } from "./pool.ts";

if (isMainThread) await main();
