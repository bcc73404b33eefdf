import type { Choice } from "../../model/design-variables.ts";
import { Halt, type Work } from "../core/work.ts";
import { absDot, dot, type Vector, vector } from "../numerics/dense.ts";
import { CheckedProgram, type Outcome, type Vertex } from "./checked-program.ts";
import { cornerOf, type Demand, demandAround, demandAt, type Range, ROUNDING, surplusAt } from "./demands.ts";
import { radiiOf, unitsOf } from "./lp-units.ts";
import type { Units } from "./relaxation.ts";
import { narrowed } from "./tighten.ts";
import type { Cut } from "./variant.ts";

/** What to choose among the designs that the cuts allow. */
export interface Query {
  /** The least and the largest radius. */
  from: number;
  to: number;
  /** What a unit of radius is worth, to be set against the cost. At Infinity the cost does not count. */
  price: number;
  maxCost?: number;
  /** Where a clipped set's support is replaced by its tangent, which asks no less of a design. The default is `from`. */
  around?: number;
}

/** A design that the cuts allow at a radius. */
export interface Plan {
  design: Vector;
  radius: number;
  cost: number;
  /** Set if the cuts put no end to the radius, or to the saving. The plan is then only one that is far out. */
  endless?: "radius" | "cost";
}

/** The best plan for a query. */
export interface Best extends Plan {
  /** Its cost less the worth of its radius, or minus its radius if the cost does not count. */
  value: number;
  /** No plan with whole units has a lower value. This is proven. */
  bound: number;
}

/** How many times the size of the model's own numbers is far enough out to stand for no end. */
const FAR = 1e6;

/** A radius far beyond all that the cuts speak of. */
export function farRadius(cuts: readonly Cut[]): number {
  return FAR * radiiOf(cuts).largest;
}

/** Chooses a design under the cuts, with whole units relaxed. Its columns are the design and the radius. */
export class Master {
  readonly query: Query;
  private readonly costs: Vector;
  private readonly whole: boolean[];
  private readonly objective: Vector;
  private readonly radiusUnit: number;
  /** One for each cut, and then one for `maxCost`, if there is any. */
  private readonly demands: Demand[];
  private readonly cuts: readonly Cut[];
  private readonly work: Work;
  private readonly program: CheckedProgram;

  constructor(choices: readonly Choice[], cuts: readonly Cut[], query: Query, work: Work) {
    const { from, to, price, around = from, maxCost = Infinity } = query;
    const count = choices.length;
    work.allow(4 * cuts.length * count);
    work.arithmetic(cuts.length * (400 + 60 * count + 20 * (cuts[0]?.normal.length ?? 0)));
    this.query = query;
    this.cuts = cuts;
    this.work = work;
    this.costs = vector(count, (j) => choices[j].cost);
    this.whole = [...choices.map(({ integer }) => integer), false];
    this.objective =
      price < Infinity
        ? Float64Array.of(...this.costs, 0 - price)
        : new Float64Array(count + 1).fill(-1, count);
    this.radiusUnit = around || (to < Infinity && to) || radiiOf(cuts).usual;
    this.demands = cuts.map((cut) =>
      from < to ? demandAround(cut, around, this.radiusUnit) : demandAt(cut, from),
    );
    if (maxCost < Infinity) {
      const gain = Float64Array.of(...this.costs.map((cost) => -cost), 0);
      this.demands.push({ gain, anchor: new Float64Array(count + 1), need: -maxCost, size: 0, scale: 0 });
    }
    this.program = this.programOf(this.demands);
  }

  private programOf(demands: Demand[]): CheckedProgram {
    // Where the cost is least anyway, `maxCost` needs no row, which would be the worst scaled of all.
    const rows = this.query.price < Infinity ? demands.slice(0, this.cuts.length) : demands;
    return new CheckedProgram(
      this.objective,
      rows,
      this.whole,
      (some, range) => this.unitsFor(some, range),
      this.work,
    );
  }

  private unitsFor(demands: readonly Demand[], range: Range): Units {
    const { costs, radiusUnit } = this;
    const { price, maxCost = Infinity } = this.query;
    const least = dot(costs, cornerOf(costs, range, -1));
    const purse = price === Infinity && maxCost > least ? maxCost - least : Infinity;
    const counted = price === Infinity && maxCost === Infinity ? costs.map(() => 0) : costs;
    const { units, money } = unitsOf(demands, counted, range, purse);
    return {
      columns: Float64Array.of(...units, radiusUnit),
      objective: price === Infinity ? radiusUnit : money,
    };
  }

  /** The best plan within a range, which must lie within the first that was asked for. Null proves that there is none. */
  solve({ lower, upper }: Range): Best | null {
    const { costs } = this;
    const { from, to, price, maxCost = Infinity } = this.query;
    const given = { lower: Float64Array.of(...lower, from), upper: Float64Array.of(...upper, to) };
    const range = narrowed(this.demands, given, this.whole, this.work);
    if (!range) return null;
    let best = this.planIn(range, this.program.solve(range));
    const isDear = ({ design }: Plan, cost: number): boolean =>
      cost - maxCost > ROUNDING * absDot(costs, design);
    if (!best || best.endless || !isDear(best, best.cost)) return best;
    // The LP's tolerance is no reason to spend more than `maxCost`.
    if (price === Infinity)
      return this.whole.includes(true) ? this.planIn(range, this.program.exactly(range)) : best;
    if (isDear(best, best.bound)) return null;
    best = this.planIn(range, this.program.exactly(range));
    // Where only rounding is in doubt, a hair of radius is given up, but not a feasible mean.
    return best && !isDear(best, to > 0 ? best.cost : best.bound) ? best : null;
  }

  private planIn(range: Range, outcome: Outcome): Best | null {
    const { costs } = this;
    const { price } = this.query;
    const endless = outcome === "unbounded" ? (price === Infinity ? "radius" : "cost") : undefined;
    const vertex = outcome === "unbounded" ? this.farOut(range) : outcome && this.padded(outcome, range);
    if (!vertex) return null;
    const design = vertex.x.slice(0, -1);
    const value = dot(this.objective, vertex.x);
    return {
      design,
      radius: vertex.x[costs.length],
      cost: dot(costs, design),
      endless,
      value,
      bound: vertex.bound,
    };
  }

  /** A point that is far along an endless way. */
  private farOut(range: Range): Vertex | null {
    const { columns } = this.unitsFor(this.demands, range);
    const last = columns.length - 1;
    const upper = range.upper.map((most, j) => {
      if (most < Infinity || this.objective[j] >= 0) return most;
      return j === last
        ? range.lower[j] + farRadius(this.cuts)
        : Math.ceil(Math.abs(range.lower[j]) + FAR * columns[j]);
    });
    const near = { lower: range.lower, upper };
    const outcome = this.program.solve(near);
    // A smaller radius is never harder to serve, but a saving may only start beyond what seems far.
    if (outcome === "unbounded" || (!outcome && this.query.price < Infinity)) throw new Halt("precision");
    const vertex = outcome && this.padded(outcome, near);
    return vertex && { x: vertex.x, bound: -Infinity };
  }

  /** Moves a point until it keeps the pads, with its whole units held. Pads prove nothing, so the bound is without them. */
  private padded(vertex: Vertex, range: Range): Vertex | null {
    const { cuts, demands, whole } = this;
    const { x, bound } = vertex;
    const isShort = cuts.some(({ pad }, k) => pad > 0 && surplusAt(demands[k], x).surplus < pad);
    if (!isShort || x.some((value, j) => whole[j] && !Number.isInteger(value))) return vertex;
    const [lower, upper] = [range.lower, range.upper].map((side) =>
      side.map((limit, j) => (whole[j] ? x[j] : limit)),
    );
    const asked = demands.map((demand, k) => ({ ...demand, need: demand.need + (cuts[k]?.pad ?? 0) }));
    const moved = this.programOf(asked).solve({ lower, upper });
    const outcome = moved ? moved !== "unbounded" && { x: moved.x, bound } : this.program.exactly(range);
    if (outcome === false || outcome === "unbounded") throw new Halt("precision");
    return outcome;
  }
}
