import { type Row, rowsOf } from "../../model/rows.ts";
import type { System } from "../../model/system.ts";
import type { Explanation, IndexFinding } from "../engine.ts";
import type { Finding } from "./find-limit.ts";

function explanationOf(system: System, { set, limit, critical, tied }: Finding): Explanation | null {
  if (!limit) return null;
  const rows = rowsOf(system, limit.multipliers);
  const wall = rows.every((row) => row.equality) ? { kind: "tied" as const, rows } : null;
  const gains = new Map<Row, number>();
  if (!critical) return { rows, gains, point: null, wall, shared: tied };
  const { active, slope, point } = critical;
  // Relaxing a row adds its multiplier to the slack, and the support grows by its slope per unit of radius.
  const gain = (set.exponent * critical.limit.radius ** (set.exponent - 1)) / slope;
  for (const [i, row] of system.rows.entries())
    if (!row.equality && active[i] > 0) gains.set(row, gain * active[i]);
  return { rows: rowsOf(system, active), gains, point, wall, shared: tied };
}

/** What `findLimit` found, in the terms of the interface. */
export function indexFindingOf(system: System, finding: Finding): IndexFinding {
  const { set, lower, limit, critical, halt } = finding;
  const upper = limit?.radius ?? Infinity;
  const open = halt || !limit ? "limit" : "optimal";
  return {
    status: upper < 0 ? "infeasible-mean" : !limit && lower === Infinity ? "unbounded" : open,
    exponent: set.exponent,
    lower,
    upper,
    checked: lower > 0 ? (finding.byRule ? "rule" : "probes") : null,
    nearest: upper,
    meanFeasible: lower > 0 || finding.meanFeasible,
    critical: critical?.point ?? null,
    limit,
    dependent: finding.nearlyDependent,
    halt,
    // biome-ignore lint/correctness/useYield: the search has already done the work.
    *explain() {
      return explanationOf(system, finding);
    },
  };
}
