import { Halt, type Work } from "../core/work.ts";
import { addScaled, dot, type Matrix, norm, scaled, type Vector } from "../numerics/dense.ts";
import { project } from "../numerics/projection.ts";
import { CANCELLATION, GRAIN, NOISE, TIE } from "../numerics/tolerances.ts";
import { Ball } from "./ball.ts";
import type { Separable, Tangent, Wall } from "./body.ts";

/** A tangent, and the normal with the walls' share added, whose length is its slope. */
type Proof = Tangent & { shifted: Vector };

/** ‖u‖₂ ≤ radius and mean + L u ≥ 0: a clipped ellipsoid, whose walls correlation has turned away from the axes. */
export class CorrelatedBall extends Ball {
  /** The walls, as walls[i]·u ≥ −depths[i] with normals of length 1. */
  private readonly walls: Matrix;
  private readonly depths: Vector;
  private readonly work: Work;

  constructor(factor: Matrix, mean: Vector, work: Work) {
    super(new Float64Array(factor[0].length).fill(Infinity), true);
    const moving = [...factor.keys()].filter((i) => norm(factor[i]) > 0);
    this.walls = moving.map((i) => scaled(factor[i], 1 / norm(factor[i])));
    this.depths = Float64Array.from(moving, (i) => mean[i] / norm(factor[i]));
    this.work = work;
  }

  override tangent(a: Vector, radius: number): Tangent {
    if (radius > 0) return this.touch(a, radius);
    // At the start of its growth the set feels only the walls through the mean.
    const through = this.walls.filter((_, i) => this.depths[i] === 0);
    return { offset: 0, slope: norm(project(a, through, new Float64Array(through.length), this.work).point) };
  }

  override farthest(a: Vector, radius: number): Vector {
    return radius === 0 ? new Float64Array(a.length) : this.touch(a, radius).point;
  }

  override separable(radius: number, around: Vector): Separable {
    // With the walls' multipliers fixed at those for `around`, the support is at most offset + radius·‖a + shift‖, and a
    // norm x is at most (x²/c + c)/2 for any c > 0. The best c is the one at which that bound is 1.
    const { offset, shifted } = this.touch(around, radius);
    const c = Math.max(1 - offset, 1e-6);
    return {
      constant: offset + c / 2,
      term: (j, value) => (radius * (value + shifted[j] - around[j])) ** 2 / (2 * c),
    };
  }

  /** The tangent that any multipliers ≥ 0 on the walls prove, by weak duality. */
  private proven(a: Vector, walls: number[], multipliers: number[]): Proof {
    const shifted = a.slice();
    let offset = 0;
    for (const [p, i] of walls.entries()) {
      addScaled(shifted, multipliers[p], this.walls[i]);
      offset += multipliers[p] * this.depths[i];
    }
    const slope = norm(shifted);
    return { offset, slope: slope <= CANCELLATION * norm(a) ? 0 : slope, shifted };
  }

  /** The farthest point is the projection of γa on the walls, for the γ that gives it the right length. */
  private touch(a: Vector, radius: number): Proof & { point: Vector } {
    const length = norm(a);
    if (length === 0) return { offset: 0, slope: 0, shifted: a, point: a.slice() };
    let [low, high, stretch] = [0, Infinity, radius / length];
    for (let step = 0; step < 200; step++) {
      const { point, active, multipliers, freePart } = project(
        scaled(a, stretch),
        this.walls,
        this.depths,
        this.work,
      );
      const excess = norm(point) - radius;
      if (Math.abs(excess) <= GRAIN * stretch * length || high - low <= NOISE * low) {
        const perUnit = multipliers.map((value) => value / stretch);
        return { ...this.proven(a, active, perUnit), point };
      }
      if (excess > 0) high = stretch;
      else low = stretch;
      // While the same walls hold it, the point moves along the part of `a` that they leave free.
      const free = norm(freePart(a));
      if (free <= CANCELLATION * length && excess < 0) {
        const near = [...this.walls.keys()].filter(
          (i) => dot(this.walls[i], point) + this.depths[i] <= TIE * stretch * length,
        );
        const corner = project(
          a,
          near.map((i) => this.walls[i]),
          new Float64Array(near.length),
          this.work,
        );
        const tangent = this.proven(
          a,
          corner.active.map((p) => near[p]),
          corner.multipliers,
        );
        if (tangent.slope === 0) return { ...tangent, point };
      }
      const exact = Math.sqrt(stretch ** 2 - (excess * (excess + 2 * radius)) / free ** 2);
      const fallback = high === Infinity ? 8 * stretch : (low + high) / 2;
      stretch = exact > low && exact < Math.min(high, 1e3 * stretch) ? exact : fallback;
    }
    throw new Halt("precision");
  }

  override wallsWithin(radius: number): Wall[] {
    return this.walls
      .map((normal, i) => ({ normal, depth: this.depths[i] }))
      .filter(({ depth }) => depth < radius);
  }

  override extent(): null {
    return null;
  }
}
