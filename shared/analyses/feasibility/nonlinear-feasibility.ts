import type { Vector } from "../../engine/math/dense.ts";
import { conflictAt } from "../../engine/nonlinear/conflict.ts";
import { holds } from "../../engine/nonlinear/local/solver.ts";
import { printable, settled } from "../../engine/nonlinear/printable.ts";
import { exactly, Prover } from "../../engine/nonlinear/prover.ts";
import { globalPsi } from "../../engine/nonlinear/psi.ts";
import { Halt, type Steps, type Work } from "../../engine/work.ts";
import type { System } from "../../model/system.ts";
import { DEFAULTS } from "../common-schema.ts";
import { ONLY_RANDOM } from "../nonlinear.ts";
import { byName, conflictNote, labelOf, type Outcome } from "../outcome.ts";
import type { FeasibilityOptions, FeasibilityResult } from "./feasibility-schema.ts";

/** Fills in the result: first whether the point is feasible, which is the easier question, and then psi. */
export function* judgeNonlinear(
  system: System,
  point: Vector,
  options: FeasibilityOptions,
  result: Outcome<FeasibilityResult>,
  work: Work,
): Steps<void> {
  const tolerance = options.tolerance ?? DEFAULTS.tolerance;
  const given = exactly(point);
  const prover = Prover.of(system, { origin: point, spread: point.map(Math.abs) }, work);
  const { feasible, trial } = yield* prover.decide(
    prover.solver.solve(prover.start, tolerance, true).x,
    tolerance,
    Infinity,
  );
  if (feasible === null && !holds(trial)) throw new Halt("precision");
  result.feasible = feasible ?? true;
  if (feasible === null)
    result.notes.push(
      "The constraints hold up to rounding, with too little to spare for a proof that they hold exactly.",
    );
  if (feasible === false) {
    const rows = yield* conflictAt(prover, given, tolerance, prover.rowsOf(trial));
    result.conflict = rows.map((row) => labelOf(system, row));
    result.notes.push(conflictNote(system, rows, options.point ? "this point" : "the mean"));
  }
  const local = prover.solver.leastPsi(trial.x);
  const goal = { gap: DEFAULTS.nonlinearGap, share: 1, mostBoxes: Infinity };
  const { trial: best, lower } = yield* globalPsi(prover, given, local, goal);
  if (lower === -Infinity && best.value > -Infinity) throw new Halt("precision");
  const whole = best.value < Infinity && work.unbudgeted(() => printable(prover, best.x, best.value));
  if (whole) result.point = { ...byName(system, whole), ...byName(system, point) };
  else if (whole === null) result.notes.push(ONLY_RANDOM);
  if (Number.isFinite(best.value)) result.psi = settled(best.value);
  else if (best.value < 0) result.notes.push("Psi is minus infinity: the model has no inequality.");
  else
    result.notes.push(
      "Psi is infinite: an expression is undefined or the equalities cannot hold, however far the inequalities are relaxed.",
    );
  if (result.feasible && (result.psi ?? 0) > 0)
    result.notes.push("The point is outside the region, but by no more than the tolerance.");
}
