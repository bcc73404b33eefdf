// The call is a list of parts, each solved alone, and their assembly. So its result is the same in one thread, in
// a pool of them, and in the steps of a job: see scenario-study.ts.
import { reporting, type Steps, type Work } from "../../engine/core/work.ts";
import { traitsOf } from "../../model/set-traits.ts";
import { invalid } from "../../model/shape.ts";
import { requireCovariance, type System } from "../../model/system.ts";
import { withoutInactive } from "../inactive.ts";
import { formatNumber } from "../numbers.ts";
import { type Outcome, tidy } from "../outcome.ts";
import { type Cause, causeIn, HALT_NOTES } from "../report.ts";
import { type Part, type PartResult, solvePart } from "./one-scenario.ts";
import type { ScenarioResult, ScenariosOptions, ScenariosResult } from "./scenarios-schema.ts";
import { worstFirst } from "./worst-first.ts";

/** Refuses what every scenario would refuse, and gives the system that the scenarios change. */
export function baseOf(system: System, { samples, inactive }: ScenariosOptions): System {
  if (system.scenarios.length === 0) {
    const remedy = "Add `scenarios` to it or, for a MATPOWER case, import it with `--outages`.";
    throw invalid(["model", "scenarios"], `The model has no scenarios. ${remedy}`);
  }
  if (traitsOf(system.uncertainty).gaussian)
    requireCovariance(system, "The ellipsoid, which is the default uncertainty set,");
  if (samples) requireCovariance(system, "The stochastic index");
  return withoutInactive(system, inactive);
}

export function partsOf({ scenarios }: System, budget: number): Part[] {
  const share = budget < Infinity ? Math.floor(budget / scenarios.length) : null;
  return scenarios.map((_, position) => ({ position, budget: share }));
}

/** Scenarios without a probability share equally what the others leave. */
function expectation(system: System, results: ScenarioResult[], notes: string[]): number | null {
  const given = system.scenarios.map(({ scenario }) => scenario.probability);
  const open = given.filter((probability) => probability === undefined).length;
  if (open === given.length || results.some(({ stochasticIndex }) => stochasticIndex === null)) return null;
  const stated = given.reduce((sum: number, probability = 0) => sum + probability, 0);
  const rest = open > 0 ? Math.max(1 - stated, 0) : 0;
  if (stated + rest === 0) return null;
  if (open > 0) {
    const who =
      open > 1 ? `${open} scenarios without a probability share` : "scenario without a probability has";
    notes.push(`The ${who} the ${formatNumber(rest)} that the others leave.`);
  }
  if (Math.abs(stated + rest - 1) > 1e-9) {
    notes.push(`The probabilities add up to ${formatNumber(stated)}, so \`expected\` divides by that.`);
  }
  const sum = results.reduce(
    (total, one, at) => total + (given[at] ?? rest / open) * (one.stochasticIndex ?? 0),
    0,
  );
  return tidy(sum / (stated + rest));
}

/** Says how many scenarios stopped early, and why. */
function unfinishedNotes(open: PartResult[], total: number): string[] {
  const causes = (Object.keys(HALT_NOTES) as Cause[])
    .filter((cause) => open.some(({ scenario }) => scenario.notes.some((note) => causeIn([note]) === cause)))
    .map((cause) => HALT_NOTES[cause]);
  const share = causes.includes(HALT_NOTES.budget) ? " Each has an equal share of the `budget`." : "";
  return [`Of the ${total} scenarios, ${open.length} did not finish.${share}`, ...causes];
}

/** `parts` are in the model's order. */
export function assemble(
  system: System,
  { samples }: ScenariosOptions,
  parts: PartResult[],
): Outcome<ScenariosResult> {
  const results = parts.map(({ scenario }) => scenario);
  const open = parts.filter(({ complete }) => !complete);
  const [worst] = worstFirst(results);
  const notes = open.length > 0 ? unfinishedNotes(open, parts.length) : [];
  if (worst.status === "limit") notes.push("The worst scenario has only bounds, so another may be worse.");
  if (samples && system.uncertainty.onlyPositive)
    notes.push("The set's `onlyPositive` does not apply to samples.");
  const expected = expectation(system, results, notes);
  return {
    status: open.length > 0 ? "limit" : "complete",
    worst: worst.name,
    scenarios: results,
    expected,
    notes,
  };
}

export function* scenarios(
  model: System,
  options: ScenariosOptions,
  work: Work,
): Steps<Outcome<ScenariosResult>> {
  const system = baseOf(model, options);
  const parts = partsOf(system, work.remaining);
  const results: PartResult[] = [];
  const progress = (): object => ({ done: results.length, total: parts.length, bounds: undefined });
  for (const part of parts) {
    results.push(yield* reporting(solvePart(system, options, part, work), progress));
    yield progress();
  }
  return assemble(system, options, results);
}
