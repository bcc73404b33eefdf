// Most outages of a large grid leave its limit where it was, and the rule that proved it still holds. So the proof for
// one problem is tried on its variants before any search. It is only a guess: both bounds are checked on the variant's
// own rows, as those of a search are.

import type { SparseRow } from "../../model/rows.ts";
import { type Certificate, certify } from "../check/certificate.ts";
import { LowerBoundCheck } from "../check/lower-bound.ts";
import { WrittenProgram } from "../check/written.ts";
import type { Steps, Work } from "../core/work.ts";
import { type Matrix, scaled, unitVector, type Vector, vector, zeros } from "../numerics/dense.ts";
import { TRIFLE } from "../numerics/tolerances.ts";
import type { RecourseProgram } from "../reduce/recourse.ts";
import type { Reduction } from "../reduce/reduce.ts";
import type { UncertaintySet } from "../sets/set.ts";
import { type Critical, criticalPoint } from "./critical.ts";

/** A proof, in terms that outlast its reduction. Variants share the objects of the rows that they keep. */
export interface Precedent {
  weights: ReadonlyMap<SparseRow, number>;
  /** How each recourse variable follows the set's axes, by its column and in the user's units. */
  moves: ReadonlyMap<number, Vector>;
  /** The lower bound, as a share of the limit. */
  share: number;
}

/** The column of each control, if all have bounds of their own to tell it by. */
function columnsOf(reduction: Reduction): number[] | undefined {
  const columns = new Array<number>(reduction.k).fill(-1);
  for (const { row, control } of reduction.controlBounds()) {
    columns[control] = reduction.inequalities[row - reduction.tieRows].columns[0];
  }
  return columns.includes(-1) ? undefined : columns;
}

export function precedentOf(
  reduction: Reduction,
  { frame }: UncertaintySet,
  { limit, lower, rule }: { limit: Certificate; lower: number; rule: Matrix },
  work: Work,
): Precedent | undefined {
  const { problem, columnScale, n } = reduction;
  const controls = columnsOf(reduction);
  if (!controls) return undefined;
  // A variant may be left with a control that was solved for here, such as the generator that balances a grid.
  const recourse = (problem.firstState ?? problem.width) - n;
  work.allow(recourse * frame.dimension);
  const moves = new Map(zeros(recourse, frame.dimension).map((row, at) => [n + at, row]));
  for (let axis = 0; axis < frame.dimension; axis++) {
    const z = vector(rule.length, (j) => rule[j][axis]);
    const point = reduction.pointAt(frame.deviationOf(unitVector(frame.dimension, axis)), z, 0);
    for (const [column, row] of moves) row[axis] = point[column];
  }
  // A control may stand for the sum of several columns, of which each has only its share so far.
  for (const [j, column] of controls.entries()) moves.set(column, scaled(rule[j], columnScale[column]));
  const weights = new Map(problem.rows.map((row, i) => [row, limit.multipliers[i]]));
  return { weights, moves, share: lower / limit.radius };
}

/** Both bounds and the critical point, if the precedent proves them for this program too. */
export function* follow(
  { weights, moves, share }: Precedent,
  program: RecourseProgram,
  set: UncertaintySet,
  work: Work,
): Steps<{ lower: number; limit: Certificate; critical: Critical } | undefined> {
  const { reduction } = program;
  const { problem, columnScale } = reduction;
  const columns = columnsOf(reduction);
  if (reduction.strained || !columns?.every((column) => moves.has(column))) return undefined;
  work.arithmetic(20 * reduction.cost + reduction.k * set.frame.dimension);
  const multipliers = Float64Array.from(problem.rows, (row) => weights.get(row) ?? 0);
  const limit = certify(problem, set, multipliers, columnScale);
  if (!limit || !(limit.radius > 0 && limit.radius < Infinity)) return undefined;
  const rule = columns.map((column) => scaled(moves.get(column) as Vector, 1 / columnScale[column]));
  const written = new WrittenProgram(problem, columnScale, work);
  const lower = share * limit.radius;
  if (!(yield* new LowerBoundCheck(program, written, set, lower, work).byRule(rule, false))) return undefined;
  const critical = yield* criticalPoint(program, set, limit, written);
  const agrees = Math.abs(critical.limit.radius - limit.radius) <= TRIFLE * limit.radius;
  return agrees
    ? { lower: Math.min(lower, critical.limit.radius), limit: critical.limit, critical }
    : undefined;
}
