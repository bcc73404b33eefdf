// A clipped set grows into a polyhedron. Nothing limits it if the region holds that polyhedron's corners and rays.

import type { Steps, Work } from "../../../core/work.ts";
import {
  cleaned,
  type Matrix,
  maxAbs,
  norm,
  scaled,
  unitVector,
  type Vector,
  vector,
} from "../../../numerics/dense.ts";
import { Span } from "../../../numerics/projection.ts";
import type { Extent, Wall } from "../../../sets/body.ts";
import type { Prober } from "../../search/prober.ts";
import { fewCircuits } from "../list.ts";

/** A wall's normal is a combination of others if less than this is left of it. */
const DEPENDENT = 1e-10;
/** Without a proof that nothing limits a set, this many times the lower bound is all that is sought. */
const HORIZON = { known: 1e6, unlisted: 30 };

/**
 * The extent of the points behind some walls; null if it has too many corners to list. A corner or a ray is a circuit of
 * the points' distances from the walls, together with a scale, under the relations that dependent walls set on those.
 */
function* extentBehind(walls: Wall[], work: Work): Steps<Extent | null> {
  const span = new Span();
  const own: number[] = [];
  const relations: Matrix = [];
  work.arithmetic(8 * walls.length ** 2 * walls[0].normal.length);
  for (const [i, { normal, depth }] of walls.entries()) {
    const { along, rest } = span.split(normal);
    if (norm(rest) > DEPENDENT) {
      span.add(normal);
      own.push(i);
      continue;
    }
    const weights = span.weightsOf(along);
    const relation = unitVector(walls.length + 1, i);
    let [constant, size] = [-depth, depth];
    for (const [p, weight] of weights.entries()) {
      relation[own[p]] = -cleaned(weight, maxAbs(weights));
      constant -= relation[own[p]] * walls[own[p]].depth;
      size += Math.abs(relation[own[p]]) * walls[own[p]].depth;
    }
    relations.push(relation.fill(cleaned(constant, size), -1));
  }
  const B = Array.from({ length: walls.length + 1 }, (_, i) =>
    vector(relations.length, (q) => relations[q][i]),
  );
  const circuits = yield* fewCircuits({ B, k: relations.length }, work);
  if (!circuits) return null;
  work.arithmetic(2 * circuits.length * own.length * (walls[0].normal.length + 10));
  const [rays, corners]: Vector[][] = [[], []];
  for (const { rows, weights } of circuits) {
    const distance = (i: number): number => weights[rows.indexOf(i)] ?? 0;
    const scale = distance(walls.length);
    const u = span.pointWith(Float64Array.from(own, (i) => distance(i) - scale * walls[i].depth));
    if (scale > 0) corners.push(scaled(u, 1 / scale));
    else rays.push(u);
  }
  return { rays, corners, radius: corners.reduce((most, corner) => Math.max(most, norm(corner)), 0) };
}

/**
 * For a bracket with no limit in sight: finds one, proves that there is none, or sets a horizon. True if proving that
 * horizon would prove every radius.
 */
export function* lookFar(prober: Prober): Steps<boolean> {
  const { bracket } = prober;
  const { body, work } = bracket;
  const extent = body.clipped
    ? (body.extent() ?? (yield* extentBehind(body.wallsWithin(Infinity), work)))
    : null;
  let [endless, enclosed] = [extent !== null, Boolean(extent?.corners)];
  for (const ray of extent?.rays ?? []) {
    if (prober.distanceAlong(ray) < Infinity) endless = false;
    yield;
  }
  for (const corner of (endless && extent?.corners) || []) {
    if (!prober.serves(corner)) enclosed = false;
    yield;
  }
  if (endless && enclosed) bracket.prove(Infinity);
  if (bracket.closed || bracket.upper < Infinity) return false;
  const farthest = HORIZON[body.clipped && !extent ? "unlisted" : "known"] * (bracket.lower || 1);
  bracket.horizon = endless && extent ? extent.radius : farthest;
  return endless;
}
