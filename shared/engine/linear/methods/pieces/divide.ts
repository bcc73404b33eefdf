// A rule falls short because each row is worst at a point of its own, whereas a half-space is crossed at one point.
// So a piece is divided where those points disagree most.

import type { Work } from "../../../core/work.ts";
import {
  addScaled,
  combine,
  dot,
  type Matrix,
  norm,
  scaled,
  times,
  unitVector,
  type Vector,
  vector,
} from "../../../numerics/dense.ts";
import { Span } from "../../../numerics/projection.ts";
import { TIE, TRIFLE } from "../../../numerics/tolerances.ts";
import type { Wall } from "../../../sets/body.ts";
import { decide, type Piece } from "./piece.ts";
import type { PieceSolver } from "./piece-solver.ts";

/** A row that stands in a rule's way. */
export interface Obstacle {
  /** Where it is worst, and its own dependence on u times its multiplier. */
  point: Vector;
  normal: Vector;
  /** What it adds to τ for each unit of the radius. */
  weight: number;
}

/** A cut across which the normals lean too is worth this many without. */
const LEANING_BONUS = 2.5;
/**
 * A rule that must stand still on a wall, as the flows from an empty source do, can hardly move anywhere else. So a wall
 * that is deeper than the first share of the radius first parts the points that go the second share of the way to it.
 */
const GRAZING = 0.7;
const NEAR_WALL = 0.8;
const POWER_STEPS = 20;
/** Points whose mean is this share of the radius from the origin mostly agree. */
const AGREED = 0.8;
/** The share of the way to the others by which a cut then moves. */
const TILT = 0.25;

/** The rows that a solver's rule strains, the heaviest first. */
export function obstaclesOf(solver: PieceSolver, A: Matrix, work: Work): Obstacle[] {
  const { lifting, tracks, moves, multipliers } = solver;
  work.arithmetic(A.length * (600 + 12 * lifting.width));
  return [...A.keys()]
    .filter((i) => multipliers[i] > 0)
    .map((i) => {
      const { offset, slope } = lifting.tangent(new Float64Array(A[i].length), moves[i], tracks[i].ties);
      // The corners of a simplex may lie wholly on floors, where the radius adds nothing.
      const rise = lifting.shape.gamma < Infinity ? slope + Math.max(0, offset) / lifting.radius : slope;
      const point = lifting.pointOf(tracks[i].pressure);
      return { point, normal: scaled(A[i], multipliers[i]), weight: multipliers[i] * rise };
    })
    .sort((a, b) => b.weight - a.weight);
}

/** Gives pieces that cover the solver's; none if there is no use in dividing it. */
export type Division = (solver: PieceSolver, obstacles: Obstacle[], work: Work) => Piece[];

/** Divides a box at the axis on which the rule pays most beyond what the sum of the rows would. */
export function byFace({ lifting }: PieceSolver, obstacles: Obstacle[]): Piece[] {
  const { piece, features, center, shape } = lifting;
  const overpaid = features.map(({ axis, step }) => {
    let [paid, sum] = [0, 0];
    for (const { point, normal } of obstacles) {
      paid += normal[axis] * (point[axis] - center[axis]);
      sum += normal[axis];
    }
    return paid - Math.abs(sum) * step * shape.size;
  });
  if (features.length === 0) return [];
  const { axis } = features[Math.max(0, overpaid.indexOf(Math.max(...overpaid)))];
  return [1, -1].map((face) => ({
    ...piece,
    faces: piece.faces.with(axis, face),
    leans: [...piece.leans, unitVector(center.length, axis, face)],
  }));
}

/** The obstacles' points in units of the radius, with weights that add up to 1. */
class Cloud {
  private readonly points: Matrix;
  private readonly weights: Vector;
  private readonly mean: Vector;

  constructor(obstacles: Obstacle[], radius: number, n: number) {
    const total = obstacles.reduce((sum, { weight }) => sum + weight, 0);
    this.points = obstacles.map(({ point }) => scaled(point, 1 / radius));
    this.weights = Float64Array.from(obstacles, ({ weight }) => weight / total);
    this.mean = combine(this.points, this.weights, n);
  }

  /** The normal of a plane through the origin that parts the points where they spread most, at right angles to some walls. */
  cut(walls: Wall[]): { normal: Vector; spread: number } {
    const { points, weights, mean } = this;
    const span = new Span();
    for (const { normal } of walls) if (norm(span.split(normal).rest) > TRIFLE) span.add(normal);
    const axis = span.split(mean).rest;
    // A plane through the mean leaves some of the points on each side. Power iteration finds the best.
    if (norm(axis) > TRIFLE) span.add(mean);
    let normal = vector(mean.length, (j) => Math.sin(1 + j * j));
    let spread = 0;
    for (let step = 0; step < POWER_STEPS; step++) {
      const pulls = times(points, normal).map((height, p) => weights[p] * height);
      const { rest } = span.split(combine(points, pulls, mean.length));
      spread = norm(rest);
      normal = scaled(rest, 1 / spread);
    }
    // Where most points agree, the limit is often just there. The plane tilts towards the others, to leave it in one part.
    const skew = times(points, normal).reduce((sum, height, p) => sum + weights[p] * height ** 3, 0) / spread;
    if (norm(axis) > AGREED) addScaled(normal, (-TILT * skew) / dot(axis, axis), axis);
    return { normal, spread: spread > TIE ? spread : 0 };
  }
}

/** Divides a ball by the first wall that holds its points back, if any does. The walls farthest from them come first. */
function byWalls(piece: Piece, obstacles: Obstacle[], radius: number): Piece[] {
  const roomAt = ({ normal, depth }: Wall): number =>
    obstacles.reduce((sum, { point, weight }) => sum + weight * (dot(normal, point) + depth), 0);
  const room = new Map(piece.undecided.map((wall) => [wall, roomAt(wall)]));
  const pieces: Piece[] = [];
  let rest = piece;
  for (const [wall] of [...room].sort(([, a], [, b]) => b - a)) {
    const grazes = wall.depth > GRAZING * radius && !piece.near.includes(wall);
    const depth = grazes ? NEAR_WALL * wall.depth : wall.depth;
    pieces.push(decide(rest, wall, true, depth));
    rest = decide(rest, wall, false, depth);
  }
  return [...pieces, rest];
}

/** Divides by the walls that may hold the points back, or else by a plane through the center. */
export function byPlane(solver: PieceSolver, obstacles: Obstacle[], work: Work): Piece[] {
  const { form, piece, radius } = solver.lifting;
  if (piece.undecided.length > 0) return byWalls(piece, obstacles, radius);
  const n = piece.faces.length;
  const walls = piece.holding;
  work.arithmetic(
    2 * POWER_STEPS * (3000 + n * (2 * obstacles.length + 4 * walls.length)) + 8 * n * walls.length ** 2,
  );
  const cloud = new Cloud(obstacles, radius, n);
  const any = cloud.cut([]);
  // Along the walls, a ball's normal has the direction of its farthest point.
  const along = walls.length > 0 ? cloud.cut(walls) : any;
  const leaning = form.round && LEANING_BONUS * along.spread > any.spread;
  const { normal: direction, spread } = leaning ? along : any;
  if (spread === 0) return [];
  return [direction, scaled(direction, -1)].map((normal) => ({
    ...piece,
    cuts: [...piece.cuts, { normal, depth: 0 }],
    leans: leaning ? [...piece.leans, normal] : piece.leans,
  }));
}
