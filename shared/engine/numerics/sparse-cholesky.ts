import type { SparseRow } from "../../model/rows.ts";
import { Halt, type Work } from "../core/work.ts";
import type { Vector } from "./dense.ts";

type Terms = Pick<SparseRow, "columns" | "values">;

/** Eliminates a graph's nodes, least degree first. Gives the order, and each node's neighbours when its turn came. */
function byLeastDegree(neighbours: number[][], work: Work): number[] {
  const waiting: Set<number>[] = [];
  const file = (node: number): void => {
    waiting[neighbours[node].length] ??= new Set();
    waiting[neighbours[node].length].add(node);
  };
  for (const node of neighbours.keys()) file(node);
  const order: number[] = [];
  const seenBy = new Int32Array(neighbours.length).fill(-1);
  for (let degree = 0, entries = 0, visit = 0; order.length < neighbours.length; ) {
    const [node] = waiting[degree] ?? [];
    if (node === undefined) {
      degree++;
      continue;
    }
    waiting[degree].delete(node);
    order.push(node);
    entries += degree;
    work.allow(3 * entries);
    for (const other of neighbours[node]) {
      work.arithmetic(100 + 3 * (degree + neighbours[other].length));
      waiting[neighbours[other].length].delete(other);
      visit++;
      seenBy[node] = seenBy[other] = visit;
      const joined: number[] = [];
      for (const list of [neighbours[other], neighbours[node]]) {
        for (const next of list) {
          if (seenBy[next] !== visit) joined.push(next);
          seenBy[next] = visit;
        }
      }
      neighbours[other] = joined;
      file(other);
    }
    degree = Math.max(0, degree - 1);
  }
  return order;
}

/** Solves with diag(d) + Σ weight · row rowᵀ, for fixed sparse rows and weights that change. */
export class SparseCholesky {
  private readonly order: number[];
  /** For each column, the later columns in its part of the factor, in their order, with their entries. */
  private readonly below: number[][];
  private readonly entries: Vector[];
  private readonly pivots: Vector;
  private readonly rows: readonly Terms[];
  /** For each column, the rows that hold it and the earlier columns that reach it, each with its position there. */
  private readonly holders: [number, number][][];
  private readonly reachers: [number, number][][];
  private readonly work: Work;
  private readonly cost: number;

  constructor(rows: readonly Terms[], width: number, work: Work) {
    const products = rows.reduce((sum, { columns }) => sum + columns.length ** 2, 0);
    work.allow(products);
    work.arithmetic(40 * products + 400 * width);
    this.holders = Array.from({ length: width }, () => []);
    this.reachers = Array.from({ length: width }, () => []);
    for (const [i, { columns }] of rows.entries())
      for (const [p, j] of columns.entries()) this.holders[j].push([i, p]);
    this.below = this.holders.map((list, j) =>
      [...new Set(list.flatMap(([i]) => rows[i].columns))].filter((other) => other !== j),
    );
    this.order = byLeastDegree(this.below, work);
    const turn = new Int32Array(width);
    for (const [position, j] of this.order.entries()) turn[j] = position;
    for (const [j, list] of this.below.entries())
      for (const [p, other] of list.sort((a, b) => turn[a] - turn[b]).entries())
        this.reachers[other].push([j, p]);
    this.entries = this.below.map(({ length }) => new Float64Array(length));
    this.pivots = new Float64Array(width);
    this.rows = rows;
    this.work = work;
    this.cost = this.below.reduce((sum, { length }) => sum + 20 + length * (10 + length), 4 * products);
  }

  factor(weights: Vector, diagonal: Vector): void {
    const { below, entries, pivots, rows } = this;
    this.work.arithmetic(this.cost);
    // Entries of earlier columns are left behind in this, and are never read again.
    const column = new Float64Array(pivots.length);
    for (const j of this.order) {
      column[j] = diagonal[j];
      for (const other of below[j]) column[other] = 0;
      for (const [i, p] of this.holders[j]) {
        const { columns, values } = rows[i];
        for (let q = 0; q < columns.length; q++) column[columns[q]] += weights[i] * values[p] * values[q];
      }
      for (const [earlier, p] of this.reachers[j]) {
        const [places, values] = [below[earlier], entries[earlier]];
        const factor = values[p] * pivots[earlier];
        for (let q = p; q < places.length; q++) column[places[q]] -= factor * values[q];
      }
      if (!Number.isFinite(column[j])) throw new Halt("precision");
      // No pivot can truly be less than its own share of the diagonal.
      pivots[j] = Math.max(column[j], diagonal[j]);
      for (const [p, other] of below[j].entries()) entries[j][p] = column[other] / pivots[j];
    }
  }

  /** Overwrites x with the solution. */
  solve(x: Vector): Vector {
    const { order, below, entries, pivots } = this;
    this.work.arithmetic(below.reduce((sum, { length }) => sum + 20 + 3 * length, 0));
    for (const j of order) for (let p = 0; p < below[j].length; p++) x[below[j][p]] -= entries[j][p] * x[j];
    for (const j of order.toReversed()) {
      x[j] /= pivots[j];
      for (let p = 0; p < below[j].length; p++) x[j] -= entries[j][p] * x[below[j][p]];
    }
    return x;
  }
}
