import type { System } from "../../model/system.ts";
import { type Certificate, withstands } from "../check/certificate.ts";
import { checkingCost, LowerBoundCheck } from "../check/lower-bound.ts";
import { satisfies } from "../check/verify.ts";
import { WrittenProgram } from "../check/written.ts";
import { Halt, reporting, type Steps, type Work } from "../core/work.ts";
import { scaled } from "../numerics/dense.ts";
import { costOf } from "../numerics/lp/program.ts";
import { AGREEMENT, TRIFLE } from "../numerics/tolerances.ts";
import { reduceFully } from "../reduce/implied.ts";
import { nearlyDependent } from "../reduce/near-dependence.ts";
import { type Problem, problemOf } from "../reduce/problem.ts";
import type { RecourseProgram } from "../reduce/recourse.ts";
import type { Reduction } from "../reduce/reduce.ts";
import { setOf, type UncertaintySet } from "../sets/set.ts";
import { type Critical, certifyCircuit, criticalPoint } from "./critical.ts";
import { closeBracket } from "./method-table.ts";
import { isLarge } from "./methods/cones/cones.ts";
import { SparseRows } from "./methods/cones/sparse-rows.ts";
import { follow, type Precedent, precedentOf } from "./precedent.ts";
import { Bracket, type Limit } from "./search/bracket.ts";

/**
 * What is known of the limiting radius. Each part is filled in once it has passed its check on the user's rows, so that a
 * halt loses nothing and reports nothing else.
 */
export interface Finding {
  set: UncertaintySet;
  lower: number;
  /** Whether rules confirmed `lower` on the whole set. If not, probes did. */
  byRule: boolean;
  /** Whether a recourse for the mean is known that the user's rows accept. */
  meanFeasible: boolean;
  limit: Certificate | null;
  critical: Critical | null;
  /** Whether other constraints are known to limit as soon. */
  tied: boolean;
  /** Groups of rows that are nearly dependent. */
  nearlyDependent: number[][];
  halt: Halt | null;
  /** For a large problem that one rule proves, and a goal that `teaches`: the proof, to try on its variants. */
  precedent?: Precedent;
}

/**
 * With a `horizon`, the question is only whether the set of that radius fits: any limit within it ends the search, no
 * radius beyond it needs a proof, and no critical point is sought.
 */
interface Goal {
  gap: number;
  horizon?: number;
  teaches?: boolean;
  /** Tried before any search. It must come from a goal with the same gap. */
  precedent?: Precedent;
}

/** What a search believes, in the terms of the reduction. */
interface Claim {
  lower: number;
  best: Limit | null;
  proof: Bracket["proof"];
  halt: Halt | null;
  /** The work that it took. */
  cost: number;
}

/** Work to hold back from the search, for the critical point and the checks. */
function reserveFor(reduction: Reduction, remaining: number): number {
  const { b, k } = reduction;
  const rows = Math.min(b.length, 4 * k + 100);
  const cost = costOf(k + 1, rows, rows * (k + 1) * 0.5);
  // The LP for the point starts from that for the mean, and most rows of a large one bound a single control.
  const point = Math.min(
    4 * cost.solve + (20 + 3 * k) * cost.iteration,
    15_000 + 2 * reduction.cost + (k * k) / 4,
  );
  return checkingCost(reduction, remaining) + point;
}

function* searchFor(
  { reduction }: RecourseProgram,
  set: UncertaintySet,
  goal: Goal,
  work: Work,
  wary: boolean,
): Steps<Claim> {
  const aim = { ...goal, gap: goal.gap / set.exponent };
  const rows = isLarge(reduction) ? new SparseRows(reduction, set, work) : null;
  const polyhedron = rows?.polyhedron ?? set.frame.express(reduction.polyhedron, work);
  const bracket = new Bracket(polyhedron, set.body, aim, work);
  bracket.wary = wary;
  const steps = reporting(closeBracket({ reduction, set, large: rows, bracket, halts: [] }), () => ({
    bounds: {
      lower: Math.max(bracket.lower, 0) ** set.exponent,
      upper: bracket.best && bracket.best.radius ** set.exponent,
    },
  }));
  const share = Math.max(work.remaining / 2, work.remaining - reserveFor(reduction, work.remaining));
  const started = work.spent;
  const halt = (yield* work.attempt(steps, share)) ?? null;
  return { lower: bracket.lower, best: bracket.best, proof: bracket.proof, halt, cost: work.spent - started };
}

/** Takes the claimed limit into the finding, or halts if the user's rows do not prove it. */
function* checkUpper(
  finding: Finding,
  best: Limit,
  program: RecourseProgram,
  written: WrittenProgram,
  goal: Goal,
): Steps<void> {
  const { reduction } = program;
  const limit = certifyCircuit(program, finding.set, best.circuit, written);
  if (!limit || !(limit.radius < Infinity)) throw new Halt("precision");
  if (reduction.strained && !withstands(limit, finding.set, written)) throw new Halt("precision");
  finding.limit = limit;
  finding.tied =
    best.tied || best.circuit.rows.some((i) => reduction.inequalities[i - reduction.tieRows]?.repeated);
  if (limit.radius >= 0 && goal.horizon === undefined) {
    finding.critical = yield* criticalPoint(program, finding.set, limit, written);
    finding.limit = finding.critical.limit;
  }
}

/**
 * The lower bound to check, once the limit has been rebuilt from the user's rows; 0 if none is needed. Halts if the two
 * contradict each other.
 */
function reconcile(finding: Finding, { lower: claimed, best }: Claim, { gap, horizon }: Goal): number {
  const { limit, set } = finding;
  if (!best || !limit) return claimed;
  const leeway = AGREEMENT * Math.abs(limit.radius) + limit.rounding;
  // A limit within the claimed lower bound shows that the search went wrong.
  if (limit.radius < claimed - leeway) throw new Halt("precision");
  const lower =
    claimed === best.radius && limit.radius <= claimed + leeway
      ? limit.radius
      : Math.min(claimed, limit.radius);
  if (limit.radius < (horizon ?? 0)) return lower < limit.radius * (1 - gap) ? 0 : lower;
  // One beyond the claimed limit may leave a wider gap than was asked for.
  const wanted = Math.min(limit.radius, horizon ?? Infinity) * (1 - gap / set.exponent);
  if (limit.radius > best.radius * (1 + TRIFLE) + limit.rounding && lower < wanted)
    finding.halt ??= new Halt("precision");
  return lower;
}

/** Takes a lower bound into the finding, or halts if the user's rows do not bear it out. */
function* checkLower(finding: Finding, check: LowerBoundCheck, lower: number, claim: Claim): Steps<void> {
  const { limit, critical } = finding;
  // A critical point already shows that the set fits towards the limit.
  const starts = limit ? (critical ? [-1] : [1, -1]).map((sign) => scaled(limit.normal, sign)) : [];
  const proof = lower < Infinity ? claim.proof : null;
  const single = Array.isArray(proof);
  const byRule = lower < Infinity && (yield* single ? check.byRule(proof) : check.inParts(proof, claim.cost));
  if (byRule || (!single && (yield* check.byProbes(claim.cost, starts)))) {
    Object.assign(finding, { lower, byRule });
    return;
  }
  if (check.refutation) Object.assign(finding, { limit: check.refutation, critical: null, tied: false });
  throw new Halt("precision");
}

/** Settles the mean before any search. The reduction has solved this LP already, so it costs next to nothing. */
function servesMean(program: RecourseProgram): boolean {
  const { reduction } = program;
  const origin = new Float64Array(reduction.n);
  return satisfies(
    reduction.problem,
    reduction.pointAt(origin, program.solve(program.loadAt(origin)).z),
    reduction.columnScale,
  );
}

function* investigate(
  problem: Problem,
  finding: Finding,
  goal: Goal,
  work: Work,
  wary: boolean,
): Steps<void> {
  const { set } = finding;
  const program = yield* reduceFully(problem, (rows) => set.frame.express(rows, work), work, wary);
  const { reduction } = program;
  finding.nearlyDependent = nearlyDependent(reduction, work);
  finding.meanFeasible = servesMean(program);
  const followed =
    goal.precedent && !wary && (yield* work.attempt(follow(goal.precedent, program, set, work)));
  if (followed && !(followed instanceof Halt)) {
    Object.assign(finding, followed, { byRule: true });
    return;
  }
  const claim = yield* searchFor(program, set, goal, work, wary);
  const { best, proof, halt } = claim;
  finding.halt = halt;
  const written = new WrittenProgram(problem, reduction.columnScale, work);
  if (best) finding.halt = (yield* work.attempt(checkUpper(finding, best, program, written, goal))) ?? halt;
  const reconciled = reconcile(finding, claim, goal);
  if (!(reconciled > 0)) return;
  const lower = Math.min(reconciled, goal.horizon ?? Infinity);
  yield* checkLower(finding, new LowerBoundCheck(program, written, set, lower, work), lower, claim);
  const { limit } = finding;
  if (goal.teaches && Array.isArray(proof) && limit && !finding.halt && isLarge(reduction))
    finding.precedent = precedentOf(reduction, set, { limit, lower, rule: proof }, work);
}

/** Finds the radius at which a set first leaves the region of a problem. */
export function* findLimitOf(problem: Problem, set: UncertaintySet, goal: Goal, work: Work): Steps<Finding> {
  function* attempt(wary: boolean): Steps<Finding> {
    const finding: Finding = {
      set,
      lower: 0,
      byRule: false,
      meanFeasible: false,
      limit: null,
      critical: null,
      tied: false,
      nearlyDependent: [],
      halt: null,
    };
    finding.halt =
      (yield* work.attempt(work.scoped(investigate(problem, finding, goal, work, wary)))) ?? finding.halt;
    return finding;
  }
  const first = yield* attempt(false);
  if (first.halt?.reason !== "precision") return first;
  // Other pivots round differently, and the methods that are left decide nothing by a sum's being 0.
  const second = yield* attempt(true);
  if (second.nearlyDependent.length === 0) second.nearlyDependent = first.nearlyDependent;
  const radiusOf = ({ limit }: Finding): number => limit?.radius ?? Infinity;
  const nearest = radiusOf(first) < radiusOf(second) * (1 - AGREEMENT) ? first : second;
  if (!second.halt && nearest === second) return second;
  const { lower = 0, byRule = false } =
    [first, second].filter((one) => one.lower <= radiusOf(nearest)).sort((a, b) => b.lower - a.lower)[0] ??
    {};
  const closed = nearest.critical !== null && lower >= radiusOf(nearest) * (1 - goal.gap / set.exponent);
  return { ...nearest, lower, byRule, halt: closed ? null : first.halt };
}

/** Finds the radius at which the model's set first leaves the region. A number as the `goal` is its gap. */
export function* findLimit(system: System, goal: number | Goal, work: Work): Steps<Finding> {
  const aim = typeof goal === "number" ? { gap: goal } : goal;
  return yield* findLimitOf(problemOf(system), setOf(system, work), aim, work);
}
