import { addScaled, dot, scaled, type Vector, vector } from "../../../numerics/dense.ts";
import type { Body, Tangent } from "../../../sets/body.ts";
import { addSparse, type Nonzeros, packed } from "./least-squares.ts";
import { axisOf, type Fence, type Piece } from "./piece.ts";
import type { Projector, Shape } from "./projectors.ts";

/** A plain shape of features. */
export interface Form {
  /** Its size beside the constant 1, at which the solver was seen to converge fastest. */
  size: number;
  /** Whether the set's farthest point is a multiple of the normal, which fences, holding walls and leaning cuts rely on. */
  round: boolean;
  /** The most that some gains ≥ 0 earn on it at size 1. It may reorder them. */
  support(gains: Vector, gamma: number): number;
  project: Projector;
  /** From the projector's scalar: the share of a change that it passes on, and the scalar for a pressure this much larger. */
  give(scalar: number): number;
  rescaled(scalar: number, ratio: number): number;
}

/** The feature v moves u[axis] by step·v. If `side` is not 0, it is only the part of the deviation on that side. */
export interface Feature {
  axis: number;
  side: number;
  step: number;
}

/** A fence that a row leans on: it holds on the piece, so the row may add any positive multiple of it. */
export interface Tie {
  fence: Fence;
  /** The fence as lifted·(1, v) ≥ 0. */
  lifted: Nonzeros;
  /** Its squared length, and how much of that lies in features that come in pairs. */
  squared: number;
  paired: number;
  multiplier: number;
}

/** Whether the holding walls leave an axis as it is. */
const isLoose = ({ across }: Piece, axis: number): boolean =>
  across.basis.every((normal) => normal[axis] === 0);

/** The features of a ball or a simplex, in the order of a `Shape`. */
function partsOf({ round }: Form, { down, up }: Body, piece: Piece, unit: number): Feature[] {
  const floors = vector(piece.faces.length, () => Infinity);
  for (const cut of piece.cuts) {
    const axis = axisOf(cut);
    if (axis >= 0 && isLoose(piece, axis)) floors[axis] = Math.min(floors[axis], cut.depth);
  }
  const sidesOf = (floor: number, face: number): number[] => {
    if (floor <= 0) return [1];
    if (face !== 0) return [face];
    return !round || floor < Infinity ? [1, -1] : [0];
  };
  const rank = (parts: Feature[]): number => parts.length + Math.abs(parts[0].side);
  return Array.from(floors, (floor, axis) =>
    sidesOf(floor, piece.faces[axis]).map((side) => ({
      axis,
      side,
      step: unit * (side < 0 ? -down[axis] : up[axis]),
    })),
  )
    .filter(([{ axis }]) => !piece.across.basis.some((normal) => Math.abs(normal[axis]) === 1))
    .sort((a, b) => rank(b) - rank(a))
    .flat();
}

/**
 * A piece at one radius, as a plain shape of features v with fences around it. A rule is affine in (1, v). Where it
 * gets the positive and the negative part of an axis apart, it can answer them differently.
 */
export abstract class Lifting {
  readonly form: Form;
  readonly body: Body;
  readonly piece: Piece;
  readonly radius: number;
  /** The point u at which every feature is 0. */
  readonly center: Vector;
  /** For a ball, the radius that the holding walls leave around the center. */
  readonly spread: number;
  readonly features: Feature[];
  readonly shape: Shape;
  private readonly slack = new Map<Fence, Tie>();
  private readonly gains: Vector;

  constructor(form: Form, body: Body, piece: Piece, radius: number) {
    const { faces } = piece;
    this.form = form;
    this.body = body;
    this.piece = piece;
    this.radius = radius;
    this.spread = Math.sqrt(radius ** 2 - dot(piece.center, piece.center));
    [this.center, this.features] = this.lift();
    const sides = this.features.map(({ side }) => side);
    this.shape = {
      size: form.size,
      gamma: body.gamma,
      pairs: this.features.filter(({ axis, side }) => side < 0 && faces[axis] === 0).length,
      signed: 1 + sides.filter(Boolean).length,
    };
    this.gains = new Float64Array(sides.length - this.shape.pairs);
  }

  /** The center and the features. */
  protected abstract lift(): [Vector, Feature[]];

  /** The value at which this piece holds a feature of a larger one, if it does; else 0. */
  abstract fixed(feature: Feature, larger: Lifting): number;

  /**
   * A bound on how far a row rises on the piece, at this radius and at every smaller one. `a` is the row's own
   * dependence on u, and `moves` its dependence on the features under a rule.
   */
  abstract tangent(a: Vector, moves: Vector, ties: Tie[]): Tangent;

  get width(): number {
    return this.features.length + 1;
  }

  /** a·u, as a function of (1, v). */
  loadOf(a: Vector): Vector {
    const load = new Float64Array(this.width);
    load[0] = dot(a, this.center);
    const { rest } = this.piece.across.split(a);
    for (const [f, { axis, step }] of this.features.entries()) load[f + 1] = rest[axis] * step;
    return load;
  }

  /** The point u of a positive multiple of (1, v). */
  pointOf(multiple: Vector): Vector {
    const move = new Float64Array(this.center.length);
    for (const [f, { axis, step }] of this.features.entries())
      move[axis] += (multiple[f + 1] / multiple[0]) * step;
    const u = this.piece.across.basis.length > 0 ? this.piece.across.split(move).rest : move;
    addScaled(u, 1, this.center);
    return u;
  }

  /** A tie with no multiplier, which all rows share. A fence that is the floor of an axis bounds its negative part alone. */
  slackTie(fence: Fence): Readonly<Tie> {
    let tie = this.slack.get(fence);
    if (tie) return tie;
    const { normal, depth, rate = 0 } = fence;
    const lifted = this.loadOf(scaled(normal, 1 / this.radius));
    lifted[0] += depth / this.radius + rate * this.radius;
    const floored = depth >= 0 ? axisOf(fence) : -1;
    for (const [f, { axis, side }] of this.features.entries())
      if (side > 0 && axis === floored) lifted[f + 1] = 0;
    const parts = lifted.subarray(1, 1 + 2 * this.shape.pairs);
    const sizes = { paired: dot(parts, parts), squared: dot(lifted, lifted) || 1 };
    tie = { fence, lifted: packed(lifted), ...sizes, multiplier: 0 };
    this.slack.set(fence, tie);
    return tie;
  }

  tie(fence: Fence, multiplier: number): Tie {
    const { lifted, paired, squared } = this.slackTie(fence);
    return { fence, lifted, paired, squared, multiplier };
  }

  /** The most that moves·(1, v) can be on the plain shape, less its constant. */
  extentOf(moves: Vector): number {
    const { size, pairs, signed, gamma } = this.shape;
    for (let c = 1, g = 0; c < moves.length; c++)
      this.gains[g++] =
        c < signed ? Math.max(0, moves[c], c < 2 * pairs ? moves[++c] : 0) : Math.abs(moves[c]);
    return size * this.form.support(this.gains, gamma);
  }
}

/** A ball or a simplex, whose features are axes or their positive and negative parts. */
export class OnParts extends Lifting {
  protected lift(): [Vector, Feature[]] {
    return [this.piece.center, partsOf(this.form, this.body, this.piece, this.spread / this.form.size)];
  }

  fixed({ axis, side, step }: Feature, larger: Lifting): number {
    const shift = step && (this.center[axis] - larger.center[axis]) / step;
    return side ? Math.max(0, shift) : shift;
  }

  tangent(a: Vector, moves: Vector, ties: Tie[]): Tangent {
    const { radius, center, spread } = this;
    const shifted = moves.slice();
    let [offset, slope] = [dot(a, center), 0];
    for (const { fence, lifted, multiplier } of ties) {
      addSparse(shifted, multiplier, lifted);
      offset += (multiplier * (fence.depth + dot(fence.normal, center))) / radius;
      slope += multiplier * (fence.rate ?? 0);
    }
    // The spread is concave in the radius, so its tangent bounds it.
    const extent = this.extentOf(shifted);
    const growth = (radius / spread) ** 2;
    return { offset: offset + extent * (1 - growth), slope: slope + (extent * growth) / radius };
  }
}

/** A face of a box, whose features are the axes along it. */
export class OnFaces extends Lifting {
  protected lift(): [Vector, Feature[]] {
    const { faces } = this.piece;
    const { center, halfWidth } = this.body.outline(this.radius);
    const free = [...faces.keys()].filter((j) => faces[j] === 0 && halfWidth[j] > 0);
    return [
      center.map((middle, j) => middle + faces[j] * halfWidth[j]),
      free.map((axis) => ({ axis, side: 0, step: halfWidth[axis] / this.form.size })),
    ];
  }

  fixed({ axis }: Feature): number {
    return this.piece.faces[axis] * this.form.size;
  }

  /** The tangent of a face lies beyond it at other radii. That is safe, since the piece's normals lean that way. */
  tangent(a: Vector, moves: Vector): Tangent {
    const { body, radius } = this;
    const normal = new Float64Array(a.length);
    for (const [f, { axis, step }] of this.features.entries()) normal[axis] = moves[f + 1] / step;
    const total = body.tangent(normal, radius);
    const unit = normal.fill(0);
    for (const [j, face] of this.piece.faces.entries()) {
      if (face === 0 || a[j] === 0) continue;
      unit[j] = face;
      const { offset, slope } = body.tangent(unit, radius);
      unit[j] = 0;
      total.offset += face * a[j] * offset;
      total.slope += face * a[j] * slope;
    }
    return total;
  }
}
