import type { Steps, Work } from "../core/work.ts";
import { addScaled, dot, type Matrix, scaled, type Vector, vector, zeros } from "../numerics/dense.ts";
import type { Reduction } from "../reduce/reduce.ts";
import { support } from "../sets/body.ts";
import type { UncertaintySet } from "../sets/set.ts";

/** How many axes of the set are followed at a time, where its support is a sum over them. This bounds the memory. */
const AXES = 64;

/**
 * The most by which each of the user's rows moves on the set of a radius, when the recourse follows an affine rule, which
 * has a row for each control and a column for each axis of the set. The reduction only says how the user's variables
 * move. Were it wrong, an equality would get a margin.
 */
export function* marginsUnder(
  rule: Matrix,
  reduction: Reduction,
  { frame, body }: UncertaintySet,
  radius: number,
  work: Work,
): Steps<Vector> {
  const { rows } = reduction.problem;
  const { center, halfWidth, exact, sum, total } = body.outline(radius);
  const terms = rows.reduce((sum, row) => sum + 2 + row.columns.length, 0);
  const [shifts, spans] = zeros(2, rows.length);
  const step = exact ? AXES : frame.dimension;
  const addBlock = (moves: Matrix, middle: Vector, width: Vector): void => {
    const normal = new Float64Array(width.length);
    for (let i = 0; i < rows.length; i++) {
      const { columns, values, equality } = rows[i];
      normal.fill(0);
      for (let p = 0; p < columns.length; p++) addScaled(normal, values[p], moves[columns[p]]);
      if (!exact) {
        shifts[i] = support(body, normal, radius);
        if (equality) shifts[i] = Math.max(shifts[i], support(body, scaled(normal, -1), radius));
      } else {
        shifts[i] += dot(normal, middle);
        for (let j = 0; j < normal.length; j++) normal[j] *= width[j];
        spans[i] += sum(normal, 0, normal.length);
      }
    }
  };
  // Each block takes the room of the last, since a large model would leave garbage faster than it is collected.
  let moves: Matrix | undefined;
  for (let from = 0; from < frame.dimension; from += step) {
    const to = Math.min(from + step, frame.dimension);
    const part = (values: Vector): Vector => values.subarray(from, to);
    const U = frame.factor?.map(part) ?? zeros(frame.dimension, to - from);
    if (!frame.factor) for (let j = from; j < to; j++) U[j][j - from] = frame.spread[j];
    moves = reduction.directionsOf(U, rule.map(part), to - from, moves);
    work.arithmetic(terms * (to - from + 6) * (exact ? 1 : 3));
    addBlock(moves, part(center), part(halfWidth));
    yield;
  }
  return vector(rows.length, (i) => (rows[i].equality ? Math.abs(shifts[i]) : shifts[i]) + total(spans[i]));
}
