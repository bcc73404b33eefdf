// All that fitting a rule does differently on a ball and on a box. Any other set is fitted on one of these, its outline.

import type { Work } from "../../../core/work.ts";
import { absSum, type Matrix, maxAbs, norm, type Vector } from "../../../numerics/dense.ts";
import type { Outline } from "../../../sets/body.ts";
import { type Coordinates, FreeAxes, MovingDirections } from "./coordinates.ts";
import { eliminateBall, eliminateBox } from "./eliminations.ts";
import type { Eliminator } from "./rule-newton.ts";
import { type Shrink, shrinkBall, shrinkBox } from "./shrink.ts";

export interface Norm {
  /** How far a row moves on the outline of size 1, and the size of the least outline that holds a point. */
  support(move: Vector): number;
  length(point: Vector): number;
  coordinates(halfWidth: Vector, work: Work): Coordinates;
  /** About how many of them a rule has, on a set with this many axes. */
  columns(axes: number): number;

  /** The share of the work that cones get once they have had a trial, if they lead or not; and on a large model. */
  turns: { leading: number; trailing: number; large: number };

  /** For the splitting: a row's projection, its multiply-adds per entry, and the weight of each column in it. */
  shrink: Shrink;
  shrinkCost: number;
  shares(moves: Matrix, stiffness: number[], dimension: number): Vector;
  /** Whether a splitting that stalls may be circling. If not, it is more often blocked. */
  circles: boolean;
  /** Below this gap the best limit may well be the last one, and the splitting imposes the signs that it demands. */
  signsBelow: number;
  /** Whether the normals around the best limit are divided by their angle to it. */
  zoned: boolean;

  /** For the best rule: the cones that bound a row's movement, and the work that a search should first have had. */
  conesPerRow(columns: number): number;
  eliminate: Eliminator;
  bestRuleAfter(rows: number, lines: number, columns: number): number;
}

const BALL: Norm = {
  support: norm,
  length: norm,
  coordinates: (halfWidth, work) => new MovingDirections(halfWidth, work),
  columns: (axes) => Math.min(axes, 100),
  turns: { leading: 6, trailing: 0.3, large: 24 },
  shrink: shrinkBall,
  shrinkCost: 2,
  shares: (_moves, _stiffness, dimension) => new Float64Array(dimension + 1).fill(1),
  circles: false,
  signsBelow: 0,
  zoned: true,
  conesPerRow: () => 1,
  eliminate: eliminateBall,
  bestRuleAfter: () => 0,
};

const BOX: Norm = {
  support: absSum,
  length: maxAbs,
  coordinates: (halfWidth) => new FreeAxes(halfWidth),
  columns: (axes) => axes,
  turns: { leading: 1, trailing: 0.3, large: 3 },
  shrink: shrinkBox,
  shrinkCost: 4,
  // Each column is shrunk in proportion to its share of all movement.
  shares(moves, stiffness, dimension) {
    const shares = new Float64Array(dimension + 1).fill(1e-12);
    for (const [i, row] of moves.entries())
      for (let j = 1; j <= dimension; j++) shares[j] = Math.max(shares[j], stiffness[i] * Math.abs(row[j]));
    const total = absSum(shares.subarray(1));
    return shares.map((share, j) => (j ? share / total : 1));
  },
  circles: true,
  signsBelow: 3e-3,
  zoned: false,
  conesPerRow: (columns) => columns,
  eliminate: eliminateBox,
  // Each column has a factor of its own, which makes this rule dear. So it waits until the search has cost as much.
  bestRuleAfter: (rows, lines, columns) =>
    lines * columns > 0 ? (columns * rows * (300 + lines * (rows / 8 + lines / 2))) / 20 : Infinity,
};

export const normOf = ({ kind }: Outline): Norm => (kind === "ball" ? BALL : BOX);
