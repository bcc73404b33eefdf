// A system made ready for proofs, with the searches and the proofs that work on one point of it.

import type { Row } from "../../model/rows.ts";
import type { System } from "../../model/system.ts";
import type { Steps, Work } from "../core/work.ts";
import { type Vector, vector } from "../numerics/dense.ts";
import { MARGIN } from "../numerics/tolerances.ts";
import { boxLayout } from "../sets/set.ts";
import { above, below, EPSILON, Interval, LIBRARY } from "./arithmetic/interval.ts";
import { Scales } from "./local/scales.ts";
import { holds, Solver, type Trial } from "./local/solver.ts";
import { Certifier } from "./proof/certifier.ts";
import { Pruner } from "./proof/pruner.ts";
import { inside, type Refutation, Refuter } from "./proof/refuter.ts";
import { Geometry } from "./search/geometry.ts";
import { Conditions, type Knowledge } from "./system/conditions.ts";
import { impliedEqualities } from "./system/implied-equalities.ts";
import { fixedUnknowns, tightRows } from "./system/tight.ts";

export interface Setting {
  /** The random values to start from, and a typical change of each. */
  origin: Vector;
  spread: Vector;
  /** See `Knowledge`. */
  poles?: boolean;
  /** If the inequalities will not be relaxed: the ranges that the random variables stay in. */
  unrelaxed?: readonly Interval[];
}

/** How many recourses from other branches are kept, to start local searches from. */
const SEEDS = 4;
/** The boxes that a refutation gets while it is not known to be needed. */
export const QUICK = 200;

/** The random variables at a point. */
export const exactly = (point: Vector): Interval[] =>
  Array.from(point, (value) => new Interval(value, value));

export class Prover {
  readonly system: System;
  readonly conditions: Conditions;
  readonly solver: Solver;
  readonly work: Work;
  /** A first guess at all the variables. */
  readonly start: Vector;
  /** How many equalities depend on the others, at a solution if one is found. */
  readonly surplus: number;
  /** The ranges of the variables at the origin. */
  private readonly ranges: Interval[];
  private readonly pruner: Pruner;
  private guesses = 0;
  private readonly scales: Scales;
  private readonly seeds: Vector[] = [];
  private refuter: Refuter | undefined;
  private pointwise: { origin: Vector; certifier: Certifier } | undefined;

  constructor(system: System, { origin, spread }: Setting, knowledge: Knowledge, work: Work) {
    const conditions = new Conditions(system, knowledge, work);
    const pruner = new Pruner(conditions, [], work);
    // Where the origin is infeasible, the ranges at any random values serve.
    const box =
      pruner.rangesAt(exactly(origin), 0) ??
      pruner.rangesAt(
        Array.from(origin, () => new Interval()),
        0,
      ) ??
      [];
    const ranges = Array.from({ length: conditions.width }, (_, j) => box[j] ?? new Interval());
    const typical = spread.map(
      (size, j) => Math.min(size, Math.abs(origin[j]) || size) || Math.abs(origin[j]) || 1,
    );
    this.system = system;
    this.conditions = conditions;
    this.work = work;
    this.scales = new Scales(conditions, ranges, typical);
    this.solver = new Solver(conditions, this.scales, work);
    this.start = vector(conditions.width, (j) => origin[j] ?? conditions.fixed.get(j) ?? inside(ranges[j]));
    this.ranges = ranges;
    this.pruner = pruner;
    const { chart } = this.solver;
    const x = this.solver.onSurface(this.start);
    chart.evaluation.at(x);
    chart.build(x);
    chart.calibrate();
    this.surplus = chart.basic.filter((j) => j < 0).length;
  }

  /** A prover for the system, without the rows that would stand in a proof's way and say nothing. */
  static of(system: System, setting: Setting, work: Work): Prover {
    const { poles, unrelaxed } = setting;
    let knowledge: Knowledge = { poles };
    if (unrelaxed) {
      const fixed = fixedUnknowns(new Conditions(system, {}, work), unrelaxed, work);
      knowledge = { poles, fixed, ...tightRows(new Conditions(system, { fixed }, work), unrelaxed, work) };
    }
    const prover = new Prover(system, setting, knowledge, work);
    const { surplus } = prover;
    if (surplus === 0) return prover;
    const implied = new Set([
      ...(knowledge.implied ?? []),
      ...impliedEqualities(prover.conditions, surplus, work),
    ]);
    return new Prover(system, setting, { ...knowledge, implied }, work);
  }

  certifier(geometry: Geometry): Certifier {
    return new Certifier(this.conditions, this.solver, this.scales, geometry, this.work);
  }

  /** A refuter for boxes in which these random variables span a range. */
  refuterOver(moving: readonly number[]): Refuter {
    return new Refuter(this.conditions, this.solver, moving, this.work);
  }

  /** x with the unknowns of each branch that is known. */
  alternatives(x: Vector): Vector[] {
    return this.seeds.map((seed) => seed.map((value, j) => (j < this.conditions.n ? x[j] : value)));
  }

  /** A recourse for the random values of x, from another start each time; or null if this one leads to none. */
  afresh(x: Vector, level: number): Vector | null {
    const start = x.slice();
    for (const j of this.conditions.unknowns) {
      // The multiples of an irrational number spread evenly.
      const share = ((++this.guesses * Math.sqrt(4 * j + 2)) % 1) * 0.98 + 0.01;
      start[j] = inside(this.ranges[j], share);
    }
    const trial = this.solver.solve(start, level, true);
    return holds(trial) ? trial.x : null;
  }

  remember(x: Vector): void {
    if (this.seeds.unshift(x.slice()) > SEEDS) this.seeds.pop();
  }

  /** Searches locally from x, and if that fails from each known branch. */
  search(x: Vector, level: number, goal?: number): Trial {
    let best = this.solver.solve(x, level, false, goal);
    for (const start of holds(best) ? [] : this.alternatives(x)) {
      const trial = this.solver.solve(start, level, false, goal);
      if (holds(trial) || trial.value < 0.9 * best.value) best = { ...trial, elsewhere: true };
      if (holds(best)) break;
    }
    return best;
  }

  /** Proves the random values infeasible, or finds a recourse, which it remembers. */
  *refute(given: readonly Interval[], level: number, mostBoxes: number, failed?: Trial): Steps<Refutation> {
    this.refuter ??= this.refuterOver([]);
    const outcome = yield* this.refuter.refute(given, level, mostBoxes, failed?.active);
    if (typeof outcome !== "string") this.remember(outcome.x);
    return outcome;
  }

  /** Proves that a recourse exists at the random values of x, near its unknowns. */
  confirm(x: Vector, level: number): boolean {
    const { chart } = this.solver;
    if (!this.pointwise) {
      const origin = x.slice(0, this.conditions.n);
      this.pointwise = { origin, certifier: this.certifier(new Geometry(boxLayout(origin, []), this.work)) };
    }
    for (let j = 0; j < this.conditions.n; j++) this.pointwise.origin[j] = x[j];
    chart.level = level;
    if (!chart.evaluation.at(x)) return false;
    if (this.conditions.equalities > 0) chart.build(x);
    return this.pointwise.certifier.confirms(x, level);
  }

  /** Whether the random values of x are proven feasible or infeasible, or neither within so many boxes. */
  *decide(x: Vector, level: number, mostBoxes: number): Steps<{ feasible: boolean | null; trial: Trial }> {
    let trial = this.search(x, level, -1e-6);
    if (!holds(trial)) {
      const outcome = yield* this.refute(exactly(x.subarray(0, this.conditions.n)), level, mostBoxes, trial);
      if (typeof outcome === "string") return { feasible: outcome === "infeasible" ? false : null, trial };
      trial = outcome;
    }
    if (this.confirm(trial.x, level)) return { feasible: true, trial };
    return { feasible: this.misleads(trial, level) ? false : null, trial };
  }

  /**
   * Whether the point of a trial that holds is proven infeasible all the same, by more than rounding. Among terms of 1e14,
   * the tolerance of a local search hides a gap of 100.
   */
  misleads({ x, value, active }: Trial, level: number): boolean {
    if (this.surplus === 0 && value < -MARGIN) return false;
    const { list, n } = this.conditions;
    const { evaluation } = this.solver.chart;
    evaluation.at(x);
    const rounding = 2 * EPSILON * Math.max(0, ...active.map((i) => evaluation.magnitude(list[i].node)));
    const given = Array.from(x.subarray(0, n), (at) => new Interval(below(at, LIBRARY), above(at, LIBRARY)));
    return this.pruner.rangesAt(given, level + rounding) === null;
  }

  /** The rows on which a trial's multipliers rest, in the model's order. A guard stands for its row. */
  rowsOf({ active }: Trial): Row[] {
    const rows = new Set(active.map((i) => this.conditions.list[i].row));
    return this.system.rows.filter((row) => rows.has(row));
  }
}
