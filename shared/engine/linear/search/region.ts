import type { Steps, Work } from "../../core/work.ts";
import { denseSlacks, minimiseBarrier, slacksOf } from "../../numerics/barrier.ts";
import { addScaled, type Matrix, maxAbs, scaled, type Vector, zeros } from "../../numerics/dense.ts";
import { MinimaxProgram } from "../../numerics/lp/minimax.ts";
import { GRAIN, TOLERANCE } from "../../numerics/tolerances.ts";
import { exactCircuit } from "../../reduce/circuits.ts";
import type { Circuit, Polyhedron } from "../../reduce/polyhedron.ts";

/** A u + B z ≤ b, with n and k the lengths of u and z. */
export type Rows = Omit<Polyhedron, "size">;

/**
 * The rows of a polyhedron that have recourse, around a central recourse for the mean, and each divided by its slack
 * there. So b is 1 but for rows that the mean leaves no room, and an LP's tolerance is a relative error in the radius.
 */
export interface Region extends Rows {
  /** Rows of this region as the same sum of the polyhedron's rows. */
  original(circuit: Circuit): Circuit;
  /** An affine rule of this region as one of the polyhedron. */
  originalRule(rule: Matrix): Matrix;
  /** The recourse of the polyhedron for z, with `share` times that at the origin of this region. */
  originalRecourse(z: Vector, share: number): Vector;
  /** The circuit with the least slack at the mean, which is negative if the mean is infeasible. */
  tightest: Circuit | null;
}

/** A row is not divided by more than this, so that a far bound stays large enough for HiGHS to see. */
const LARGEST_DIVISOR = 1e6;
/** The room that rows are lent, for the purpose of scaling, when the mean leaves some of them none. */
const LENT_ROOM = 1e-2;

export function* regionOf(polyhedron: Polyhedron, work: Work): Steps<Region> {
  const { n, k } = polyhedron;
  const rows = [...polyhedron.B.keys()].filter((i) => maxAbs(polyhedron.B[i]) > 0);
  const B = rows.map((i) => polyhedron.B[i]);
  const b = Float64Array.from(rows, (i) => polyhedron.b[i]);
  const program = new MinimaxProgram(B, k, work);
  const { z, top, weights } = program.solve(scaled(b, -1), -1);
  program.dispose();
  const lent = top < -TOLERANCE ? 0 : LENT_ROOM + 2 * Math.max(top, 0);
  const limits = b.map((limit) => limit + lent);
  const pull = limits.map((limit) => 0.1 / Math.max(1, Math.abs(limit)));
  const start = z.slice();
  yield* minimiseBarrier(denseSlacks(B, limits, k, work), { weight: b.map(() => 1), pull }, z, 0.3);
  const divisor = slacksOf({ B, b: limits }, z).map((slack) =>
    Math.min(Math.max(slack, TOLERANCE), LARGEST_DIVISOR),
  );
  // With lent room the center may break a row, so the origin goes to the best recourse that the LP found.
  const origin = lent > 0 ? start : z;
  const slack = slacksOf({ B, b }, origin);

  work.arithmetic(rows.length * (400 + 3 * (n + k)));
  const columnSize = new Float64Array(k);
  for (const [p, row] of B.entries()) {
    for (let j = 0; j < k; j++) columnSize[j] = Math.max(columnSize[j], Math.abs(row[j]) / divisor[p]);
  }
  const region = { A: zeros(rows.length, n), B: zeros(rows.length, k) };
  for (const [p, i] of rows.entries()) {
    addScaled(region.A[p], 1 / divisor[p], polyhedron.A[i]);
    for (let j = 0; j < k; j++) region.B[p][j] = B[p][j] && B[p][j] / divisor[p] / columnSize[j];
  }
  const tightest = exactCircuit(B, weights, work);
  return {
    ...region,
    b: slack.map((value, p) => (Math.abs(value) <= GRAIN * Math.abs(b[p]) ? 0 : value / divisor[p])),
    n,
    k,
    original: (circuit) => ({
      rows: circuit.rows.map((p) => rows[p]),
      weights: circuit.rows.map((p, position) => circuit.weights[position] / divisor[p]),
    }),
    originalRule: (rule) => rule.map((row, j) => scaled(row, 1 / (columnSize[j] || 1))),
    originalRecourse: (z, share) => z.map((value, j) => value / (columnSize[j] || 1) + share * origin[j]),
    tightest: tightest && { rows: tightest.rows.map((p) => rows[p]), weights: tightest.weights },
  };
}
