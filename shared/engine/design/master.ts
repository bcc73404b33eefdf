import type { Choice } from "../../model/design-variables.ts";
import { columnOf, LinearProgram, type Solution } from "../lp/program.ts";
import { absDot, dot, type Matrix, type Vector, vector } from "../math/dense.ts";
import { Halt, type Work } from "../work.ts";
import { demandAround, demandAt, type Range, radiiOf, unitsOf } from "./demands.ts";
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

/** How many times the size of the model's own numbers is far enough out to stand for no end. */
const FAR = 1e6;
/** The share of its terms by which a solution of the LP may miss being optimal. */
const OPTIMALITY = 1e-7;

/** A radius far beyond all that the cuts speak of. */
export function farRadius(cuts: readonly Cut[]): number {
  return FAR * radiiOf(cuts).largest;
}

/** A value without the noise in its last digits, if it is a short decimal but for that. */
function snapped(value: number): number {
  const short = Number(value.toPrecision(9));
  return Math.abs(short - value) <= 1e-13 * Math.abs(value) ? short + 0 : value;
}

/** The LP that chooses a design under the cuts, with whole units relaxed. Its columns are the design and the radius. */
export class Master {
  private readonly query: Query;
  private readonly costs: Vector;
  private readonly units: Vector;
  private readonly columns: Matrix;
  private readonly objective: Vector;
  /** Whether `maxCost` pays for nothing beyond the cheapest design in the range. */
  private readonly isBroke: boolean;
  private readonly cuts: readonly Cut[];
  private readonly work: Work;
  private readonly program: LinearProgram;

  constructor(choices: readonly Choice[], cuts: readonly Cut[], range: Range, query: Query, work: Work) {
    const { from, to, price, around = from, maxCost = Infinity } = query;
    const count = choices.length;
    work.allow(2 * cuts.length * count);
    work.arithmetic(cuts.length * (1000 + 100 * count + 20 * (cuts[0]?.normal.length ?? 0)));
    const costs = vector(count, (j) => choices[j].cost);
    const radiusUnit = around || (to < Infinity && to) || radiiOf(cuts).usual;
    const rows = cuts.map((cut) =>
      from < to ? demandAround(cut, around, radiusUnit) : demandAt(cut, from, choices),
    );
    // Where the cost is least anyway, `maxCost` needs no row, which would be the worst scaled of all.
    const isCapped = price === Infinity && maxCost < Infinity;
    const least = costs.reduce(
      (sum, cost, j) => (cost ? sum + cost * (cost > 0 ? range.lower : range.upper)[j] : sum),
      0,
    );
    const purse = isCapped ? maxCost - least : Infinity;
    this.isBroke = purse <= 1e-14 * Math.abs(maxCost) && isCapped;
    const counted = price === Infinity && !isCapped ? costs.map(() => 0) : costs;
    const { units, money } = unitsOf(
      rows,
      to < Infinity ? to : from,
      counted,
      range,
      this.isBroke ? Infinity : purse,
    );
    if (isCapped && !this.isBroke) {
      const size =
        Math.min(
          money,
          costs.reduce((most, cost, j) => Math.max(most, Math.abs(cost) * units[j]), 0),
        ) || 1;
      rows.push({ gain: costs.map((cost) => -cost), slope: 0, need: -maxCost, size });
    }
    this.units = Float64Array.of(...units, radiusUnit);
    this.columns = Array.from(this.units, (unit, j) =>
      vector(rows.length, (k) => (unit * (j < count ? rows[k].gain[j] : -rows[k].slope)) / rows[k].size),
    );
    this.objective = this.units.map((unit, j) =>
      price === Infinity ? Number(j === count) : (unit * (j < count ? -costs[j] : price)) / money,
    );
    this.query = query;
    this.costs = costs;
    this.cuts = cuts;
    this.work = work;
    const rowLower = vector(rows.length, (k) => rows[k].need / rows[k].size);
    const none = new Float64Array(count + 1);
    this.program = new LinearProgram(
      {
        columns: this.columns.map((column) => columnOf(column)),
        cost: this.objective,
        lower: none,
        upper: none,
        rowLower,
        rowUpper: rowLower.map(() => Infinity),
        method: "dual",
      },
      work,
    );
  }

  /** The best plan within a part of the range, or null if the cuts allow none. */
  solve(range: Range): Plan | null {
    const { costs, units } = this;
    const { from, to, price, maxCost = Infinity } = this.query;
    const count = costs.length;
    const lower = Float64Array.of(...range.lower, from);
    const upper = Float64Array.of(...range.upper, to);
    for (const [j, cost] of this.isBroke ? costs.entries() : []) {
      if (cost > 0) upper[j] = lower[j];
      if (cost < 0) lower[j] = upper[j];
    }
    let solution = this.run(lower, upper);
    let endless: Plan["endless"];
    if (solution === "unbounded") {
      endless = price === Infinity ? "radius" : "cost";
      if (endless === "radius") upper[count] = from + farRadius(this.cuts);
      else
        for (const [j, cost] of costs.entries())
          if (cost < 0 && upper[j] === Infinity) upper[j] = Math.abs(lower[j]) + FAR * units[j];
      solution = this.run(lower, upper);
      if (!solution || solution === "unbounded") throw new Halt("precision");
    }
    if (!solution) return null;
    const values = solution.x.map((x, j) => {
      const near = [lower[j], upper[j]].find(
        (bound) => Math.abs(x - bound / units[j]) <= 1e-14 * (1 + Math.abs(x)),
      );
      return near ?? Math.min(upper[j], Math.max(lower[j], snapped(x * units[j])));
    });
    this.checkOptimal(solution, values, lower, upper);
    const design = values.slice(0, count);
    const cost = dot(costs, design);
    const excess = (cost - maxCost) / absDot(costs, design);
    if (price < Infinity || this.isBroke) {
      if (excess > 1e-13 && endless !== "cost") return null;
    } else if (excess > 1e-9) throw new Halt("precision");
    return { design, radius: values[count], cost, endless };
  }

  private run(lower: Vector, upper: Vector): Solution | "unbounded" | null {
    const { units, program } = this;
    program.setBounds(
      lower.map((value, j) => value / units[j]),
      upper.map((value, j) => value / units[j]),
    );
    return program.solveOpen();
  }

  /** "No cheaper design" rests on the duals, so they are checked column by column, however the costs are scaled. */
  private checkOptimal({ duals }: Solution, values: Vector, lower: Vector, upper: Vector): void {
    this.work.arithmetic(values.length * (600 + duals.length));
    for (const [j, column] of this.columns.entries()) {
      let [worth, size] = [this.objective[j], Math.abs(this.objective[j])];
      for (let k = 0; k < column.length; k++) {
        const term = Math.min(duals[k], 0) * column[k];
        worth -= term;
        size += Math.abs(term);
      }
      const room = worth > 0 ? upper[j] - values[j] : values[j] - lower[j];
      if (room > 0 && Math.abs(worth) > OPTIMALITY * size + 2e-10) throw new Halt("precision");
    }
  }
}
