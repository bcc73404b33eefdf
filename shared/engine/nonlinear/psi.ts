// The feasibility function at one point: a local minimum, and a proof that no recourse does better by more than a gap.

import type { System } from "../../model/system.ts";
import type { Steps, Work } from "../core/work.ts";
import { GAPS, Unproven, type Verdict } from "../engine.ts";
import type { Vector } from "../numerics/dense.ts";
import type { Interval } from "./arithmetic/interval.ts";
import { conflictAt } from "./conflict.ts";
import { holds, type Trial } from "./local/solver.ts";
import { printable } from "./printable.ts";
import { exactly, Prover } from "./prover.ts";

export interface Psi {
  /** The best recourse that was found. Its value is ∞ if the equalities were not solved. */
  trial: Trial;
  /** A proven bound. It is −∞ if the proof did not end. */
  lower: number;
}

/** Near 0, a gap is taken relative to this share of the size of the inequalities that set psi. */
const NEAR_ZERO = 1e-5;

/** How far apart bounds on psi may be. */
export function marginOf({ value, size }: Trial, gap: number): number {
  return Math.max(gap * Math.abs(value), Math.max(gap * NEAR_ZERO, 1e-10) * (size || 1));
}

/** The least of the local minima from x and, if that is above `enough`, from each known branch. */
export function localPsi(prover: Prover, x: Vector, enough: number): Trial {
  let best = prover.solver.leastPsi(x);
  for (const start of prover.alternatives(x)) {
    if (best.value <= enough) break;
    const trial = prover.solver.leastPsi(start);
    if (trial.value + marginOf(trial, 1e-7) < best.value) best = { ...trial, elsewhere: true };
  }
  return best;
}

/** Improves on a local minimum until none is better by more than `share` of the margin, in so many boxes a time. */
export function* globalPsi(
  prover: Prover,
  given: readonly Interval[],
  start: Trial,
  goal: { gap: number; share: number; mostBoxes: number },
): Steps<Psi> {
  let trial = start;
  for (let round = 0; round < 50 && trial.value > -Infinity; round++) {
    const level = trial.value < Infinity ? trial.value - goal.share * marginOf(trial, goal.gap) : Infinity;
    const outcome = yield* prover.refute(given, level, goal.mostBoxes, trial);
    if (outcome === "infeasible") return { trial, lower: level };
    const better = typeof outcome === "string" ? trial : prover.solver.leastPsi(outcome.x);
    if (!(better.value < trial.value)) break;
    trial = better;
  }
  return { trial, lower: -Infinity };
}

/** Settles first whether a point is feasible, which is the easier question, and then psi. */
export function* judge(
  system: System,
  point: Vector,
  tolerance: number,
  verdict: Verdict,
  work: Work,
): Steps<void> {
  const given = exactly(point);
  const prover = Prover.of(system, { origin: point, spread: point.map(Math.abs) }, work);
  const { x } = prover.solver.solve(prover.start, tolerance, true);
  const { feasible, trial } = yield* prover.decide(x, tolerance, Infinity);
  if (feasible === null && !holds(trial)) throw new Unproven("proof", system);
  verdict.feasible = feasible ?? true;
  verdict.barely = feasible === null;
  if (feasible === false)
    verdict.conflict = yield* conflictAt(prover, given, tolerance, prover.rowsOf(trial));
  const goal = { gap: GAPS.nonlinear, share: 1, mostBoxes: Infinity };
  const { trial: best, lower } = yield* globalPsi(prover, given, prover.solver.leastPsi(trial.x), goal);
  if (lower === -Infinity && best.value > -Infinity) throw new Unproven("proof", system);
  verdict.psi = best.value;
  if (best.value < Infinity) verdict.point = work.unbudgeted(() => printable(prover, best.x, best.value));
}
