// The start of the dense methods: the least-squares rule, and ascents from the rows that it strains most.

import type { Steps } from "../../../core/work.ts";
import { type Matrix, maxAbs, vector } from "../../../numerics/dense.ts";
import { heaviestRows } from "../../../reduce/circuits.ts";
import type { Bracket } from "../../search/bracket.ts";
import { Lines } from "../../search/lines.ts";
import { Prober } from "../../search/prober.ts";
import { regionOf } from "../../search/region.ts";
import { type NormalBox, probeAxes } from "./axes.ts";
import { lookFar } from "./far.ts";

/** How many ascents look for a first limit. */
const STARTS = 6;
/** The later methods' LPs and copies of a row, however short it is, together take about the memory of this many entries. */
export const ENTRIES_PER_ROW = 300;

export interface DenseStart {
  prober: Prober;
  lines: Lines;
  /** How each row moves under the least-squares rule. */
  normals: Matrix;
  box: NormalBox | null;
  /** Whether a proof of the bracket's horizon would prove every radius. */
  endless: boolean;
}

/** Closes the bracket, or gives it an upper bound or a horizon for the later methods to aim at. */
export function* fitLeastSquares(bracket: Bracket): Steps<DenseStart | undefined> {
  const { polyhedron, body, work } = bracket;
  for (const [i, row] of polyhedron.B.entries())
    if (maxAbs(row) === 0) bracket.consider({ rows: [i], weights: [1] });
  const region = yield* regionOf(polyhedron, work);
  if (region.tightest) bracket.consider(region.tightest);
  if (region.n === 0 || region.b.length === 0) bracket.prove(Infinity);
  if (bracket.closed) return undefined;

  const prober = new Prober(region, bracket);
  const lines = new Lines(region, work);
  const rule = lines.leastSquares();
  const normals = lines.normalsUnder(rule);
  const strain = vector(normals.length, (i) => body.gauge(normals[i]));
  for (const i of heaviestRows(strain).slice(0, STARTS)) yield* prober.ascend(normals[i]);
  if (bracket.upper < Infinity) bracket.prove(prober.radiusUnder(normals), region.originalRule(rule));
  if (bracket.closed) return undefined;

  const box = bracket.upper === Infinity || body.gamma <= 1 ? yield* probeAxes(prober) : null;
  const endless = !bracket.closed && bracket.upper === Infinity && (yield* lookFar(prober));
  if (!bracket.closed) work.allow(ENTRIES_PER_ROW * region.b.length);
  return { prober, lines, normals, box, endless };
}
