// Local searches for the point at which the set first meets the boundary of the region. They prove nothing.

import type { Steps } from "../../core/work.ts";
import { dot, unitVector, type Vector } from "../../numerics/dense.ts";
import { NOISE } from "../../numerics/tolerances.ts";
import { holds, type Trial } from "../local/solver.ts";
import type { Prover } from "../prover.ts";
import type { Geometry } from "./geometry.ts";

/** A point, and how the local search fared there. */
export interface Probe {
  u: Vector;
  trial: Trial;
}

/** A point of the boundary, and an infeasible one further out on its ray. */
export interface Edge extends Probe {
  outer: Probe;
}

/** The shares of the way to the set's farthest point that an ascent tries. */
const STRIDES = [1, 0.5, 0.2, 0.05];

export const toward = (from: Vector, to: Vector, share: number): Vector =>
  from.map((value, s) => (share === 1 ? to[s] : value + share * (to[s] - value)));

/** Searches at u, from the unknowns of x. */
export function probe(prover: Prover, geometry: Geometry, u: Vector, x: Vector): Probe {
  return { u, trial: prover.search(geometry.place(u, x.slice()), 0) };
}

/**
 * Where the line from a feasible point to an infeasible one leaves the region, to this share of the way there. It uses
 * Newton's method within a bracket.
 */
export function crossing(prover: Prover, geometry: Geometry, ends: [Probe, Probe], tolerance: number): Probe {
  const [from, to] = ends.map(({ u }) => u);
  const direction = to.map((value, s) => value - from[s]);
  let [low, high, at] = [0, 1, 1];
  let [inner, outer] = ends;
  let last = outer;
  for (let round = 0; round < 80 && high - low > 0.1 * tolerance * high && high > NOISE; round++) {
    const slope = dot(geometry.normalOf(last.trial.normal), direction);
    const step = slope > 0 ? last.trial.value / slope : Number.NaN;
    if (Math.abs(step) <= tolerance * at) return { trial: last.trial, u: toward(from, to, at - step) };
    at = at - step > low && at - step < high && round % 8 !== 7 ? at - step : (low + high) / 2;
    const u = toward(from, to, at);
    const nearer = at - low < 4 * (high - at) ? inner : outer;
    last = probe(prover, geometry, u, nearer.trial.x);
    // A search from outside may have lost the branch that leads here from inside.
    if (!holds(last.trial) && nearer === outer) {
      const continued = probe(prover, geometry, u, inner.trial.x);
      if (continued.trial.value < 0.9 * last.trial.value) last = continued;
    }
    if (holds(last.trial)) [low, inner] = [at, last];
    else [high, outer] = [at, last];
  }
  return outer;
}

export class Boundary {
  private readonly prover: Prover;
  private readonly geometry: Geometry;
  private readonly mean: Probe;

  constructor(prover: Prover, geometry: Geometry, mean: Trial) {
    this.prover = prover;
    this.geometry = geometry;
    this.mean = { u: new Float64Array(geometry.dimension), trial: mean };
  }

  probe(u: Vector, x: Vector): Probe {
    return probe(this.prover, this.geometry, u, x);
  }

  /** Where the way to an infeasible point leaves the region. It runs along any side that `onlyPositive` gives the set there. */
  private crossing(outer: Probe): Edge {
    const foot = this.geometry.footOf(outer.u);
    const start = foot && this.probe(foot, outer.trial.x);
    const inner = start && holds(start.trial) ? start : this.mean;
    return { ...crossing(this.prover, this.geometry, [inner, outer], 1e-11), outer };
  }

  /** Slides along the boundary from a crossing, while that brings it nearer. */
  *nearest(outer: Probe): Steps<Edge> {
    const { geometry } = this;
    let edge = this.crossing(outer);
    for (let round = 0; round < 40; round++) {
      const normal = geometry.normalOf(edge.trial.normal);
      const far = geometry.farthest(normal, geometry.gauge(edge.u));
      if (!(dot(normal, far) > (1 + 1e-10) * dot(normal, edge.u))) break;
      let next: Probe | undefined;
      for (const stride of STRIDES) {
        next = this.probe(toward(edge.u, far, stride), edge.trial.x);
        if (!holds(next.trial)) break;
      }
      if (!next || holds(next.trial)) break;
      edge = this.crossing(next);
      yield;
    }
    return edge;
  }

  /** Walks outward, doubling the radius, and gives the first point that seems infeasible. */
  private *walk(direction: Vector | null, first: number): Steps<Probe | null> {
    const { geometry } = this;
    let last = this.mean;
    for (let radius = first, growth = 2; radius < 1e12 * first; radius *= growth, growth *= 1.1) {
      const normal = direction ?? geometry.normalOf(last.trial.normal);
      if (!normal.every(Number.isFinite) || !normal.some(Boolean)) return null;
      last = this.probe(geometry.farthest(normal, radius), last.trial.x);
      if (!holds(last.trial)) return last;
      yield;
    }
    return null;
  }

  /** A radius at which the set is not yet far outside the region. */
  get scale(): number {
    const { value, normal } = this.mean.trial;
    const direction = this.geometry.normalOf(normal);
    const radius = -value / dot(direction, this.geometry.farthest(direction, 1));
    return radius > 1e-6 && radius < 1e9 ? radius : 1;
  }

  /** The ways to look for a first infeasible point: after the worst conditions, and then along each axis. */
  *walks(): Generator<Steps<Probe | null>> {
    const { dimension } = this.geometry;
    yield this.walk(null, this.scale);
    for (let side = 0; side < 2 * dimension; side++)
      yield this.walk(unitVector(dimension, side >> 1, side % 2 ? -1 : 1), this.scale);
  }
}
