// The feasibility function at one point: a local minimum, and a proof that no recourse does better by more than a gap.
import type { Vector } from "../math/dense.ts";
import type { Steps } from "../work.ts";
import type { Interval } from "./arithmetic/interval.ts";
import type { Trial } from "./local/solver.ts";
import type { Prover } from "./prover.ts";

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
export function localPsi(prover: Prover, x: Vector, enough: number): Trial & { elsewhere?: boolean } {
  let best: ReturnType<typeof localPsi> = prover.solver.leastPsi(x);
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
