// Lists every circuit by Fourier–Motzkin elimination of the recourse, in the form of the double description method:
// two sums of rows are combined only if no third lies within their rows, so nothing is listed twice.

import { Halt, MULTIPLY_ADDS_PER_UNIT, type Steps, type Work } from "../../core/work.ts";
import { Shaker, sizeAt } from "../../numerics/shadows.ts";
import { CANCELLATION, UNCLEAR } from "../../numerics/tolerances.ts";
import type { Circuit, Polyhedron } from "../../reduce/polyhedron.ts";
import type { Search } from "../method-table.ts";

/** A sum of rows that cancels the columns eliminated so far. */
interface Ray extends Circuit {
  /** Its recourse coefficients, with shadows. */
  tally: number[];
}

/** Listing is the fast path only while it takes no more work than the general method would. */
const WORK_CAP = 25_000;
/** The memory that each ray takes beside its entries, counted in numbers. */
const RAY_OVERHEAD = 80;

function bitCount(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** The rows of each ray as bits, for the test of whether two rays are adjacent. */
class Supports {
  private readonly bits: Int32Array;
  private readonly union: Int32Array;
  private readonly words: number;
  /** Each ray is filed under its rarest row, since it can only lie within rows that include that one. */
  private readonly filed: number[][];
  /** Words compared so far. */
  effort = 0;

  constructor(rays: Ray[], rowCount: number) {
    this.words = (rowCount + 31) >> 5;
    this.bits = new Int32Array(rays.length * this.words);
    this.union = new Int32Array(this.words);
    this.filed = Array.from({ length: rowCount }, () => []);
    const uses = new Int32Array(rowCount);
    for (const { rows } of rays) for (const row of rows) uses[row]++;
    for (let r = 0; r < rays.length; r++) {
      let [rarest] = rays[r].rows;
      for (const row of rays[r].rows) {
        this.bits[r * this.words + (row >> 5)] |= 1 << row;
        if (uses[row] < uses[rarest]) rarest = row;
      }
      this.filed[rarest].push(r);
    }
  }

  /** Whether a ray other than these two is filed under a row and lies within the union. */
  private holdsOther(row: number, first: number, second: number): boolean {
    const { bits, union, words } = this;
    const filed = this.filed[row];
    for (let i = 0; i < filed.length; i++) {
      const r = filed[i];
      let w = 0;
      while (w < words && !(bits[r * words + w] & ~union[w])) w++;
      this.effort += 2 + w;
      if (w === words && r !== first && r !== second) return true;
    }
    return false;
  }

  /** Whether two rays together have at most `most` rows, and hold no other ray. */
  adjacent(first: number, second: number, most: number): boolean {
    const { bits, union, words } = this;
    let count = 0;
    for (let w = 0; w < words; w++) {
      union[w] = bits[first * words + w] | bits[second * words + w];
      count += bitCount(union[w]);
    }
    this.effort += 3 + 2 * words;
    if (count > most) return false;
    for (let w = 0; w < words; w++) {
      for (let rest = union[w]; rest !== 0; rest &= rest - 1) {
        if (this.holdsOther(32 * w + 31 - Math.clz32(rest & -rest), first, second)) return false;
      }
    }
    return true;
  }
}

/** The sum of two rays in which `column` cancels. Rows stay sorted. Halts if a coefficient is in doubt. */
function join(first: Ray, second: Ray, column: number): Ray {
  const [x, y, at] = [first.tally, second.tally, 3 * column];
  const tally = x.slice();
  for (let lane = 0; lane < 3; lane++) {
    const total = x[at + lane] - y[at + lane];
    const [p, q] = [-y[at + lane] / total, x[at + lane] / total];
    for (let j = lane; j < x.length; j += 3) tally[j] = p * x[j] + q * y[j];
  }
  const [p, q] = [-y[at] / (x[at] - y[at]), x[at] / (x[at] - y[at])];
  for (let j = 0; j < x.length; j += 3) {
    const size = Math.max(sizeAt(tally, j), Math.abs(p * x[j]));
    if (Math.abs(tally[j]) > UNCLEAR * size) continue;
    if (Math.abs(tally[j]) > CANCELLATION * size) throw new Halt("precision");
    tally[j] = tally[j + 1] = tally[j + 2] = 0;
  }
  const ray: Ray = { rows: [], weights: [], tally };
  for (let i = 0, j = 0; i < first.rows.length || j < second.rows.length; ) {
    const left = i < first.rows.length ? first.rows[i] : 0x3fffffff;
    const right = j < second.rows.length ? second.rows[j] : 0x3fffffff;
    ray.rows.push(Math.min(left, right));
    ray.weights.push(
      (left <= right ? p * first.weights[i++] : 0) + (right <= left ? q * second.weights[j++] : 0),
    );
  }
  return ray;
}

/** The column whose elimination could add the fewest rays; -1 once none is left. */
function cheapestColumn(rays: Ray[], k: number): number {
  const positive = new Float64Array(k);
  const negative = new Float64Array(k);
  for (const { tally } of rays) {
    for (let j = 0; j < k; j++) {
      if (tally[3 * j] > 0) positive[j]++;
      else if (tally[3 * j] < 0) negative[j]++;
    }
  }
  let [best, least] = [-1, Infinity];
  for (let j = 0; j < k; j++) {
    const growth = (positive[j] - 1) * (negative[j] - 1);
    if (positive[j] + negative[j] > 0 && growth < least) [best, least] = [j, growth];
  }
  return best;
}

/** The rays and supports of thousands of rows take tens of megabytes, so they wait until their pairs are affordable. */
function canCompare(pairs: number, rowCount: number, work: Work): boolean {
  return (pairs * rowCount) / 16 <= work.remaining * MULTIPLY_ADDS_PER_UNIT;
}

/** Every circuit, single rows first. Halts if there are too many to hold. */
function* allCircuits({ B, k }: Pick<Polyhedron, "B" | "k">, work: Work): Steps<Circuit[]> {
  work.allow(3 * B.length * k);
  work.arithmetic(B.length * (200 + 60 * k));
  const count = (j: number, sign: number): number =>
    B.reduce((sum, row) => sum + Number(sign * row[j] > 0), 0);
  const firstPairs = Array.from({ length: k }, (_, j) => count(j, 1) * count(j, -1));
  if (k > 0 && !firstPairs.some((pairs) => canCompare(pairs, B.length, work))) throw new Halt("budget");
  const shaker = new Shaker();
  let rays = B.map((row, i): Ray => ({ rows: [i], weights: [1], tally: shaker.shadowed(row) }));
  for (let eliminated = 1; ; eliminated++) {
    const column = cheapestColumn(rays, k);
    if (column < 0) return rays;
    work.arithmetic(rays.length * (4 * k + 60 + B.length / 32));
    const negative = [...rays.keys()].filter((r) => rays[r].tally[3 * column] < 0);
    const next = rays.filter((ray) => ray.tally[3 * column] === 0);
    const pairs = negative.length * (rays.length - next.length - negative.length);
    if (!canCompare(pairs, B.length, work)) throw new Halt("budget");
    const supports = new Supports(rays, B.length);
    for (let r = 0; r < rays.length; r++) {
      if (rays[r].tally[3 * column] <= 0) continue;
      const before = next.length;
      for (const other of negative) {
        if (supports.adjacent(r, other, eliminated + 1)) next.push(join(rays[r], rays[other], column));
      }
      work.arithmetic(supports.effort + (next.length - before) * (400 + 25 * k));
      supports.effort = 0;
      work.allow(next.length * (RAY_OVERHEAD + 6 * k + 6 * eliminated));
    }
    rays = next;
    yield;
  }
}

/** Every circuit; null if there are too many to list quickly, or if rounding leaves the list in doubt. */
export function* fewCircuits(polyhedron: Pick<Polyhedron, "B" | "k">, work: Work): Steps<Circuit[] | null> {
  // With this much recourse the cap would be spent on little more than the first column.
  if (polyhedron.B.length * polyhedron.k ** 2 > 30 * WORK_CAP) return null;
  // Half of a small budget is left for the general method, which at least gives bounds.
  const circuits = yield* work.attempt(allCircuits(polyhedron, work), Math.min(WORK_CAP, work.remaining / 2));
  return circuits instanceof Halt ? null : circuits;
}

/** Closes the bracket, if its circuits are few. */
export function* listCircuits({ bracket, large }: Search): Steps<void> {
  large?.fetchAll();
  const circuits = yield* fewCircuits(bracket.polyhedron, bracket.work);
  for (const circuit of circuits ?? []) bracket.consider(circuit);
  if (circuits) bracket.prove(Infinity);
}
