// Around a ball's limit, no affine rule may be exact: a control at its bound cannot move sideways at all. Cuts through
// the limit mend that one direction at a time. Zones mend all at once, because the normals near the limit need only a
// thin lens of the ball, and the other normals need none of its tip.

import { addScaled, dot, norm, scaled, type Vector } from "../../../numerics/dense.ts";
import { LAST_BITS } from "../../../numerics/tolerances.ts";
import type { Tangent } from "../../../sets/body.ts";

/** By what share a lens is flatter than the ball, for a thin zone and for one that reaches the far pole. */
const FLATTER = { thin: 0.1, wide: 0.01 };
/** How deep the first tip is, and what share of that the next one is. */
const TIP = { first: 0.05, next: 0.1 };
const THINNEST = 1e-7;

/**
 * The normals whose angle φ to an axis has `from` ≤ 1 − cos φ ≤ `to`. Its lens is an ellipsoid through the zone's two
 * rims on the ball of radius 1, which bulges out between them. So a radius at which the lens fits is proven for the zone.
 */
export class Zone {
  /** Of length 1. */
  readonly axis: Vector;
  private readonly from: number;
  private readonly to: number;
  /** The lens' center on the axis, and its half-widths along and across that. */
  readonly middle: number;
  private readonly along: number;
  private readonly across: number;

  constructor(axis: Vector, from = 0, to = 2) {
    // With d = 1 − axis·u, the lens is ‖u‖² − 1 + μ(d − from)(d − to) ≤ 0.
    const mu = (2 * (to === 2 ? FLATTER.wide : FLATTER.thin)) / to;
    const depth = (1 + (mu * (from + to)) / 2) / (1 + mu);
    this.axis = scaled(axis, 1 / norm(axis));
    this.from = from;
    this.to = to;
    this.middle = 1 - depth;
    this.along = Math.sqrt(depth ** 2 - (mu * from * to) / (1 + mu));
    this.across = this.along * Math.sqrt(1 + mu);
  }

  /**
   * Zones to take this one's place, for a rule that falls short by the share `gap` at a normal. None if narrower ones
   * would not help, since it is neither the tip nor the bulge that is in the way.
   */
  parts(normal: Vector, gap: number): Zone[] | undefined {
    const { axis, from, to } = this;
    const middle = from > 0 ? Math.sqrt(from * to) : Math.min(TIP.first, TIP.next * to);
    const helps = from === 0 || this.tangent(normal).slope > (1 + gap / 2) * norm(normal);
    return helps && middle - from > THINNEST
      ? [new Zone(axis, from, middle), new Zone(axis, middle, to)]
      : undefined;
  }

  /** The most that a·u can be on the lens, given the length of a and its part along the axis. */
  support(length: number, part: number): number {
    // What is left beside the axis is a difference, so it gets an allowance for rounding.
    const aside = Math.max(0, length ** 2 - part ** 2) + LAST_BITS * length ** 2;
    return this.middle * part + Math.sqrt(this.across ** 2 * aside + (this.along * part) ** 2);
  }

  tangent(normal: Vector, axis: Vector = this.axis): Tangent {
    return { offset: 0, slope: this.support(norm(normal), dot(normal, axis)) };
  }

  /** Multiplies a vector by the lens' half-widths to some power, in coordinates in which the axis is `axis`. */
  stretch(x: Vector, axis: Vector, power: 1 | -1): Vector {
    const result = new Float64Array(axis.length);
    addScaled(result, this.across ** power, x);
    addScaled(result, (this.along ** power - this.across ** power) * dot(x, axis), axis);
    return result;
  }
}
