import { addToGroup } from "../../model/groups.ts";
import type { SparseRow } from "../../model/rows.ts";
import { Halt, type Work } from "../core/work.ts";
import { inRange, type Vector, zeros } from "../numerics/dense.ts";
import { FAR } from "../numerics/tolerances.ts";
import type { Problem } from "./problem.ts";

/** A row in deviations from the mean, scaled, and traceable to the rows it came from. */
export interface WorkingRow extends SparseRow {
  /** The total size of the terms that made `rhs`, against which its rounding error is judged. */
  size: number;
  /** This row is Σ weight · (input row). */
  sources: Source[];
  /** Whether it is an equality that inequalities imply. */
  pinned?: boolean;
  /** For an equality made of two inequalities, the sum of input rows that is this row negated. */
  opposite?: Source[];
  /** Whether it also stands for a copy of itself. */
  repeated?: boolean;
}

export interface Source {
  row: number;
  weight: number;
}

const PASSES = 8;
/** A right-hand side this many powers of two above the small ones does not count towards the scale. */
const OUTLIER = 27;
/** Nor does a bound of this size, by which many solvers mean that there is none. */
const NO_BOUND = 1e20;
/** A row counts as having this share of its size as room: a mean next to a boundary says nothing of the sizes there. */
const LEAST_ROOM = 1e-3;

/** Whether a scaled row is so far from the mean that it stands for no limit, as a bound of 1e9 often does. */
export function isFar({ rhs }: WorkingRow): boolean {
  return rhs > FAR;
}

/** Each right-hand side and its `size`, once the random variables' origin is at `mean`. */
function shift(rows: readonly SparseRow[], mean: Vector, relaxation: number): { rhs: Vector; size: Vector } {
  const [rhs, size] = zeros(2, rows.length);
  for (const [i, row] of rows.entries()) {
    const given = row.equality ? 0 : relaxation;
    rhs[i] = row.rhs + given;
    size[i] = Math.abs(row.rhs) + Math.abs(given);
    for (let p = 0; p < row.columns.length; p++) {
      if (row.columns[p] >= mean.length) continue;
      const term = row.values[p] * mean[row.columns[p]];
      rhs[i] -= term;
      size[i] += Math.abs(term);
    }
    if (Math.abs(rhs[i]) <= 4 * Number.EPSILON * size[i]) rhs[i] = 0;
  }
  return { rhs, size };
}

/** The logarithms of the sizes of some rows' coefficients, end to end, and of a factor for each column. */
class Balance {
  readonly columnLog: Vector;
  private readonly rows: readonly SparseRow[];
  private readonly starts: Int32Array;
  private readonly logs: Vector;

  constructor(rows: readonly SparseRow[], width: number) {
    this.rows = rows;
    this.columnLog = new Float64Array(width);
    const starts = new Int32Array(rows.length + 1);
    for (let i = 0; i < rows.length; i++) starts[i + 1] = starts[i] + rows[i].values.length;
    this.starts = starts;
    this.logs = new Float64Array(starts[rows.length]);
    for (const [i, { values }] of rows.entries())
      for (let p = 0; p < values.length; p++) this.logs[starts[i] + p] = Math.log2(Math.abs(values[p]));
  }

  /** The logarithm of the factor that brings a row's coefficients, and its right-hand side unless that is NaN, near 1. */
  rowLog(i: number, rhsLog = Number.NaN): number {
    const { columns } = this.rows[i];
    const counted = !Number.isNaN(rhsLog);
    let sum = counted ? rhsLog : 0;
    for (let p = 0; p < columns.length; p++)
      sum += this.logs[this.starts[i] + p] + this.columnLog[columns[p]];
    return -sum / (columns.length + Number(counted) || 1);
  }

  /** Improves the column factors, so that the coefficients and some right-hand sides are near 1 in geometric mean. */
  improve(rhsLogs: Vector): void {
    const { rows, logs, starts, columnLog } = this;
    const counts = new Float64Array(columnLog.length);
    for (const { columns } of rows) for (const column of columns) counts[column]++;
    const next = counts.slice();
    for (let pass = 0; pass < PASSES; pass++) {
      next.fill(0);
      for (let i = 0; i < rows.length; i++) {
        const { columns } = rows[i];
        const rowLog = this.rowLog(i, rhsLogs[i]);
        for (let p = 0; p < columns.length; p++)
          next[columns[p]] -= (logs[starts[i] + p] + rowLog) / counts[columns[p]];
      }
      columnLog.set(next);
    }
  }
}

/** For each column, a label that it shares with all the columns that rows connect it to. */
function blocksOf(rows: readonly SparseRow[], width: number): number[] {
  const parent = Array.from({ length: width }, (_, column) => column);
  const rootOf = (column: number): number => {
    let root = column;
    for (; parent[root] !== root; root = parent[root]) parent[root] = parent[parent[root]];
    return root;
  };
  for (const { columns } of rows) for (const column of columns) parent[rootOf(column)] = rootOf(columns[0]);
  return parent.map((_, column) => rootOf(column));
}

/**
 * The logarithm beyond which a right-hand side stands for no limit, as a big-M does. `firm` holds those of the rows that
 * cannot be such: equalities, rows with a random variable, and rows that 0 breaks.
 */
function horizonOf(logs: number[], firm: number[]): number {
  const small = logs.sort((a, b) => a - b)[Math.floor(logs.length / 10)];
  const usual = firm.sort((a, b) => a - b)[firm.length >> 1] ?? Infinity;
  return Math.min(small + OUTLIER, Math.max(small, usual) + Math.log2(FAR));
}

/**
 * Shifts rows to the mean, and scales them and the columns beyond the random ones so that coefficients and right-hand
 * sides are near 1. Factors are powers of two, which round nothing. A scaled variable times its `columnScale` is the
 * user's variable.
 */
export function scaleRows(
  { rows, mean, width, relaxation = 0, pins = [] }: Problem,
  work: Work,
): { rows: WorkingRow[]; columnScale: Vector } {
  work.charge(rows.reduce((sum, row) => sum + 1 + 0.25 * row.columns.length, 0));
  const shifted = shift(rows, mean, relaxation);
  const balance = new Balance(rows, width);
  const { columnLog } = balance;
  const rhsLogs = new Float64Array(rows.length).fill(Number.NaN);
  balance.improve(rhsLogs);
  // Each block of connected rows can still trade a factor between its rows and its columns, which sets its slacks.
  const blocks = blocksOf(rows, width);
  const byBlock = new Map<number, number[]>();
  for (const [i, { columns, values, rhs }] of rows.entries()) {
    const infinite = values.every((value) => Math.abs(rhs / value) >= NO_BOUND);
    if (shifted.rhs[i] !== 0 && !infinite) addToGroup(byBlock, blocks[columns[0]], i);
  }
  const rhsLogOf = (i: number): number =>
    Math.log2(Math.max(Math.abs(shifted.rhs[i]), LEAST_ROOM * shifted.size[i]));
  const levelOf = (i: number): number => rhsLogOf(i) + balance.rowLog(i);
  const isFirm = (i: number): boolean =>
    rows[i].equality || shifted.rhs[i] < 0 || rows[i].columns.some((j) => j < mean.length);
  const levels = new Map<number, number>();
  for (const [block, members] of byBlock) {
    const horizon = horizonOf(members.map(levelOf), members.filter(isFirm).map(levelOf));
    const near = members.filter((i) => levelOf(i) <= horizon);
    levels.set(block, near.reduce((sum, i) => sum + levelOf(i), 0) / near.length);
    for (const i of near) rhsLogs[i] = rhsLogOf(i);
  }
  for (let j = 0; j < width; j++) columnLog[j] += levels.get(blocks[j]) ?? 0;
  // With the right-hand sides in the balance, a variable's factor comes near its usual size.
  balance.improve(rhsLogs);
  const columnScale = columnLog.map((log, j) => (j < mean.length ? 1 : 2 ** Math.round(log)));
  const pinned = new Set(pins.flatMap((pin) => pin.pinned.map(({ row }) => row)));
  const scaledRows = rows.map(({ columns, values, equality }, row): WorkingRow => {
    const weight = 2 ** Math.round(balance.rowLog(row));
    return {
      columns,
      values: values.map((value, p) => value * weight * columnScale[columns[p]]),
      rhs: shifted.rhs[row] * weight,
      size: shifted.size[row] * weight,
      equality: equality || pinned.has(row),
      pinned: pinned.has(row),
      sources: [{ row, weight }],
    };
  });
  if (!scaledRows.every(({ values }) => inRange(values) && !values.includes(0))) throw new Halt("precision");
  return { rows: scaledRows, columnScale };
}
