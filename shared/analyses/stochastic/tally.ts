// What the sampling of linear and of nonlinear models shares.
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
  notes: string[];
}

/** Any proven radius saves tests, so its proof need not be tight, and gets only so much work. */
export const INDEX_GAP = 1e-3;
export const indexShare = (work: Work): number => Math.min(3e6, work.remaining / 2);

export function samplerOf({ mean }: System, frame: Frame, options: StochasticOptions, work: Work): Sampler {
  return new Sampler(options.seed ?? DEFAULTS.seed, frame, options.onlyPositive ? mean : null, work);
}
