import type { Steps, Work } from "../core/work.ts";
import { engineFor } from "../engine-for.ts";
import type { Vector } from "../numerics/dense.ts";
import { type Cuts, radiusAt } from "./cuts.ts";
import type { Plan } from "./master.ts";
import type { Cut, Variant } from "./variant.ts";

/** How many of the nearest cuts each start an ascent. */
const STARTS = 12;
/** Ascents go this far beyond the radius, where they also meet the circuits that the next design would break. */
const OVERSHOOT = 1.05;

/**
 * Finds cuts by ascents, which cost a few warm LPs each and prove nothing. The design variables pose as random ones, so
 * that one reduction and one LP serve every design.
 */
export class Scout {
  private readonly variant: Variant;
  private readonly origin: Vector;
  private readonly separate: ((deviation: Vector) => Vector | null) | undefined;

  /** The rows are scaled for designs near `origin`. */
  constructor(variant: Variant, origin: Vector, work: Work) {
    this.variant = variant;
    this.origin = origin;
    const { system } = variant;
    this.separate = engineFor(system).separator?.(system, Float64Array.of(...system.mean, ...origin), work);
  }

  /** The cut that is most in the way of the set's farthest point for a normal, if any is. */
  private cutAt(design: Vector, normal: Vector, radius: number): Cut | null {
    const { frame, body } = this.variant.set;
    const deviation = frame.deviationOf(body.farthest(normal, radius));
    const multipliers = this.separate?.(
      Float64Array.of(...deviation, ...design.map((value, j) => value - this.origin[j])),
    );
    return multipliers ? this.variant.cutOf(multipliers, design) : null;
  }

  /** Adds the cuts that it meets, and tells whether the plan breaks any of them. */
  *survey({ design, radius }: Plan, cuts: Cuts): Steps<boolean> {
    let broken = false;
    for (const start of cuts.ranked(design).slice(0, STARTS)) {
      for (const stretch of [1 + 1e-7, OVERSHOOT]) {
        for (let { normal } = start.cut; ; yield) {
          const cut = this.cutAt(design, normal, radius * stretch);
          if (!cut || !cuts.add(cut)) break;
          broken ||= radiusAt(cut, design) < radius * (1 - 1e-8);
          ({ normal } = cut);
        }
      }
    }
    return broken;
  }
}
