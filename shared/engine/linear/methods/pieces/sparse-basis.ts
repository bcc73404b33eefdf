// Eliminating the balances of a chain of periods turns each stock into a long sum of controls. In other coordinates,
// such as the stocks themselves, the same rows are short. This finds such coordinates, which only serve to save work.

import type { Work } from "../../../core/work.ts";
import { addScaled, type Matrix, transpose, type Vector, zeros } from "../../../numerics/dense.ts";
import { TIE } from "../../../numerics/tolerances.ts";
import type { Rows } from "../../search/region.ts";

/** Larger multiples, and their reciprocals, would make the coordinates nearly dependent. */
const STEEPEST = 30;
/** Most rows of a region have a slack of 1. */
const FARTHEST = 10;

function supportOf(column: Vector): number[] {
  const rows: number[] = [];
  for (let i = 0; i < column.length; i++) if (column[i] !== 0) rows.push(i);
  return rows;
}

const same = (x: number, y: number): boolean => Math.abs(x - y) <= TIE * Math.abs(y);

/** The multiple of `source` that most entries of `target` are, and how many entries taking it away would save. */
function saving(target: Vector, source: Vector, rows: number[]): { ratio: number; saved: number } {
  let [ratio, votes, saved] = [0, 0, 0];
  for (const i of rows) {
    if (target[i] === 0) saved--;
    else if (votes === 0) [ratio, votes] = [target[i] / source[i], 1];
    else votes += same(ratio * source[i], target[i]) ? 1 : -1;
  }
  if (!(Math.abs(ratio) < STEEPEST && Math.abs(ratio) > 1 / STEEPEST)) return { ratio, saved: 0 };
  for (const i of rows) if (same(ratio * source[i], target[i])) saved++;
  return { ratio, saved };
}

/** An order in which eliminating the columns from their normal equations fills in little: fewest neighbours first. */
function eliminationOrder(supports: number[][], rowCount: number): number[] {
  const byRow = Array.from({ length: rowCount }, (): number[] => []);
  for (const [p, rows] of supports.entries()) for (const i of rows) byRow[i].push(p);
  const left = new Map(supports.map((rows, p) => [p, new Set(rows.flatMap((i) => byRow[i]))]));
  const order: number[] = [];
  while (left.size > 0) {
    const [p, neighbours] = [...left].reduce((a, b) => (b[1].size < a[1].size ? b : a));
    order.push(p);
    left.delete(p);
    for (const q of neighbours) {
      const theirs = left.get(q);
      if (!theirs) continue;
      for (const other of neighbours) theirs.add(other);
      theirs.delete(p);
    }
  }
  return order;
}

/** Takes multiples of the controls' columns, which follow the first n, from all columns while that shortens them. */
function shorten(columns: Matrix, directions: Matrix, n: number, work: Work): void {
  const supports = columns.map(supportOf);
  const longestFirst = (p: number, q: number): number =>
    +(q < n) - +(p < n) || supports[q].length - supports[p].length;
  for (let changed = true; changed; ) {
    changed = false;
    for (const p of [...columns.keys()].sort(longestFirst)) {
      work.arithmetic(
        supports.slice(n).reduce((sum, rows) => sum + 30 + 4 * rows.length, 10 * columns[p].length),
      );
      let best = { ratio: 0, saved: 0, q: p };
      for (let q = n; q < columns.length; q++) {
        const offer = q === p ? best : saving(columns[p], columns[q], supports[q]);
        if (offer.saved > best.saved) best = { ...offer, q };
      }
      const { ratio, saved, q } = best;
      if (saved === 0) continue;
      for (const i of supports[q]) {
        const term = ratio * columns[q][i];
        columns[p][i] = same(term, columns[p][i]) ? 0 : columns[p][i] - term;
      }
      addScaled(directions[p], -ratio, directions[q]);
      supports[p] = supportOf(columns[p]);
      changed = true;
    }
  }
}

/** The rows of a region as A u + B z′ ≤ b, for a new recourse z′. */
export class SparseBasis {
  readonly A: Matrix;
  /** The columns of B. */
  readonly columns: Matrix;
  /** Far bounds are brought nearer, or their rounding would drown the rest. */
  readonly b: Vector;
  /** The region's own recourse is this times (u, z′). */
  readonly back: Matrix;

  constructor({ A, B, b, n, k }: Rows, work: Work) {
    work.allow(3 * (b.length + k) * (n + k));
    work.arithmetic(10 * b.length * (n + k) + k * k * (100 + 2 * k));
    const columns = [...transpose(A, n), ...transpose(B, k)];
    const directions = zeros(n + k, k);
    for (let j = 0; j < k; j++) directions[n + j][j] = 1;
    shorten(columns, directions, n, work);
    const order = eliminationOrder(columns.slice(n).map(supportOf), b.length);
    this.A = transpose(columns.slice(0, n), b.length);
    this.b = b.map((limit) => Math.min(limit, FARTHEST));
    this.columns = order.map((p) => columns[n + p]);
    this.back = transpose([...directions.slice(0, n), ...order.map((p) => directions[n + p])], k);
  }
}
