// If the set crosses a half-space, it does so at its farthest point for that normal. So it is enough to divide the
// possible pairs of a normal and its farthest point into pieces, and to show for each piece that no pair crosses.
import type { Premise } from "../../../check/kept-rules.ts";
import {
  absSum,
  addScaled,
  dot,
  type Matrix,
  norm,
  scaled,
  unitVector,
  type Vector,
} from "../../../numerics/dense.ts";
import { Span } from "../../../numerics/projection.ts";
import type { Wall } from "../../../sets/body.ts";
import type { Prober } from "../../search/prober.ts";

/** normal·u ≥ −depth − rate·radius². */
export interface Fence extends Wall {
  rate?: number;
  /** For one that comes from a point of the region: that point. */
  premise?: Premise;
}

export interface Piece {
  /** The side of each axis on which the points lie, as 1 or −1; or 0 for either. For a box, that is its face. */
  faces: Int8Array;
  /** What bounds the points: the set's own walls, and the cuts that made the piece. */
  cuts: Fence[];
  /** The normals have normal·lean ≥ 0 for each of these. */
  leans: Matrix;
  /** For a ball: the walls that are known to hold the points back, and those that may. The rest do not. */
  holding: Wall[];
  undecided: Wall[];
  /** The point nearest to the origin on the holding walls, and the span of their normals. */
  center: Vector;
  across: Span;
  /** Those of the undecided ones that the points are known to be near. */
  near: Wall[];
  /** Further bounds on the points, which grow in number. Pieces with the same walls share them. */
  fences: Fence[];
  /** The ways in which the region has no end, which gave the whole set its faces. */
  endless: Premise[];
}

/** A wall's normal counts as a new direction if this much of it is left beside the others. */
const INDEPENDENT = 1e-4;

/** The fence of the points that go at least this far towards a wall. */
const beyond = ({ normal }: Wall, depth: number): Fence => ({ normal: scaled(normal, -1), depth: -depth });

/** The axis that a wall is the floor of, or -1 if it lies askew. */
export function axisOf({ normal }: Wall): number {
  return normal.every((value) => value === 0 || value === 1) && absSum(normal) === 1 ? normal.indexOf(1) : -1;
}

/** The part of a ball's piece whose points lie on a wall, and so in one dimension less. */
function heldBy(piece: Piece, wall: Wall): Piece {
  const holding = [...piece.holding, wall];
  const { rest } = piece.across.split(wall.normal);
  if (norm(rest) < INDEPENDENT) return { ...piece, holding, cuts: [...piece.cuts, beyond(wall, wall.depth)] };
  const center = piece.center.slice();
  addScaled(center, -(wall.depth + dot(wall.normal, center)) / dot(rest, rest), rest);
  const across = new Span();
  for (const direction of [...piece.across.basis, rest]) across.add(direction);
  return { ...piece, holding, center, across, cuts: piece.cuts.filter((cut) => cut !== wall) };
}

/**
 * The part of a ball's piece in which the points go at least `depth` towards a wall, or the part in which they do not.
 * If that is all the way, the wall holds them back.
 */
export function decide(piece: Piece, wall: Wall, goes: boolean, depth: number = wall.depth): Piece {
  const { holding, near, cuts, leans } = piece;
  const undecided = piece.undecided.filter((other) => other !== wall);
  const part = { ...piece, fences: [...piece.fences] };
  const short = depth < wall.depth;
  if (goes && short) return { ...part, near: [...near, wall], cuts: [...cuts, beyond(wall, depth)] };
  if (goes) return heldBy({ ...part, undecided }, wall);
  if (short) return { ...part, undecided, cuts: [...cuts, { normal: wall.normal, depth }] };
  // A normal that leaned against a wall through the origin would be held by it.
  const alone = [...holding, ...undecided].every(({ normal }) => dot(normal, wall.normal) === 0);
  return { ...part, undecided, leans: depth === 0 && alone ? [...leans, wall.normal] : leans };
}

/** The piece of all pairs, for a set with these walls. Only those of a `round` one can hold a point back. */
export function wholePiece(prober: Prober, walls: Wall[], round: boolean): Piece {
  const faces = new Int8Array(prober.region.n);
  let piece: Piece = {
    faces,
    cuts: walls,
    leans: [],
    holding: [],
    undecided: round ? walls : [],
    center: new Float64Array(faces.length),
    across: new Span(),
    near: [],
    fences: [],
    endless: [],
  };
  if (walls.some((wall) => axisOf(wall) < 0)) return piece;
  // Walls across the axes leave each coordinate of a point the sign of its normal's. Often that sign is always the same.
  for (const axis of faces.keys()) faces[axis] = [1, -1].find((sign) => prober.isEndless(axis, -sign)) ?? 0;
  for (const [axis, face] of faces.entries())
    if (face !== 0) piece.endless.push({ way: unitVector(faces.length, axis, -face), share: 0 });
  const reachable = (wall: Wall): boolean => faces[axisOf(wall)] <= 0;
  piece = { ...piece, cuts: walls.filter(reachable), undecided: piece.undecided.filter(reachable) };
  for (const wall of piece.undecided)
    if (wall.depth === 0 && faces[axisOf(wall)] < 0) piece = decide(piece, wall, true);
  return piece;
}
