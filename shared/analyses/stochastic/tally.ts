// What the sampling of linear and of nonlinear models shares.
import { addScaled, type Vector } from "../../engine/math/dense.ts";
import { Sampler } from "../../engine/sampling/sampler.ts";
import type { Frame } from "../../engine/sets/frame.ts";
import type { Work } from "../../engine/work.ts";
import type { System } from "../../model/system.ts";
import { DEFAULTS } from "../common-schema.ts";
import type { StochasticOptions } from "./stochastic-schema.ts";

export interface Tally {
  samples: number;
  feasible: number;
  undecided: number;
  insideSet: number;
  linearPrograms: number;
  /** The sum of the samples that were drawn, in the frame, and their number. */
  drawn: { sum: Vector; count: number };
  notes: string[];
}

/** Any proven radius saves tests, so its proof need not be tight, and gets only so much work. */
export const INDEX_GAP = 1e-3;
export const indexShare = (work: Work): number => Math.min(3e6, work.remaining / 2);

/** Gives a function that overwrites u with the next sample. */
export function samplerOf(
  { mean }: System,
  frame: Frame,
  options: StochasticOptions,
  { drawn }: Tally,
  work: Work,
): (u: Vector) => void {
  const sampler = new Sampler(options.seed ?? DEFAULTS.seed, frame, options.onlyPositive ? mean : null, work);
  return (u) => {
    sampler.next(u);
    if (options.onlyPositive) addScaled(drawn.sum, 1, u);
    drawn.count++;
  };
}
