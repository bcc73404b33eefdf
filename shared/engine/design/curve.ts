// The least cost at every radius between two designs.
import { Halt, type Steps } from "../core/work.ts";
import type { Design, Designer, Proposal } from "./designer.ts";
import { nearly } from "./optimum.ts";
import type { Variant } from "./variant.ts";

/**
 * The least cost between two neighbouring points: on the line through them, that of the later one, or only known to lie
 * between theirs.
 */
export type Between = "linear" | "steps" | "bounded";

/** Into how many parts a stretch is divided where the curve has no breakpoints that can be listed. */
const PARTS = 16;
/** After this many steps, the rest of a staircase is divided like that too. */
const MOST_STEPS = 200;

/** The radii at which a clipped set can first reach each variable's zero. Up to the first, it only grows in scale. */
function knotsOf({ system: { mean }, set }: Variant): number[] {
  if (!set.body.clipped) return [];
  const { frame, body } = set;
  return Array.from(mean, (value, j) => value / (frame.spread[j] * (body.down[j] ?? 1))).filter(
    (radius) => radius > 0,
  );
}

/** The designs along a curve, by rising radius. They are added as they are proven, so that a halt loses nothing. */
export class Curve {
  points: Design[] = [];
  between: Between = "bounded";
  private readonly designer: Designer;
  private readonly gap: number;

  constructor(designer: Designer, gap: number) {
    this.designer = designer;
    this.gap = Math.max(gap, 1e-8);
  }

  /** Keeps a design unless another is as good, and drops those that it is better than. */
  add(design: Design): void {
    const matches = (a: Design, b: Design): boolean =>
      a.radius >= b.radius * (1 - 1e-9) && a.cost <= b.cost + 1e-12 * Math.abs(b.cost);
    if (this.points.some((point) => matches(point, design))) return;
    this.points = [...this.points.filter((point) => !matches(design, point)), design].sort(
      (a, b) => a.radius - b.radius,
    );
  }

  private *settle(propose: () => Steps<Proposal | null>): Steps<Design | null> {
    const design = yield* this.designer.settle(propose, this.gap);
    if (design?.halt) throw design.halt;
    // A design that is only far out along an endless way is nothing to buy.
    if (design && (!design.endless || design.proven === Infinity)) this.add(design);
    return design;
  }

  /** Adds the cheapest design for a radius. */
  private at(radius: number): Steps<Design | null> {
    const { designer, gap } = this;
    return this.settle(function* () {
      return nearly(designer, yield* designer.planner.cheapest(radius, gap / 4), gap);
    });
  }

  /** Adds the cheapest design for a radius, and of those the one that goes farthest. */
  private step(need: number): Steps<Design | null> {
    const { designer, gap } = this;
    const { planner } = designer;
    return this.settle(function* () {
      const plan = yield* planner.cheapest(need, gap / 4);
      const best = nearly(
        designer,
        plan && ((yield* planner.highest(plan.cost, gap / 8, plan))?.plan ?? plan),
        gap,
      );
      return best && { ...best, need: Math.max(need, best.need) };
    });
  }

  /** Finds the curve from the cheapest design with a feasible mean up to the radius `end`, whose design it has been given. */
  *trace(end: number): Steps<void> {
    const { variants, planner } = this.designer;
    yield* this.step(0);
    const [first] = this.points;
    if (!first) return;
    if (planner.choices.every(({ integer, cost }) => integer || cost === 0)) {
      this.between = (yield* this.climb(end)) ? "steps" : "bounded";
      return;
    }
    if (!this.points.every((point) => this.blends(first, point)))
      return yield* this.divide(first.radius, end);
    const knots = variants
      .flatMap(knotsOf)
      .filter((radius) => radius < end * (1 - 1e-9))
      .sort((a, b) => a - b);
    // A box is a sum of intervals, each of which grows linearly between knots. Other sets bend after the first.
    const straight = variants[0].set.body.face !== undefined || knots.length === 0;
    const corners = [first];
    for (const knot of straight ? [...knots, end] : knots.slice(0, 1)) {
      const from = corners[corners.length - 1];
      if (knot <= from.radius * (1 + 1e-9)) continue;
      const to = knot === end ? this.points.at(-1) : yield* this.at(knot);
      if (!to) throw new Halt("precision");
      // Past a knot, the same design may go on to serve a much larger set. The line still bends at the knot.
      const radius = to.radius > knot * (1 + 2 * this.gap) ? knot : to.radius;
      const found = yield* this.breakpoints(from, { ...to, radius, proven: Math.min(to.proven, radius) });
      if (!found) return yield* this.divide(from.radius, end);
      corners.push(...found);
    }
    if (!straight) return yield* this.divide(corners[corners.length - 1].radius, end);
    this.points = corners;
    this.between = "linear";
  }

  /** Whether two designs have the same whole units, so that any blend of them is a design. */
  private blends(a: Design, b: Design): boolean {
    return this.designer.planner.choices.every(({ integer }, j) => !integer || a.design[j] === b.design[j]);
  }

  private *divide(from: number, to: number): Steps<void> {
    for (let part = 1; part < PARTS && from < to; part++) yield* this.at(from + ((to - from) * part) / PARTS);
  }

  /**
   * The corners after `first`, up to `last`, where the cost is convex. The plan that lies farthest below a chord is a
   * breakpoint. If the cuts allow none below it, the chord is the curve, since a blend of two designs serves the same
   * blend of their sets. Null if the whole units change on the way.
   */
  private *breakpoints(first: Design, last: Design): Steps<Design[] | null> {
    if (!this.blends(first, last)) return null;
    const { designer, gap } = this;
    const chords = [[first, last]];
    const found = [first, last];
    const isBelow = ([a, b]: Design[], { radius, cost }: Pick<Design, "radius" | "cost">): boolean => {
      const onChord = a.cost + ((b.cost - a.cost) * (radius - a.radius)) / (b.radius - a.radius);
      return cost < onChord - (gap / 4) * Math.abs(onChord) - 1e-9 * (b.cost - a.cost);
    };
    // Breadth first, so that a curve which the budget cuts short is evenly coarse.
    for (const chord of chords) {
      const [a, b] = chord;
      const price = (b.cost - a.cost) / (b.radius - a.radius);
      const point = yield* this.settle(function* () {
        const plan = yield* designer.planner.best(
          { from: a.radius, to: b.radius, price, around: (a.radius + b.radius) / 2 },
          gap / 8,
        );
        const inside = plan && plan.radius > a.radius * (1 + 1e-8) && plan.radius < b.radius * (1 - 1e-8);
        return inside && isBelow(chord, plan) ? nearly(designer, plan, gap) : null;
      });
      if (!point || point.radius <= a.radius || point.radius >= b.radius) continue;
      if (!this.blends(first, point)) return null;
      chords.push([a, point], [point, b]);
      found.push(point);
    }
    // A chord that is parallel to a piece of the curve may have been met in the middle of that piece.
    found.sort((a, b) => a.radius - b.radius);
    const corners: Design[] = [];
    for (let i = 1; i < found.length; i++)
      if (found[i] === last || isBelow([corners.at(-1) ?? first, found[i + 1]], found[i]))
        corners.push(found[i]);
    return corners;
  }

  /** Adds each step of a staircase, and tells whether it has listed them all. */
  private *climb(end: number): Steps<boolean> {
    const { gap } = this;
    let [last] = this.points;
    while (last.radius * (1 + gap) < end) {
      if (this.points.length >= MOST_STEPS) {
        yield* this.divide(last.radius, end);
        return false;
      }
      const next = yield* this.step(last.radius * (1 + gap / 2) || 1e-8 * end);
      if (!next) break;
      if (next.radius <= last.radius) throw new Halt("precision");
      last = next;
    }
    return true;
  }
}
