import type { Choice } from "../../model/design-variables.ts";
import { columnOf, LinearProgram, type Solution } from "../lp/program.ts";
import { dot, type Matrix, type Vector, vector } from "../math/dense.ts";
import { Halt, type Work } from "../work.ts";
import type { Cut } from "./variant.ts";

/** The values that each design variable may take. */
export interface Range {
  lower: Vector;
  upper: Vector;
}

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

function median(values: number[]): number | undefined {
  const sizes = values.filter((value) => value > 0 && value < Infinity);
  return sizes.sort((a, b) => a - b)[sizes.length >> 1];
}

/** For each cut that the set can cross, about the radius at which it does. */
function radiiOf(cuts: readonly Cut[]): number[] {
  return cuts.map(
    ({ body, normal, slack, size }) => Math.max(Math.abs(slack), 1e-3 * size) / body.gauge(normal),
  );
}

/** A radius far beyond all that the cuts speak of. */
export function farRadius(cuts: readonly Cut[]): number {
  return (
    FAR *
    (radiiOf(cuts).reduce((most, radius) => (radius < Infinity ? Math.max(most, radius) : most), 0) || 1)
  );
}

/** The largest number of which each whole unit's weight is a multiple; 0 if there is none, or another variable counts. */
export function stepOf(weights: Vector, choices: readonly Choice[]): number {
  if (weights.some((weight, j) => weight !== 0 && !choices[j].integer)) return 0;
  const sizes = weights.map(Math.abs);
  const largest = sizes.reduce((most, size) => Math.max(most, size), 0);
  let step = largest;
  for (let size of sizes)
    while (size > 1e-7 * largest) [step, size] = [size, Math.abs(step - size * Math.round(step / size))];
  step = largest / Math.round(largest / step);
  return sizes.every((size) => Math.abs(size - step * Math.round(size / step)) <= 1e-12 * size) ? step : 0;
}

/** A value without the noise in its last digits, if it is a short decimal but for that. */
function snapped(value: number): number {
  const short = Number(value.toPrecision(9));
  return Math.abs(short - value) <= 1e-13 * Math.abs(value) ? short + 0 : value;
}

/**
 * The LP that chooses a design under the cuts, with whole units relaxed. Its columns are the design, the radius, and
 * the cost, which the last row ties to the design. Each is in a unit that brings its entries near 1.
 */
export class Master {
  private readonly query: Query;
  private readonly costs: Vector;
  private readonly units: Vector;
  private readonly columns: Matrix;
  private readonly objective: Vector;
  private readonly cuts: readonly Cut[];
  private readonly work: Work;
  private readonly program: LinearProgram;

  constructor(choices: readonly Choice[], cuts: readonly Cut[], query: Query, work: Work) {
    const { from, to, price, around = from } = query;
    const count = choices.length;
    work.allow(2 * cuts.length * count);
    work.arithmetic(cuts.length * (1000 + 60 * count + 20 * (cuts[0]?.normal.length ?? 0)));
    const radiusUnit = around || (to < Infinity && to) || (median(radiiOf(cuts)) ?? 1);
    const rows = cuts.map(({ body, normal, slack, gain, pad }) => {
      const { offset, slope } = body.tangent(normal, around);
      const size = Math.abs(slack) + offset + slope * radiusUnit;
      if (from < to) return { gain, slope, need: offset - slack + pad, size };
      const need = offset + slope * from - slack + pad;
      // Whole units can only meet a need that is a multiple of their step, which spares most of the branching.
      const step = stepOf(gain, choices);
      return { gain, slope: 0, need: step ? step * Math.ceil((need - 1e-11 * size) / step) : need, size };
    });
    const units = vector(count, (j) => median(rows.map(({ gain, size }) => size / Math.abs(gain[j]))) ?? 1);
    for (const row of rows)
      row.size ||= median(Array.from(row.gain, (gain, j) => Math.abs(gain) * units[j])) ?? 1;
    this.costs = vector(count, (j) => choices[j].cost);
    const outlays = this.costs.map((cost, j) => Math.abs(cost) * units[j]);
    const costUnit = median([...outlays].filter((_, j) => rows.some(({ gain }) => gain[j] !== 0))) ?? 1;
    this.units = Float64Array.of(...units, radiusUnit, costUnit);
    this.columns = Array.from(this.units, (unit, j) =>
      vector(rows.length + 1, (k) => {
        if (k === rows.length) return j < count ? (-this.costs[j] * unit) / costUnit : j - count;
        return (unit * (j < count ? rows[k].gain[j] : j === count ? -rows[k].slope : 0)) / rows[k].size;
      }),
    );
    this.objective = new Float64Array(count + 2);
    this.objective.set(price === Infinity ? [1, 0] : [(price * radiusUnit) / costUnit, -1], count);
    this.query = query;
    this.cuts = cuts;
    this.work = work;
    const rowLower = Float64Array.of(...rows.map(({ need, size }) => need / size), 0);
    const none = new Float64Array(count + 2);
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

  /** The best plan within a range, or null if the cuts allow none. */
  solve(range: Range): Plan | null {
    const { from, to, price, maxCost = Infinity } = this.query;
    const count = this.costs.length;
    const lower = Float64Array.of(...range.lower, from, -Infinity);
    const upper = Float64Array.of(...range.upper, to, maxCost);
    let solution = this.run(lower, upper);
    let endless: Plan["endless"];
    if (solution === "unbounded") {
      endless = price === Infinity ? "radius" : "cost";
      if (endless === "radius") upper[count] = from + farRadius(this.cuts);
      else
        lower[count + 1] =
          Math.min(maxCost, 0) -
          FAR * this.costs.reduce((sum, cost, j) => sum + Math.abs(cost) * this.units[j], 0);
      solution = this.run(lower, upper);
      if (!solution || solution === "unbounded") throw new Halt("precision");
    }
    if (!solution) return null;
    const values = solution.x.map((x, j) => {
      const near = [lower[j], upper[j]].find(
        (bound) => Math.abs(x - bound / this.units[j]) <= 1e-14 * (1 + Math.abs(x)),
      );
      return near ?? Math.min(upper[j], Math.max(lower[j], snapped(x * this.units[j])));
    });
    this.checkOptimal(solution, values, lower, upper);
    const design = values.slice(0, count);
    return { design, radius: values[count], cost: dot(this.costs, design), endless };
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
      if (room > 0 && Math.abs(worth) > OPTIMALITY * size + 1e-11) throw new Halt("precision");
    }
  }
}
