// For a center every variable is free to move, so the random ones are treated as recourse.

import { rowsOf, type SparseRow } from "../../../model/rows.ts";
import type { System } from "../../../model/system.ts";
import { provenHalfSpace, satisfies } from "../../check/verify.ts";
import { Halt, type Steps, unlessImprecise, type Work } from "../../core/work.ts";
import type { Center, CenterGoal } from "../../engine.ts";
import { minimiseBarrier } from "../../numerics/barrier.ts";
import { cleaned, maxAbs, type Vector } from "../../numerics/dense.ts";
import { sumAt } from "../../numerics/sparse-barrier.ts";
import { TRIFLE } from "../../numerics/tolerances.ts";
import type { Problem } from "../../reduce/problem.ts";
import type { WorkingRow } from "../../reduce/scale.ts";
import { DenseTerrain, NO_RANDOM } from "./dense-terrain.ts";
import { looseAmong, roomiest } from "./roominess.ts";
import { SparseTerrain } from "./sparse-terrain.ts";
import type { Summit, Terrain } from "./terrain.ts";

/** Beyond this many entries in the rows that eliminating the equalities leaves, those stay. */
const DENSE_ENTRIES = 50_000;
/** Newton's method ends once a full step changes no slack of weight 1 by more than this share. */
const ACCURACY = 1e-6;
/** The weights by which the floors of `onlyPositive` fade from the analytic center's sum. */
const FADING = [1, 1e-2, 1e-4, 1e-6, 1e-8];

const inequalitiesOf = (rows: SparseRow[]): number[] => [...rows.keys()].filter((i) => !rows[i].equality);
const sourceOf = ({ sources }: WorkingRow): number => sources[0].row;

/** The system's rows, and after them those that keep the random variables from being negative. */
function problemFor({ rows, mean, names }: System, onlyPositive: boolean): Problem {
  const floors = Array.from(
    onlyPositive ? mean : [],
    (_, j): SparseRow => ({ columns: [j], values: [-1], rhs: 0, equality: false }),
  );
  return { rows: [...rows, ...floors], mean: NO_RANDOM, width: names.length };
}

/** The kind of terrain that suits a problem's size. */
function terrainFor({ rows, width }: Problem): typeof SparseTerrain | typeof DenseTerrain {
  const equalities = rows.filter((row) => row.equality).length;
  return (rows.length - equalities) * (width - equalities) > DENSE_ENTRIES ? SparseTerrain : DenseTerrain;
}

/** The same problem, with these inequalities as equalities. */
function withEqualities(problem: Problem, tight: Iterable<number>): Problem {
  const set = new Set(tight);
  return { ...problem, rows: problem.rows.map((row, i) => (set.has(i) ? { ...row, equality: true } : row)) };
}

/** The problem's rows that have no room at any point whose slacks are at least `least`. */
function pinnedRows({ rows, width }: Terrain, summit: Summit, least: number, work: Work): number[] {
  const tight = inequalitiesOf(rows).filter((i) => summit.isTight(i, least));
  const { loose } = looseAmong(rows, tight, width, work);
  return tight.filter((i) => !loose.has(i)).map((i) => sourceOf(rows[i]));
}

/** The points at which every slack of the system is at least `least`, with the pinned rows as equalities. */
function faceOf(system: System, problem: Problem, least: number, pinned: number[]): Problem {
  const rows = problem.rows.map((row, i) =>
    row.equality || i >= system.rows.length
      ? row
      : { ...row, rhs: cleaned(row.rhs - least, Math.abs(least) / 100) },
  );
  return withEqualities({ ...problem, rows }, pinned);
}

/**
 * The problem's rows whose slack can grow without end, which are the same on any of its faces. And the direction in which
 * the system's slacks run away, if all of them can (for the feasible center) or any can.
 */
function escapeOf(
  system: System,
  terrain: Terrain,
  analytic: boolean,
  work: Work,
): { loose: Set<number>; direction: Vector | null } {
  const { rows, width } = terrain;
  const inequalities = inequalitiesOf(rows);
  const { loose, direction } = looseAmong(rows, inequalities, width, work);
  const counted = inequalities.filter((i) => sourceOf(rows[i]) < system.rows.length).map((i) => loose.has(i));
  const escapes = counted.every(Boolean) || (analytic && counted.some(Boolean));
  return {
    loose: new Set([...loose].map((i) => sourceOf(rows[i]))),
    direction: escapes ? terrain.pointAt(direction, 0) : null,
  };
}

/**
 * Moves to the point that maximises Σ log slack, on a terrain whose inequalities can all have slack at once. Loose rows
 * settle at a modest slack. Rows from `firstFloor` on are limits but not terms of the sum, and `holding` are those it rests on.
 */
function* settle(
  terrain: Terrain,
  loose: Set<number>,
  firstFloor: number,
  work: Work,
): Steps<{ pointNearest(near: Vector): Vector; holding: number[] }> {
  const varying = [...terrain.rows.keys()].filter((i) => terrain.rows[i].columns.length > 0);
  const rows = varying.map((i) => terrain.rows[i]);
  const give = rows.map(({ equality }) => Number(!equality));
  const start = roomiest(rows, give, terrain.width, 1, work);
  if (!(start.room > 0)) throw new Halt("precision");
  const inequalities = rows.filter(({ equality }) => !equality);
  const pull = Float64Array.from(inequalities, (row) =>
    loose.has(sourceOf(row)) ? 1 / Math.max(1, Math.abs(row.rhs)) : 0,
  );
  const sources = inequalities.map(sourceOf);
  const { slacks, pointNearest } = terrain.inside(varying);
  const path: Vector[] = [];
  for (const fading of sources.some((source) => source >= firstFloor) ? FADING : [1]) {
    const weight = Float64Array.from(sources, (source) => (source >= firstFloor ? fading : 1));
    if (!(yield* minimiseBarrier(slacks, { weight, pull }, start.x, ACCURACY))) throw new Halt("precision");
    path.unshift(slacks.at(start.x));
  }
  return {
    pointNearest: (near) => pointNearest(start.x, near),
    // The slack of a floor that holds the center fades with its weight.
    holding: sources.filter((source, p) => source >= firstFloor && path[0][p] < 0.3 * path[1][p]),
  };
}

export function* findCenter(
  system: System,
  { analytic, onlyPositive, tolerance }: CenterGoal,
  work: Work,
): Steps<Center> {
  const problem = problemFor(system, onlyPositive);
  const Kind = terrainFor(problem);
  const terrainOf = (rows: Problem): Terrain => new Kind(rows, system.rows.length, work);
  const terrain = terrainOf(problem);
  const summit = terrain.summit();
  const { psi } = summit;
  yield;
  const multipliers = psi > tolerance && summit.multipliers();
  if (multipliers) {
    const sum = provenHalfSpace(problem, multipliers, terrain.columnScale);
    if (!sum || !(sum.slack < 0)) throw new Halt("precision");
    const byFloors = maxAbs(multipliers.subarray(system.rows.length)) > 0;
    return { status: "infeasible", conflict: rowsOf(system, multipliers), byFloors };
  }
  const { loose, direction } = escapeOf(system, terrain, analytic, work);
  if (direction) {
    const isBoundedByFloors = (): boolean => {
      const floored = terrainOf(problemFor(system, true));
      return !escapeOf(system, floored, analytic, work).direction && floored.summit().psi <= 0;
    };
    const floorsHelp = !onlyPositive && unlessImprecise(isBoundedByFloors) === true;
    const speeds = direction.map((value, j) => value / terrain.columnScale[j]);
    const least = problem.rows.length > 0 ? TRIFLE * maxAbs(speeds) : Infinity;
    const moves = speeds.map((speed) => (Math.abs(speed) > least ? Math.sign(speed) : 0));
    return { status: "unbounded", moves, floorsHelp };
  }
  const least = analytic ? Math.min(0, -psi) : -psi;
  const face = faceOf(system, problem, least, pinnedRows(terrain, summit, least, work));
  const firstFloor = analytic ? system.rows.length : Infinity;
  function* middleOfFace(): Steps<Vector> {
    let ground = terrainOf(face);
    let settled = yield* settle(ground, loose, firstFloor, work);
    if (settled.holding.length > 0) {
      ground = terrainOf(withEqualities(face, settled.holding));
      settled = yield* settle(ground, loose, firstFloor, work);
    }
    const point = settled.pointNearest(system.mean).map((value, j) => cleaned(value, ground.columnScale[j]));
    if (!satisfies(face, point, ground.columnScale)) throw new Halt("precision");
    return point;
  }
  const middle = yield* work.attempt(middleOfFace());
  // Rows in very different units can make the face too thin to center in. The LP's point is a feasible center too.
  if (middle instanceof Halt && (analytic || middle.reason !== "precision")) throw middle;
  const point = middle instanceof Halt ? terrain.pointAt(summit.x) : middle;

  const inequalities = system.rows.filter((row) => !row.equality);
  const slack =
    analytic && psi < 0
      ? inequalities.reduce((least, row) => Math.min(least, row.rhs - sumAt(row, point)), Infinity)
      : -psi;
  const pinned = system.rows.filter((row, i) => !row.equality && face.rows[i].equality);
  return { status: "optimal", point, slack, pinned: psi < 0 ? null : pinned };
}
