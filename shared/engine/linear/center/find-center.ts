// For a center every variable is free to move, so the random ones are treated as recourse.

import { rowsOf, type SparseRow } from "../../../model/rows.ts";
import type { System } from "../../../model/system.ts";
import { satisfies } from "../../check/verify.ts";
import { Halt, type Steps, type Work } from "../../core/work.ts";
import type { Center, CenterGoal } from "../../engine.ts";
import { cleaned, maxAbs, type Vector } from "../../numerics/dense.ts";
import { sumAt } from "../../numerics/sparse-barrier.ts";
import type { Problem } from "../../reduce/problem.ts";
import { DenseTerrain, NO_RANDOM } from "./dense-terrain.ts";
import { SparseTerrain } from "./sparse-terrain.ts";
import type { Middle, Summit, Terrain } from "./terrain.ts";

/** Beyond this many entries in the rows that eliminating the equalities leaves, those stay. */
const DENSE_ENTRIES = 50_000;

/** The system's rows, and after them those that keep the random variables from being negative. */
function problemFor({ rows, mean, names }: System, onlyPositive: boolean): Problem {
  const floors = Array.from(
    onlyPositive ? mean : [],
    (_, j): SparseRow => ({ columns: [j], values: [-1], rhs: 0, equality: false }),
  );
  return { rows: [...rows, ...floors], mean: NO_RANDOM, width: names.length };
}

function terrainOf(system: System, problem: Problem, work: Work): Terrain {
  const equalities = problem.rows.filter((row) => row.equality).length;
  const large = (problem.rows.length - equalities) * (problem.width - equalities) > DENSE_ENTRIES;
  return new (large ? SparseTerrain : DenseTerrain)(problem, system.rows.length, work);
}

/** The same problem, with these inequalities as equalities. */
function withEqualities(problem: Problem, tight: Iterable<number>): Problem {
  const set = new Set(tight);
  return { ...problem, rows: problem.rows.map((row, i) => (set.has(i) ? { ...row, equality: true } : row)) };
}

/** The points at which every slack of the system is at least `least`, with the rows that are tight at all of them as equalities. */
function faceOf(system: System, problem: Problem, summit: Summit, least: number): Problem {
  const rows = problem.rows.map((row, i) =>
    row.equality || i >= system.rows.length
      ? row
      : { ...row, rhs: cleaned(row.rhs - least, Math.abs(least) / 100) },
  );
  return withEqualities({ ...problem, rows }, summit.pinned(least));
}

/** The direction in which the system's slacks run away, if all of them can (for the feasible center) or any can. */
function escapeOf(system: System, terrain: Terrain, analytic: boolean): Vector | null {
  const { sources, loose, direction } = terrain.loose();
  const counted = loose.filter((_, p) => sources[p] >= 0 && sources[p] < system.rows.length);
  return counted.every(Boolean) || (analytic && counted.some(Boolean)) ? direction() : null;
}

/** The analytic center, for which the floors of `onlyPositive` are limits but not terms of the sum. */
function* analyticCenter(system: System, face: Problem, terrain: Terrain): Steps<Middle> {
  const follow = function* (interior: Middle): Steps<number[]> {
    const floors = [...interior.sources.keys()].filter((p) => interior.sources[p] >= system.rows.length);
    const slacks: Vector[] = [];
    for (const weight of floors.length > 0 ? [1, 1e-2, 1e-4, 1e-6, 1e-8] : [1]) {
      slacks.unshift(yield* interior.center((source) => (source < system.rows.length ? 1 : weight)));
    }
    // The slack of a floor that holds the center fades with its weight.
    return floors.filter((p) => slacks[0][p] < 0.3 * slacks[1][p]).map((p) => interior.sources[p]);
  };
  let interior = terrain.middleOf(face);
  const holding = yield* follow(interior);
  if (holding.length === 0) return interior;
  interior = terrain.middleOf(withEqualities(face, holding));
  yield* follow(interior);
  return interior;
}

function* middleOf(system: System, face: Problem, analytic: boolean, terrain: Terrain): Steps<Vector> {
  const interior = analytic ? yield* analyticCenter(system, face, terrain) : terrain.middleOf(face);
  if (!analytic) yield* interior.center(() => 1);
  const { columnScale } = interior;
  const point = interior
    .pointNearest(system.mean)
    .map((value, j) => (Math.abs(value) < 1e-11 * columnScale[j] ? 0 : value));
  if (!satisfies(face, point, columnScale)) throw new Halt("precision");
  return point;
}

export function* findCenter(
  system: System,
  { analytic, onlyPositive, tolerance }: CenterGoal,
  work: Work,
): Steps<Center> {
  const problem = problemFor(system, onlyPositive);
  const terrain = terrainOf(system, problem, work);
  const summit = terrain.summit();
  const { psi } = summit;
  yield;
  const multipliers = psi > tolerance && summit.multipliers();
  if (multipliers) {
    const byFloors = maxAbs(multipliers.subarray(system.rows.length)) > 0;
    return { status: "infeasible", conflict: rowsOf(system, multipliers), byFloors };
  }
  const direction = escapeOf(system, terrain, analytic);
  if (direction) {
    const floored = onlyPositive ? null : terrainOf(system, problemFor(system, true), work);
    const floorsHelp = floored !== null && !escapeOf(system, floored, analytic) && floored.summit().psi <= 0;
    const speeds = direction.map((value, j) => value / terrain.columnScale[j]);
    const least = problem.rows.length > 0 ? 1e-9 * maxAbs(speeds) : Infinity;
    const moves = speeds.map((speed) => (Math.abs(speed) > least ? Math.sign(speed) : 0));
    return { status: "unbounded", moves, floorsHelp };
  }
  const face = faceOf(system, problem, summit, analytic ? Math.min(0, -psi) : -psi);
  const middle = yield* work.attempt(middleOf(system, face, analytic, terrain));
  // Rows in very different units can make the face too thin to center in. The LP's point is a feasible center too.
  if (middle instanceof Halt && (analytic || middle.reason !== "precision")) throw middle;
  const point = middle instanceof Halt ? summit.point() : middle;

  const inequalities = system.rows.filter((row) => !row.equality);
  const slack =
    analytic && psi < 0
      ? inequalities.reduce((least, row) => Math.min(least, row.rhs - sumAt(row, point)), Infinity)
      : -psi;
  const pinned = system.rows.filter((row, i) => !row.equality && face.rows[i].equality);
  return { status: "optimal", point, slack, pinned: psi < 0 ? null : pinned };
}
