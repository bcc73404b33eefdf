import { type Steps, unlessImprecise } from "../../core/work.ts";
import {
  absSum,
  combine,
  dot,
  type Matrix,
  maxAbs,
  times,
  unitVector,
  type Vector,
  vector,
} from "../../numerics/dense.ts";
import { MinimaxProgram, SHARP, TOLERANCE } from "../../numerics/lp/minimax.ts";
import { exactCircuit } from "../../reduce/circuits.ts";
import type { HalfSpace } from "../../reduce/polyhedron.ts";
import { reach } from "../../sets/body.ts";
import type { Bracket } from "./bracket.ts";
import type { Region } from "./region.ts";

/** A residual below this share of the largest load is rounding. */
const NEGLIGIBLE = 1e-13;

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
    let [radius, floor] = [from, 0];
    // Each failure yields a circuit, and the radius at which that circuit holds is tried next.
    for (let attempt = 0; attempt < 20 && radius > 0; attempt++) {
      const load = vector(room.length, (i) => radius * slope[i] - room[i]);
      const { top, weights, residual } = this.program.solve(load, floor);
      if (top <= TOLERANCE) return radius;
      // Where the set touches the boundary, there is no room for the LP's errors. Once magnified, they can be taken up.
      const touches = dot(load, weights) <= TOLERANCE;
      if (touches && (unlessImprecise(() => this.program.solve(residual, 0, top).top) ?? top) <= TOLERANCE)
        return radius;
      // Without a circuit it is only the LP's inaccuracy that broke a row, so the next one aims further inside.
      if (absSum(weights) < 0.5) {
        floor = 2 * floor - 10 * top;
        continue;
      }
      this.offer(weights);
      radius = Math.min(dot(room, weights) / dot(slope, weights), radius * (1 - 1e-12 * 4 ** attempt));
    }
    return 0;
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

  /** How far the region is proven to go along a direction, in multiples of it. */
  distanceAlong(direction: Vector): number {
    const { b } = this.region;
    const load = this.loadOf(direction);
    const unit = maxAbs(load);
    if (unit === 0) return Infinity;
    const { residual, weights, top } = this.program.solve(load, 0, unit);
    if (top <= NEGLIGIBLE * unit) return Infinity;
    // What the LP's tolerance left may be taken up too, once it is magnified.
    if (top <= TOLERANCE * unit && this.program.solve(residual, 0, top).top <= NEGLIGIBLE * unit)
      return Infinity;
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

  /** Looks for a limit that a point of the set is beyond, and goes on from there while that gives nearer ones. */
  probe(point: Vector): void {
    const { bracket, region } = this;
    for (let u = point, before = Infinity; bracket.upper < before; ) {
      before = bracket.upper;
      const load = this.loadOf(u).map((value, i) => value - region.b[i]);
      u = bracket.body.farthest(this.offer(this.program.solve(load).weights).normal, bracket.upper);
    }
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

  /** Alternates between the set's farthest point for a normal and the half-space that is worst for that point. */
  *ascend(start: Vector): Steps<void> {
    const { bracket } = this;
    let normal = start;
    // A point somewhat beyond the best radius is not held by the half-spaces that a clipped set only touches.
    const radius = bracket.upper < Infinity ? 1.25 * bracket.upper : 1;
    for (let previous = 0; !bracket.closed; ) {
      const load = this.loadOf(bracket.body.farthest(normal, radius));
      const unit = maxAbs(load);
      if (unit === 0) return;
      const { weights, top } = this.program.solve(load, 0, unit);
      ({ normal } = this.offer(weights));
      yield;
      if (top <= NEGLIGIBLE * unit || top <= previous * (1 + 1e-9)) return;
      previous = top;
    }
  }
}
