import { ChiSearch } from "../../engine/nonlinear/find-chi.ts";
import { printable, settled } from "../../engine/nonlinear/printable.ts";
import { reporting, type Steps, type Work } from "../../engine/work.ts";
import type { System } from "../../model/system.ts";
import { DEFAULTS } from "../common-schema.ts";
import { ONLY_RANDOM, unprovenNote } from "../nonlinear.ts";
import { boundsOf, byName, describeRows, finiteOrNull, inequalityNumbers, type Outcome } from "../outcome.ts";
import { HALT_NOTES } from "../report.ts";
import type { FlexibilityTestOptions, FlexibilityTestResult } from "./flexibility-test-schema.ts";

export function* nonlinearTest(
  system: System,
  options: FlexibilityTestOptions,
  work: Work,
): Steps<Outcome<FlexibilityTestResult>> {
  const test = new ChiSearch(
    system,
    options.scale ?? DEFAULTS.scale,
    options.gap ?? DEFAULTS.nonlinearGap,
    work,
  );
  const watched = (steps: Steps<void>): Steps<void> => reporting(steps, () => ({ bounds: boundsOf(test) }));
  const halt = yield* work.attempt(watched(test.maximise()), 0.7 * work.remaining);
  const second = test.failed || test.upper <= 0 ? undefined : yield* work.attempt(watched(test.decide()));
  const { worst, failed, lower, upper } = test;
  const passed = failed ? false : upper <= 0 ? true : null;
  const rows = worst ? test.prover.rowsOf(worst.trial) : [];
  const stop = halt ?? second;
  const notes = stop ? [unprovenNote(system, stop, test.stuck)] : [];
  if (!stop && passed === null) notes.push(HALT_NOTES.touch);
  if (lower === Infinity)
    notes.push(
      `Chi is infinite: the set holds points at which ${describeRows(system, rows)} cannot hold or is undefined.`,
    );
  if (upper === -Infinity) notes.push("Chi is minus infinity: the model has no inequality.");
  const { x, value = Infinity } = worst?.trial ?? {};
  const whole = x && value < Infinity ? work.unbudgeted(() => printable(test.prover, x, value)) : null;
  if (!whole && value < Infinity) notes.push(ONLY_RANDOM);
  const point = whole ?? x?.subarray(0, system.mean.length).map(settled);
  return {
    status: stop ? "limit" : "complete",
    passed,
    chi: halt || !worst ? null : finiteOrNull(Math.min(Math.max(settled(worst.trial.value), lower), upper)),
    bounds: boundsOf(test),
    criticalPoint: point ? byName(system, point) : null,
    activeConstraints: inequalityNumbers(rows),
    notes,
  };
}
