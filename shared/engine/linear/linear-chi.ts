// Chi is at most c exactly when the set fits the system with every inequality relaxed by c. So the test climbs psi to a
// local maximum c, and asks the engine for a limit of the relaxed system, from which it climbs again until there is none.

import { rowsOf } from "../../model/rows.ts";
import type { System } from "../../model/system.ts";
import { Halt, type Steps, type Work } from "../core/work.ts";
import type { ChiSearch } from "../engine.ts";
import type { Vector } from "../numerics/dense.ts";
import { GRAIN, TIE } from "../numerics/tolerances.ts";
import { nearlyDependent } from "../reduce/near-dependence.ts";
import { problemOf } from "../reduce/problem.ts";
import { support } from "../sets/body.ts";
import { setOf, type UncertaintySet } from "../sets/set.ts";
import { pointOf } from "./critical.ts";
import { findLimitOf } from "./find-limit.ts";
import { type Psi, Violation } from "./violation.ts";

/** The relative gap in the radius at which the set counts as fitting. */
const FIT = 1e-8;

export class LinearChi implements ChiSearch {
  upper = Infinity;
  private worst: (Psi & { deviation: Vector }) | undefined;
  /** Whether the set is known to cross a limit, which can be so where psi itself is not known. */
  private crosses = false;
  private closed = false;
  private readonly gap: number;
  private readonly violation: Violation;
  private readonly system: System;
  private readonly set: UncertaintySet;
  private readonly radius: number;
  private readonly work: Work;

  constructor(system: System, scale: number, gap: number, work: Work) {
    this.set = setOf(system, work);
    this.violation = new Violation(problemOf(system), work);
    this.system = system;
    this.gap = gap;
    this.radius = scale ** (1 / this.set.exponent);
    this.work = work;
  }

  get lower(): number {
    return this.worst?.value ?? -Infinity;
  }

  get passed(): boolean | null {
    if (this.lower > 0 || (this.crosses && !this.closed)) return false;
    return this.closed || this.upper <= 0 || null;
  }

  /** The normal of the rows that set psi at the worst point, and how much of psi the set's size accounts for. */
  private lean(): { normal: Vector; rise: number } | undefined {
    const { worst, violation, set } = this;
    if (!worst?.circuit || !Number.isFinite(worst.value)) return undefined;
    const { rows, weights } = worst.circuit;
    const normal = set.frame.normalOf(violation.reduction.halfSpaceOf(worst.circuit).normal);
    const give = rows.reduce((sum, row, p) => sum + weights[p] * violation.give[row], 0);
    return { normal, rise: support(set.body, normal, this.radius) / give };
  }

  private *climb(start: Vector): Steps<void> {
    for (let normal: Vector | undefined = start; normal; normal = this.lean()?.normal) {
      const deviation = this.set.frame.deviationOf(this.set.body.farthest(normal, this.radius));
      const psi = this.violation.checkedAt(deviation);
      if (this.worst && !(psi.value > this.lower + GRAIN * Math.abs(psi.value)) && psi.value !== Infinity)
        return;
      this.worst = { ...psi, deviation };
      yield;
    }
  }

  /** Proves chi ≤ c and gives true, or climbs from a point at which psi is larger. */
  private *bound(c: number): Steps<boolean> {
    const { set, work } = this;
    const horizon = this.radius * (1 - TIE);
    const problem = { ...problemOf(this.system), relaxation: c };
    const { limit, halt } = yield* findLimitOf(problem, set, { gap: FIT * set.exponent, horizon }, work);
    if (!limit || limit.radius >= horizon) {
      if (halt) throw halt;
      this.upper = Math.min(this.upper, c);
      return true;
    }
    this.crosses ||= c >= 0 && limit.radius + limit.rounding < horizon * (1 - 100 * FIT);
    yield* this.climb(limit.normal);
    return false;
  }

  *maximise(): Steps<void> {
    const { frame } = this.set;
    const { reduction } = this.violation;
    yield* this.climb(new Float64Array(frame.dimension));
    // A tie that the set can break makes chi infinite, and no relaxation helps.
    for (const row of reduction.rowsAt([...reduction.b.keys()].slice(0, reduction.tieRows)).A) {
      if (this.lower < Infinity) yield* this.climb(frame.normalOf(row));
    }
    for (let stalls = 0; Number.isFinite(this.lower) && this.radius > 0; ) {
      const before = this.lower;
      // A psi that does not vary, as that of a pinned variable, is tested exactly, which keeps the variable pinned.
      const rise = this.lean()?.rise ?? 0;
      const margin =
        rise > 0 || stalls > 0
          ? Math.max(0.9 * this.gap * Math.abs(before), 1e-11 * 10 ** stalls * (rise || 1))
          : 0;
      this.closed = yield* this.bound(before + margin);
      if (this.closed) return;
      if (this.lower === before && ++stalls > 3) throw new Halt("precision");
    }
    this.upper = this.lower;
    this.closed = true;
  }

  *decide(halt: Halt | undefined): Steps<void> {
    if (halt && (this.worst || halt.reason === "precision") && this.lower <= 0) yield* this.bound(0);
  }

  worstPoint(): ReturnType<ChiSearch["worstPoint"]> {
    const { system, worst, lower } = this;
    const { reduction } = this.violation;
    const point = worst && pointOf(reduction, this.set, worst.deviation, worst.z);
    return {
      psi: lower,
      point: point?.subarray(0, lower === Infinity ? system.mean.length : undefined) ?? null,
      rows: worst?.circuit ? rowsOf(system, reduction.multipliersOf(worst.circuit)) : [],
      dependent: nearlyDependent(reduction, this.work),
    };
  }
}
