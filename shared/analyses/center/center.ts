import { Halt, type Steps, type Work } from "../../engine/core/work.ts";
import type { Center, Engine } from "../../engine/engine.ts";
import { engineFor } from "../../engine/engine-for.ts";
import { quote } from "../../model/errors.ts";
import type { System } from "../../model/system.ts";
import { DEFAULTS } from "../common-schema.ts";
import { byName, describeRows, haltNote, listOf, type Outcome, tidy } from "../outcome.ts";
import type { CenterOptions, CenterResult } from "./center-schema.ts";

/** Says why there is no center, and what would give one. */
function lackNotes(
  system: System,
  found: Exclude<Center, { status: "optimal" }>,
  analytic: boolean,
): string[] {
  if (found.status === "infeasible") {
    const where = found.byFloors ? "without a negative random variable" : "anywhere";
    return [
      `There is no center: ${describeRows(system, found.conflict)} cannot be met ${where}.`,
      "Relax or remove one of them.",
    ];
  }
  const moves = system.names.flatMap((name, j) =>
    found.moves[j] ? `${quote(name)} ${found.moves[j] > 0 ? "rises" : "falls"}` : [],
  );
  const notes =
    moves.length > 0
      ? [
          `There is no center: ${analytic ? "slacks grow" : "every slack grows"} without end as ${listOf(moves)}.`,
          "Add constraints that bound those variables in those directions.",
        ]
      : [
          "There is no center: the model has no inequality, so there is no slack to maximise.",
          "Add constraints that bound the variables.",
        ];
  return found.floorsHelp ? [...notes, "`onlyPositive` would also bound it."] : notes;
}

export function* center(system: System, options: CenterOptions, work: Work): Steps<Outcome<CenterResult>> {
  const { onlyPositive = false, tolerance = DEFAULTS.tolerance } = options;
  const analytic = options.center === "analytic";
  // The table of calls refuses a model whose engine finds no center.
  const engine = engineFor(system) as Required<Engine>;
  const found = yield* work.attempt(engine.center(system, { analytic, onlyPositive, tolerance }, work));
  if (found instanceof Halt) return { status: "limit", center: null, slack: null, notes: [haltNote(found)] };
  if (found.status !== "optimal")
    return { status: found.status, center: null, slack: null, notes: lackNotes(system, found, analytic) };
  const { point, slack, pinned } = found;
  return {
    status: "optimal",
    center: byName(system, point.subarray(0, system.mean.length)),
    slack: tidy(slack),
    notes: pinned
      ? [`No point leaves any slack in ${describeRows(system, pinned)}, so the center is that of the others.`]
      : [],
  };
}
