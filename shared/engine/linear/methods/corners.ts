// A corner of a clipped 1-norm ball has some axes at their floors, and spends the rest of the radius on one more axis.
// Visiting them all is exact, and quick unless many floors fit into the radius at once.

import type { Steps } from "../../core/work.ts";
import { addScaled, scaled, transpose, type Vector } from "../../numerics/dense.ts";
import { Frontier } from "../search/frontier.ts";
import type { Prober } from "../search/prober.ts";
import type { NormalBox } from "./first-rule/axes.ts";

/** One way along an axis: the load per unit of radius, and how far it goes before it meets a floor. */
interface Way {
  load: Vector;
  length: number;
}

/** The point at the end of some ways, which the set reaches at the radius `bound`. Without `ways`, it is settled. */
interface Node {
  bound: number;
  ways?: number[];
}

/** Closes the bracket of a clipped 1-norm ball. A way along which the region has no end cannot lead out of it. */
export function* visitCorners(prober: Prober, box: NormalBox): Steps<void> {
  const { bracket, region } = prober;
  const { body, work } = bracket;
  const { down, up } = body;
  const floors = new Map(
    body.wallsWithin(bracket.upper).map(({ normal, depth }) => [normal.indexOf(1), depth]),
  );
  work.arithmetic(4 * region.n * region.b.length);
  const all = transpose(region.A, region.n).flatMap((load, j): Way[] => [
    { load: scaled(load, up[j]), length: box.upper[j] * up[j] ? Infinity : 0 },
    {
      load: scaled(load, -down[j]),
      length: box.lower[j] * down[j] ? (floors.get(j) ?? Infinity) / down[j] : 0,
    },
  ]);
  const frontier = new Frontier<Node>({ bound: 0, ways: [] }, 20, bracket);
  for (let node = frontier.next(); node?.ways; node = frontier.next()) {
    const { bound, ways } = node;
    const start = new Float64Array(region.b.length);
    for (const way of ways) addScaled(start, all[way].length, all[way].load);
    let served = bracket.target;
    for (const [way, { load, length }] of all.entries()) {
      const wanted = Math.min(length, Math.min(served, bracket.target) - bound);
      if (!(wanted > 0) || ways.some((taken) => taken >> 1 === way >> 1)) continue;
      const distance = prober.provenRadius(start, load, wanted);
      if (distance < wanted) served = bound + distance;
      else if (distance === length && way > (ways.at(-1) ?? -1))
        frontier.add({ bound: bound + length, ways: [...ways, way] });
      yield;
    }
    frontier.add({ bound: Math.min(served, bracket.target) });
  }
}
