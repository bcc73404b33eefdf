// Chi is at most c exactly when the set fits the system with every inequality relaxed by c. So the test climbs psi to a
// local maximum c, and asks the engine for a limit of the relaxed system, from which it climbs again until there is none.

import { pointOf } from "../../engine/limit/critical.ts";
import { findLimitOf } from "../../engine/limit/find-limit.ts";
import { type Psi, Violation } from "../../engine/limit/violation.ts";
import type { Vector } from "../../engine/math/dense.ts";
import { nearlyDependent } from "../../engine/reduce/near-dependence.ts";
import { problemOf } from "../../engine/reduce/problem.ts";
import { support } from "../../engine/sets/body.ts";
import { setOf, type UncertaintySet } from "../../engine/sets/set.ts";
import { Halt, reporting, type Steps, type Work } from "../../engine/work.ts";
import { isNonlinear } from "../../model/linearity.ts";
import type { System } from "../../model/system.ts";
import { DEFAULTS } from "../common-schema.ts";
import {
  boundsOf,
  byName,
  dependenceNote,
  describeRows,
  finiteOrNull,
  haltNote,
  inequalityNumbers,
  type Outcome,
  rowsOf,
} from "../outcome.ts";
import type { FlexibilityTestOptions, FlexibilityTestResult } from "./flexibility-test-schema.ts";
import { nonlinearTest } from "./nonlinear-test.ts";

/** The relative gap in the radius at which the set counts as fitting. */
const FIT = 1e-8;

class Test {
  /** The worst point so far. */
  worst: (Psi & { deviation: Vector }) | undefined;
  /** A proven bound on chi. */
  upper = Infinity;
  /** Whether the set is known to cross a limit, which can be so where psi itself is not known. */
  crosses = false;
  readonly violation: Violation;
  private readonly system: System;
  private readonly set: UncertaintySet;
  private readonly radius: number;
  private readonly work: Work;

  constructor(system: System, set: UncertaintySet, scale: number, work: Work) {
    this.violation = new Violation(problemOf(system), work);
    this.system = system;
    this.set = set;
    this.radius = scale ** (1 / set.exponent);
    this.work = work;
  }

  get lower(): number {
    return this.worst?.value ?? -Infinity;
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
      if (this.worst && !(psi.value > this.lower + 1e-13 * Math.abs(psi.value)) && psi.value !== Infinity)
        return;
      this.worst = { ...psi, deviation };
      yield;
    }
  }

  /** Proves chi ≤ c and gives true, or climbs from a point at which psi is larger. */
  *bound(c: number): Steps<boolean> {
    const { set, work } = this;
    const horizon = this.radius * (1 - 1e-12);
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

  *maximise(gap: number): Steps<void> {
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
          ? Math.max(0.9 * gap * Math.abs(before), 1e-11 * 10 ** stalls * (rise || 1))
          : 0;
      if (yield* this.bound(before + margin)) return;
      if (this.lower === before && ++stalls > 3) throw new Halt("precision");
    }
    this.upper = this.lower;
  }
}

function* runTest(
  system: System,
  set: UncertaintySet,
  options: FlexibilityTestOptions,
  work: Work,
): Steps<Outcome<FlexibilityTestResult>> {
  const test = new Test(system, set, options.scale ?? DEFAULTS.scale, work);
  const steps = reporting(test.maximise(options.gap ?? DEFAULTS.gap), () => ({ bounds: boundsOf(test) }));
  const halt = yield* work.attempt(steps, 0.7 * work.remaining);
  // Whether the test passes is often much easier than the value of chi.
  if (halt && (test.worst || halt.reason === "precision") && test.lower <= 0)
    yield* work.attempt(test.bound(0));
  const { worst, violation } = test;
  const rows = worst?.circuit ? rowsOf(system, violation.reduction.multipliersOf(worst.circuit)) : [];
  const notes = halt ? [haltNote(halt)] : [];
  if (test.lower === Infinity)
    notes.push(`Chi is infinite: the set holds points at which ${describeRows(system, rows)} cannot hold.`);
  if (test.upper === -Infinity)
    notes.push("Chi is minus infinity: the recourse can make every slack as large as you like.");
  notes.push(
    ...work
      .unbudgeted(() => nearlyDependent(violation.reduction, work))
      .map((rows) => dependenceNote(system, rows)),
  );
  const point = worst && pointOf(violation.reduction, set, worst.deviation, worst.z);
  return {
    status: halt ? "limit" : "complete",
    passed: test.lower > 0 || (halt && test.crosses) ? false : !halt || test.upper <= 0 ? true : null,
    chi: halt ? null : finiteOrNull(test.lower),
    bounds: boundsOf(test),
    criticalPoint: point
      ? byName(system, test.lower === Infinity ? point.subarray(0, system.mean.length) : point)
      : null,
    activeConstraints: inequalityNumbers(rows),
    notes,
  };
}

export function* flexibilityTest(
  system: System,
  options: FlexibilityTestOptions,
  work: Work,
): Steps<Outcome<FlexibilityTestResult>> {
  if (isNonlinear(system)) return yield* nonlinearTest(system, options, work);
  const result = yield* work.attempt(runTest(system, setOf(system, work), options, work));
  if (!(result instanceof Halt)) return result;
  const bounds = { lower: null, upper: null };
  return {
    status: "limit",
    passed: null,
    chi: null,
    bounds,
    criticalPoint: null,
    activeConstraints: [],
    notes: [haltNote(result)],
  };
}
