import { dot } from "../../engine/math/dense.ts";
import { chiSquared } from "../../engine/math/statistics.ts";
import { conflictAt } from "../../engine/nonlinear/conflict.ts";
import { IndexSearch, type Limit } from "../../engine/nonlinear/find-index.ts";
import { holds } from "../../engine/nonlinear/local/solver.ts";
import { settled } from "../../engine/nonlinear/printable.ts";
import { Prover } from "../../engine/nonlinear/prover.ts";
import { settingOf } from "../../engine/nonlinear/setting.ts";
import type { Steps, Work } from "../../engine/work.ts";
import type { Row } from "../../model/rows.ts";
import type { System } from "../../model/system.ts";
import { DEFAULTS } from "../common-schema.ts";
import { ONLY_RANDOM, unprovenNote } from "../nonlinear.ts";
import {
  byName,
  describeRows,
  finiteOrNull,
  inequalityNumbers,
  labelOf,
  type Outcome,
  tidy,
} from "../outcome.ts";
import { HALT_NOTES } from "../report.ts";
import { inConflict, noIndex, signNotes, UNBOUNDED, UNPROVEN_MEAN } from "./solve-notes.ts";
import type { SolveResult } from "./solve-schema.ts";

type Cause = Pick<SolveResult, "activeConstraints" | "sensitivities" | "notes">;

/** The constraints that make the boundary at a limit, from the multipliers of the local search there. */
function causeOf(
  system: System,
  { geometry, prover: own }: IndexSearch,
  { edge, beyond }: Limit,
  work: Work,
): Cause {
  // Inequalities that the proof took for an equality or a fixed value have multipliers only as they were written.
  const plain = own.conditions.asWritten ? null : Prover.of(system, settingOf(geometry, false), work);
  const second = plain?.solver.solve(beyond.trial.x, 0);
  const [prover, trial] = plain && second && !holds(second) ? [plain, second] : [own, edge.trial];
  const { exponent } = geometry.layout;
  const radius = geometry.gauge(edge.u);
  const normal = geometry.normalOf(trial.normal);
  const step = 1e-6 * radius || 1e-6;
  const [near, far] = [radius, radius + step].map((size) => dot(normal, geometry.farthest(normal, size)));
  const gain = (exponent * radius ** (exponent - 1) * step) / (far - near);

  const weights = new Map<Row, number>();
  const guarded: Row[] = [];
  for (const i of trial.active) {
    const { kind, row } = prover.conditions.list[i];
    if (kind === "guard") guarded.push(row);
    else weights.set(row, trial.weights[i]);
  }
  const rows = prover.rowsOf(trial);
  const notes = [];
  if (guarded.length > 0)
    notes.push(`Beyond the critical point, ${describeRows(system, guarded.slice(0, 1))} is undefined.`);
  else if (rows.length > 0 && rows.every((row) => row.equality))
    notes.push(`Beyond the critical point, no values solve ${describeRows(system, rows)}.`);
  else if (radius === 0) notes.push("The mean lies on the boundary of the feasible region.");
  const sensitivities = rows.flatMap((row) => {
    const value = finiteOrNull(Number((gain * (weights.get(row) ?? 0)).toPrecision(7)));
    return row.equality ? [] : [{ ...labelOf(system, row), value: value ?? 0 }];
  });
  return { activeConstraints: inequalityNumbers(rows), sensitivities, notes };
}

function* infeasibleMean(
  system: System,
  { prover, geometry, mean }: IndexSearch,
): Steps<Outcome<SolveResult>> {
  const given = geometry.around(new Float64Array(geometry.dimension));
  const rows = yield* conflictAt(prover, given, 0, mean ? prover.rowsOf(mean) : []);
  const remedy = "Move the mean into the feasible region, or relax a constraint.";
  return inConflict(system, rows, remedy);
}

export function* nonlinearSolve(
  system: System,
  gap: number | undefined,
  work: Work,
): Steps<Outcome<SolveResult>> {
  const search = new IndexSearch(system, gap ?? DEFAULTS.nonlinearGap, work);
  const halt = yield* search.run();
  const { status, geometry, limit } = search;
  if (status === "infeasible-mean") return yield* infeasibleMean(system, search);
  if (status === "unbounded") return { status, ...noIndex(), notes: [UNBOUNDED] };

  const { exponent } = geometry.layout;
  const bounds = {
    lower: tidy(search.lower ** exponent * (1 - 1e-13)),
    upper: limit && finiteOrNull(limit.radius ** exponent),
  };
  const notes = halt ? [unprovenNote(system, halt, search.stuck)] : [];
  if (status === "endless") notes.push(HALT_NOTES.endless);
  if (halt && search.lower === 0) notes.push(UNPROVEN_MEAN);
  if (!limit) return { status: "limit", ...noIndex(), bounds, notes };

  const found = settled(geometry.gauge(limit.edge.u) ** exponent);
  const index = status === "optimal" ? Math.min(Math.max(found, bounds.lower), bounds.upper ?? found) : null;
  const point = work.unbudgeted(() => search.pointOf(limit));
  if (point.length < system.names.length) notes.push(ONLY_RANDOM);
  const cause = work.unbudgeted(() => causeOf(system, search, limit, work));
  const rank = system.uncertainty.type === "ellipsoid" ? system.covariance?.rank : undefined;
  return {
    status: index === null ? "limit" : "optimal",
    index,
    bounds,
    criticalPoint: byName(system, point),
    ...cause,
    conflict: [],
    confidenceLevel: index === null || rank === undefined ? null : chiSquared(index, rank),
    notes: [...notes, ...cause.notes, ...signNotes(system, point)],
  };
}
