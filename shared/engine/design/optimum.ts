// The two questions: the least cost for a radius, and the largest radius for a cost.
import type { Progress } from "../core/control.ts";
import { Halt, reporting, type Steps } from "../core/work.ts";
import type { Design, Designer, Proposal } from "./designer.ts";
import { radiiOf } from "./lp-units.ts";
import type { Plan } from "./master.ts";
import { RESOLUTION } from "./planner.ts";
import type { Floor } from "./whole-units.ts";

/** The answer to either question, or as much of it as is known. */
export interface Optimum {
  /** The best design that is proven to work. With no `halt`, null means that none does. */
  design: Design | null;
  /** No design costs less than this, or reaches a larger radius. */
  bound: number;
  halt: Halt | null;
}

/** The share of the budget for the first try. The rest is held back for a design that is easier to prove. */
const FIRST_SHARE = 0.7;
/** The gaps of those easier designs, from the surest to the best. */
const WIDE_GAPS = [0.9, 0.25, 0.02];
/** A design that took less work than this is tried again without its margin. */
const CHEAP = 300_000;

/** Settles within `gap` if it can, and otherwise gives the design of the narrowest wider gap that it can prove. */
function* narrowest(
  { work }: Designer,
  gap: number,
  settle: (gap: number) => Steps<Design | null>,
): Steps<Omit<Optimum, "bound">> {
  const first = yield* work.attempt(settle(gap), FIRST_SHARE * work.remaining);
  if (!(first instanceof Halt)) return { design: first, halt: null };
  if (first.early) return { design: null, halt: first };
  let best: Design | null = null;
  for (const wide of WIDE_GAPS.filter((wide) => wide > gap)) {
    const design = yield* work.attempt(settle(wide));
    if (!design) return { design, halt: null };
    if (!(design instanceof Halt)) best = design;
  }
  // The cuts are kept, so what is left may be enough after all.
  const last = first.reason === "budget" ? yield* work.attempt(settle(gap)) : first;
  return last instanceof Halt ? { design: best, halt: last } : { design: last, halt: null };
}

/**
 * The cheapest plan for a radius, aimed a little beyond it. At the optimum many limits tie, and a proof needs leeway to
 * get past them. Part of the gap pays for that.
 */
function* withMargin(
  { planner }: Designer,
  need: number,
  gap: number,
  floor: Floor,
  rough: boolean,
): Steps<Proposal | null> {
  const plan = yield* planner.cheapest(need, gap / 4, { floor });
  if (!plan || plan.endless || need === 0 || rough) return plan && { ...plan, need };
  const wide = gap / (1 - Math.min(gap, 0.9));
  const maxCost = plan.cost + 0.4 * wide * Math.abs(plan.cost);
  return { ...(yield* planner.aimed(plan, need * (1 + wide), maxCost)), need };
}

/**
 * A plan that is easy to prove, for when the best is not: it aims well beyond the radius, whatever that costs. The
 * surest also buys a little of all that does no known harm, against the limits that have not been found yet.
 */
function* generous({ planner }: Designer, need: number, gap: number, floor: Floor): Steps<Proposal | null> {
  const plan = yield* planner.cheapest(need, gap / 4, { floor });
  if (!plan || plan.endless) return plan && { ...plan, need };
  const aimed = yield* planner.aimed(plan, need * (1 + gap / 2), Infinity);
  if (gap !== WIDE_GAPS[0]) return { ...aimed, need };
  const { choices, cuts } = planner;
  const each = Math.abs(aimed.cost) / choices.length;
  const design = aimed.design.map((value, j) => {
    const { cost, integer, upper } = choices[j];
    const isHarmless = cost > 0 && !integer && cuts.all.every(({ gain }) => gain[j] >= 0);
    return isHarmless ? Math.min(upper, value + each / cost) : value;
  });
  return {
    design,
    radius: aimed.radius,
    cost: design.reduce((sum, value, j) => sum + value * choices[j].cost, 0),
    need,
  };
}

/** The cheapest plan with no margin if its values are short decimals, and otherwise with one that only covers rounding. */
function* withoutMargin({ planner }: Designer, need: number, { design }: Design): Steps<Proposal | null> {
  const plan = yield* planner.relaxed({ from: need, to: need, price: 0 }, design);
  const short = plan?.design.every((value) => value === Number(value.toPrecision(9)));
  if (plan && short && planner.cuts.radiusOf(plan.design) >= need * (1 - 1e-15)) return { ...plan, need };
  const radius = need * (1 + 1e-11);
  const aimed = yield* planner.relaxed({ from: radius, to: radius, price: 0 }, design);
  return aimed && { ...aimed, need };
}

/** The cheapest design that reaches a radius, within a relative gap on the cost. */
export function* leastCost(designer: Designer, radius: number, gap: number): Steps<Optimum> {
  const { work } = designer;
  const floor = { cost: -Infinity };
  const before = work.spent;
  const steps = narrowest(designer, gap, (width) =>
    designer.settle(
      (rough) =>
        width > gap
          ? generous(designer, radius, width, floor)
          : withMargin(designer, radius, gap, floor, rough),
      width,
    ),
  );
  // The bounds that the engine reports are on a trial design's index, and say nothing of the answer.
  const progress = (): Pick<Progress, "bounds"> => ({
    bounds: { lower: floor.cost > -Infinity ? floor.cost : null, upper: null },
  });
  const { design, halt } = yield* reporting(steps, progress);
  const spent = work.spent - before;
  if (!design || halt || design.endless || design.cost <= floor.cost || spent > CHEAP)
    return { design, bound: floor.cost, halt };
  // People check small models by hand, and expect 8 and not 8.000003.
  const again = designer.settle(() => withoutMargin(designer, radius, design), gap);
  const exact = yield* work.attempt(reporting(again, progress), spent + 10_000);
  const better =
    exact && !(exact instanceof Halt) && exact.proven >= radius * (1 - 2e-12) && exact.cost < design.cost;
  return { design: better ? exact : design, bound: floor.cost, halt };
}

/** The share of a radius that a gap on the index leaves open. */
const shareOf = ({ exponent }: Designer, gap: number): number =>
  Math.max(Math.min(gap, 0.9) / exponent, 10 * RESOLUTION);

/** Proposes a plan whose radius need only be proven to within most of a gap. */
export function nearly(designer: Designer, plan: Plan | null, gap: number): Proposal | null {
  if (!plan) return null;
  const { cuts } = designer.planner;
  // A radius that the last digits of a cost pay for is rounding, and the design need not have it.
  const own = Math.max(cuts.radiusOf(plan.design), plan.radius - RESOLUTION * radiiOf(cuts.all).usual, 0);
  const radius = Math.min(plan.radius, own);
  return { ...plan, radius, need: radius * (1 - 0.7 * shareOf(designer, gap)) };
}

/** The design with the largest radius for a cost, within a relative gap on the index, and the cheapest such. */
export function* largestRadius(designer: Designer, maxCost: number, gap: number): Steps<Optimum> {
  const { planner, exponent } = designer;
  let bound = Infinity;
  function* propose(gap: number): Steps<Proposal | null> {
    const highest = yield* planner.highest(maxCost, shareOf(designer, gap) / 8);
    if (!highest) return null;
    bound = Math.min(bound, highest.beyond);
    return nearly(designer, highest.plan, gap);
  }
  const steps = narrowest(designer, gap, (gap) => designer.settle(() => propose(gap), gap));
  const { design, halt } = yield* reporting(steps, () => ({
    bounds: { lower: null, upper: bound < Infinity ? bound ** exponent : null },
  }));
  return { design, bound, halt };
}
