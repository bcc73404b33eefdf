import { addToGroup } from "../../model/groups.ts";
import type { SparseRow } from "../../model/rows.ts";
import { inRange, type Vector } from "../math/dense.ts";
import { Halt, type Work } from "../work.ts";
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

const FAR = 1e4;
const PASSES = 12;
/** A right-hand side this many powers of two above the small ones does not count towards the scale. */
const OUTLIER = 27;
/** Nor does a bound of this size, by which many solvers mean that there is none. */
const NO_BOUND = 1e20;

/** Whether a scaled row is so far from the mean that it stands for no limit, as a bound of 1e9 often does. */
export function isFar({ rhs }: WorkingRow): boolean {
  return rhs > FAR;
}

/** Moves the random variables' origin to `mean`. */
function shift(row: SparseRow, mean: Vector, relaxation: number): Pick<WorkingRow, "rhs" | "size"> {
  let rhs = row.rhs + relaxation;
  let size = Math.abs(row.rhs) + Math.abs(relaxation);
  for (let p = 0; p < row.columns.length; p++) {
    if (row.columns[p] >= mean.length) continue;
    const term = row.values[p] * mean[row.columns[p]];
    rhs -= term;
    size += Math.abs(term);
  }
  return { rhs: Math.abs(rhs) <= 4 * Number.EPSILON * size ? 0 : rhs, size };
}

/** The logarithms of row and column factors that bring the coefficients near 1 in geometric mean. */
function balance(rows: readonly SparseRow[], width: number): { rowLog: Vector; columnLog: Vector } {
  const logs = rows.map(({ values }) => values.map((value) => Math.log2(Math.abs(value))));
  const counts = new Float64Array(width);
  for (const { columns } of rows) for (const column of columns) counts[column]++;
  const rowLog = new Float64Array(rows.length);
  let columnLog = new Float64Array(width);
  for (let pass = 0; pass < PASSES; pass++) {
    const next = new Float64Array(width);
    for (let i = 0; i < rows.length; i++) {
      const { columns } = rows[i];
      let sum = 0;
      for (let p = 0; p < columns.length; p++) sum += logs[i][p] + columnLog[columns[p]];
      rowLog[i] = -sum / (columns.length || 1);
      for (let p = 0; p < columns.length; p++)
        next[columns[p]] -= (logs[i][p] + rowLog[i]) / counts[columns[p]];
    }
    columnLog = next;
  }
  return { rowLog, columnLog };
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

/** The mean of some logarithms, but for those far above the small ones, such as that of a big-M. */
function typicalOf(logs: number[]): number {
  const small = logs.sort((a, b) => a - b)[Math.floor(logs.length / 10)];
  const ordinary = logs.filter((log) => log <= small + OUTLIER);
  return ordinary.reduce((sum, log) => sum + log, 0) / ordinary.length;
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
  const shifted = rows.map((row) => shift(row, mean, row.equality ? 0 : relaxation));
  const { rowLog, columnLog } = balance(rows, width);
  // Each block of connected rows can still trade a factor between its rows and its columns, which sets its slacks.
  const blocks = blocksOf(rows, width);
  const blockOfRow = (i: number): number => blocks[rows[i].columns[0]] ?? width + i;
  const rhsLogs = new Map<number, number[]>();
  for (const [i, { rhs }] of shifted.entries()) {
    const log = Math.log2(Math.abs(rhs)) + rowLog[i];
    const infinite =
      rows[i].values.length > 0 && rows[i].values.every((value) => Math.abs(rows[i].rhs / value) >= NO_BOUND);
    if (rhs !== 0 && !infinite) addToGroup(rhsLogs, blockOfRow(i), log);
  }
  const levels = new Map(Array.from(rhsLogs, ([block, logs]) => [block, typicalOf(logs)]));
  const columnScale = columnLog.map((log, j) =>
    j < mean.length ? 1 : 2 ** Math.round(log + (levels.get(blocks[j]) ?? 0)),
  );
  const pinned = new Set(pins.flatMap((pin) => pin.rows));
  const scaledRows = rows.map(({ columns, values, equality }, row): WorkingRow => {
    const weight = 2 ** Math.round(rowLog[row] - (levels.get(blockOfRow(row)) ?? 0));
    return {
      columns,
      values: values.map((value, p) => value * weight * columnScale[columns[p]]),
      rhs: shifted[row].rhs * weight,
      size: shifted[row].size * weight,
      equality: equality || pinned.has(row),
      pinned: pinned.has(row),
      sources: [{ row, weight }],
    };
  });
  if (!scaledRows.every(({ values }) => inRange(values) && !values.includes(0))) throw new Halt("precision");
  return { rows: scaledRows, columnScale };
}
