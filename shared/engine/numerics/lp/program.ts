// The one file that talks to HiGHS.

import type { Model } from "highs";
import { Halt, type Resource, type Work } from "../../core/work.ts";
import type { Vector } from "../dense.ts";
import { SLIGHT } from "../tolerances.ts";

/** The nonzeros of one column. */
export interface Column {
  rows: number[];
  values: number[];
}

/** Maximise cost·x with lower ≤ x ≤ upper and rowLower ≤ Ax ≤ rowUpper. */
export interface ProgramData {
  columns: Iterable<Column>;
  cost: Vector;
  lower: Vector;
  upper: Vector;
  rowLower: Vector;
  rowUpper: Vector;
  /** The method that suits what changes between solves: primal for costs, dual for bounds. */
  method: "primal" | "dual";
}

export interface Solution {
  x: Vector;
  /** The objective gained per unit by which each row's active bound rises. */
  duals: Vector;
}

const STRATEGY = { dual: 1, primal: 4 };
const OPTIONS = {
  output_flag: false,
  presolve: "off",
  // Callers scale their programs, so that the tolerances are relative to what matters.
  primal_feasibility_tolerance: SLIGHT,
  dual_feasibility_tolerance: SLIGHT,
  small_matrix_value: 1e-12,
  // Updates of a dense basis pile up until it is factored again, in memory that is never given back.
  simplex_update_limit: 200,
};

/** The work that HiGHS takes, in units, fitted to measurements on programs of 5 to 50,000 nonzeros. */
export function costOf(
  rows: number,
  columns: number,
  nonzeros: number,
): { build: number; solve: number; iteration: number } {
  const lines = rows + columns;
  const basis = Math.min(rows ** 2, 3 * nonzeros);
  // An iteration on a large and very sparse program touches only a part of it.
  const touched = nonzeros < 4 * lines ? Math.min(1, Math.sqrt(1000 / lines)) : 1;
  return {
    build: 300 + lines + 0.3 * nonzeros,
    solve: 70 + 0.5 * lines + 0.02 * nonzeros,
    iteration: 2 + touched * (0.03 * lines + 0.0015 * nonzeros + 0.002 * basis),
  };
}

/** The memory that HiGHS takes for copies of the matrix, for factors and for each line. It never gives any back. */
const sizeOf = (lines: number, nonzeros: number): number => 22 * lines + 9 * nonzeros;

/** The nonzeros of dense vectors that are laid end to end. */
export function columnOf(...parts: ArrayLike<number>[]): Column {
  // Arrays that grow by `push` leave several times their size behind.
  let count = 0;
  for (const part of parts) for (let i = 0; i < part.length; i++) count += Number(part[i] !== 0);
  const column: Column = { rows: new Array(count), values: new Array(count) };
  let [row, at] = [0, 0];
  for (const part of parts) {
    for (let i = 0; i < part.length; i++, row++) {
      if (part[i] === 0) continue;
      column.rows[at] = row;
      column.values[at++] = part[i];
    }
  }
  return column;
}

/** Not made in a constructor, whose arguments a closure there would keep for as long as the model lives. */
const resourceOf = (model: Model, size: number): Resource => ({ size, dispose: () => model.dispose() });

/** An LP that stays in HiGHS, so that each solve starts from the basis of the last. */
export class LinearProgram {
  private readonly work: Work;
  private readonly model: Model;
  private readonly resource: Resource;
  private readonly method: ProgramData["method"];
  private readonly shape: { numRows: number; numCols: number; nonzeros: number };
  private iterationLimit = -1;

  constructor(data: ProgramData, work: Work) {
    const [numCols, numRows] = [data.cost.length, data.rowLower.length];
    const starts = [0];
    const indices: number[] = [];
    const values: number[] = [];
    for (const column of data.columns) {
      work.allowResource(sizeOf(numRows + numCols, indices.length + column.rows.length));
      for (let p = 0; p < column.rows.length; p++) {
        indices.push(column.rows[p]);
        values.push(column.values[p]);
      }
      starts.push(indices.length);
    }
    this.work = work;
    this.method = data.method;
    this.shape = { numRows, numCols, nonzeros: indices.length };
    work.charge(costOf(numRows, numCols, indices.length).build);
    this.model = work.highs.createModel();
    this.resource = resourceOf(this.model, sizeOf(numRows + numCols, indices.length));
    work.own(this.resource);
    this.model.options.set({ ...OPTIONS, simplex_strategy: STRATEGY[data.method] });
    this.guarded(() =>
      this.model.passModel({
        numCols,
        numRows,
        sense: work.highs.constants.objectiveSense.maximize,
        colCost: data.cost,
        colLower: data.lower,
        colUpper: data.upper,
        rowLower: data.rowLower,
        rowUpper: data.rowUpper,
        matrix: { format: "csc", numRows, numCols, starts, indices, values },
      }),
    );
  }

  /** Pays for more columns or rows, and packs their entries. */
  private pack(lines: Column[]): { starts: Int32Array; indices: Int32Array; values: Vector } {
    const starts = new Int32Array(lines.length + 1);
    for (const [i, { rows }] of lines.entries()) starts[i + 1] = starts[i] + rows.length;
    const nonzeros = starts[lines.length];
    this.work.allowResource(sizeOf(lines.length, nonzeros));
    this.work.charge(costOf(this.shape.numRows, lines.length, nonzeros).build);
    this.shape.nonzeros += nonzeros;
    this.resource.size += sizeOf(lines.length, nonzeros);
    const [indices, values] = [new Int32Array(nonzeros), new Float64Array(nonzeros)];
    for (const [i, line] of lines.entries()) {
      indices.set(line.rows, starts[i]);
      values.set(line.values, starts[i]);
    }
    return { starts, indices, values };
  }

  /** Appends columns that cost nothing and are at least 0. The basis stays. */
  addColumns(columns: Column[]): void {
    const shape = { numRows: this.shape.numRows, numCols: columns.length };
    const matrix = { format: "csc" as const, ...shape, ...this.pack(columns) };
    const none = new Float64Array(columns.length);
    this.shape.numCols += columns.length;
    this.guarded(() =>
      this.model.addCols({ cost: none, lower: none, upper: none.map(() => Infinity), matrix }),
    );
  }

  /** Appends rows that have no bounds yet. Each is given as a column of the transpose. The basis stays. */
  addRows(rows: Column[]): void {
    const shape = { numRows: rows.length, numCols: this.shape.numCols };
    const matrix = { format: "csr" as const, ...shape, ...this.pack(rows) };
    const upper = new Float64Array(rows.length).fill(Infinity);
    this.shape.numRows += rows.length;
    this.guarded(() => this.model.addRows({ lower: upper.map(() => -Infinity), upper, matrix }));
  }

  setCost(cost: Vector): void {
    this.guarded(() => this.model.changeColsCost({ kind: "range", from: 0, to: cost.length - 1 }, cost));
  }

  /** Frees the program before its scope ends. */
  dispose(): void {
    this.work.release(this.resource);
  }

  setRowBounds(lower: Vector, upper: Vector): void {
    this.guarded(() =>
      this.model.changeRowsBounds({ kind: "range", from: 0, to: lower.length - 1 }, lower, upper),
    );
  }

  setBounds(lower: Vector, upper: Vector): void {
    this.guarded(() =>
      this.model.changeColsBounds({ kind: "range", from: 0, to: lower.length - 1 }, lower, upper),
    );
  }

  /** An optimal solution, or null if the program is infeasible. Halts if the budget or the precision runs out. */
  solve(): Solution | null {
    const solution = this.solveOpen();
    if (solution === "unbounded") throw new Halt("precision");
    return solution;
  }

  /** Like `solve`, for a program whose objective may have no bound. */
  solveOpen(): Solution | "unbounded" | null {
    const { optimal, infeasible, unbounded } = this.work.highs.constants.modelStatus;
    let status = this.run();
    if (status !== optimal && status !== infeasible) {
      // A warm start can strand either method, and a cold start of the other usually gets through.
      this.model.clearSolver();
      this.model.options.set("simplex_strategy", STRATEGY[this.method === "dual" ? "primal" : "dual"]);
      status = this.run();
      this.model.options.set("simplex_strategy", STRATEGY[this.method]);
    }
    if (status === infeasible) return null;
    if (status === unbounded) return "unbounded";
    if (status !== optimal) throw new Halt("precision");
    const { colValue, rowDual } = this.model.getSolution();
    return { x: colValue, duals: rowDual };
  }

  /** An optimal solution of a program that is feasible by construction. */
  optimum(): Solution {
    const solution = this.solve();
    if (!solution) throw new Halt("precision");
    return solution;
  }

  /** After a solve that found no feasible point: HiGHS' weights for the rows that conflict, unchecked. */
  ray(): Vector | null {
    return this.model.getDualRay()?.values ?? null;
  }

  private run(): number {
    const { work, model } = this;
    const { numRows, numCols, nonzeros } = this.shape;
    const cost = costOf(numRows, numCols, nonzeros);
    // More iterations than this in one solve mean that HiGHS is cycling.
    const patience = 1000 + 20 * (numCols + numRows);
    work.charge(cost.solve);
    const limit = Math.min(patience, Math.floor(work.remaining / cost.iteration));
    if (limit !== this.iterationLimit) model.options.set("simplex_iteration_limit", limit);
    this.iterationLimit = limit;
    model.raw.run();
    const status = model.getModelStatus();
    const iterations = model.raw.getInfoValue("simplex_iteration_count").value ?? limit;
    work.charge(cost.iteration * Math.max(0, Number(iterations)));
    if (status === work.highs.constants.modelStatus.iterationLimit && limit < patience)
      throw new Halt("budget");
    return status;
  }

  /** HiGHS refuses numbers that are not finite or are too large, which extreme models can lead to. */
  private guarded(change: () => unknown): void {
    try {
      change();
    } catch (error) {
      const { HighsError, HighsValidationError } = this.work.highs.errors;
      throw error instanceof HighsError || error instanceof HighsValidationError
        ? new Halt("precision")
        : error;
    }
  }
}
