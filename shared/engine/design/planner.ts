import type { Choice } from "../../model/design-variables.ts";
import { type Vector, vector } from "../math/dense.ts";
import { support } from "../sets/body.ts";
import { Halt, type Steps, type Work } from "../work.ts";
import { Cuts } from "./cuts.ts";
import type { Range } from "./demands.ts";
import { farRadius, Master, type Plan, type Query } from "./master.ts";
import type { Cut } from "./variant.ts";
import { cheapestWhole, type Floor } from "./whole-units.ts";

/** Radii that differ by less than this share are equal. */
export const RESOLUTION = 1e-9;

/** Chooses designs under the cuts that are known. More cuts may come, so its optima are bounds on the true ones. */
export class Planner {
  readonly choices: readonly Choice[];
  readonly cuts: Cuts;
  /** Whether any variable comes in whole units. */
  readonly whole: boolean;
  private readonly range: Range;
  private readonly work: Work;

  constructor(choices: readonly Choice[], work: Work) {
    this.choices = choices;
    this.cuts = new Cuts(work);
    this.whole = choices.some(({ integer }) => integer);
    this.range = {
      lower: Float64Array.from(choices, ({ integer, lower }) => (integer ? Math.ceil(lower) : lower)),
      upper: Float64Array.from(choices, ({ integer, upper }) => (integer ? Math.floor(upper) : upper)),
    };
    this.work = work;
  }

  /** The best plan if units need not be whole, or with them held as they are in a design. */
  *relaxed(query: Query, held?: Vector): Steps<Plan | null> {
    const { choices, cuts, work } = this;
    const [lower, upper] = [this.range.lower, this.range.upper].map((bounds) =>
      vector(choices.length, (j) => (held && choices[j].integer ? held[j] : bounds[j])),
    );
    function* steps(): Steps<Plan | null> {
      yield;
      return new Master(choices, cuts.all, { lower, upper }, query, work).solve({ lower, upper });
    }
    return yield* work.scoped(steps());
  }

  /** The cheapest plan for a radius, within a relative `gap`. `floor` is raised to what any design must cost. */
  *cheapest(
    radius: number,
    gap: number,
    {
      maxCost,
      floor = { cost: -Infinity },
      cuts = this.cuts.all,
    }: { maxCost?: number; floor?: Floor; cuts?: Cut[] } = {},
  ): Steps<Plan | null> {
    const { choices, range, work } = this;
    function* steps(): Steps<Plan | null> {
      const master = new Master(choices, cuts, range, { from: radius, to: radius, price: 0, maxCost }, work);
      return yield* cheapestWhole(master, choices, range, gap, floor, work);
    }
    return yield* work.scoped(steps());
  }

  /**
   * The largest radius for a cost, as in `relaxed`. A clipped set's tangent asks too much of a design, and less so the
   * nearer it is taken, so Newton's method climbs to that radius from below.
   */
  *stretch(from: number, to: number, maxCost: number, held?: Vector): Steps<Plan | null> {
    const clipped = this.cuts.all.some(({ body }) => body.clipped);
    let plan = yield* this.relaxed({ from, to, price: Infinity, maxCost }, held);
    while (clipped && plan && !plan.endless && plan.radius < to) {
      // Just beyond, so that a kink in the support is seen from its far side.
      const around: number = plan.radius * (1 + RESOLUTION);
      const next: Plan | null = yield* this.relaxed({ from, to, price: Infinity, maxCost, around }, held);
      if (!next || next.radius <= around) return next && next.radius > plan.radius ? next : plan;
      plan = next;
    }
    return plan;
  }

  /** The cheapest plan with the same whole units that goes as far towards a radius as a cost allows. */
  *aimed(plan: Plan, to: number, maxCost: number): Steps<Plan> {
    const { radius } = (yield* this.stretch(plan.radius, to, maxCost, plan.design)) ?? plan;
    return (yield* this.relaxed({ from: radius, to: radius, price: 0 }, plan.design)) ?? plan;
  }

  /** The cheapest plan with the largest radius for a cost, and a radius that no design reaches for it. */
  *highest(maxCost: number, gap: number, known?: Plan): Steps<{ plan: Plan; beyond: number } | null> {
    let top = yield* this.stretch(0, Infinity, maxCost);
    if (!top) return null;
    let beyond = top.endless ? Infinity : top.radius;
    if (this.whole) {
      top = yield* this.wholeAt(known?.radius ?? 0, maxCost, known);
      if (!top) return null;
      // Turn about: halve what is open, and try the least step up, which is the only way to show that none is left.
      for (let halve = !known; !top.endless && top.radius * (1 + 2 * gap) < beyond; halve = !halve) {
        const far = farRadius(this.cuts.all);
        const least: number = top.radius * (1 + gap) || Math.min(beyond, far * 1e-6) * RESOLUTION;
        const radius: number = halve
          ? Math.max(least, beyond < Infinity ? (least + beyond) / 2 : far)
          : least;
        const plan: Plan | null = yield* this.wholeAt(radius, maxCost);
        if (plan) top = beyond === Infinity && radius >= far ? { ...plan, endless: "radius" } : plan;
        else beyond = radius === least && top.radius === 0 ? 0 : radius;
      }
    }
    // Money that buys no radius is kept. Rounding can leave nothing at the very radius that was just reached.
    const plan = (yield* this.cheapest(top.radius, gap, { maxCost })) ?? top;
    return {
      plan: { ...plan, endless: top.endless ?? plan.endless },
      beyond: top.endless ? Infinity : beyond,
    };
  }

  /** Some affordable plan in whole units for a radius, stretched as far as those units go. */
  private *wholeAt(radius: number, maxCost: number, known?: Plan): Steps<Plan | null> {
    const gap = this.choices.every(({ integer }) => integer) ? 1 : 1e-3;
    const plan = known ?? (yield* this.cheapest(radius, gap, { maxCost }));
    return plan && ((yield* this.stretch(radius, Infinity, maxCost, plan.design)) ?? plan);
  }

  /** Cuts that no design can meet at a radius: those that each fail alone, or else a least set that fails together. */
  *conflict(radius: number): Steps<Cut[]> {
    const { lower, upper } = this.range;
    let cuts = this.cuts.all.filter(({ body, normal, slack, gain }) => {
      const most = gain.reduce(
        (sum, value, j) => (value ? sum + value * (value > 0 ? upper : lower)[j] : sum),
        slack,
      );
      return most < support(body, normal, radius) - 1e-12 * Math.abs(slack);
    });
    if (cuts.length > 0) return cuts;
    cuts = this.cuts.all;
    for (const cut of this.cuts.all) {
      const others = cuts.filter((other) => other !== cut);
      if (!(yield* this.cheapest(radius, 1, { cuts: others }))) cuts = others;
    }
    // What only a pad makes impossible is not proven to be.
    if (cuts.some(({ pad }) => pad > 0)) throw new Halt("precision");
    return cuts;
  }
}
