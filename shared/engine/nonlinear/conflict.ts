import type { Row } from "../../model/rows.ts";
import type { Steps } from "../core/work.ts";
import type { Interval } from "./arithmetic/interval.ts";
import { Prover, QUICK } from "./prover.ts";

/**
 * Rows that are proven unable to hold together at an infeasible point. `likely` are those that a local search blames,
 * which other rows may have to join by shutting out other branches. It gives what it has if the budget runs out.
 */
export function* conflictAt(
  prover: Prover,
  given: readonly Interval[],
  level: number,
  likely: Row[],
): Steps<Row[]> {
  const { system, work } = prover;
  const origin = Float64Array.from(given, ({ middle }) => middle);
  let conflict = system.rows;
  function* narrowTo(rows: Row[]): Steps<void> {
    const part = new Prover({ ...system, rows }, { origin, spread: origin.map(Math.abs) }, {}, work);
    if ((yield* part.refute(given, level, QUICK / 4)) === "infeasible") conflict = rows;
  }
  function* narrow(): Steps<void> {
    yield* narrowTo(likely);
    for (const row of conflict.toSorted((a, b) => Number(likely.includes(a)) - Number(likely.includes(b))))
      if (conflict !== likely && conflict.length > 1)
        yield* narrowTo(conflict.filter((other) => other !== row));
  }
  yield* work.attempt(narrow());
  return conflict;
}
