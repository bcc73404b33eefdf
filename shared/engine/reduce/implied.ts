// Inequalities can imply equalities, as a unit with no capacity does. The region then has no interior, in which every
// method but a listing needs to start, so these are found and eliminated like the equalities that the user wrote.

import type { Steps, Work } from "../core/work.ts";
import { maxAbs, scaled, type Vector, vector } from "../numerics/dense.ts";
import { MinimaxProgram } from "../numerics/lp/minimax.ts";
import { NOISE, TOLERANCE } from "../numerics/tolerances.ts";
import { exactCircuit } from "./circuits.ts";
import type { Pin } from "./pins.ts";
import { halfSpaceOf, type Polyhedron } from "./polyhedron.ts";
import { type Problem, rhsOf } from "./problem.ts";
import { RecourseProgram } from "./recourse.ts";
import { Reduction } from "./reduce.ts";

/** Puts rows into the coordinates in which the random variables can move. */
type Express = (polyhedron: Polyhedron) => Polyhedron;

/** Eliminating some pins can bring others to light that rounding hid, but seldom twice. */
const ROUNDS = 3;
/** This share of their scale as room shows that rows have an interior, so the LP looks for no more. */
const CLEAR_ROOM = 1e-2;
/**
 * HiGHS reserves many times a dense LP's size for its factors, and never gives that back. So a basis of the mean's
 * LP may have only this share of a host's entries, or no search would fit beside it.
 */
const ENTRIES_PER_NONZERO = 16;

/** Pins that show in the rows as written: each is a row that holds only with all its variables at their bounds. */
function forcedPins(problem: Problem): Pin[] {
  const { rows, mean, width } = problem;
  const ratio = (i: number): number => rhsOf(problem, rows[i]) / Math.abs(rows[i].values[0]);
  // The tightest bound from below of each column, and after those the tightest from above.
  const bounds = new Int32Array(2 * width).fill(-1);
  for (const [i, { columns, values, equality }] of rows.entries()) {
    if (columns.length !== 1 || equality || columns[0] < mean.length) continue;
    const at = columns[0] + (values[0] > 0 ? width : 0);
    if (bounds[at] < 0 || ratio(i) < ratio(bounds[at])) bounds[at] = i;
  }
  return rows.flatMap(({ columns, values, equality }, row) => {
    const holding = (p: number): number => bounds[columns[p] + (values[p] > 0 ? 0 : width)];
    if (equality || columns.length < 2 || columns.some((_, p) => holding(p) < 0)) return [];
    const sum = [
      { row, weight: 1 },
      ...values.map((value, p) => ({ row: holding(p), weight: -value / rows[holding(p)].values[0] })),
    ];
    const terms = Float64Array.from(sum, (source) => source.weight * rhsOf(problem, rows[source.row]));
    const slack = terms.reduce((total, term) => total + term, 0);
    return Math.abs(slack) <= NOISE * maxAbs(terms) ? [{ sum, pinned: sum }] : [];
  });
}

/** Circuits among rows that are tight together, in which the random variables cancel too. They cover all that can be. */
function* findPins(reduction: Reduction, rows: number[], express: Express, work: Work): Steps<Pin[]> {
  const tight = express(reduction.rowsAt(rows));
  const { A, B, n, k } = tight;
  work.arithmetic(20 * rows.length * (n + k));
  const whole = A.map((row, p) => Float64Array.from([...row, ...B[p]]));
  const largest = vector(n + k, (j) => whole.reduce((most, row) => Math.max(most, Math.abs(row[j])), 0));
  const used = [...largest.keys()].filter((j) => largest[j] > 0);
  const even = whole.map((row) => Float64Array.from(used, (j) => row[j] / largest[j]));
  const scales = even.map((row) => maxAbs(row) || 1);
  const matrix = even.map((row, p) => scaled(row, 1 / scales[p]));
  const program = new MinimaxProgram(matrix, used.length, work);
  const open: Vector = vector(rows.length, (p) => (maxAbs(B[p]) > 0 ? 1 : 0));
  const pins: Pin[] = [];
  for (;;) {
    const circuit = exactCircuit(matrix, program.solve(open).weights, work);
    if (!circuit?.rows.some((p) => open[p] > 0)) break;
    yield;
    for (const p of circuit.rows) open[p] = 0;
    const weights = circuit.rows.map((p, q) => circuit.weights[q] / scales[p]);
    if (halfSpaceOf(tight, { rows: circuit.rows, weights }).slack !== 0) continue;
    const multipliers = reduction.multipliersOf({ rows: circuit.rows.map((p) => rows[p]), weights });
    const sum = Array.from(multipliers, (weight, row) => ({ row, weight })).filter(
      ({ weight }) => weight !== 0,
    );
    const own = new Set(
      circuit.rows
        .flatMap((p) => reduction.inequalities[rows[p] - reduction.tieRows]?.sources ?? [])
        .map(({ row }) => row),
    );
    pins.push({ sum, pinned: sum.filter(({ row }) => own.has(row)) });
  }
  program.dispose();
  return pins;
}

/** The simplified reduction of a problem, without the equalities that its inequalities imply, and its LP. */
export function* reduceFully(
  problem: Problem,
  express: Express,
  work: Work,
  wary = false,
): Steps<RecourseProgram> {
  let pins = forcedPins(problem);
  for (let round = 0; ; round++) {
    const reduction = new Reduction({ ...problem, pins }, true, work, wary);
    const program = new RecourseProgram(reduction, work);
    yield;
    // The circuits of one control are always listed.
    if (reduction.k <= 1 || round === ROUNDS) return program;
    const load = program.loadAt(new Float64Array(reduction.n));
    program.mostNonzeros = work.matrixEntries / ENTRIES_PER_NONZERO;
    const { z, top } = program.solve(load, -CLEAR_ROOM);
    program.mostNonzeros = Infinity;
    if (Math.abs(top) > 10 * TOLERANCE) return program;
    const found = yield* findPins(reduction, program.tightRows(load, z), express, work);
    if (found.length === 0) return program;
    pins = [...pins, ...found];
  }
}
