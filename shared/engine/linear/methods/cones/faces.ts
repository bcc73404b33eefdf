// A rough rule falls short of a box's limit only at vertices near the limit's own. It does serve the half of the vertices
// that lie the other way along a heavy axis, so only one face across that axis is left to prove. On it the rule pays for
// that axis no more, which lets it serve half of a lighter one, and so on. What remains is a box of far fewer axes.

import type { Steps } from "../../../core/work.ts";
import { type Matrix, unitVector, type Vector, vector } from "../../../numerics/dense.ts";
import { heaviestRows } from "../../../reduce/circuits.ts";
import type { Circuit } from "../../../reduce/polyhedron.ts";
import { radiusUnder } from "./rule-radius.ts";
import type { Scout } from "./scout.ts";

export interface Faces {
  /** The side of each axis that is left to prove, as 1 or −1; or 0 for both. */
  sides: Int8Array;
  /** The radius that is proven for the other vertices. */
  served: number;
}

/** Fixes what axes it can at the side to which a limit's `normal` points. The rows have `slopes` under the rule W. */
export function* provenFaces(scout: Scout, W: Matrix, slopes: Vector, normal: Vector): Steps<Faces> {
  const { rows, bracket, program } = scout;
  const { b, n } = rows.polyhedron;
  const { halfWidth } = rows.outline;
  const faces = { sides: new Int8Array(n), served: Infinity };
  const offset = new Float64Array(b.length);
  // The rows that defeated the rule on one face are tried first on the later ones, which spares most LPs that would fail.
  const obstacles: Circuit[] = [];
  let slope = slopes;
  for (const j of heaviestRows(vector(n, (j) => Math.abs(normal[j]) * halfWidth[j]))) {
    const { target } = bracket;
    const step = Math.sign(normal[j]) * halfWidth[j];
    const moves = rows.loadAt(
      unitVector(n, j, step),
      vector(W.length, (i) => step * W[i][j]),
    );
    bracket.work.arithmetic(3 * b.length);
    const onFace = (side: number): Vector =>
      vector(b.length, (i) => slope[i] + side * moves[i] - Math.abs(moves[i]));
    const other = onFace(-1);
    const defeats = ({ rows, weights }: Circuit): boolean =>
      rows.reduce((sum, i, p) => sum + weights[p] * (b[i] - target * other[i]), 0) < 0;
    if (obstacles.some(defeats)) continue;
    const { radius, blocking } = radiusUnder({ offset, slope: other, shifts: [] }, program, scout, target);
    if (radius >= bracket.target) {
      [faces.sides[j], faces.served, slope] = [Math.sign(step), Math.min(faces.served, radius), onFace(1)];
    } else if (blocking) obstacles.push(blocking);
    yield;
  }
  return faces;
}
