import { ChiSearch } from "../../engine/nonlinear/find-chi.ts";
import { reporting, type Steps, type Work } from "../../engine/work.ts";
import type { System } from "../../model/system.ts";
import { DEFAULTS } from "../common-schema.ts";
import { settled, settledByName, unprovenNote } from "../nonlinear.ts";
import { boundsOf, describeRows, finiteOrNull, inequalityNumbers, type Outcome } from "../outcome.ts";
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
  if (!stop && passed === null)
    notes.push(
      "Chi is too close to 0 to prove its sign: the set touches the boundary. A slightly smaller or larger `scale` decides the test.",
    );
  if (lower === Infinity)
    notes.push(
      `Chi is infinite: the set holds points at which ${describeRows(system, rows)} cannot hold or is undefined.`,
    );
  if (upper === -Infinity) notes.push("Chi is minus infinity: the model has no inequality.");
  const point = worst?.trial.x.subarray(0, worst.trial.value < Infinity ? undefined : system.mean.length);
  return {
    status: stop ? "limit" : "complete",
    passed,
    chi: halt || !worst ? null : finiteOrNull(Math.min(Math.max(settled(worst.trial.value), lower), upper)),
    bounds: boundsOf(test),
    criticalPoint: point ? settledByName(system, point) : null,
    activeConstraints: inequalityNumbers(rows),
    notes,
  };
}
