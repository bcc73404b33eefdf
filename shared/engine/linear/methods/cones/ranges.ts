import type { Work } from "../../../core/work.ts";
import { type Vector, vector } from "../../../numerics/dense.ts";
import { LANES } from "../../../numerics/tape.ts";
import { TIE } from "../../../numerics/tolerances.ts";
import type { Reduction } from "../../../reduce/reduce.ts";

/** lower ≤ (an expression of u and z) ≤ upper. */
export interface Range {
  /** The rows that are multiples of the expression. For a range that is not a control's, the first is the expression. */
  rows: number[];
  lower: number;
  upper: number;
  /** About how far the expression can move: half of the range, unless a side is open or far. */
  width: number;
}

/** Probes that agree to this share come from parallel rows. */
const PARALLEL = 1e-9;
/** In a reduction's units, in which slacks are near 1, a width is taken to lie between these. */
const NARROWEST = 1e-6;
const WIDEST = 1e4;

function widthOf({ lower, upper }: Range): number {
  const half = (upper - lower) / 2;
  const nearer = Math.min(Math.abs(lower), Math.abs(upper));
  return half < WIDEST ? Math.max(half, NARROWEST) : nearer < WIDEST ? Math.max(nearer, 1) : 1;
}

/**
 * A reduction's rows, grouped by the expression that they bound: the two limits of a branch, say, with those of its
 * angle and of its twin. The first k ranges are the controls. Rows are compared at a few arbitrary points, without
 * being made dense, so the grouping guides the search and no proof relies on it.
 */
export class Ranges {
  readonly list: Range[] = [];
  /** For each row, its range, or −1 if no recourse moves it; and what multiple it is of that range's expression. */
  readonly of: Int32Array;
  readonly factor: Vector;
  /** The width of each row's range, in the row's own units. */
  readonly scale: Vector;

  constructor(reduction: Reduction, work: Work) {
    const { n, k, b, sweep } = reduction;
    work.arithmetic(400 * b.length);
    const slots = new Float64Array(LANES * sweep.length);
    // Lane 0 moves the recourse alone, and lanes 1 and 2 move everything.
    for (let lane = 0; lane < 3; lane++) {
      const arbitrary = (j: number): number => Math.sin(1 + lane + (j + lane) ** 2);
      for (let j = 0; j < n && lane > 0; j++) slots[LANES * j + lane] = arbitrary(j);
      for (let j = 0; j < k; j++) slots[LANES * (sweep.firstControl + j) + lane] = arbitrary(n + j);
    }
    sweep.runLanes(slots);
    // The controls come first, as items of their own.
    const probe = (lane: number): Vector =>
      vector(k + b.length, (i) =>
        i < k
          ? slots[LANES * (sweep.firstControl + i) + lane]
          : sweep.factor[i - k] * slots[LANES * sweep.slot[i - k] + lane],
      );
    const [moved, first, second] = [probe(0), probe(1), probe(2)];
    const key = vector(moved.length, (i) => first[i] / moved[i]);
    const order = [...key.keys()]
      .filter((i) => Math.abs(moved[i]) > TIE * (1 + Math.abs(first[i])))
      .sort((i, j) => key[i] - key[j] || i - j);
    const agree = (x: number, y: number): boolean => Math.abs(x - y) <= PARALLEL * Math.abs(x);
    const groups: number[][] = [];
    for (const i of order) {
      const [j] = groups.at(-1) ?? [];
      if (agree(key[i], key[j]) && agree(second[i] / moved[i], second[j] / moved[j])) groups.at(-1)?.push(i);
      else groups.push([i]);
    }
    for (const group of groups) group.sort((i, j) => i - j);
    groups.sort(([i], [j]) => i - j);

    this.of = new Int32Array(b.length).fill(-1);
    this.factor = new Float64Array(b.length);
    this.scale = b.map((limit) => Math.max(Math.abs(limit), NARROWEST));
    for (const group of groups) {
      const rows = group.filter((i) => i >= k).map((i) => i - k);
      const range = { rows, lower: -Infinity, upper: Infinity, width: 1 };
      for (const row of rows) {
        const factor = moved[k + row] / moved[group[0]];
        this.of[row] = this.list.length;
        this.factor[row] = factor;
        if (factor > 0) range.upper = Math.min(range.upper, b[row] / factor);
        else range.lower = Math.max(range.lower, b[row] / factor);
      }
      range.width = widthOf(range);
      for (const row of rows) this.scale[row] = Math.abs(this.factor[row]) * range.width;
      this.list.push(range);
    }
  }
}
