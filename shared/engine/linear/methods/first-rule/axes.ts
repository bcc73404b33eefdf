import type { Steps } from "../../../core/work.ts";
import { unitVector, type Vector, vector } from "../../../numerics/dense.ts";
import type { Prober } from "../../search/prober.ts";

/** A box that holds the normal of every half-space of the region, when each is scaled to a slack of 1. */
export interface NormalBox {
  lower: Vector;
  upper: Vector;
}

/**
 * Measures the region along both ways of each axis. The hull of those points proves a radius, which is the exact one
 * for the 1-norm, and is infinite exactly when nothing limits a set that is not clipped.
 */
export function* probeAxes(prober: Prober): Steps<NormalBox> {
  const { bracket, region } = prober;
  const { n } = region;
  const box = { lower: new Float64Array(n), upper: new Float64Array(n) };
  // Neighbouring axes in one sense tend to share a basis.
  for (const [side, sign] of [
    [box.upper, 1],
    [box.lower, -1],
  ] as const) {
    for (let j = 0; j < n; j++) {
      side[j] = sign / prober.distanceAlong(unitVector(n, j, sign));
      yield;
    }
  }
  const worth = (j: number, value: number): number =>
    bracket.body.gauge(unitVector(n, j, Math.sign(value))) * Math.abs(value) || 0;
  const corner = vector(n, (j) => {
    const value = worth(j, box.upper[j]) >= worth(j, box.lower[j]) ? box.upper[j] : box.lower[j];
    return worth(j, value) > 0 ? value : 0;
  });
  bracket.prove(1 / bracket.body.gauge(corner));
  return box;
}
