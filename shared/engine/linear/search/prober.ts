import { type Steps, unlessImprecise } from "../../core/work.ts";
import {
  absSum,
  combine,
  dot,
  type Matrix,
  maxAbs,
  scaled,
  times,
  unitVector,
  type Vector,
  vector,
} from "../../numerics/dense.ts";
import { MinimaxProgram, SHARP } from "../../numerics/lp/minimax.ts";
import { GRAIN, TOLERANCE } from "../../numerics/tolerances.ts";
import { exactCircuit } from "../../reduce/circuits.ts";
import type { HalfSpace } from "../../reduce/polyhedron.ts";
import { reach } from "../../sets/body.ts";
import { ascend } from "./ascent.ts";
import type { Bracket } from "./bracket.ts";
import type { Region } from "./region.ts";
import { servedRadius } from "./served-radius.ts";

/** Proves radii for a region by LP. Each circuit that turns up on the way is a candidate for the nearest limit. */
export class Prober {
  readonly region: Region;
  readonly bracket: Bracket;
  private readonly program: MinimaxProgram;
  /** For each axis, down and then up: 1 once a half-space has been seen to bound the region that way. */
  private readonly bounded: Uint8Array;

  constructor(region: Region, bracket: Bracket) {
    this.region = region;
    this.bracket = bracket;
    this.program = new MinimaxProgram(region.B, region.k, bracket.work, bracket.wary ? SHARP : 1);
    this.bounded = new Uint8Array(2 * region.n);
  }

  /** The largest radius up to `from` for which a recourse z gives offset + radius·slope + Bz ≤ b. */
  provenRadius(offset: Vector, slope: Vector, from: number): number {
    const room = this.region.b.map((limit, i) => limit - offset[i]);
    let floor = 0;
    return servedRadius({ room, slope, most: from }, (left, radius) => {
      const { top, weights, residual } = this.program.solve(scaled(left, -1), floor);
      // Where the set touches the boundary, there is no room for the LP's errors. Once magnified, they can be taken up.
      const touches = top > TOLERANCE && dot(left, weights) >= -TOLERANCE;
      const refined = touches ? unlessImprecise(() => this.program.solve(residual, 0, top)) : null;
      const best = refined ?? { top, residual };
      if (best.top <= TOLERANCE)
        return { load: best.residual.map((value, i) => value + left[i] - 2 * TOLERANCE), next: radius };
      // Without a circuit it is only the LP's inaccuracy that broke a row, so the next one aims further inside.
      if (absSum(weights) < 0.5) floor = 2 * floor - 10 * top;
      else this.offer(weights);
      return { load: null, next: absSum(weights) < 0.5 ? radius : dot(room, weights) / dot(slope, weights) };
    });
  }

  /** The radius that an affine rule proves, given how each row moves under it. This check is the whole proof. */
  radiusUnder(normals: Matrix): number {
    const { body, work, upper } = this.bracket;
    work.arithmetic(normals.length * (60 + this.region.n * (body.clipped ? 20 : 2)));
    const tangents = normals.map((normal) => body.tangent(normal, upper));
    const offset = vector(normals.length, (i) => tangents[i].offset);
    const slope = vector(normals.length, (i) => tangents[i].slope);
    return this.provenRadius(offset, slope, upper);
  }

  /** Whether an LP's half-space is worth working out exactly. Many that a clipped set only touches are not. */
  private isNear(halfSpace: HalfSpace): boolean {
    const { bracket } = this;
    const { body, best, work } = bracket;
    if (!bracket.couldLimit(halfSpace)) return false;
    if (!body.clipped || !best || halfSpace.slack < -TOLERANCE) return true;
    work.arithmetic(200 * halfSpace.normal.length);
    return reach(body, halfSpace.normal, Math.max(0, halfSpace.slack)) <= best.radius * (1 + 1e-6);
  }

  /** Reports the half-space of an LP's weights, and gives it as the LP has it. */
  private offer(weights: Vector): HalfSpace {
    const { region, bracket } = this;
    const halfSpace = { normal: combine(region.A, weights, region.n), slack: dot(region.b, weights) };
    const least = 1e-6 * maxAbs(halfSpace.normal);
    for (const [j, value] of halfSpace.normal.entries())
      if (Math.abs(value) > least) this.bounded[2 * j + Number(value > 0)] = 1;
    const circuit = this.isNear(halfSpace) && exactCircuit(region.B, weights, bracket.work);
    if (circuit) bracket.consider(region.original(circuit));
    return halfSpace;
  }

  private loadOf(u: Vector): Vector {
    this.bracket.work.arithmetic((this.region.A.length + this.region.k) * this.region.n);
    return times(this.region.A, u);
  }

  /** Whether a point is in the region, which it may only touch. */
  serves(u: Vector): boolean {
    return this.provenRadius(new Float64Array(this.region.b.length), this.loadOf(u), 1) > 1 - TOLERANCE;
  }

  /** How far the region is proven to go along a direction, in multiples of it. */
  distanceAlong(direction: Vector): number {
    const { b } = this.region;
    const load = this.loadOf(direction);
    const unit = maxAbs(load);
    if (unit === 0) return Infinity;
    const { residual, weights, top } = this.program.solve(load, 0, unit);
    if (top <= GRAIN * unit) return Infinity;
    // What the LP's tolerance left may be taken up too, once it is magnified.
    if (top <= TOLERANCE * unit && this.program.solve(residual, 0, top).top <= GRAIN * unit) return Infinity;
    const { normal, slack } = this.offer(weights);
    // The LP's recourse, scaled along with the direction, serves until the first row runs out.
    const served = residual.reduce(
      (least, value, i) => (value > 0 ? Math.min(least, b[i] / value) : least),
      Infinity,
    );
    const blocked = slack / dot(normal, direction);
    if (!(blocked > served * (1 + TOLERANCE) && blocked < Infinity)) return Math.max(served, 0);
    return Math.max(served, this.provenRadius(new Float64Array(b.length), load, blocked));
  }

  /** Whether the region goes on for ever along one way of an axis, so that no normal points that way. */
  isEndless(axis: number, sign: number): boolean {
    if (this.bounded[2 * axis + Number(sign > 0)]) return false;
    return this.distanceAlong(unitVector(this.region.n, axis, sign)) === Infinity;
  }

  /** Looks for a limit that a point of the set is beyond. */
  probe(point: Vector): void {
    this.offer(this.program.solve(this.loadOf(point).map((value, i) => value - this.region.b[i])).weights);
  }

  /** For a half-space that is a sum of circuits: finds one that limits the set at least as soon, if that is news. */
  confront({ normal, slack }: HalfSpace): void {
    const { bracket } = this;
    if (!bracket.couldLimit({ normal, slack })) return;
    const radius = reach(bracket.body, normal, Math.max(0, slack));
    for (let before = Infinity; radius < bracket.upper && bracket.upper < before; ) {
      before = bracket.upper;
      this.probe(bracket.body.farthest(normal, before));
    }
  }

  /** The slacks are about 1, so the worst half-space for a point is that of its ray, however far out the point is. */
  ascend(start: Vector): Steps<void> {
    const worstAt = (u: Vector): HalfSpace | null => {
      const load = this.loadOf(u);
      const unit = maxAbs(load);
      if (unit === 0) return null;
      const { weights, top } = this.program.solve(load, 0, unit);
      const worst = this.offer(weights);
      return top > GRAIN * unit ? worst : null;
    };
    return ascend(this.bracket, worstAt, start, this.bracket.upper < Infinity ? Infinity : 1);
  }
}
