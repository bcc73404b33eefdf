import type { System } from "../../model/system.ts";
import { costOf } from "../lp/program.ts";
import type { Vector } from "../math/dense.ts";
import type { Polyhedron } from "../reduce/polyhedron.ts";
import { problemOf } from "../reduce/problem.ts";
import { Reduction } from "../reduce/reduce.ts";
import { Bracket } from "../search/bracket.ts";
import { type Methods, search } from "../search/search.ts";
import { setOf, type UncertaintySet } from "../sets/set.ts";
import { Halt, reporting, type Steps, type Work } from "../work.ts";
import { type Certificate, certify, criticalPoint } from "./critical.ts";
import { Violation } from "./violation.ts";

/** What is known of the limiting radius. It is filled in as the work goes on, so that a halt loses nothing. */
export interface Finding {
  set: UncertaintySet;
  lower: number;
  limit: Certificate | null;
  point: Vector | null;
  /** How fast the set gains on the limit there, per unit of radius. */
  slope: number | null;
  /** Whether other constraints are known to limit as soon. */
  tied: boolean;
  halt: Halt | null;
}

/** With a `horizon`, any limit within that radius ends the search, and no radius beyond it needs a proof. */
interface Goal {
  gap: number;
  horizon?: number;
}

/** The engine's radius and the one rebuilt from the user's rows must agree this closely. */
const AGREEMENT = 1e-7;

/** Work to hold back from the search, for the LP that finds the recourse at the critical point. */
function reserveFor({ b, n, k }: Polyhedron): number {
  const cost = costOf(k + 1, b.length, b.length * (k + 1));
  return cost.build + 3 * cost.solve + (20 + 6 * k) * cost.iteration + 0.02 * (b.length * n + k ** 3);
}

function* investigate(
  system: System,
  finding: Finding,
  { gap, horizon }: Goal,
  work: Work,
  methods?: Methods,
): Steps<void> {
  const { set } = finding;
  const reduction = new Reduction(problemOf(system), true, work);
  yield;
  const violation = new Violation(problemOf(system), work);
  const bracket = new Bracket(
    set.frame.express(reduction.polyhedron, work),
    set.body,
    { gap: gap / set.exponent, horizon },
    work,
  );
  const steps = reporting(search(bracket, methods), () => ({
    bounds: {
      lower: Math.max(bracket.lower, 0) ** set.exponent,
      upper: bracket.best && bracket.best.radius ** set.exponent,
    },
  }));
  const share = Math.max(work.remaining / 2, work.remaining - reserveFor(violation.reduction.polyhedron));
  finding.halt = (yield* work.attempt(steps, share)) ?? null;
  const { best, lower } = bracket;
  if (!best) {
    finding.lower = lower;
    return;
  }
  const limit = certify(system, set, reduction, best.circuit);
  const disagrees = Math.abs(limit.radius - best.radius) > AGREEMENT * Math.abs(best.radius) + limit.rounding;
  if (disagrees) throw new Halt("precision");
  finding.limit = limit;
  finding.tied =
    best.tied || best.circuit.rows.some((i) => reduction.inequalities[i - reduction.tieRows]?.repeated);
  if (limit.radius < 0) return;
  const critical = yield* work.attempt(criticalPoint(system, set, violation, limit));
  if (critical instanceof Halt) {
    // A critical point that fails its check casts doubt on the lower bound; one that was not paid for does not.
    if (critical.reason !== "precision") finding.lower = lower;
    throw critical;
  }
  Object.assign(finding, critical);
  if (critical.limit.radius < lower * (1 - AGREEMENT) - limit.rounding - critical.limit.rounding)
    throw new Halt("precision");
  finding.lower = lower === best.radius ? critical.limit.radius : lower;
}

/** Finds the radius at which the model's set first leaves the region. A number as the `goal` is its gap. */
export function* findLimit(
  system: System,
  goal: number | Goal,
  work: Work,
  methods?: Methods,
): Steps<Finding> {
  const aim = typeof goal === "number" ? { gap: goal } : goal;
  const finding: Finding = {
    set: setOf(system, work),
    lower: 0,
    limit: null,
    point: null,
    slope: null,
    tied: false,
    halt: null,
  };
  finding.halt =
    (yield* work.attempt(work.scoped(investigate(system, finding, aim, work, methods)))) ?? finding.halt;
  if (finding.limit) finding.lower = Math.max(0, Math.min(finding.lower, finding.limit.radius));
  return finding;
}
