import type { Choice } from "../../model/design-variables.ts";
import type { Steps, Work } from "../core/work.ts";
import { type Vector, vector } from "../numerics/dense.ts";
import { TIE } from "../numerics/tolerances.ts";
import { Cuts } from "./cuts.ts";
import { cornerOf, demandAt, type Range, ROUNDING, roomIn } from "./demands.ts";
import { radiiOf } from "./lp-units.ts";
import { type Best, farRadius, Master, type Plan, type Query } from "./master.ts";
import { type Cut, under } from "./variant.ts";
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
  *relaxed(query: Query, held?: Vector): Steps<Best | null> {
    const { choices, cuts, work } = this;
    const [lower, upper] = [this.range.lower, this.range.upper].map((bounds) =>
      vector(choices.length, (j) => (held && choices[j].integer ? held[j] : bounds[j])),
    );
    function* steps(): Steps<Best | null> {
      yield;
      return new Master(choices, cuts.all, query, work).solve({ lower, upper });
    }
    return yield* work.scoped(steps());
  }

  /** The cheapest plan for a radius, within a relative `gap`. `floor` is raised to what any design must cost. */
  *cheapest(
    radius: number,
    gap: number,
    { maxCost, floor, cuts }: { maxCost?: number; floor?: Floor; cuts?: Cut[] } = {},
  ): Steps<Plan | null> {
    return yield* this.best({ from: radius, to: radius, price: 0, maxCost }, gap, floor, cuts);
  }

  /** The best plan in whole units for a query with a finite price, within a share `gap` of its cost. */
  *best(
    query: Query,
    gap: number,
    floor: Floor = { cost: -Infinity },
    cuts = this.cuts.all,
  ): Steps<Plan | null> {
    const { choices, range, work } = this;
    function* steps(): Steps<Plan | null> {
      const master = new Master(choices, cuts, query, work);
      return yield* cheapestWhole(master, choices, range, gap, floor, work);
    }
    return yield* work.scoped(steps());
  }

  /**
   * The largest radius for a cost, as in `relaxed`. A clipped set's tangent asks too much of a design, and less so the
   * nearer it is taken, so Newton's method climbs to that radius from below.
   */
  *stretch(from: number, to: number, maxCost: number, held?: Vector): Steps<Best | null> {
    const clipped = this.cuts.all.some(({ body }) => body.clipped);
    let plan = yield* this.relaxed({ from, to, price: Infinity, maxCost }, held);
    while (clipped && plan && !plan.endless && plan.radius < to) {
      // Just beyond, so that a kink in the support is seen from its far side.
      const around: number = plan.radius * (1 + RESOLUTION);
      const next: Best | null = yield* this.relaxed({ from, to, price: Infinity, maxCost, around }, held);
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
    const relaxed = yield* this.stretch(0, Infinity, maxCost);
    if (!relaxed) return null;
    let top: Plan | null = relaxed;
    let beyond = 0 - relaxed.bound;
    if (this.whole) {
      top = yield* this.wholeAt(known?.radius ?? 0, maxCost, known);
      if (!top) return null;
      // No smaller radius can be told from 0.
      const grain = RESOLUTION * radiiOf(this.cuts.all).least;
      const far = farRadius(this.cuts.all);
      // Turn about: halve what is open, and try the least step up, which is the only way to show that none is left.
      for (
        let halve = !known;
        !top.endless && Math.max(top.radius * (1 + 2 * gap), grain) < beyond;
        halve = !halve
      ) {
        const least: number = Math.max(top.radius * (1 + gap), grain);
        const radius: number = halve
          ? Math.max(least, beyond < Infinity ? (least + beyond) / 2 : far)
          : least;
        const plan: Plan | null = yield* this.wholeAt(radius, maxCost);
        if (plan) top = beyond === Infinity && radius >= far ? { ...plan, endless: "radius" } : plan;
        else beyond = radius;
      }
      if (top.radius === 0 && beyond <= grain) beyond = 0;
    }
    // Money that buys no radius is kept. Rounding can leave nothing at the very radius that was just reached.
    const exact = yield* this.cheapest(top.radius, gap, this.whole ? { maxCost } : {});
    // Whole units may reach that radius only but for rounding, and its last digits are not worth another unit.
    const lower = this.whole && (yield* this.cheapest(top.radius * (1 - 10 * TIE), gap, { maxCost }));
    const saves = lower && lower.cost < (exact ?? top).cost - gap * Math.abs(lower.cost);
    const thrifty = saves ? lower : exact;
    const plan = thrifty && thrifty.cost <= maxCost + ROUNDING * Math.abs(maxCost) ? thrifty : top;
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

  /** A direction in which the cuts let a design go for ever, at no cost, while the radius grows at some rate. */
  *wayOut(rate: number): Steps<Vector | null> {
    const choices = this.choices.map((choice) => ({
      ...choice,
      integer: false,
      lower: 0,
      upper: choice.upper < Infinity ? 0 : Infinity,
    }));
    const cuts = this.cuts.all.map((cut) => cut.variant.distant(cut));
    const plan = yield* new Planner(choices, this.work).cheapest(rate, 0, { maxCost: 0, cuts });
    return plan && (rate > 0 || plan.cost < 0) ? plan.design : null;
  }

  /** Cuts that no design can meet at a radius: those that each fail alone, or else a least set that fails together. */
  *conflict(radius: number): Steps<Cut[]> {
    let cuts = this.cuts.all.filter((cut) => roomIn(demandAt(cut, radius), this.range) < 0);
    if (cuts.length > 0) return cuts.map((cut) => under(cut, cornerOf(cut.gain, this.range, 1)));
    cuts = this.cuts.all;
    // Whole runs of cuts go first, since there may be one for each of thousands of scenarios.
    for (let run = cuts.length; run > 1; ) {
      run = Math.ceil(Math.min(run / 2, cuts.length / 8));
      for (let at = 0; at < cuts.length; ) {
        const others = cuts.toSpliced(at, run);
        if (yield* this.cheapest(radius, 1, { cuts: others })) at += run;
        else cuts = others;
      }
    }
    return cuts;
  }
}
