// Counts the feasible samples, with whichever engine's test.
import { requireCovariance, type System } from "../../model/system.ts";
import { Halt, type Steps, type Work } from "../core/work.ts";
import type { Engine, SampleTester } from "../engine.ts";
import { addScaled, type Vector, zeros } from "../numerics/dense.ts";
import { Frame } from "../sets/frame.ts";
import { radiusOfSamples } from "../sets/membership.ts";
import { Sampler } from "./sampler.ts";

export interface Sampling {
  samples: number;
  seed: number;
  tolerance: number;
  onlyPositive?: boolean;
  /** Find the index first, and spare the samples inside its set their test. */
  screened?: boolean;
  pooled: boolean;
}

/** The most samples to draw between two reports of progress. */
const ROUND = 4096;
/** Any proven radius saves tests, so its proof need not be tight, and gets only so much work. */
const SCREEN = { gap: 1e-3, work: 3e6 };

/** It takes whole rounds, so that a halt leaves the estimate of exactly the first so many samples. */
export class Estimate {
  samples = 0;
  feasible = 0;
  undecided = 0;
  insideSet = 0;
  linearPrograms = 0;
  tester: SampleTester | undefined;
  private readonly system: System;
  private readonly frame: Frame;
  /** With `onlyPositive`: the sum of the draws, and their number. */
  private readonly sum: Vector;
  private drawn = 0;

  /** Throws if the model has no covariance. */
  constructor(system: System) {
    this.system = system;
    this.frame = Frame.of(requireCovariance(system, "The stochastic index"));
    this.sum = new Float64Array(this.frame.dimension);
  }

  /** With `onlyPositive`: how far the mean of the draws is from the model's. */
  get drift(): Vector {
    return this.frame.deviationOf(this.sum).map((total) => total / this.drawn);
  }

  *run(engine: Engine, goal: Sampling, work: Work): Steps<void> {
    const { system, frame } = this;
    const total = goal.samples;
    const share = Math.min(SCREEN.work, work.remaining / 2);
    const finding =
      goal.screened && (yield* work.attempt(engine.findIndex(system, { gap: SCREEN.gap }, work), share));
    const proven = finding && !(finding instanceof Halt) ? finding.lower : 0;
    const radiusOf = proven > 0 ? radiusOfSamples(system, frame, work) : null;
    const tester = yield* engine.tester(system, frame, goal, work);
    this.tester = tester;
    const sampler = new Sampler(goal.seed, frame, goal.onlyPositive ? system.mean : null, work);
    const batch = zeros(tester.batch, frame.dimension);
    while (this.samples < total) {
      if (tester.learn) yield* tester.learn(total - this.samples);
      const most = Math.min(ROUND, total - this.samples);
      let [waiting, inside] = [0, 0];
      for (; waiting < batch.length && waiting + inside < most; this.drawn++) {
        const u = batch[waiting];
        sampler.next(u);
        if (goal.onlyPositive) addScaled(this.sum, 1, u);
        if (proven > 0) work.arithmetic(100 + system.mean.length * (frame.factor ? frame.dimension : 8));
        if (radiusOf && radiusOf(u) < proven) inside++;
        else waiting++;
      }
      const { feasible, undecided } = yield* tester.count(batch.slice(0, waiting));
      this.feasible += inside + feasible;
      this.undecided += undecided;
      this.samples += inside + waiting;
      this.insideSet += inside;
      this.linearPrograms = tester.linearPrograms;
      yield { done: this.samples, total };
    }
  }
}
