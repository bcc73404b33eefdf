import type { SparseRow } from "../../model/rows.ts";
import type { System } from "../../model/system.ts";
import type { Vector } from "../math/dense.ts";

/** Rows over `width` columns, of which the first are random, with this mean. */
export interface Problem {
  rows: readonly SparseRow[];
  mean: Vector;
  width: number;
  /** Added to the right-hand side of every inequality. */
  relaxation?: number;
}

export function problemOf({ rows, mean, names }: System): Problem {
  return { rows, mean, width: names.length };
}
