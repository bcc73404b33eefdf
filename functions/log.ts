// What the operator can read in Workers Logs. A line never holds any part of a model.
import { FlexIndexError } from "../shared/model/errors.ts";

/** Logs a failure that is not the caller's fault. `subject` says what failed, such as a route. */
export function logFailure(subject: string, error: unknown): void {
  if (!(error instanceof FlexIndexError))
    console.error(`${subject} failed with an unexpected ${withoutMessage(error)}`);
  else if (error.code === "solver") console.error(`${subject} failed. ${error.message}`);
}

/** An unforeseen error's message may quote the model, so this is only its kind and where it was thrown. */
function withoutMessage(error: unknown): string {
  if (!(error instanceof Error)) return "exception.";
  const { name, message, stack = "" } = error;
  const at = stack.indexOf(message);
  const frames = at < 0 ? null : stack.slice(at + message.length).match(/^ +at .*$/gm);
  return [`${name}.`, ...(frames ?? [])].join("\n");
}
