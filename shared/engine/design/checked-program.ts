// An LP whose every answer is checked. HiGHS only suggests: first from the warm LP, then from one that is scaled for the
// very range. What neither can prove is solved exactly.

import type { Work } from "../core/work.ts";
import { absDot, dot, type Vector } from "../numerics/dense.ts";
import { type Demand, type Range, ROUNDING, surplusAt } from "./demands.ts";
import { gapAt, refutes } from "./duality.ts";
import { exactOptimum } from "./exact-program.ts";
import { Relaxation, type Units } from "./relaxation.ts";
import { tightened } from "./tighten.ts";

/** A point, and a proven bound below the objective. If its whole columns are whole, it meets the demands. */
export interface Vertex {
  x: Vector;
  bound: number;
}

/** Null is a proof that no point with whole units meets the demands. */
export type Outcome = Vertex | "unbounded" | null;

/** The share of its terms by which a point may miss a demand, the optimum, or a whole number. */
const TOLERANCE = 1e-9;
/** The share of the allowance for rounding that a bound gives up: a few of the demands' last digits. */
const LAST_DIGITS = 0.01;
/** The share of a column's unit by which that allowance may move it. */
const TRACE = 1e-10;

/** A value without the noise in its last digits, if it is a short decimal but for that. */
function snapped(value: number, noise = 1e-13): number {
  const short = Number(value.toPrecision(9));
  return Math.abs(short - value) <= noise * Math.abs(value) ? short + 0 : value;
}

/** A demand that allows for its own rounding throughout a range, which exact arithmetic would take at its word. */
function lenient({ gain, anchor, need, size, scale }: Demand, { lower, upper }: Range): Demand {
  const way = (j: number): number => (anchor[j] <= lower[j] ? 1 : anchor[j] >= upper[j] ? -1 : 0);
  const eased = gain.map((value, j) => value + way(j) * ROUNDING * Math.abs(value));
  return { gain: eased, anchor, need: need - ROUNDING * (size + Math.abs(need)), size, scale };
}

/** Whether the last column can rise for ever, by columns that cost nothing, have no limit and harm no demand that is left. */
function risesFreely(objective: Vector, demands: readonly Demand[], { upper }: Range): boolean {
  const last = upper.length - 1;
  let left = demands;
  for (let j = 0; j < last; j++)
    if (upper[j] === Infinity && objective[j] <= 0 && left.every(({ gain }) => gain[j] >= 0))
      left = left.filter(({ gain }) => gain[j] === 0);
  return objective[last] < 0 && upper[last] === Infinity && left.every(({ gain }) => gain[last] === 0);
}

/** Minimises an objective over the points that meet some demands, with whole units relaxed. */
export class CheckedProgram {
  private readonly objective: Vector;
  private readonly demands: readonly Demand[];
  private readonly whole: readonly boolean[];
  private readonly unitsFor: (demands: readonly Demand[], range: Range) => Units;
  private readonly work: Work;
  private warm: Relaxation | undefined;

  constructor(
    objective: Vector,
    demands: readonly Demand[],
    whole: readonly boolean[],
    unitsFor: CheckedProgram["unitsFor"],
    work: Work,
  ) {
    this.objective = objective;
    this.demands = demands;
    this.whole = whole;
    this.unitsFor = unitsFor;
    this.work = work;
  }

  private tightenedFor(range: Range): Demand[] {
    this.work.arithmetic(this.demands.length * (600 + 30 * this.whole.length));
    return this.demands.flatMap((demand) => tightened(demand, range, this.whole) ?? []);
  }

  private relaxationFor(range: Range): Relaxation {
    const demands = this.tightenedFor(range);
    return new Relaxation(this.objective, demands, this.unitsFor(demands, range), this.work);
  }

  /** Each range must lie within the first. */
  solve(range: Range): Outcome {
    const isFirst = !this.warm;
    this.warm ??= this.relaxationFor(range);
    let outcome = this.checked(this.warm, range);
    if (outcome === undefined && !isFirst) {
      const fresh = this.relaxationFor(range);
      outcome = this.checked(fresh, range);
      fresh.dispose();
    }
    return outcome === undefined ? this.exactly(range) : outcome;
  }

  /** The bound allows for the demands' rounding. The point does not, unless rounding alone is what keeps it from the bound. */
  exactly(range: Range): Outcome {
    const { objective, work } = this;
    const demands = this.tightenedFor(range);
    const eased = exactOptimum(
      objective,
      demands.map((demand) => lenient(demand, range)),
      range,
      work,
    );
    if (!eased) return null;
    const sharp = exactOptimum(objective, demands, range, work);
    // A way that only rounding makes endless is level.
    const lowest = eased === "unbounded" ? (sharp ?? eased) : eased;
    if (lowest === "unbounded") return lowest;
    const bound = dot(objective, lowest);
    const { columns, objective: unit } = this.unitsFor(demands, range);
    // The allowance leaves traces, such as a plant of size 1e-14, which are better off at the nearest plain value.
    const plain = lowest.map((value, j) =>
      value - range.lower[j] <= TRACE * columns[j] ? range.lower[j] : snapped(value, TRACE),
    );
    const isOptimal = (x: Vector): boolean =>
      dot(objective, x) - bound <= TOLERANCE * (100 * absDot(objective, x) + unit);
    const readings = [sharp, plain, lowest].flatMap((x) =>
      x && x !== "unbounded" ? this.readings(x, range, 10 * ROUNDING) : [],
    );
    return { x: readings.find(isOptimal) ?? lowest, bound };
  }

  /** What an LP's point may stand for: the whole numbers next to it if they meet the demands, or itself as fractions. */
  private readings(raw: Vector, { lower, upper }: Range, tolerance: number): Vector[] {
    const { whole, demands } = this;
    const x = raw.map((value, j) =>
      Math.min(upper[j], Math.max(lower[j], whole[j] ? value : snapped(value))),
    );
    const rounded = x.map((value, j) => (whole[j] ? Math.round(value) + 0 : value));
    const isNear = x.every((value, j) => Math.abs(value - rounded[j]) <= TOLERANCE * (1 + Math.abs(value)));
    this.work.arithmetic(x.length * (600 + (isNear ? 4 * demands.length : 0)));
    const meets = (demand: Demand): boolean => {
      const { surplus, moves } = surplusAt(demand, rounded);
      return surplus >= -tolerance * (Math.abs(demand.need) + moves) - 10 * ROUNDING * demand.size;
    };
    return [
      ...(isNear && demands.every(meets) ? [rounded] : []),
      ...(x.some((value, j) => value !== rounded[j]) ? [x] : []),
    ];
  }

  /** What a relaxation's answer proves; undefined if it proves too little. */
  private checked(relaxation: Relaxation, range: Range): Outcome | undefined {
    const { objective, work } = this;
    const { demands } = relaxation;
    const claim = relaxation.solve(range);
    if (!claim) return undefined;
    if (claim === "unbounded") return risesFreely(objective, demands, range) ? claim : undefined;
    const { multipliers } = claim;
    work.arithmetic(demands.length + 10 * objective.length * (1 + multipliers.filter(Boolean).length));
    if (!claim.x) return refutes(demands, multipliers, range) ? null : undefined;
    // Whole units that only seem to suffice cannot be nudged later, so they get less leeway.
    for (const x of this.readings(claim.x, range, this.whole.includes(true) ? TOLERANCE / 100 : TOLERANCE)) {
      const { gap, rounding } = gapAt(x, objective, demands, multipliers, range);
      const size = absDot(objective, x);
      const doubt = gap + LAST_DIGITS * rounding;
      if (
        Math.abs(gap) <=
        TOLERANCE * size + Math.min(rounding, TOLERANCE * (100 * size + relaxation.units.objective))
      )
        return { x, bound: dot(objective, x) - (doubt > ROUNDING * size ? doubt : 0) };
    }
    return undefined;
  }
}
