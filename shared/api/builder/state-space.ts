// A model as dense matrices, for use with other tools.

import { requireLinear } from "../../model/linearity.ts";
import type { Row } from "../../model/rows.ts";
import type { Model } from "../../model/schema.ts";
import { compileModel } from "../../model/system.ts";

/** Rows of the form `random`·θ + `recourse`·z + `state`·x + `constant`, with one column per variable. */
export interface LinearRows {
  /** The number of each row's constraint. A range gives two rows. */
  constraints: number[];
  random: number[][];
  recourse: number[][];
  state: number[][];
  constant: number[];
}

/** A model's constraints as matrices. */
export interface StateSpace {
  /** The names of the columns of each `random` matrix. */
  random: string[];
  /** The names of the columns of each `recourse` matrix. */
  recourse: string[];
  /** The names of the columns of each `state` matrix. */
  state: string[];
  /** Rows that are at most 0. A `>=` constraint is negated. */
  inequalities: LinearRows;
  /** Rows that equal 0. */
  equalities: LinearRows;
}

export function stateSpaceOf(model: Model): StateSpace {
  const { names, rows } = compileModel(model);
  requireLinear({ model, rows }, "the state-space form");
  const firstRecourse = model.random.length;
  const firstState = firstRecourse + (model.recourse?.length ?? 0);

  function matrices(chosen: Row[]): LinearRows {
    const dense = chosen.map(({ columns, values }) => {
      const row = names.map(() => 0);
      for (const [at, column] of columns.entries()) row[column] = values[at];
      return row;
    });
    return {
      constraints: chosen.map((row) => row.constraint),
      random: dense.map((row) => row.slice(0, firstRecourse)),
      recourse: dense.map((row) => row.slice(firstRecourse, firstState)),
      state: dense.map((row) => row.slice(firstState)),
      // A subtraction, because negating 0 would give -0.
      constant: chosen.map((row) => 0 - row.rhs),
    };
  }

  return {
    random: names.slice(0, firstRecourse),
    recourse: names.slice(firstRecourse, firstState),
    state: names.slice(firstState),
    inequalities: matrices(rows.filter((row) => !row.equality)),
    equalities: matrices(rows.filter((row) => row.equality)),
  };
}
