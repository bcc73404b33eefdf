import type { Steps, Work } from "../core/work.ts";
import {
  addScaled,
  combine,
  dot,
  type Matrix,
  scaled,
  type Vector,
  vector,
  zeros,
} from "../numerics/dense.ts";
import type { Reduction } from "../reduce/reduce.ts";
import { support } from "../sets/body.ts";
import type { UncertaintySet } from "../sets/set.ts";
import type { Part } from "./kept-rules.ts";
import type { RowRoles } from "./row-roles.ts";

/** How many axes of the set are followed at a time, where its support is a sum over them. This bounds the memory. */
const AXES = 64;

/**
 * The most by which each of the user's rows moves when the recourse follows a rule: on the set of a radius, or from the
 * center of a part of it. The reduction only says how the user's variables move. Were it wrong, an equality would get a
 * margin.
 */
export function* marginsUnder(
  { Z, part }: { Z: Matrix; part?: Part },
  reduction: Reduction,
  { frame, body }: UncertaintySet,
  radius: number,
  work: Work,
  roles?: RowRoles,
): Steps<Vector> {
  const { rows } = reduction.problem;
  const { center, halfWidth, sum, total, ...outline } = body.outline(radius);
  const exact = outline.exact && !part?.rise;
  const features = part ? Z[0].length : frame.dimension;
  const terms = rows.reduce((sum, row) => sum + 2 + row.columns.length, 0);
  const [shifts, spans] = zeros(2, rows.length);
  const step = exact ? AXES : features;
  const own = part?.rise ?? ((normal: Vector): number => support(body, normal, radius));
  const rise = (normal: Vector, parallels: RowRoles["parallels"][number] = []): number => {
    const bounds = (parallels.length > 0 ? parallels : [{ row: -1, factor: 1 }]).map(
      ({ row, factor }) => factor * own(scaled(normal, 1 / factor), radius, row),
    );
    return Math.min(...bounds);
  };
  const addBlock = (moves: Matrix, middle: Vector, width: Vector): void => {
    const normal = new Float64Array(moves[0].length);
    for (let i = 0; i < rows.length; i++) {
      const { columns, values, equality } = rows[i];
      if (roles?.fixed[i]) continue;
      normal.fill(0);
      for (let p = 0; p < columns.length; p++) addScaled(normal, values[p], moves[columns[p]]);
      if (!exact) {
        shifts[i] = rise(normal, roles?.parallels[i]);
        if (equality) shifts[i] = Math.max(shifts[i], rise(scaled(normal, -1)));
      } else {
        shifts[i] += dot(normal, middle);
        for (let j = 0; j < normal.length; j++) normal[j] *= width[j];
        spans[i] += sum(normal, 0, normal.length);
      }
    }
  };
  // Each block takes the room of the last, since a large model would leave garbage faster than it is collected.
  let moves: Matrix | undefined;
  for (let from = 0; from < features; from += step) {
    const to = Math.min(from + step, features);
    const block = (values: Vector): Vector => values.subarray(from, to);
    let U: Matrix;
    if (part) {
      const points = part.follow(from, to);
      work.arithmetic((frame.factor?.length ?? 4) * frame.dimension * (to - from));
      U =
        frame.factor?.map((row) => combine(points, row, to - from)) ??
        points.map((row, j) => scaled(row, frame.spread[j]));
    } else {
      U = frame.factor?.map(block) ?? zeros(frame.dimension, to - from);
      if (!frame.factor) for (let j = from; j < to; j++) U[j][j - from] = frame.spread[j];
    }
    moves = reduction.directionsOf(U, Z.map(block), to - from, moves);
    work.arithmetic(terms * (to - from + 6) * (exact ? 1 : 3));
    addBlock(moves, block(center), block(halfWidth));
    yield;
  }
  return vector(rows.length, (i) => (rows[i].equality ? Math.abs(shifts[i]) : shifts[i]) + total(spans[i]));
}
