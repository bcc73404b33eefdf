// The Web Worker that answers one call with the library.
import wasm from "highs/runtime?url";
import { progressText } from "../../shared/analyses/numbers.ts";
import { runHere } from "../../shared/analyses/run.ts";
import { CALL_NAMES, CALLS, type CallName, rowOf } from "../../shared/analyses/table.ts";
import type { Progress } from "../../shared/engine/core/control.ts";
import { configureSolver } from "../../shared/engine/numerics/lp/runtime.ts";
import { FlexIndexError } from "../../shared/model/errors.ts";
import { NO_LIMITS } from "../../shared/model/size-limits.ts";

export type Message = { progress: string } | { result: object } | Pick<FlexIndexError, "code" | "issues">;

/** 400 MB in one matrix. A browser that runs out of memory closes the whole tab, where this ends in `limit`. */
const limits = { ...NO_LIMITS, matrixEntries: 50_000_000 };
const send = (message: Message): void => postMessage(message);

configureSolver({ wasm });

addEventListener("message", async ({ data: { route, model, options } }) => {
  const name = CALL_NAMES.find((one) => CALLS[one].route === route) as CallName;
  const onProgress = (progress: Progress): void =>
    send({ progress: progressText(progress, rowOf(name).command.bounded?.(options) ?? "index") });
  // As over HTTP, an option without a value is left out.
  const given = { ...JSON.parse(JSON.stringify(options)), onProgress };
  try {
    send({ result: await runHere(name, model, given, limits) });
  } catch (error) {
    const { code, issues } =
      error instanceof FlexIndexError
        ? error
        : new FlexIndexError("solver", `The call failed in this browser: ${error}. Try the command line.`);
    send({ code, issues });
  }
});
