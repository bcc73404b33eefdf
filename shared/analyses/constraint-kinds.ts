// A limit on a grid has a few lines and dozens of generators that are merely full. The lines are what a reader wants.
import type { Row } from "../model/rows.ts";
import type { System } from "../model/system.ts";

/** From the kind that says most about a limit to the one that says least. */
export const KINDS = ["inequality", "control", "equality"] as const;
export type Kind = (typeof KINDS)[number];

/** A `control` is a bound on one recourse variable. */
export function kindOf({ mean, model }: System, { equality, columns, operations }: Row): Kind {
  if (equality) return "equality";
  const position = columns[0] - mean.length;
  const bound = columns.length === 1 && !operations;
  return bound && position >= 0 && position < (model.recourse?.length ?? 0) ? "control" : "inequality";
}

export function byKind(system: System, rows: Row[]): Row[] {
  return KINDS.flatMap((kind) => rows.filter((row) => kindOf(system, row) === kind));
}
