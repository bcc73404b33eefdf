import { type Certificate, certify } from "../check/certificate.ts";
import { excessesAt } from "../check/verify.ts";
import type { WrittenProgram } from "../check/written.ts";
import { Halt, type Steps } from "../core/work.ts";
import { maxAbs, type Vector } from "../numerics/dense.ts";
import { GRAIN, LAST_BITS, TIE } from "../numerics/tolerances.ts";
import type { Circuit } from "../reduce/polyhedron.ts";
import { rhsOf } from "../reduce/problem.ts";
import type { RecourseProgram } from "../reduce/recourse.ts";
import type { Reduction } from "../reduce/reduce.ts";
import { reach } from "../sets/body.ts";
import type { UncertaintySet } from "../sets/set.ts";

/** Where the set meets a limit. */
export interface Critical {
  limit: Certificate;
  /** Every variable's value. */
  point: Vector;
  /** The limit's multipliers, but for rows that weigh so little that the point leaves them slack. */
  active: Vector;
  /** How fast the set gains on the limit there, per unit of radius. */
  slope: number;
}

/** A row that has less room than this many times its tolerance is tight. */
const TIGHT = 10;

/** Rounding can leave the limit's point just outside the region. It is then moved inward, by these shares of the radius. */
const INWARD = [0, 1e-10, 1e-8, 1e-7];
/** A point that breaks no row by more than this share of its tolerance is not improved on. */
const CLEAN = 1e-2;

/**
 * The limit that a circuit of the reduction proves on the user's rows; null if it proves none. An LP's circuit may lack
 * rows of tiny weight, and is then sought again just beyond its limit, also on the rows as written.
 */
export function certifyCircuit(
  program: RecourseProgram,
  set: UncertaintySet,
  circuit: Circuit,
  written?: WrittenProgram,
): Certificate | null {
  const { reduction } = program;
  const checked = (multipliers: Vector): Certificate | null =>
    certify(reduction.problem, set, multipliers, reduction.columnScale);
  const direct = checked(reduction.multipliersOf(circuit));
  if (direct) return direct;
  const candidates: Vector[] = [];
  const halfSpace = reduction.halfSpaceOf(circuit);
  const normal = set.frame.normalOf(halfSpace.normal);
  const radius = reach(set.body, normal, Math.max(halfSpace.slack, 0));
  for (const beyond of radius < Infinity ? [1e-6, 1e-3] : []) {
    const deviation = set.frame.deviationOf(set.body.farthest(normal, radius * (1 + beyond)));
    const sharp = program.sharpCircuit(program.loadAt(deviation));
    if (sharp) candidates.push(reduction.multipliersOf(sharp));
    const verdict = written?.solve(deviation);
    if (verdict) candidates.push(verdict.multipliers);
  }
  return (
    candidates
      .flatMap((multipliers) => checked(multipliers) ?? [])
      .sort((a, b) => a.radius - b.radius || 0)[0] ?? null
  );
}

/** Every variable's value, from a deviation that lies in the set and a recourse. */
export function pointOf(
  reduction: Reduction,
  { body }: UncertaintySet,
  deviation: Vector,
  z: Vector,
): Vector {
  const point = reduction.pointAt(deviation, z);
  const sizes = point.map((value, j) => (j < reduction.n ? 0 : Math.abs(value) / reduction.columnScale[j]));
  const noise = Math.max(2e-13, LAST_BITS * maxAbs(sizes));
  for (let j = reduction.n; j < point.length; j++) if (sizes[j] < noise) point[j] = 0;
  for (const [j, mean] of reduction.problem.mean.entries()) {
    // A variable that the set takes down to zero should read 0, and not what rounding leaves of its mean.
    if (Math.abs(point[j]) < GRAIN * Math.abs(mean) || (body.clipped && point[j] < 0)) point[j] = 0;
  }
  return point;
}

/** Puts each variable that is at a bound, but for rounding, exactly there. A bound with a weight gets more leeway. */
function snapToBounds({ problem, columnScale }: Reduction, point: Vector, weights?: Vector): Vector {
  for (const [i, row] of problem.rows.entries()) {
    const [column] = row.columns;
    if (row.columns.length !== 1 || column < problem.mean.length) continue;
    const bound = rhsOf(problem, row) / row.values[0] + 0;
    const beyond = (point[column] - bound) * Math.sign(row.values[0]);
    if (beyond > -(weights?.[i] ? 1e-8 : GRAIN) * columnScale[column]) point[column] = bound;
  }
  return point;
}

/**
 * The point at which the set meets a limit, with a recourse that serves it. Where a gap is left, that point may lie
 * outside the region; what keeps it out is then a nearer limit, which is given instead. Halts if the user's rows do not
 * accept the point.
 */
export function* criticalPoint(
  program: RecourseProgram,
  set: UncertaintySet,
  start: Certificate,
  written: WrittenProgram,
): Steps<Critical> {
  const { reduction } = program;
  const { problem, columnScale } = reduction;
  let limit = start;
  let best: { point: Vector; active: Vector; worst: number } | undefined;
  for (let attempt = 0; attempt < INWARD.length && !(best && best.worst <= CLEAN); yield) {
    const deviation = set.frame.deviationOf(
      set.body.farthest(limit.normal, limit.radius * (1 - INWARD[attempt])),
    );
    const load = program.loadAt(deviation);
    const service = program.refine(load, program.solve(load));
    const circuit = service.top > GRAIN && service.circuit();
    // Once a point has failed, the LP on the rows as written is asked as well.
    const verdict = best && best.worst > 1 ? written.solve(deviation) : null;
    const nearer = [
      circuit && certifyCircuit(program, set, circuit, written),
      verdict && certify(problem, set, verdict.multipliers, columnScale),
    ].find(
      (other) => other && other.radius >= 0 && other.radius < limit.radius * (1 - TIE) - other.rounding / 4,
    );
    if (nearer) {
      [limit, best, attempt] = [nearer, undefined, 0];
      continue;
    }
    let point = snapToBounds(reduction, pointOf(reduction, set, deviation, service.z));
    const tighter = snapToBounds(reduction, point.slice(), limit.multipliers);
    if (
      tighter.some((value, j) => value !== point[j]) &&
      excessesAt(problem, tighter, columnScale).every((excess) => excess <= CLEAN)
    )
      point = tighter;
    const excesses = excessesAt(problem, point, columnScale);
    const worst = excesses.reduce((most, excess) => Math.max(most, excess), 0);
    const isTight = (i: number): boolean =>
      excesses[i] >= (problem.rows[i].columns.length > 1 ? -TIGHT : -CLEAN);
    const active = limit.multipliers.map((weight, i) => (isTight(i) ? weight : 0));
    // A cleaner point is worth an active constraint only if the least move frees that one, or if the last point was poor.
    const keeps = best?.active.every((weight, i) => weight === 0 || active[i] !== 0);
    if (!best || (worst < best.worst / 2 && (keeps || attempt === 1 || best.worst > 10 * CLEAN)))
      best = { point, active, worst };
    attempt++;
  }
  if (!best || !(best.worst <= 1) || !best.active.some(Boolean)) throw new Halt("precision");
  const { slope } = set.body.tangent(limit.normal, limit.radius * (1 + TIE));
  return { limit, point: best.point, active: best.active, slope };
}
