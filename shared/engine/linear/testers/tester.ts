import type { Matrix } from "../../numerics/dense.ts";

/** A way to tell which samples are feasible. */
export interface Tester {
  /** How many samples to hand over at a time. */
  readonly batch: number;
  /** How many LPs the samples have taken so far. */
  readonly linearPrograms: number;
  /** How many of these samples are feasible. */
  count(samples: Matrix): number;
}
