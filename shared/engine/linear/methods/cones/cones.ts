// The search for a model that is too large to make dense. Few of its rows ever come near their limits, so all the dense
// work is on those, and sparse solves check each outcome on the rest.

import { Cover } from "../../../check/kept-rules.ts";
import type { Steps } from "../../../core/work.ts";
import { scaled, unitVector, type Vector } from "../../../numerics/dense.ts";
import type { Reduction } from "../../../reduce/reduce.ts";
import type { Search } from "../../method-table.ts";
import { Frontier } from "../../search/frontier.ts";
import { type Cone, ConeSearch } from "./cone.ts";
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
      const slope = rows.loadAt(
        unitVector(n, j, sign * bracket.body.gauge(unitVector(n, j, sign))),
        new Float64Array(k),
      );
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

/** What the sparse methods start from: the LP that finds limits, the first working lines, and a rule that stands still. */
export interface SparseStart {
  scout: Scout;
  lines: WorkingLines;
  draft: Draft;
}

/** Finds the limits that need no rule, and climbs from the row that the set strains most. */
export function* firstLimits({ reduction, set, large, bracket }: Search): Steps<SparseStart> {
  const rows = large ?? new SparseRows(reduction, set, bracket.work);
  const { polyhedron, ranges } = rows;
  const scout = new Scout(rows, bracket);
  const byAxes = bracket.body.gamma <= 1;
  if (!large) rows.fetchAll();
  const z = scout.serveMean(byAxes ? ROOM_FOR_AXES : 0);
  const lines = new WorkingLines(rows);
  if (bracket.closed) return { scout, lines, draft: lines.begin([], z) };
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
  if (byAxes && bracket.upper < Infinity) yield* proveAxes(scout, z);
  return { scout, lines, draft: lines.begin(bracket.closed ? [] : strained, z) };
}

/** Branch and bound on cones of normals, with an affine rule as each one's proof. */
export function* cutCones({ scout, lines, draft }: SparseStart): Steps<void> {
  const { bracket, rows } = scout;
  const { n, k } = rows.polyhedron;
  // Two halves share a draft.
  const size = (k * lines.norm.columns(n)) / 2;
  const frontier = new Frontier<Cone>(
    { bound: 0, cuts: [], draft, cover: Cover.whole(bracket.work) },
    size,
    bracket,
  );
  for (let cone = frontier.next(); cone; cone = frontier.next())
    for (const part of yield* new ConeSearch(cone, lines, scout).run()) frontier.add(part);
}
