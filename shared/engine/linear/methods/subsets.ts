// Visits every circuit by trying every independent subset of lines, depth first. It holds no list, and with little
// recourse there are few subsets, however many random variables and half-spaces there are.

import { Halt, MULTIPLY_ADDS_PER_UNIT, type Steps } from "../../core/work.ts";
import { type Matrix, vector } from "../../numerics/dense.ts";
import { CANCELLATION, UNCLEAR } from "../../numerics/tolerances.ts";
import { support } from "../../sets/body.ts";
import type { Bracket } from "../search/bracket.ts";
import type { Lines } from "../search/lines.ts";
import type { Region } from "../search/region.ts";

/** Multiply-adds to eliminate one line from another and to judge the result. */
const costPerLine = (k: number): number => 14 + 5 * k;

/** The most work that `trySubsets` can take. */
export function subsetsCost({ leader, region: { k } }: Lines): number {
  let total = 0;
  for (let size = 1, count = 1; size <= Math.min(k + 1, leader.length); size++) {
    count *= (leader.length - size + 1) / size;
    total += count * costPerLine(k);
  }
  return total / MULTIPLY_ADDS_PER_UNIT;
}

/**
 * The lines that may still join a subset. Each has 2k numbers: what is left of its recourse once the subset's is
 * eliminated, and the weights on the subset that did so.
 */
interface Level {
  lines: Int32Array;
  table: Float64Array;
  count: number;
  /** The position of the line to try next. */
  next: number;
}

class Subsets {
  private readonly region: Region;
  private readonly lines: Lines;
  private readonly bracket: Bracket;
  /** For the positive and the negative multiple of each line, at 2·line and 2·line + 1: its tightest row, or -1. */
  private readonly rows: Int32Array;
  /** That row's slack, less what the set can take of it under a rule. Only a circuit whose sum of these is negative limits. */
  private readonly spare: Float64Array;
  readonly levels: Level[];
  readonly chosen: Int32Array;

  constructor(region: Region, lines: Lines, normals: Matrix, bracket: Bracket) {
    const { k, b } = region;
    const count = lines.leader.length;
    bracket.work.allow(2 * k * (k + 1) * count);
    this.region = region;
    this.lines = lines;
    this.bracket = bracket;
    this.rows = new Int32Array(2 * count).fill(-1);
    this.spare = vector(2 * count, () => Infinity);
    for (const [i, factor] of lines.factor.entries()) {
      const side = 2 * lines.line[i] + (factor > 0 ? 0 : 1);
      const spare = (b[i] - support(bracket.body, normals[i], bracket.upper)) / Math.abs(factor);
      if (spare < this.spare[side]) [this.rows[side], this.spare[side]] = [i, spare];
    }
    this.chosen = new Int32Array(k + 1);
    this.levels = Array.from({ length: k + 1 }, () => ({
      lines: new Int32Array(count),
      table: new Float64Array(2 * k * count),
      count,
      next: 0,
    }));
    for (const [line, i] of lines.leader.entries()) {
      this.levels[0].lines[line] = line;
      this.levels[0].table.set(region.B[i], 2 * k * line);
    }
  }

  /** Offers the dependency of the chosen lines, in either sense, where the sides that it needs exist and could limit. */
  private judge(size: number, table: Float64Array, start: number): void {
    const { chosen, spare } = this;
    let forward = spare[2 * chosen[size]];
    let backward = spare[2 * chosen[size] + 1];
    for (let d = 0; d < size; d++) {
      const weight = table[start + d];
      // A dependency that leaves a line out is met again without it.
      if (weight === 0) return;
      const side = 2 * chosen[d] + (weight > 0 ? 0 : 1);
      forward += Math.abs(weight) * spare[side];
      backward += Math.abs(weight) * spare[side ^ 1];
    }
    if (forward < 0) this.offer(size, table, start, 1);
    if (backward < 0) this.offer(size, table, start, -1);
  }

  private offer(size: number, table: Float64Array, start: number, sense: number): void {
    const rows: number[] = [];
    const weights: number[] = [];
    for (let d = 0; d <= size; d++) {
      const weight = sense * (d < size ? table[start + d] : 1);
      rows.push(this.rows[2 * this.chosen[d] + (weight > 0 ? 0 : 1)]);
      weights.push(weight / this.lines.factor[rows[d]]);
    }
    this.bracket.consider(this.region.original({ rows, weights }));
  }

  /** Adds the next line of a level to the subset, and fills the level below with the later lines that stay independent. */
  descend(depth: number): void {
    const { k } = this.region;
    const { lines, table, count } = this.levels[depth];
    const below = this.levels[depth + 1];
    const position = this.levels[depth].next++;
    const from = 2 * k * position;
    let pivot = 0;
    for (let j = 1; j < k; j++) if (Math.abs(table[from + j]) > Math.abs(table[from + pivot])) pivot = j;
    this.chosen[depth] = lines[position];
    below.count = below.next = 0;
    for (let later = position + 1; later < count; later++) {
      const at = 2 * k * later;
      const to = 2 * k * below.count;
      const factor = table[at + pivot] / table[from + pivot];
      let [before, after] = [0, 0];
      // After the last pivot no recourse is left, so only the weights need the work.
      for (let j = depth === k - 1 ? k : 0; j < k + depth; j++) {
        const term = factor * table[from + j];
        const value = table[at + j] - term;
        const cancelled = Math.abs(value) <= CANCELLATION * Math.abs(term);
        below.table[to + j] = cancelled ? 0 : value;
        if (j >= k) continue;
        before = Math.max(before, Math.abs(term));
        if (!cancelled) after = Math.max(after, Math.abs(value));
      }
      below.table[to + k + depth] = -factor;
      this.chosen[depth + 1] = lines[later];
      if (after > 0 && after < UNCLEAR * before) throw new Halt("precision");
      if (after > 0) below.lines[below.count++] = lines[later];
      else this.judge(depth + 1, below.table, to + k);
    }
  }
}

/** Closes the bracket. `normals` holds how the rows move under any affine rule, which only serves to skip circuits. */
export function* trySubsets(region: Region, lines: Lines, normals: Matrix, bracket: Bracket): Steps<void> {
  const { upper, work } = bracket;
  const subsets = new Subsets(region, lines, normals, bracket);
  for (let depth = 0, steps = 1; depth >= 0; steps++) {
    const level = subsets.levels[depth];
    if (level.next >= level.count - 1) {
      depth--;
      continue;
    }
    work.arithmetic((level.count - level.next) * costPerLine(region.k));
    subsets.descend(depth++);
    if (steps % 1024 === 0) yield;
  }
  bracket.prove(upper);
}
