// The search for a model that is too large to make dense. Few of its rows ever come near their limits, so all the dense
// work is on those, and sparse solves check each outcome on the rest.
import { scaled, unitVector, type Vector } from "../math/dense.ts";
import type { Reduction } from "../reduce/reduce.ts";
import type { Bracket } from "../search/bracket.ts";
import { Frontier } from "../search/frontier.ts";
import { type Methods, search } from "../search/search.ts";
import { Diamond } from "../sets/diamond.ts";
import { Halt, type Steps } from "../work.ts";
import { type Cone, ConeSearch } from "./cone.ts";
import { radiusUnder } from "./rule-radius.ts";
import { Scout } from "./scout.ts";
import type { SparseRows } from "./sparse-rows.ts";
import { WorkingLines } from "./working-lines.ts";

/** From this many entries in its dense rows, a model is large. Up to the second, the dense methods still get a share. */
const LARGE = 60_000;
const STILL_DENSE = 700_000;
/**
 * The dense methods' work, as a multiple of that of the cones, once a single rule has failed. They are the better ones
 * where more than this share of all the lines bind, as over the periods of a store.
 */
const DENSE_SHARE = { crowded: 4, otherwise: 0.2 };
const CROWDED = 0.3;
/** For the 1-norm, the recourse at the mean leaves this share of each width, and so serves most axes as it is. */
const ROOM_FOR_AXES = 0.1;
/** The first ascents start this many times as far out as a row would reach without recourse. */
const FAR = 100;

const entriesOf = ({ b, n, k }: Reduction): number => b.length * (n + k);

export function isLarge(reduction: Reduction): boolean {
  return reduction.k > 0 && entriesOf(reduction) >= LARGE;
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
  return strained;
}

/** Takes steps until they have had this much work. False once they have given up. */
function* advance(steps: Steps<void>, { bracket }: Scout, share: number): Steps<boolean> {
  for (const until = bracket.work.spent + share; bracket.work.spent < until && !bracket.closed; yield) {
    try {
      if (steps.next().done) return false;
    } catch (error) {
      if (error instanceof Halt) return false;
      throw error;
    }
  }
  return true;
}

/** Closes a bracket on the polyhedron of some sparse rows, or halts. */
export function* searchLarge(rows: SparseRows, bracket: Bracket, methods?: Methods): Steps<void> {
  const scout = new Scout(rows, bracket);
  const { work, body } = bracket;
  const z = scout.serveMean(body instanceof Diamond ? ROOM_FOR_AXES : 0);
  const strained = bracket.closed ? [] : yield* firstLimits(scout);
  if (body instanceof Diamond && bracket.upper < Infinity) yield* proveAxes(scout, z);
  if (bracket.closed) return;

  const dense = (function* (): Steps<void> {
    rows.fetchAll();
    yield* search(bracket, methods);
  })();
  const lines = new WorkingLines(rows);
  function* cutCones(): Steps<void> {
    const draft = lines.begin(strained, z);
    const size = z.length * (rows.outline.kind === "box" ? rows.polyhedron.n : 100);
    const frontier = new Frontier<Cone>({ bound: 0, cuts: [], draft }, size / 2, bracket);
    let sharing = entriesOf(rows.reduction) <= STILL_DENSE;
    for (let cone = frontier.next(); cone; cone = frontier.next()) {
      const started = work.spent;
      for (const part of yield* new ConeSearch(cone, lines, scout).run()) frontier.add(part);
      // Turns change between cones, so that each side's LPs are freed in the order in which they were made.
      const crowded = lines.moves.size > CROWDED * (rows.ranges.list.length - z.length);
      const share = DENSE_SHARE[crowded ? "crowded" : "otherwise"] * (work.spent - started);
      if (sharing) sharing = yield* advance(dense, scout, share);
    }
  }
  try {
    // With no limit in sight there is no radius to fit a rule for, and only the dense methods can show that none exists.
    const halt = bracket.upper < Infinity ? yield* work.attempt(cutCones()) : undefined;
    if (bracket.closed) return;
    if (halt && halt.reason !== "precision") throw halt;
    yield* dense;
    if (!bracket.closed) throw new Halt("precision");
  } finally {
    dense.return();
  }
}
