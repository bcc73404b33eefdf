import { requireLinear } from "../../model/linearity.ts";
import type { SparseRow } from "../../model/rows.ts";
import type { System } from "../../model/system.ts";
import type { Vector } from "../numerics/dense.ts";
import type { Pin } from "./pins.ts";

/** Rows over `width` columns, of which the first are random, with this mean. */
export interface Problem {
  rows: readonly SparseRow[];
  mean: Vector;
  width: number;
  /** The columns from this one on are states, which the equalities are solved for where they can be. */
  firstState?: number;
  /** What shows that some of the inequalities hold as equalities. */
  pins?: readonly Pin[];
  /** Added to the right-hand side of every inequality. */
  relaxation?: number;
}

/** Throws for a nonlinear system, whose other terms the linear engine would not see. */
export function problemOf({ rows, mean, names, model }: System): Problem {
  requireLinear({ model, rows }, "this analysis");
  return { rows, mean, width: names.length, firstState: names.length - (model.state?.length ?? 0) };
}

/** A row's right-hand side, with the problem's relaxation. */
export function rhsOf({ relaxation = 0 }: Problem, { rhs, equality }: SparseRow): number {
  return equality ? rhs : rhs + relaxation;
}
