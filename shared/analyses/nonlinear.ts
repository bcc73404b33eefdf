// What the analyses of nonlinear models share: the refusals, and the words for a proof that did not end.

import type { Vector } from "../engine/math/dense.ts";
import { type Obstacles, obstaclesOf } from "../engine/nonlinear/admit.ts";
import { Halt, Work } from "../engine/work.ts";
import { FlexIndexError, type Issue, quote } from "../model/errors.ts";
import { faultOf } from "../model/linearity.ts";
import { formatName } from "../model/names.ts";
import { MAX_ISSUES } from "../model/shape.ts";
import type { Limits } from "../model/size-limits.ts";
import type { System } from "../model/system.ts";
import { formatNumber } from "./numbers.ts";
import { haltNote, listOf } from "./outcome.ts";
import { HALT_NOTES } from "./report.ts";

/** The most work that the check of a model gets. One that needs more is left to the call, and its budget. */
const ADMISSION = 200_000;

/** Throws if a part of the model is undefined at the mean, or if a variable has no finite range there. Gives its work. */
export function admitNonlinear(system: System, { matrixEntries }: Limits): number {
  // The nonlinear engine does not use HiGHS.
  const work = new Work(null as never, ADMISSION, matrixEntries);
  try {
    refuse(system, obstaclesOf(system, work));
  } catch (error) {
    if (!(error instanceof Halt)) throw error;
  }
  return work.spent;
}

function refuse(system: System, { undefinedRow, open }: Obstacles): void {
  if (undefinedRow) {
    const fault = undefinedRow.overflows
      ? "overflows at the mean. Use other units."
      : "is undefined at the mean: it divides by 0, or takes a root, a logarithm or a fractional power outside its domain. Correct the expression or the mean.";
    throw faultOf(system, undefinedRow.row, fault);
  }
  const firstState = system.names.length - (system.model.state?.length ?? 0);
  const issues = open.slice(0, MAX_ISSUES).map(({ column, below, above }): Issue => {
    const name = system.names[column];
    const missing = below === above ? "bounds" : below ? "a lower bound" : "an upper bound";
    const example = `${below ? "-1000 <= " : ""}${formatName(name)}${above || !below ? " <= 1000" : ""}`;
    return {
      message: `${quote(name)} has no finite range, which every recourse and state variable of a nonlinear model needs. Give it ${missing}, as in ${quote(example)}. Generous ones will do.`,
      path:
        column < firstState
          ? ["model", "recourse", column - system.mean.length]
          : ["model", "state", column - firstState],
    };
  });
  if (issues.length > 0) throw new FlexIndexError("invalid", issues);
}

export const ONLY_RANDOM =
  "No recourse was found for the point that is given, so it holds only the random values.";

/** Why a proof stopped. `stuck` holds the random values near which it could not go on, if it knows them. */
export function unprovenNote(system: System, halt: Halt, stuck: Vector | null): string {
  if (halt.reason !== "precision") return haltNote(halt);
  const values = Array.from(stuck ?? [], (value, j) => `${quote(system.names[j])} = ${formatNumber(value)}`);
  return stuck ? HALT_NOTES.proof.replace(".", () => ` near ${listOf(values)}.`) : HALT_NOTES.proof;
}
