// What keeps a nonlinear model from being analysed at all.
import type { Row } from "../../model/rows.ts";
import type { System } from "../../model/system.ts";
import type { Work } from "../core/work.ts";
import type { Obstacles } from "../engine.ts";
import { Pruner } from "./proof/pruner.ts";
import { exactly } from "./prover.ts";
import { Conditions } from "./system/conditions.ts";
import { Evaluation } from "./system/evaluation.ts";

export function obstaclesOf(system: System, work: Work): Obstacles {
  const conditions = new Conditions(system, {}, work);
  const evaluation = new Evaluation(conditions, work);
  evaluation.at(Float64Array.from(system.names, (_, j) => system.mean[j] ?? 0));
  const { values } = evaluation;
  const faulty = values.findIndex((value, k) => conditions.isGiven(k) && !Number.isFinite(value));
  if (faulty >= 0) {
    const overflows = !Number.isNaN(values[faulty]);
    return { undefinedRow: { row: conditions.nodes[faulty].row as Row, overflows }, open: [] };
  }
  const box = new Pruner(conditions, [], work).rangesAt(exactly(system.mean), 0) ?? [];
  const open = box.flatMap(({ lo, hi }, column) =>
    hi - lo < Infinity ? [] : [{ column, below: lo < -1e300, above: hi > 1e300 }],
  );
  return { undefinedRow: null, open };
}
