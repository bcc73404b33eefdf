// What `solve` says beside its numbers.
import type { Explanation, IndexFinding } from "../../engine/engine.ts";
import { quote } from "../../model/errors.ts";
import type { System } from "../../model/system.ts";
import { describeRows, haltNote, listOf, ONLY_RANDOM } from "../outcome.ts";

const WALLS = {
  tied: (rows: string) =>
    `The set leaves the region at once, because the random variables are tied by ${rows}.`,
  unsolvable: (rows: string) => `Beyond the critical point, no values solve ${rows}.`,
  undefined: (rows: string) => `Beyond the critical point, ${rows} is undefined.`,
};

/** Why a search stopped, and what kind of limit it found. */
export function limitNotes(
  system: System,
  { halt, meanFeasible, nearest }: IndexFinding,
  why: Explanation | null,
): string[] {
  const notes = halt ? [haltNote(halt)] : [];
  if (halt && !meanFeasible) notes.push("No set is proven to fit yet, so the mean itself may be infeasible.");
  if (!why) return notes;
  if (why.point && why.point.length < system.names.length) notes.push(ONLY_RANDOM);
  if (why.wall) notes.push(WALLS[why.wall.kind](describeRows(system, why.wall.rows)));
  else if (nearest === 0) notes.push("The mean lies on the boundary of the feasible region.");
  else if (why.shared)
    notes.push(
      "Other constraints tie for this limit, so relaxing one of these alone may gain less than its sensitivity.",
    );
  return notes;
}

/** A load or a flow that is positive at the mean may be one that cannot be negative at all. */
export function signNotes({ names, mean, uncertainty }: System, point?: Float64Array | null): string[] {
  if (!point || uncertainty.onlyPositive) return [];
  const below = (share: number): string[] =>
    names.filter((_, column) => mean[column] > 0 && point[column] < share * mean[column]);
  // Curtailable wind never gets below 0: there is no output left to choose, so that is where the set stops.
  const [found, state] =
    below(-1e-6).length > 0 ? [below(-1e-6), "negative"] : [below(1e-6), "0, and negative in any larger set"];
  if (found.length === 0) return [];
  const remedy = mean.some((value) => value < 0)
    ? "`onlyPositive` would exclude such points, but it needs every mean to be 0 or more."
    : "If that cannot happen, `onlyPositive` excludes such points, which may raise the index.";
  return [
    `At the critical point, ${listOf(found.map(quote))} ${found.length > 1 ? "are" : "is"} ${state}. ${remedy}`,
  ];
}
