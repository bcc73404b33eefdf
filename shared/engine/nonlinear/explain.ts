// What makes a limit. It comes from local searches, and is no part of the proof.

import type { Row } from "../../model/rows.ts";
import type { Steps } from "../core/work.ts";
import type { Explanation } from "../engine.ts";
import { dot, scaled, type Vector } from "../numerics/dense.ts";
import { NUDGE } from "../numerics/tolerances.ts";
import { conflictAt } from "./conflict.ts";
import type { IndexSearch, Limit } from "./find-index.ts";
import { holds, type Trial } from "./local/solver.ts";
import { DIGITS, printable, settled } from "./printable.ts";
import { Prover } from "./prover.ts";
import { settingOf } from "./setting.ts";

/** How far inside, as a share of the radius, a recourse is sought for the critical point. */
const STEPS_BACK = [0, 1e-9, 1e-6];

/** The point of a limit, with unknowns that meet the model there. Where none are found, only its random values. */
function pointOf({ geometry, prover, mean }: IndexSearch, { edge }: Limit): Vector {
  const { origin } = geometry.layout;
  const placed = (u: Vector, x: Vector): Vector =>
    geometry
      .place(u, x.slice())
      .map((value, j) => (Math.abs(value) < 10 ** -DIGITS * Math.abs(origin[j]) ? 0 : value));
  // The search for the boundary may end just beyond it, and where a domain ends the boundary itself may be infeasible.
  for (const back of STEPS_BACK) {
    for (const { x } of [edge.trial, mean as Trial]) {
      const start = placed(scaled(edge.u, 1 - back), x);
      const point = printable(prover, start, 0) ?? printable(prover, prover.search(start, 0).x, 0);
      if (point) return point;
    }
  }
  return placed(edge.u, origin).map(settled);
}

/** The constraints that make the boundary at a limit, from the multipliers of the local search there. */
function causeOf(
  { system, geometry, prover: own }: IndexSearch,
  { edge, beyond }: Limit,
): Omit<Explanation, "point"> {
  // Inequalities that the proof took for an equality or a fixed value have multipliers only as they were written.
  const plain = own.conditions.asWritten ? null : Prover.of(system, settingOf(geometry, false), own.work);
  const second = plain?.solver.solve(beyond.trial.x, 0);
  const [prover, trial] = plain && second && !holds(second) ? [plain, second] : [own, edge.trial];
  const { exponent } = geometry.layout;
  const radius = geometry.gauge(edge.u);
  const normal = geometry.normalOf(trial.normal);
  const step = NUDGE * (radius || 1);
  const [near, far] = [radius, radius + step].map((size) => dot(normal, geometry.farthest(normal, size)));
  const gain = (exponent * radius ** (exponent - 1) * step) / (far - near);

  const rows = prover.rowsOf(trial);
  const gains = new Map(rows.filter((row) => !row.equality).map((row): [Row, number] => [row, 0]));
  let wall: Explanation["wall"] = null;
  for (const i of trial.active) {
    const { kind, row } = prover.conditions.list[i];
    if (kind === "guard") wall ??= { kind: "undefined", rows: [row] };
    else if (!row.equality) gains.set(row, Number((gain * trial.weights[i]).toPrecision(7)));
  }
  if (rows.length > 0 && gains.size === 0) wall ??= { kind: "unsolvable", rows };
  return { rows, gains, wall, shared: false };
}

export function* explain(search: IndexSearch): Steps<Explanation | null> {
  const { status, prover, geometry, mean, limit } = search;
  if (status !== "infeasible-mean")
    return (
      limit && prover.work.unbudgeted(() => ({ point: pointOf(search, limit), ...causeOf(search, limit) }))
    );
  const given = geometry.around(new Float64Array(geometry.dimension));
  const rows = yield* conflictAt(prover, given, 0, mean ? prover.rowsOf(mean) : []);
  return { rows, gains: new Map(), point: null, wall: null, shared: false };
}
