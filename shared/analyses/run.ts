import type { Highs } from "highs";
import type { Control } from "../engine/core/control.ts";
import { Work } from "../engine/core/work.ts";
import { withHighs } from "../engine/numerics/lp/runtime.ts";
import { locateError, parseModelSource } from "../formats/text/parse.ts";
import { FlexIndexError } from "../model/errors.ts";
import { requireLinear } from "../model/linearity.ts";
import { checkShape } from "../model/shape.ts";
import { type Limits, NO_LIMITS } from "../model/size-limits.ts";
import { compileModel, type System } from "../model/system.ts";
import { admit } from "./admission.ts";
import { UNNEEDED_OPTIONS } from "./common-schema.ts";
import { drive } from "./drive.ts";
import { badOption } from "./given-options.ts";
import { measured } from "./measured.ts";
import { notesOnModel } from "./model-notes.ts";
import { partNotes, wantsBudget } from "./report.ts";
import { CALLS, type CallName, type OptionsOf, type ResultOf, rowOf } from "./table.ts";

/** Where a call runs. */
export interface Host {
  highs: () => Promise<Highs>;
  limits?: Limits;
}

/** Takes the options that are not JSON out of the rest. A request over HTTP cannot hold them, so for it they stay unknown. */
function splitControl(given: unknown): { control: Control; options: unknown } {
  if (typeof given !== "object" || given === null || Array.isArray(given))
    return { control: {}, options: given ?? {} };
  const entries = Object.entries(given);
  const isControl = ([key, value]: [string, unknown]): boolean =>
    (key === "signal" && (value === undefined || value instanceof AbortSignal)) ||
    (key === "onProgress" && (value === undefined || typeof value === "function"));
  return {
    control: Object.fromEntries(entries.filter(isControl)),
    options: Object.fromEntries(entries.filter((entry) => !isControl(entry))),
  };
}

function checkLimits(
  options: { samples?: number; maxRanks?: number; budget?: number },
  limits: Limits,
): void {
  for (const [option, limit] of [
    ["samples", limits.samples],
    ["maxRanks", limits.ranks],
  ] as const) {
    if ((options[option] ?? 0) <= limit) continue;
    const fault = `is ${options[option]}, and the limit here is ${limit}.`;
    throw badOption(option, `${fault} Ask for fewer, or use the command line, which has none.`);
  }
}

function notesOnOptions(options: { budget?: number }, limits: Limits, stopped: boolean): string[] {
  const unneeded = UNNEEDED_OPTIONS.filter((key) => Object.hasOwn(options, key)).map(
    (key) =>
      `The option \`${key}\` is not needed, and has no effect: it tunes a formulation that FlexIndex does not use.`,
  );
  const capped = (options.budget ?? Infinity) > limits.budget && (stopped || options.budget !== undefined);
  const cap = `The budget is capped at ${limits.budget} here. The command line, \`flexindex\`, and the library have no cap.`;
  return capped ? [...unneeded, cap] : unneeded;
}

/** A request that has been checked. */
export interface Prepared<Name extends CallName> {
  name: Name;
  system: System;
  options: OptionsOf<Name>;
  limits: Limits;
  budget: number;
  /** Reading the model is done by now, but is part of the call's work all the same. */
  spent: number;
}

export function prepareCall<Name extends CallName>(
  name: Name,
  model: unknown,
  unchecked: unknown,
  limits: Limits,
): Prepared<Name> {
  checkShape(CALLS[name].options, unchecked, "options");
  const options = unchecked as OptionsOf<Name>;
  checkLimits(options, limits);
  const budget = Math.min(options.budget ?? Infinity, limits.budget);
  const system = compileModel(model, limits, budget);
  if (!rowOf(name).nonlinear) requireLinear(system, `\`${name}\``);
  const cost = system.cost + admit(system, limits);
  return { name, system, options, limits, budget, spent: Math.min(budget, cost) };
}

/** The result, with the cause of an early stop first, and what there is to say about the request last. */
export function withCallNotes<Name extends CallName>(
  { name, system, options, limits }: Prepared<Name>,
  result: ResultOf<Name>,
): ResultOf<Name> {
  const stopped = wantsBudget(result.notes);
  const added = [...notesOnModel(system, rowOf(name)), ...notesOnOptions(options, limits, stopped)];
  return { ...result, notes: [...partNotes(result.notes).flat(), ...added] };
}

async function runOnModel<Name extends CallName>(
  name: Name,
  model: unknown,
  given: unknown,
  host: Host,
): Promise<ResultOf<Name>> {
  const { control, options } = splitControl(given);
  const call = prepareCall(name, model, options, host.limits ?? NO_LIMITS);
  const work = new Work(await host.highs(), call.budget, call.limits.matrixEntries);
  work.spent = call.spent;
  const steps = rowOf(name).run(call.system, call.options, work);
  const result = await drive(work.scoped(measured(steps, work)), work, control);
  return withCallNotes(call, { ...result, work: Math.floor(work.spent) } as unknown as ResultOf<Name>);
}

/** Validates a request and computes its result. The model is JSON, or text, whose faults are then placed by line. */
export async function runCall<Name extends CallName>(
  name: Name,
  model: unknown,
  options: unknown,
  host: Host,
): Promise<ResultOf<Name>> {
  if (typeof model !== "string") return runOnModel(name, model, options, host);
  const source = parseModelSource(model);
  try {
    return await runOnModel(name, source.model, options, host);
  } catch (error) {
    throw error instanceof FlexIndexError && error.code === "invalid" ? locateError(error, source) : error;
  }
}

/** The same, with the HiGHS that this thread has loaded. */
export function runHere<Name extends CallName>(
  name: Name,
  model: unknown,
  options: unknown,
  limits?: Limits,
): Promise<ResultOf<Name>> {
  return withHighs((highs) => runCall(name, model, options, { highs, limits }));
}
