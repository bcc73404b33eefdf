// If the set crosses a half-space, it does so at its farthest point for that normal. So it is enough to divide the
// possible pairs of a normal and its farthest point into pieces, and to show for each piece that no pair crosses.
import type { Matrix } from "../../math/dense.ts";
import type { Wall } from "../../sets/body.ts";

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
