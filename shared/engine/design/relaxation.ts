import { unlessImprecise, type Work } from "../core/work.ts";
import { maxAbs, type Vector, vector } from "../numerics/dense.ts";
import { columnOf, LinearProgram } from "../numerics/lp/program.ts";
import { cornerOf, type Demand, type Range, surplusAt } from "./demands.ts";
import { divisorOf } from "./lp-units.ts";

/** What HiGHS says of a range: an optimum, or no point at all, with multipliers for the demands. None of it is trusted. */
export type Claim = { x: Vector | null; multipliers: Vector } | "unbounded";

/** A unit for each column, and one for the objective. */
export interface Units {
  columns: Vector;
  objective: number;
}

/** A multiplier that is this small beside the largest is noise. */
const NOISE = 1e-14;

/** Some demands as a scaled LP, which stays in HiGHS while its range changes. It minimises. */
export class Relaxation {
  readonly demands: readonly Demand[];
  private readonly objective: Vector;
  readonly units: Units;
  private readonly divisors: Vector;
  private readonly work: Work;
  private program: LinearProgram | undefined;

  constructor(objective: Vector, demands: readonly Demand[], units: Units, work: Work) {
    this.objective = objective;
    this.demands = demands;
    this.units = units;
    this.divisors = vector(demands.length, (k) => divisorOf(demands[k], units.columns.subarray(0, -1)));
    this.work = work;
  }

  private build(): LinearProgram {
    const { demands, divisors, units } = this;
    const none = new Float64Array(units.columns.length);
    const rowLower = divisors.map((divisor, k) => -surplusAt(demands[k], none).surplus / divisor);
    return new LinearProgram(
      {
        columns: Array.from(units.columns, (unit, j) =>
          columnOf(divisors.map((divisor, k) => (unit * demands[k].gain[j]) / divisor)),
        ),
        cost: units.columns.map((unit, j) => (unit * -this.objective[j]) / units.objective),
        lower: none,
        upper: none,
        rowLower,
        rowUpper: rowLower.map(() => Infinity),
        method: "dual",
      },
      this.work,
    );
  }

  /** Null if HiGHS has no answer. */
  solve(range: Range): Claim | null {
    const { demands, divisors, units } = this;
    const corner = cornerOf(this.objective, range, -1);
    this.work.arithmetic(demands.length * 4 * corner.length);
    if (corner.every(Number.isFinite) && demands.every((demand) => surplusAt(demand, corner).surplus >= 0))
      return { x: corner, multipliers: new Float64Array(demands.length) };
    const [lower, upper] = [range.lower, range.upper].map((side) =>
      side.map((value, j) => value / units.columns[j]),
    );
    const unscaled = (duals: Vector, factor: number): Vector => {
      const noise = NOISE * maxAbs(duals);
      return duals.map((dual, k) => (Math.abs(dual) > noise ? (factor * dual) / divisors[k] : 0));
    };
    return unlessImprecise(() => {
      this.program ??= this.build();
      this.program.setBounds(lower, upper);
      const solution = this.program.solveOpen();
      if (solution === "unbounded") return solution;
      if (!solution) {
        const ray = this.program.ray();
        return ray && { x: null, multipliers: unscaled(ray, 1) };
      }
      const x = solution.x.map((value, j) => {
        const isAt = (limit: number): boolean => Math.abs(value - limit) <= 1e-14 * (1 + Math.abs(value));
        return isAt(lower[j]) ? range.lower[j] : isAt(upper[j]) ? range.upper[j] : value * units.columns[j];
      });
      return { x, multipliers: unscaled(solution.duals, -units.objective) };
    });
  }

  /** Frees the LP before its scope ends. */
  dispose(): void {
    this.program?.dispose();
  }
}
