// A rule falls short because each row is worst at a point of its own, whereas a half-space is crossed at one point.
// So a piece is divided where those points disagree most.
import {
  addScaled,
  dot,
  type Matrix,
  norm,
  scaled,
  times,
  unitVector,
  type Vector,
  vector,
  zeros,
} from "../../math/dense.ts";
import { Span } from "../../math/projection.ts";
import type { Work } from "../../work.ts";
import type { Piece } from "./piece.ts";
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

/** The rows that a solver's rule strains, the heaviest first. */
export function obstaclesOf(solver: PieceSolver, A: Matrix, work: Work): Obstacle[] {
  const { lifting, tracks, moves, multipliers } = solver;
  work.arithmetic(A.length * (600 + 12 * lifting.width));
  return [...A.keys()]
    .filter((i) => multipliers[i] > 0)
    .map((i) => ({
      point: lifting.pointOf(tracks[i].pressure),
      normal: scaled(A[i], multipliers[i]),
      weight: multipliers[i] * lifting.tangent(new Float64Array(A[i].length), moves[i], tracks[i].ties).slope,
    }))
    .sort((a, b) => b.weight - a.weight);
}

/** Divides a box at the axis on which the rule pays most beyond what the sum of the rows would. */
function byFace({ lifting }: PieceSolver, obstacles: Obstacle[]): Piece[] {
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

/** The direction outside a span in which points with these second moments spread most, by power iteration. */
function widest(moments: Matrix, avoided: Matrix, mean: Vector): { direction: Vector; spread: number } {
  // A cut through the points' mean leaves some of them on each side.
  const span = new Span();
  for (const way of [...avoided, mean]) if (norm(span.split(way).rest) > 1e-9) span.add(way);
  let direction = vector(mean.length, (j) => Math.sin(1 + j * j));
  let spread = 0;
  for (let step = 0; step < 20; step++) {
    const { rest } = span.split(times(moments, direction));
    spread = norm(rest);
    direction = scaled(rest, 1 / spread);
  }
  return { direction, spread: spread > 1e-12 ? spread : 0 };
}

/** Divides a ball by whether the wall that its points come nearest holds them back. */
function byWall(piece: Piece, obstacles: Obstacle[]): Piece[] {
  const room = piece.undecided.map(({ normal, depth }) =>
    obstacles.reduce((sum, { point, weight }) => sum + weight * (dot(normal, point) + depth), 0),
  );
  const wall = piece.undecided[room.indexOf(Math.min(...room))];
  const undecided = piece.undecided.filter((other) => other !== wall);
  const against = { normal: scaled(wall.normal, -1), depth: -wall.depth };
  return [
    { ...piece, undecided, fences: [...piece.fences] },
    {
      ...piece,
      undecided,
      fences: [...piece.fences],
      holding: [...piece.holding, wall],
      cuts: [...piece.cuts, against],
    },
  ];
}

/** Pieces that cover the solver's; none if there is no use in dividing it. */
export function divide(solver: PieceSolver, obstacles: Obstacle[], work: Work): Piece[] {
  const { body, piece, radius } = solver.lifting;
  if (body.kind === "box") return byFace(solver, obstacles);
  if (piece.undecided.length > 0) return byWall(piece, obstacles);
  const n = piece.faces.length;
  const walls = [...piece.holding, ...piece.undecided];
  work.arithmetic(n * (n * (obstacles.length + 40) + (2000 + 8 * walls.length) * (2 + walls.length)));
  const total = obstacles.reduce((sum, { weight }) => sum + weight, 0);
  const mean = new Float64Array(n);
  const moments = zeros(n, n);
  for (const { point, weight } of obstacles) {
    addScaled(mean, weight / total / radius, point);
    for (let j = 0; j < n; j++) addScaled(moments[j], (weight / total) * (point[j] / radius ** 2), point);
  }
  const any = widest(moments, [], mean);
  // Along the walls, a ball's normal has the direction of its farthest point.
  const along =
    walls.length > 0
      ? widest(
          moments,
          walls.map(({ normal }) => normal),
          mean,
        )
      : any;
  const leaning = body.kind === "ball" && LEANING_BONUS * along.spread > any.spread;
  const { direction, spread } = leaning ? along : any;
  if (spread === 0) return [];
  return [direction, scaled(direction, -1)].map((normal) => ({
    ...piece,
    cuts: [...piece.cuts, { normal, depth: 0 }],
    leans: leaning ? [...piece.leans, normal] : piece.leans,
  }));
}
