import { norm, type Vector } from "../numerics/dense.ts";
import type { Cell } from "../sets/body.ts";
import { Interval } from "./arithmetic/interval.ts";
import type { Setting } from "./prover.ts";
import type { Geometry } from "./search/geometry.ts";

/** Encloses the random variables over a box. */
export const rangesOver = (geometry: Geometry, box: Cell): Interval[] =>
  geometry.layout.factor.map((_, j) => geometry.rangeOf(j, box, new Interval()));

/** The setting for proofs about a set around the mean. `unrelaxed` promises that they hold the inequalities as written. */
export function settingOf(geometry: Geometry, unrelaxed: boolean): Setting {
  const { origin, factor } = geometry.layout;
  const { down, up } = geometry.layout.body;
  const spread: Vector = origin.map((_, j) =>
    norm(factor[j].map((entry, s) => entry * Math.max(down[s], up[s]))),
  );
  return {
    origin,
    spread,
    poles: true,
    unrelaxed: unrelaxed ? rangesOver(geometry, geometry.whole(Infinity)) : undefined,
  };
}
