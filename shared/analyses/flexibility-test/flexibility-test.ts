import { Halt, reporting, type Steps, type Work } from "../../engine/core/work.ts";
import { engineFor } from "../../engine/engine-for.ts";
import type { System } from "../../model/system.ts";
import { DEFAULTS } from "../common-schema.ts";
import {
  boundlessNote,
  boundsOf,
  byName,
  dependenceNote,
  describeRows,
  finiteOrNull,
  haltNote,
  inequalityNumbers,
  ONLY_RANDOM,
  type Outcome,
  tidy,
} from "../outcome.ts";
import { HALT_NOTES } from "../report.ts";
import type { FlexibilityTestOptions, FlexibilityTestResult } from "./flexibility-test-schema.ts";

/** The share of a budget for the value of chi. The rest is kept for whether the test passes. */
const CHI_SHARE = 0.7;

function* runTest(
  system: System,
  options: FlexibilityTestOptions,
  work: Work,
): Steps<Outcome<FlexibilityTestResult>> {
  const engine = engineFor(system);
  const test = engine.chiSearch(system, options.scale ?? DEFAULTS.scale, options.gap ?? engine.gap, work);
  const watched = (steps: Steps<void>): Steps<void> => reporting(steps, () => ({ bounds: boundsOf(test) }));
  const first = (yield* work.attempt(watched(test.maximise()), CHI_SHARE * work.remaining)) ?? undefined;
  const second = yield* work.attempt(watched(test.decide(first)));
  const halt = first ?? second;
  const { lower, upper, passed } = test;
  const { psi, point, rows, dependent } = work.unbudgeted(() => test.worstPoint());
  const notes = halt ? [haltNote(halt)] : passed === null ? [HALT_NOTES.touch] : [];
  if (lower === Infinity) {
    const fault = `cannot hold${engine.hasDomains ? " or is undefined" : ""}`;
    notes.push(`Chi is infinite: the set holds points at which ${describeRows(system, rows)} ${fault}.`);
  }
  if (upper === -Infinity) notes.push(boundlessNote(system, "Chi"));
  if (point && point.length < system.names.length && lower < Infinity) notes.push(ONLY_RANDOM);
  return {
    status: halt ? "limit" : "complete",
    passed,
    chi: first ? null : finiteOrNull(Math.min(Math.max(tidy(psi, engine.digits), lower), upper)),
    bounds: boundsOf(test),
    criticalPoint: point && byName(system, point),
    activeConstraints: inequalityNumbers(rows),
    notes: [...notes, ...dependent.map((positions) => dependenceNote(system, positions))],
  };
}

export function* flexibilityTest(
  system: System,
  options: FlexibilityTestOptions,
  work: Work,
): Steps<Outcome<FlexibilityTestResult>> {
  const result = yield* work.attempt(runTest(system, options, work));
  if (!(result instanceof Halt)) return result;
  const bounds = { lower: null, upper: null };
  const notes = [haltNote(result)];
  return {
    status: "limit",
    passed: null,
    chi: null,
    bounds,
    criticalPoint: null,
    activeConstraints: [],
    notes,
  };
}
