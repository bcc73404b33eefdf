import type { Choice } from "../../model/design-variables.ts";
import { Halt, type Steps, type Work } from "../core/work.ts";
import { engineFor } from "../engine-for.ts";
import type { Vector } from "../numerics/dense.ts";
import { Scout } from "./limit-scout.ts";
import type { Plan } from "./master.ts";
import { Planner, RESOLUTION } from "./planner.ts";
import { type Cut, under, type Variant } from "./variant.ts";

/** A plan, and the radius that has to be proven for it. What lies between that and its own is the proof's leeway. */
export interface Proposal extends Plan {
  need: number;
}

/** A design that works. Its own radius lies from `proven` to `radius`. */
export interface Design extends Plan {
  proven: number;
  /** The cuts that limit it. */
  limits: Cut[];
  /** What stopped the proof short of the design's own radius, after it had passed the need. */
  halt: Halt | null;
}

/** The least share of a radius by which a horizon lies inside it. */
const LEAST_CLEARANCE = 1e-12;
/** Up to this gap, each limit that is found counts in full. */
const NARROW = 1e-4;
/** The memory of the design's own copies of the model, which stay beside each search, in numbers for each term. */
const HELD_PER_TERM = 2;

/** A `rough` proposal is only for ascents to try, so it needs no leeway. */
type Propose = (rough: boolean) => Steps<Proposal | null>;

/**
 * A step that visits each of some variants once, and spreads the visits evenly. Scenarios often come in rising order, in
 * which each would overturn the plan. In this order, about the logarithm of their number do.
 */
function strideFor(count: number): number {
  const divisor = (a: number, b: number): number => (b === 0 ? a : divisor(b, a % b));
  let stride = Math.round(0.382 * count);
  while (divisor(count, stride) > 1) stride++;
  return stride;
}

/** The cutting-plane method: plans a design, looks for a limit that it breaks, and plans again until it is proven. */
export class Designer {
  readonly variants: readonly Variant[];
  readonly planner: Planner;
  readonly work: Work;
  /** The index is the radius to this power. */
  readonly exponent: number;
  /** The variant to check next. They take turns, so that each is heard before any is proven twice. */
  private turn = 0;
  private readonly stride: number;

  constructor(choices: readonly Choice[], variants: readonly Variant[], work: Work) {
    this.variants = variants;
    this.planner = new Planner(choices, work);
    this.work = work;
    this.stride = strideFor(variants.length);
    this.exponent = variants[0].set.exponent;
    work.reserve(HELD_PER_TERM * variants[0].system.cost);
  }

  /** The first proposal that is proven in every variant, with its own radius to within `gap`; null once there is none. */
  *settle(propose: Propose, gap: number): Steps<Design | null> {
    const { variants, work } = this;
    let proposal = yield* propose(false);
    let passes: Pick<Design, "proven" | "halt">[] = [];
    while (proposal && passes.length < variants.length) {
      const variant = variants[this.turn];
      this.turn = (this.turn + this.stride) % variants.length;
      const pass = yield* this.check(variant, proposal, gap);
      if (pass) passes.push(pass);
      const isLast = passes.length === variants.length;
      const mayEnd =
        isLast &&
        (proposal.endless === "cost" || (proposal.endless && passes.some(({ proven }) => proven < Infinity)));
      if (pass && (!mayEnd || (yield* this.goesOn(proposal)))) continue;
      passes = [];
      // A scout that halts has left its cuts behind, and the proof does without it.
      yield* work.attempt(work.scoped(this.scout(variant, propose)));
      proposal = yield* propose(false);
    }
    if (!proposal) return null;
    const { design, cost, endless } = proposal;
    const ranked = work.unbudgeted(() => this.planner.cuts.ranked(design));
    const proven = passes.reduce((least, pass) => Math.min(least, pass.proven), Infinity);
    const radius = Math.max(proven, ranked[0]?.radius ?? Infinity);
    const limits = ranked
      .filter((one) => one.radius <= radius * (1 + 1e-7) && radius < Infinity)
      .map(({ cut }) => under(cut, design));
    return {
      design,
      cost,
      endless,
      radius,
      proven,
      limits,
      halt: passes.find(({ halt }) => halt)?.halt ?? null,
    };
  }

  /** Keeps the cut of a limit, and tells whether it is news. */
  private learn(variant: Variant, multipliers: Vector, design: Vector): { cut: Cut; isNews: boolean } {
    return this.work.unbudgeted(() => {
      const cut = variant.cutOf(multipliers, design);
      if (!cut) throw new Halt("precision");
      return { cut, isNews: this.planner.cuts.add(cut) };
    });
  }

  /** Proves that a plan's endless way has no end, however far out. If not, the cuts then rule out that way. */
  private *goesOn({ design, endless }: Plan): Steps<boolean> {
    const rate = endless === "radius" ? 1 : 0;
    // Twice the rate leaves the proof some leeway.
    const direction = yield* this.planner.wayOut(2 * rate);
    if (!direction) throw new Halt("precision");
    for (const variant of this.variants) {
      this.work.charge(variant.system.cost);
      const far = variant.along(direction);
      const { limit, lower, halt } = yield* engineFor(far).findIndex(
        far,
        { gap: 0.1, horizon: 1 },
        this.work,
      );
      if (limit && limit.radius < rate) {
        if (this.learn(variant, limit.multipliers, design).isNews) return false;
        throw new Halt("precision");
      }
      if (halt && !(lower > 0)) throw halt;
    }
    return true;
  }

  /** Plans again and again, for as long as ascents alone find fault with the plan. */
  private *scout(variant: Variant, propose: Propose): Steps<void> {
    let scout: Scout | undefined;
    for (;;) {
      const proposal = yield* propose(true);
      if (!proposal || proposal.endless) return;
      scout ??= new Scout(variant, proposal.design, this.work);
      if (!(yield* scout.survey(proposal, this.planner.cuts))) return;
    }
  }

  /** Proves a proposal in one variant. Null if it fails there, and the cuts then rule it out. */
  private *check(
    variant: Variant,
    proposal: Proposal,
    widest: number,
  ): Steps<Pick<Design, "proven" | "halt"> | null> {
    const { planner, work, exponent } = this;
    const { design, need } = proposal;
    work.charge(variant.system.cost);
    const system = variant.at(design);
    // The share of the leeway in which limits are of no interest. A new one nearer than that calls for a new plan.
    const ignored = widest > NARROW ? 0.7 : 0.1;
    const aim =
      widest > NARROW
        ? need + 0.2 * (proposal.radius - need)
        : proposal.radius * (1 - (planner.whole ? LEAST_CLEARANCE : 10 * RESOLUTION));
    for (let clearance = LEAST_CLEARANCE; ; ) {
      // The design's own radius is at most this. The horizon keeps just clear of the known cuts, which all tie there.
      const own = planner.cuts.radiusOf(design);
      const leeway = Math.max(0, Math.min(widest / exponent, own > 0 ? 1 - need / own : 1));
      const horizon =
        own > 0 && own < Infinity ? own * (1 - Math.max(ignored * leeway, clearance)) : undefined;
      const { limit, lower, halt } = yield* engineFor(system).findIndex(
        system,
        { gap: (0.95 - ignored) * exponent * leeway, horizon },
        work,
      );
      const slop = limit?.rounding ?? 0;
      if (limit) {
        const { cut, isNews } = this.learn(variant, limit.multipliers, design);
        const fails = limit.radius < 0 || limit.radius + slop < need * (1 - RESOLUTION);
        if (fails && !isNews) planner.cuts.pad(cut, design);
        if (fails || (isNews && (proposal.endless || limit.radius < aim))) return null;
        // A limit inside the horizon ends a search before its proof.
        const isOpen = horizon && limit.radius < horizon && lower <= limit.radius * (1 - leeway - RESOLUTION);
        if (isNews && isOpen && !halt) continue;
      }
      if (lower + slop >= need * (1 - 4 * RESOLUTION) && (lower > 0 || !halt)) return { proven: lower, halt };
      // A design that breaks a known cut by a hair can be too close for the engine to call.
      if (own < 0 && halt?.reason === "precision") {
        planner.cuts.pad(planner.cuts.ranked(design)[0].cut, design);
        return null;
      }
      if (
        (halt && halt.reason !== "precision") ||
        !horizon ||
        Math.max(ignored * leeway, clearance) >= RESOLUTION
      )
        throw halt ?? new Halt("precision");
      // Rounding can put a known cut inside so near a horizon.
      clearance = RESOLUTION;
    }
  }
}
