// The search for a model that is too large to make dense. Few of its rows ever come near their limits, so all the dense
// work is on those, and sparse solves check each outcome on the rest.
import { scaled, unitVector, type Vector } from "../math/dense.ts";
import type { Reduction } from "../reduce/reduce.ts";
import type { Bracket } from "../search/bracket.ts";
import { Frontier } from "../search/frontier.ts";
import type { Methods } from "../search/search.ts";
import { Diamond } from "../sets/diamond.ts";
import type { UncertaintySet } from "../sets/set.ts";
import { Halt, type Steps } from "../work.ts";
import { type Cone, ConeSearch } from "./cone.ts";
import { DenseTurns } from "./dense-turns.ts";
import { radiusUnder } from "./rule-radius.ts";
import { Scout } from "./scout.ts";
import { SparseRows } from "./sparse-rows.ts";
import { type Draft, WorkingLines } from "./working-lines.ts";

/** From this many entries in its dense rows, a model is large. */
const LARGE = 60_000;
/** For the 1-norm, the recourse at the mean leaves this share of each width, and so serves most axes as it is. */
const ROOM_FOR_AXES = 0.1;
/** The first ascents start this many times as far out as a row would reach without recourse. */
const FAR = 100;
/** With less than this many times the work so far left, what a recourse that stands still serves is worth an LP. */
const TIGHT = 6;

export function isLarge({ b, n, k }: Reduction): boolean {
  return k > 0 && b.length * (n + k) >= LARGE;
}

/** Proves the hull of the points that can be served along both ways of each axis, which is all of a 1-norm ball. */
function* proveAxes(scout: Scout, z: Vector): Steps<void> {
  const { rows, bracket, program } = scout;
  const { b, n, k } = rows.polyhedron;
  const room = rows.loadOf(z, []).map((load, i) => b[i] - load);
  const offset = new Float64Array(b.length);
  let least = Infinity;
  // Neighbouring axes in one sense tend to share a basis.
  for (const sign of [1, -1]) {
    for (let j = 0; j < n && !bracket.closed; j++) {
      const slope = rows.loadAt(unitVector(n, j, sign), new Float64Array(k));
      const { upper } = bracket;
      let i = 0;
      while (i < b.length && upper * slope[i] <= room[i]) i++;
      const served =
        i === b.length ? upper : radiusUnder({ offset, slope, shifts: [] }, program, scout).radius;
      least = Math.min(least, served);
      yield;
    }
  }
  if (!bracket.closed) bracket.prove(least);
}

/** Finds the limits that need no rule, and climbs from the row that the set strains most. Gives the strained rows. */
function* firstLimits(scout: Scout): Steps<number[]> {
  const { rows, bracket } = scout;
  const { polyhedron, ranges } = rows;
  const { slope, strained } = yield* rows.withoutRecourse();
  scout.settleFixedRows(slope);
  for (const row of strained.slice(0, 8)) {
    rows.fetch([row]);
    for (const sign of [1, -1])
      yield* scout.ascend(scaled(polyhedron.A[row], sign), (FAR * ranges.scale[row]) / slope[row]);
    if (bracket.upper < Infinity) break;
  }
  if (!bracket.closed && bracket.upper < Infinity && bracket.work.remaining < TIGHT * bracket.work.spent) {
    const { radius } = radiusUnder({ offset: slope.map(() => 0), slope, shifts: [] }, scout.program, scout);
    bracket.prove(radius, Array(polyhedron.k).fill(new Float64Array(polyhedron.n)));
  }
  return strained;
}

function* cutCones(scout: Scout, lines: WorkingLines, draft: Draft, dense?: DenseTurns): Steps<void> {
  const { bracket, rows } = scout;
  const { n, k } = rows.polyhedron;
  // Two halves share a draft.
  const size = (k * (rows.outline.kind === "box" ? n : Math.min(n, 100))) / 2;
  const frontier = new Frontier<Cone>({ bound: 0, cuts: [], draft }, size, bracket);
  for (let cone = frontier.next(); cone; cone = frontier.next()) {
    const steps = new ConeSearch(cone, lines, scout).run();
    let step = steps.next();
    for (; !step.done; step = steps.next()) {
      // Only a cone without cuts has no LP of its own.
      if (dense && cone.cuts.length === 0) yield* dense.take();
      if (bracket.closed) return;
      yield;
    }
    for (const part of step.value) frontier.add(part);
    if (dense && !bracket.closed) yield* dense.take();
  }
}

/** The same search as one of the methods for a smaller model, whose bracket already has a limit or a horizon. */
export function* searchCones(reduction: Reduction, set: UncertaintySet, bracket: Bracket): Steps<void> {
  const scout = new Scout(new SparseRows(reduction, set, bracket.work), bracket);
  scout.rows.fetchAll();
  const z = scout.serveMean(0);
  const lines = new WorkingLines(scout.rows);
  yield* cutCones(scout, lines, lines.begin(yield* firstLimits(scout), z));
}

/** Closes a bracket on the polyhedron of some sparse rows, or halts. */
export function* searchLarge(rows: SparseRows, bracket: Bracket, methods?: Methods): Steps<void> {
  const scout = new Scout(rows, bracket);
  const { work, body } = bracket;
  const z = scout.serveMean(body instanceof Diamond ? ROOM_FOR_AXES : 0);
  const strained = bracket.closed ? [] : yield* firstLimits(scout);
  if (body instanceof Diamond && bracket.upper < Infinity) yield* proveAxes(scout, z);
  if (bracket.closed) return;

  const lines = new WorkingLines(rows);
  const dense = new DenseTurns(lines, bracket, methods);
  try {
    // With no limit in sight there is no radius to fit a rule for, and only the dense methods can show that none exists.
    const halt =
      bracket.upper < Infinity
        ? yield* work.attempt(cutCones(scout, lines, lines.begin(strained, z), dense))
        : undefined;
    if (bracket.closed) return;
    if (halt && halt.reason !== "precision") throw halt;
    yield* dense.steps;
    if (!bracket.closed) throw new Halt("precision");
  } finally {
    dense.steps.return();
  }
}
