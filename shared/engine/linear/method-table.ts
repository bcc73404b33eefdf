// The methods of the linear engine, and when each gets how much of the work. `npm run bench:methods` shows what each is worth.

import { Halt, type Steps } from "../core/work.ts";
import type { Reduction } from "../reduce/reduce.ts";
import type { UncertaintySet } from "../sets/set.ts";
import { cutCones, firstLimits, type SparseStart } from "./methods/cones/cones.ts";
import type { SparseRows } from "./methods/cones/sparse-rows.ts";
import { visitCorners } from "./methods/corners.ts";
import type { NormalBox } from "./methods/first-rule/axes.ts";
import { type DenseStart, ENTRIES_PER_ROW, fitLeastSquares } from "./methods/first-rule/first-rule.ts";
import { listCircuits } from "./methods/list.ts";
import { splitNormals } from "./methods/normals.ts";
import { splitSet, wholeSetCost } from "./methods/pieces/split-set.ts";
import { subsetsCost, trySubsets } from "./methods/subsets.ts";
import { type Method, type Shared, schedule } from "./search/scheduler.ts";

export interface Search extends Shared {
  reduction: Reduction;
  set: UncertaintySet;
  /** The rows of a large model, which are not dense until a method needs them so. */
  large: SparseRows | null;
  /** What the first methods leave for the later ones. */
  sparse?: SparseStart;
  dense?: DenseStart;
}

/** Up to this many entries in its dense rows, a large model also gets the dense methods. */
const AFFORDABLE = 700_000;
/** Cones first have a large model to themselves for this many units per entry, within which they close most. */
const LARGE_HEAD_START = 1.5;
/** The work that the other methods get before the set is split. */
const HEAD_START = 5e4;
/** After this much work each, the methods that fit rules are judged by the lower bound. */
const TRIAL = { cones: 1.5e5, pieces: 7e5 };
/** Once another method has proven this share of the radius, what is left is near ties, which pieces part badly. */
const NEARLY_DONE = 0.992;
/** Cones that have proven this share of the radius keep their turns, however crowded the model. */
const CLOSE = 0.97;
/** Where more than this share of all the lines bind, as over the periods of a store, cones are the worse method. */
const CROWDED = 0.3;
/** Up to this many random variables, splitting normals is a promising method and gets much of the work. */
const FEW_AXES = 10;
/** Trying every subset gets most of the work if it costs less than the first of these, and none beyond the second. */
const CHEAP_SUBSETS = 3e6;
const MOST_FOR_SUBSETS = 8e7;

const entriesOf = ({ b, n, k }: Reduction): number => b.length * (n + k);

/** With no limit in sight there is no radius to fit a rule for, and only the dense methods can show that none exists. */
function mayBeDense({ large, sparse, bracket, reduction, halts }: Search): boolean {
  if (!large) return true;
  if (!sparse) return false;
  const pays =
    entriesOf(reduction) <= AFFORDABLE && ENTRIES_PER_ROW * reduction.b.length <= bracket.work.matrixEntries;
  return pays || bracket.upper === Infinity || halts[0]?.reason === "precision";
}

const afterCones = ({ large, reduction }: Search): number =>
  large ? LARGE_HEAD_START * entriesOf(reduction) : 0;

/** Cones also do badly on a budget set, which is much smaller than its outline. */
function isCrowded({ sparse, bracket }: Search): boolean {
  if (!sparse) return false;
  if (bracket.body.gamma < Infinity) return true;
  const { ranges, polyhedron } = sparse.lines.rows;
  return sparse.lines.moves.size > CROWDED * (ranges.list.length - polyhedron.k);
}

const denseOf = (search: Search): DenseStart => search.dense as DenseStart;

export const METHODS: Method<Search>[] = [
  {
    name: "first-limits",
    accepts: ({ large }) => large !== null,
    share: () => Infinity,
    *run(search) {
      search.sparse = yield* firstLimits(search);
    },
  },
  {
    name: "list",
    accepts: (search) => mayBeDense(search) && !search.bracket.wary,
    share: () => Infinity,
    delay: afterCones,
    run: listCircuits,
  },
  {
    name: "least-squares",
    accepts: mayBeDense,
    share: (search) => (!search.large ? Infinity : isCrowded(search) ? 16 : 0.5),
    delay: afterCones,
    *run(search) {
      search.large?.fetchAll();
      search.dense = yield* fitLeastSquares(search.bracket);
    },
  },
  {
    name: "cones",
    accepts: ({ large, sparse, dense, bracket }) =>
      large
        ? sparse !== undefined && bracket.upper < Infinity
        : dense !== undefined && bracket.body.gamma > 1,
    share(search, { spent, leads }) {
      const { large, sparse, dense, bracket } = search;
      if (!sparse) return 1;
      const { turns } = sparse.lines.norm;
      if (!large) return spent < TRIAL.cones ? 1 : leads ? turns.leading : turns.trailing;
      if (!dense) return 1;
      return isCrowded(search) && !(leads && bracket.lower > CLOSE * bracket.upper) ? 0.75 : turns.large;
    },
    *run(search) {
      search.sparse ??= yield* firstLimits(search);
      yield* cutCones(search.sparse);
    },
  },
  {
    name: "pieces",
    accepts: ({ dense }) => dense !== undefined,
    share: ({ bracket }, { spent, leads }) =>
      spent > TRIAL.pieces && !leads && bracket.lower > NEARLY_DONE * bracket.upper ? 0.04 : 12,
    // One affine rule gets a head start, since it is fitted to few rows and is all that most networks need.
    // On a large model it has had one already.
    delay: (search) => (search.large ? 0 : HEAD_START + wholeSetCost(denseOf(search).prober.region)),
    run: (search) => splitSet(denseOf(search).prober),
  },
  {
    name: "corners",
    accepts: ({ dense, bracket: { body } }) => Boolean(dense?.box) && body.gamma === 1 && body.clipped,
    share: () => 24,
    run: (search) => visitCorners(denseOf(search).prober, denseOf(search).box as NormalBox),
  },
  {
    name: "normals",
    accepts: ({ dense }) => dense !== undefined,
    share: ({ bracket }) => (bracket.polyhedron.n <= FEW_AXES ? 6 : 0.04),
    run: (search) => splitNormals(denseOf(search).prober, denseOf(search).box),
  },
  {
    name: "subsets",
    // Subsets prove nothing until the last one, so they get no work that cannot see them through.
    accepts: ({ dense, bracket }) =>
      dense !== undefined &&
      !bracket.wary &&
      subsetsCost(dense.lines) < Math.min(MOST_FOR_SUBSETS, bracket.work.remaining),
    share: (search) => Math.min(30, 1 + CHEAP_SUBSETS / subsetsCost(denseOf(search).lines)),
    run(search) {
      const { prober, lines, normals } = denseOf(search);
      return trySubsets(prober.region, lines, normals, search.bracket);
    },
  },
];

/** Closes a bracket, or halts. */
export function* closeBracket(search: Search): Steps<void> {
  const { bracket } = search;
  const { horizon, work } = bracket;
  try {
    yield* work.scoped(schedule(METHODS, search));
    if (search.dense?.endless && !bracket.best) bracket.prove(Infinity);
  } finally {
    bracket.horizon = horizon;
  }
  if (!bracket.closed) throw new Halt("precision");
}
