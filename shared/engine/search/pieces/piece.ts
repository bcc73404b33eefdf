// If the set crosses a half-space, it does so at its farthest point for that normal. So it is enough to divide the
// possible pairs of a normal and its farthest point into pieces, and to show for each piece that no pair crosses.
import { absSum, dot, type Matrix, scaled } from "../../math/dense.ts";
import type { Wall } from "../../sets/body.ts";
import type { RootProber } from "../prober.ts";

/** normal·u ≥ −depth − rate·radius². */
export interface Fence extends Wall {
  rate?: number;
}

export interface Piece {
  /** For a box: the face of each axis on which the points lie, as 1 or −1; or 0 for either. */
  faces: Int8Array;
  /** What bounds the points: the set's own walls, and the cuts that made the piece. */
  cuts: Fence[];
  /** The normals have normal·lean ≥ 0 for each of these. */
  leans: Matrix;
  /** For a ball: the walls that are known to hold the points back, and those that may. The rest do not. */
  holding: Wall[];
  undecided: Wall[];
  /** Further bounds on the points, which grow in number. Pieces with the same walls share them. */
  fences: Fence[];
}

/** The axis that a wall is the floor of, or -1 if it lies askew. */
export function axisOf({ normal }: Wall): number {
  return normal.every((value) => value === 0 || value === 1) && absSum(normal) === 1 ? normal.indexOf(1) : -1;
}

/** The part of a ball's piece in which a wall holds the points back, or the part in which it does not. */
export function decide(piece: Piece, wall: Wall, holds: boolean): Piece {
  const { holding, cuts, leans } = piece;
  const undecided = piece.undecided.filter((other) => other !== wall);
  const part = { ...piece, undecided, fences: [...piece.fences] };
  const against = { normal: scaled(wall.normal, -1), depth: -wall.depth };
  if (holds) return { ...part, holding: [...holding, wall], cuts: [...cuts, against] };
  // A normal that leaned against a wall through the origin would be held by it.
  const alone = [...holding, ...undecided].every(({ normal }) => dot(normal, wall.normal) === 0);
  return wall.depth === 0 && alone ? { ...part, leans: [...leans, wall.normal] } : part;
}

/** The piece of all pairs, for a set with these walls. */
export function wholePiece(root: RootProber, walls: Wall[]): Piece {
  const { kind } = root.bracket.body;
  const faces = new Int8Array(root.region.n);
  let piece: Piece = {
    faces,
    cuts: walls,
    leans: [],
    holding: [],
    undecided: kind === "ball" ? walls : [],
    fences: [],
  };
  if (walls.some((wall) => axisOf(wall) < 0)) return piece;
  // Walls across the axes leave each coordinate of a point the sign of its normal's. Often that sign is always the same.
  for (const wall of piece.undecided) {
    if (root.distanceAlong(scaled(wall.normal, -1)) === Infinity) {
      piece.undecided = piece.undecided.filter((other) => other !== wall);
      piece.cuts = piece.cuts.map((cut) => (cut === wall ? { ...wall, depth: 0 } : cut));
    } else if (wall.depth === 0 && root.distanceAlong(wall.normal) === Infinity)
      piece = decide(piece, wall, true);
  }
  return piece;
}
