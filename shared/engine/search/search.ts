import { type Matrix, maxAbs, type Vector, vector } from "../math/dense.ts";
import { heaviestRows } from "../reduce/circuits.ts";
import { support } from "../sets/body.ts";
import { Diamond } from "../sets/diamond.ts";
import { Halt, type Steps } from "../work.ts";
import { type NormalBox, probeAxes } from "./axes.ts";
import type { Bracket } from "./bracket.ts";
import { visitCorners } from "./corners.ts";
import { fewCircuits } from "./enumerate.ts";
import { lookFar } from "./far.ts";
import { Lines } from "./lines.ts";
import { splitSet, wholeSetCost } from "./pieces/split-set.ts";
import { Prober } from "./prober.ts";
import { type Entrant, race } from "./race.ts";
import { regionOf } from "./region.ts";
import { splitNormals } from "./split-normals.ts";
import { splitRows } from "./split-rows.ts";
import { subsetsCost, trySubsets } from "./subsets.ts";

/** The methods that a search may use. Tests take some away, to check each of the others alone. */
export const ALL_METHODS = {
  list: true,
  subsets: true,
  splitNormals: true,
  splitSet: true,
  corners: true,
  cones: true,
  splitRows: true,
  /** Whether to spend work on accuracy, after a search that lost too much of it. */
  wary: false,
};
export type Methods = typeof ALL_METHODS;

/** How many ascents look for a first limit. */
const STARTS = 6;
/** Up to this many random variables, splitting normals is a promising method and gets much of the work. */
const FEW_AXES = 10;
/** The work that the other methods get before rows or the set are split. The set also waits for what its first piece costs. */
const HEAD_START = 5e4;
/** After this much work each, the methods that fit rules are judged by the lower bound. */
const TRIAL = { rules: 1.5e5, splitSet: 7e5 };
/** Once another method has proven this share of the radius, what is left is near ties, which pieces part badly. */
const NEARLY_DONE = 0.992;
/** Short of this share, splitting rows is of little use. */
const CLOSE = 0.97;
/** Trying every subset gets most of the work if it costs less than the first of these, and none beyond the second. */
const CHEAP_SUBSETS = 3e6;
const MOST_FOR_SUBSETS = 8e7;
/** The methods' LPs and copies of a row, however short it is, together take about the memory of this many entries. */
const RACE_ENTRIES_PER_ROW = 300;

/** What the first steps of a search leave for the methods that finish it. */
interface Groundwork {
  prober: Prober;
  lines: Lines;
  /** How each row moves under the least-squares rule, and how much of its slack the recourse can use. */
  normals: Matrix;
  leverage: Vector;
  box: NormalBox | null;
}

/** Each of these methods would close the bracket alone, and each is the fastest on some kind of model. */
function entrantsFor(
  { prober, lines, normals, leverage, box }: Groundwork,
  methods: Methods,
  cones?: Steps<void>,
): Entrant[] {
  const { region, bracket } = prober;
  bracket.work.allow(RACE_ENTRIES_PER_ROW * region.b.length);
  const entrants: Entrant[] = [];
  if (methods.cones && cones && bracket.body.kind !== "diamond") {
    const share = (spent: number, leads: boolean): number =>
      spent < TRIAL.rules ? 1 : leads && bracket.body.kind === "ball" ? 6 : 0.3;
    entrants.push({ steps: cones, share });
  }
  if (methods.splitRows && bracket.body.kind === "box") {
    // A row is likely to bind a rule if the recourse can use up its slack, or if the plain rule strains it.
    const urgency = leverage.map((share, i) => share + support(bracket.body, normals[i], bracket.upper));
    const onePerLine = new Map(heaviestRows(urgency).map((i) => [lines.line[i], i]));
    const steps = splitRows(prober, [...onePerLine.values()].slice(0, 12 + 1.4 * region.k));
    const share = (spent: number): number =>
      spent < TRIAL.rules || bracket.lower > CLOSE * bracket.upper ? 1 : 0.1;
    entrants.push({ steps, share, delay: HEAD_START });
  }
  if (methods.splitSet) {
    // The best affine rule gets a head start, since it is fitted to few rows and is all that most networks need.
    const delay = HEAD_START + wholeSetCost(region);
    const share = (spent: number, leads: boolean): number =>
      spent > TRIAL.splitSet && !leads && bracket.lower > NEARLY_DONE * bracket.upper ? 0.04 : 12;
    entrants.push({ steps: splitSet(prober), share, delay });
  }
  if (methods.corners && box && bracket.body.kind === "diamond" && bracket.body.clipped)
    entrants.push({ steps: visitCorners(prober, box), share: 24 });
  if (methods.splitNormals)
    entrants.push({ steps: splitNormals(prober, box), share: region.n <= FEW_AXES ? 6 : 0.04 });
  // Subsets prove nothing until the last one, so they get no work that cannot see them through.
  const cost = subsetsCost(lines);
  if (methods.subsets && cost < Math.min(MOST_FOR_SUBSETS, bracket.work.remaining)) {
    entrants.push({
      steps: trySubsets(region, lines, normals, bracket),
      share: Math.min(30, 1 + CHEAP_SUBSETS / cost),
    });
  }
  return entrants;
}

function* searchRegion(bracket: Bracket, methods: Methods, cones?: Steps<void>): Steps<void> {
  const { polyhedron, body, work } = bracket;
  for (const [i, row] of polyhedron.B.entries())
    if (maxAbs(row) === 0) bracket.consider({ rows: [i], weights: [1] });
  const region = yield* regionOf(polyhedron, work);
  if (region.tightest) bracket.consider(region.tightest);
  if (region.n === 0 || region.b.length === 0) bracket.prove(Infinity);
  if (bracket.closed) return;

  const prober = new Prober(region, bracket);
  const lines = new Lines(region, work);
  const { rule, leverage } = lines.leastSquares();
  const normals = lines.normalsUnder(rule);
  const strain = vector(normals.length, (i) => body.gauge(normals[i]));
  for (const i of heaviestRows(strain).slice(0, STARTS)) yield* prober.ascend(normals[i]);
  if (bracket.upper < Infinity) bracket.prove(prober.radiusUnder(normals), region.originalRule(rule));
  if (bracket.closed) return;

  const axesFirst = bracket.upper === Infinity || body instanceof Diamond;
  const box = axesFirst ? yield* probeAxes(prober) : null;
  const endless = !bracket.closed && bracket.upper === Infinity && (yield* lookFar(prober));
  if (!bracket.closed)
    yield* race(entrantsFor({ prober, lines, normals, leverage, box }, methods, cones), bracket);
  if (endless && !bracket.best) bracket.prove(Infinity);
}

/** Closes a bracket, or halts. `cones` is the search of large models, to take turns with the methods here. */
export function* search(bracket: Bracket, methods: Methods = ALL_METHODS, cones?: Steps<void>): Steps<void> {
  const { polyhedron, work, horizon } = bracket;
  const circuits = methods.list ? yield* fewCircuits(polyhedron, work) : null;
  if (circuits) {
    for (const circuit of circuits) bracket.consider(circuit);
    bracket.prove(Infinity);
    return;
  }
  try {
    yield* work.scoped(searchRegion(bracket, methods, cones));
  } finally {
    bracket.horizon = horizon;
  }
  if (!bracket.closed) throw new Halt("precision");
}
