// Eliminating the balances of a chain of periods turns each stock into a long sum of controls. In other coordinates,
// such as the stocks themselves, the same rows are short. This finds such coordinates, which only serve to save work.
import { addScaled, type Matrix, transpose, unitVector, type Vector } from "../../math/dense.ts";
import type { Work } from "../../work.ts";

export interface SparseBasis {
  /** The recourse that each new coordinate stands for. */
  directions: Matrix;
  /** How the rows move along each of them. */
  columns: Matrix;
}

/** Ratios that agree to this share are the same. */
const SAME = 1e-12;
/** Larger multiples, and their reciprocals, would make the coordinates nearly dependent. */
const STEEPEST = 30;

function supportOf(column: Vector): number[] {
  const rows: number[] = [];
  for (let i = 0; i < column.length; i++) if (column[i] !== 0) rows.push(i);
  return rows;
}

const same = (x: number, y: number): boolean => Math.abs(x - y) <= SAME * Math.abs(y);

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

export function sparseBasis(B: Matrix, k: number, work: Work): SparseBasis {
  const columns = transpose(B, k);
  const directions = columns.map((_, p) => unitVector(k, p));
  const supports = columns.map(supportOf);
  for (let changed = true; changed; ) {
    changed = false;
    for (const p of [...columns.keys()].sort((p, q) => supports[q].length - supports[p].length)) {
      work.arithmetic(supports.reduce((sum, rows) => sum + 30 + 4 * rows.length, 10 * B.length));
      let best = { ratio: 0, saved: 0, q: p };
      for (let q = 0; q < k; q++) {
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
  work.arithmetic(k * k * (100 + 2 * k));
  const order = eliminationOrder(supports, B.length);
  return { directions: order.map((p) => directions[p]), columns: order.map((p) => columns[p]) };
}
