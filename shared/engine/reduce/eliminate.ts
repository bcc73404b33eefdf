// Sparse Gaussian elimination that finds the true rank of some equations. Every number has its shadows.

import type { Work } from "../core/work.ts";
import { addProduct, exceeds, type Shaker, setCancelling } from "../numerics/shadows.ts";
import { DOUBTFUL, NOISE } from "../numerics/tolerances.ts";

/** A row, as elimination leaves it. */
export interface Equation {
  /** Its position among the equations. */
  id: number;
  /** Once it is solved for a column, that one comes first. */
  columns: number[];
  values: number[];
  /** The earlier pivots that were added to it, and the factor of each. */
  steps: number[];
  factors: number[];
  /** A `late` one waits for all but the faint ones, and a `last` one for all, so it is left over if they do its work. */
  turn: "early" | "late" | "last";
}

export interface Elimination {
  /** In order. Each equation is free of the first columns of those before it. */
  pivots: Equation[];
  /** Equations of which nothing is left. */
  dependent: Equation[];
  /** Pivots of which very little was left, each with the count of the steps that had been taken by then. */
  faint: Map<Equation, number>;
}

/** What a choice of pivots aims for, beside small rounding errors. */
export interface Pivoting {
  /** 1 for each column that should stay free. */
  keep: Uint8Array;
  /** Such a column is solved for only if the others in the row are this much smaller. */
  lastResort: number;
  /** A pivot may be this much smaller than the largest entry of its kind in the row, if that keeps the rows sparse. */
  threshold: number;
}

/** Pivots that aim for nothing else. */
export function stablePivoting(width: number): Pivoting {
  return { keep: new Uint8Array(width), lastResort: 1, threshold: 0.9 };
}

/** A sum that cancels to this share of its size was probably meant to be 0, and was rounded. */
export const FAINT = 3e-5;
/** Rows longer than this count as equally long. */
const LONGEST = 63;

const movedFirst = (list: number[], at: number, count: number): number[] =>
  list.slice(at, at + count).concat(list.slice(0, at), list.slice(at + count));

class Eliminator {
  readonly result: Elimination = { pivots: [], dependent: [], faint: new Map() };
  private readonly pivoting: Pivoting;
  private readonly shaker: Shaker;
  private readonly work: Work;
  /** For each column, the equations that have held it, and how many waiting ones still do. */
  private readonly users: Equation[][];
  private readonly counts: Int32Array;
  /** For each column of the pivot row, where its value is; otherwise 0, which only the pivot's own column needs. */
  private readonly places: Int32Array;
  private readonly seen: Int32Array;
  private visit = 0;
  /** Room for the sizes of a row's entries, and for the largest in columns to solve for and in those to keep. */
  private readonly sizes: Float64Array;
  private readonly largest = new Float64Array(2);
  /** Waiting equations by priority. An entry is stale unless `priorities` agrees, which is -1 once it is done. */
  private readonly queues: Equation[][] = [];
  private readonly priorities: Int32Array;
  private lowest = 0;
  private entries = 0;

  constructor(equations: Equation[], pivoting: Pivoting, shaker: Shaker, work: Work) {
    const { keep } = pivoting;
    this.pivoting = pivoting;
    this.shaker = shaker;
    this.work = work;
    this.users = Array.from(keep, () => []);
    this.counts = new Int32Array(keep.length);
    this.places = new Int32Array(keep.length);
    this.seen = new Int32Array(keep.length);
    this.sizes = new Float64Array(keep.length);
    this.priorities = new Int32Array(equations.length).fill(-1);
    for (const equation of equations.toReversed()) {
      for (const column of equation.columns) this.use(column, equation);
      this.enqueue(equation);
    }
  }

  private use(column: number, equation: Equation): void {
    this.users[column].push(equation);
    this.counts[column]++;
    this.entries++;
  }

  /** Short rows go first. Rows with only columns to keep follow, then late rows, faint ones and last ones. */
  private enqueue(equation: Equation): void {
    const { columns, values, turn, id } = equation;
    let [wanted, clear] = [0, false];
    for (let p = 0; p < columns.length; p++) {
      if (!this.pivoting.keep[columns[p]]) wanted++;
      clear ||= exceeds(values, 3 * p, FAINT);
    }
    const tier =
      turn === "last" ? (clear ? 5 : 6) : clear ? (turn === "late" ? 2 : 0) + (wanted > 0 ? 0 : 1) : 4;
    const priority = tier * (LONGEST + 1) + Math.min(wanted || columns.length, LONGEST);
    if (priority === this.priorities[id]) return;
    this.priorities[id] = priority;
    this.queues[priority] ??= [];
    this.queues[priority].push(equation);
    this.lowest = Math.min(this.lowest, priority);
  }

  private dequeue(): Equation | undefined {
    for (; this.lowest < this.queues.length; this.lowest++) {
      const queue = this.queues[this.lowest] ?? [];
      for (let equation = queue.pop(); equation; equation = queue.pop())
        if (this.priorities[equation.id] === this.lowest) return equation;
    }
    return undefined;
  }

  /** The position of the entry to solve for; -1 if every entry may be rounding. */
  private choosePivot({ columns, values }: Equation): number {
    const { keep, lastResort, threshold } = this.pivoting;
    const { sizes, largest } = this;
    largest.fill(0);
    for (let p = 0; p < columns.length; p++) {
      sizes[p] = exceeds(values, 3 * p, DOUBTFUL) ? Math.abs(values[3 * p]) : 0;
      largest[keep[columns[p]]] = Math.max(largest[keep[columns[p]]], sizes[p]);
    }
    const kind = largest[0] > lastResort * largest[1] ? 0 : 1;
    let best = -1;
    for (let p = 0; p < columns.length; p++) {
      const column = columns[p];
      if (keep[column] !== kind || !(sizes[p] > threshold * largest[kind])) continue;
      if (best < 0 || (this.counts[column] - this.counts[columns[best]] || sizes[best] - sizes[p]) <= 0)
        best = p;
    }
    return best;
  }

  /** Adds the multiple of a pivot row that takes its column out of `target`. */
  private cancel(target: Equation, pivot: Equation): void {
    const { places, seen, counts } = this;
    const { columns, values, factors } = target;
    const at = columns.indexOf(pivot.columns[0]);
    if (at < 0) return;
    const by = factors.length;
    setCancelling(factors, by, values, 3 * at, pivot.values, 0);
    this.shaker.shake(factors, by);
    target.steps.push(pivot.id);
    const visit = ++this.visit;
    let kept = 0;
    for (let p = 0; p < columns.length; p++) {
      const column = columns[p];
      seen[column] = visit;
      if (places[column] > 0) addProduct(values, 3 * p, factors, by, pivot.values, places[column]);
      if (p === at || (places[column] > 0 && !exceeds(values, 3 * p, NOISE))) {
        counts[column]--;
        continue;
      }
      columns[kept] = column;
      for (let lane = 0; lane < 3; lane++) values[3 * kept + lane] = values[3 * p + lane];
      kept++;
    }
    columns.length = kept;
    values.length = 3 * kept;
    for (let p = 1; p < pivot.columns.length; p++) {
      if (seen[pivot.columns[p]] === visit) continue;
      columns.push(pivot.columns[p]);
      for (let lane = 0; lane < 3; lane++) values.push(factors[by + lane] * pivot.values[3 * p + lane]);
      this.use(pivot.columns[p], target);
    }
    this.work.arithmetic(200 + 12 * (columns.length + pivot.columns.length));
    this.enqueue(target);
  }

  private solveFor(pivot: Equation, position: number): void {
    const columns = movedFirst(pivot.columns, position, 1);
    const values = movedFirst(pivot.values, 3 * position, 3);
    // The row is final, so it can do without the spare room of its arrays.
    Object.assign(pivot, { columns, values, steps: pivot.steps.slice(), factors: pivot.factors.slice() });
    for (let p = 0; p < columns.length; p++) {
      this.shaker.shake(values, 3 * p);
      this.places[columns[p]] = 3 * p;
    }
    this.result.pivots.push(pivot);
    for (const other of this.users[columns[0]].splice(0))
      if (this.priorities[other.id] >= 0) this.cancel(other, pivot);
    for (const column of columns) this.places[column] = 0;
    this.work.allow(5 * this.entries);
  }

  run(equations: Equation[]): Elimination {
    let stepsBeforeFaint: number[] | undefined;
    for (let equation = this.dequeue(); equation; equation = this.dequeue()) {
      const faint = this.lowest >= 4 * (LONGEST + 1);
      if (faint) stepsBeforeFaint ??= equations.map(({ steps }) => steps.length);
      this.priorities[equation.id] = -1;
      for (const column of equation.columns) this.counts[column]--;
      this.work.arithmetic(800 + 60 * equation.columns.length);
      const position = this.choosePivot(equation);
      if (position < 0) {
        this.result.dependent.push(equation);
        continue;
      }
      if (faint && stepsBeforeFaint) this.result.faint.set(equation, stepsBeforeFaint[equation.id]);
      this.solveFor(equation, position);
    }
    return this.result;
  }
}

export function equationOf(
  id: number,
  columns: number[],
  values: number[],
  turn: Equation["turn"],
): Equation {
  return { id, columns, values, steps: [], factors: [], turn };
}

/** Solves equations, in place, for as many columns as their rank. */
export function eliminate(
  equations: Equation[],
  pivoting: Pivoting,
  shaker: Shaker,
  work: Work,
): Elimination {
  if (equations.length === 0) return { pivots: [], dependent: [], faint: new Map() };
  return new Eliminator(equations, pivoting, shaker, work).run(equations);
}

/** Fills in the solved columns of `x` from its free ones. `constants` has what each equation adds to its terms. */
export function backSubstitute(
  { pivots }: Pick<Elimination, "pivots">,
  x: Float64Array,
  constants?: Float64Array,
): void {
  const sum = new Float64Array(3);
  for (let i = pivots.length - 1; i >= 0; i--) {
    const { id, columns, values } = pivots[i];
    for (let lane = 0; lane < 3; lane++) sum[lane] = constants ? constants[3 * id + lane] : 0;
    for (let p = 1; p < columns.length; p++) addProduct(sum, 0, values, 3 * p, x, 3 * columns[p]);
    setCancelling(x, 3 * columns[0], sum, 0, values, 0);
  }
}
