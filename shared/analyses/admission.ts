// Refuses a model that its engine cannot take.

import { Halt, Work } from "../engine/core/work.ts";
import type { Obstacles } from "../engine/engine.ts";
import { engineFor } from "../engine/engine-for.ts";
import { FlexIndexError, type Issue, quote } from "../model/errors.ts";
import { faultOf } from "../model/linearity.ts";
import { formatName } from "../model/names.ts";
import { MAX_ISSUES } from "../model/shape.ts";
import type { Limits } from "../model/size-limits.ts";
import type { System } from "../model/system.ts";

/** The most work that the check of a model gets. One that needs more is left to the call, and its budget. */
const ADMISSION = 200_000;

/** Throws if a part of the model is undefined at the mean, or if a variable has no finite range there. Gives its work. */
export function admit(system: System, { matrixEntries }: Limits): number {
  // The check needs no HiGHS.
  const work = new Work(null as never, ADMISSION, matrixEntries);
  try {
    const obstacles = engineFor(system).obstacles?.(system, work);
    if (obstacles) refuse(system, obstacles);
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
