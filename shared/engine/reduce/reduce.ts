import { Halt, type Work } from "../core/work.ts";
import { addScaled, inRange, type Matrix, maxAbs, type Vector, vector, zeros } from "../numerics/dense.ts";
import { addProduct, exceeds, Shaker, sizeAt } from "../numerics/shadows.ts";
import { LANES } from "../numerics/tape.ts";
import { DOUBTFUL, GRAIN, NOISE } from "../numerics/tolerances.ts";
import { boundedColumns, type Controls, findControls } from "./controls.ts";
import { type Equation, FAINT, stablePivoting } from "./eliminate.ts";
import { Equalities } from "./equalities.ts";
import { mergeColumns, mergeRows, type Sum, shareOut } from "./merge.ts";
import { type Pin, restoreSigns } from "./pins.ts";
import { type Circuit, cleanedSlack, type HalfSpace, type Polyhedron } from "./polyhedron.ts";
import type { Problem } from "./problem.ts";
import { isFar, type Source, scaleRows, type WorkingRow } from "./scale.ts";
import { areOpposite, Sweep } from "./sweep.ts";

/** Beyond this many columns, sparse rows are worth some digits. */
const MANY_COLUMNS = 200;

/**
 * A problem without its equalities, as the rows A u + B z ≤ b in the deviations u of the random variables, with the way
 * back for points and for multipliers. B has full rank. It stays sparse: a row is made dense only when it is asked for.
 * The first rows are the ties, which are equalities among the random variables alone, each as two inequalities.
 */
export class Reduction {
  readonly problem: Problem;
  /** The lengths of u and of z. */
  readonly n: number;
  readonly k: number;
  readonly b: Vector;
  /** The total size of the terms that made each b, against which rounding error is judged. */
  readonly size: Vector;
  /** A scaled variable times this is the user's variable. */
  readonly columnScale: Vector;
  /** How many of the rows come from ties. */
  readonly tieRows: number;
  /** The rows behind the rest. */
  readonly inequalities: WorkingRow[];
  readonly equalities: Equalities;
  /** The multiply-adds that one sparse solve for all the rows takes. */
  readonly cost: number;
  private readonly work: Work;
  /** The coefficients of each inequality, with shadows. */
  private readonly values: number[][];
  private readonly sums: Sum[];
  private readonly controls: Controls;
  readonly ties: { equation: Equation; A: Vector; b: number; size: number }[] = [];
  /** Every scaled column's value where u and z are 0. */
  private readonly origin: Vector;
  /** Room for a sum of rows and for its weights on the equalities, with shadows. */
  private readonly sum: Float64Array;
  private readonly weights: Float64Array;
  /** All the rows, once `polyhedron` has made them. */
  dense: Polyhedron | undefined;
  private lazySweep: Sweep | undefined;

  /** With `simplify`, the region stays the same but slacks lose their meaning. With `wary`, only accuracy counts. */
  constructor(problem: Problem, simplify: boolean, work: Work, wary = false) {
    const { mean, width, firstState = width } = problem;
    const n = mean.length;
    const scaled = scaleRows(problem, work);
    if (simplify) work.charge(scaled.rows.reduce((sum, row) => sum + 1 + 1.5 * row.columns.length, 0));
    const { rows, sums } = simplify
      ? mergeColumns(mergeRows(scaled.rows), n, width)
      : { ...scaled, sums: [] };
    const shaker = new Shaker();
    this.problem = problem;
    this.work = work;
    this.n = n;
    this.columnScale = scaled.columnScale;
    this.sums = sums;
    this.inequalities = rows.filter((row) => !row.equality);
    this.values = this.inequalities.map(({ values }) => shaker.shadowed(values));
    const bounded = boundedColumns(this.inequalities, width);
    // Bounded controls make the best coordinates: each bound stays a row of one entry, and the states follow stably.
    const keep = bounded.map((has, column) => (column < firstState ? has : 0));
    this.equalities = new Equalities(
      rows.filter((row) => row.equality),
      n,
      wary || (!simplify && width <= MANY_COLUMNS)
        ? stablePivoting(width)
        : { keep, lastResort: width > MANY_COLUMNS ? 1e-3 : 0.1, threshold: 0.25 },
      shaker,
      work,
    );
    this.cost = this.inequalities.reduce((sum, row) => sum + 1 + row.columns.length, this.equalities.cost);
    this.sum = new Float64Array(3 * width);
    this.weights = new Float64Array(3 * this.equalities.rows.length);

    const used = new Uint8Array(width);
    for (const { columns } of rows) for (const column of columns) used[column] = 1;
    for (const { columns } of this.equalities.elimination.pivots) used[columns[0]] = 0;
    const free = [...used.keys()].filter((column) => column >= n && used[column]);
    const inequalities = { rows: this.inequalities, values: this.values };
    this.controls = findControls(free, bounded, inequalities, this.equalities, shaker, work);
    // A direction that moves only far rows is left still. Should one of those limit, its check fails, and `wary` follows.
    if (simplify && !wary) {
      const { moving, idle } = this.controls;
      this.controls = {
        moving: moving.filter(({ remote }) => !remote),
        idle: [...idle, ...moving.filter(({ remote }) => remote)],
      };
    }
    this.k = this.controls.moving.length;

    for (const equation of this.equalities.elimination.dependent) this.addTie(equation);
    this.tieRows = 2 * this.ties.length;
    work.arithmetic(8 * this.cost);
    const origin = this.equalities.origin(width, shaker);
    this.origin = vector(width, (column) => (exceeds(origin, 3 * column, NOISE) ? origin[3 * column] : 0));
    this.b = new Float64Array(this.tieRows + this.inequalities.length);
    this.size = this.b.slice();
    for (const [t, { b, size }] of this.ties.entries()) {
      this.b.set([b, -b], 2 * t);
      this.size.fill(size, 2 * t, 2 * t + 2);
    }
    for (const [i, { columns, values, rhs, size }] of this.inequalities.entries()) {
      const load = [0, 0, 0];
      for (let p = 0; p < columns.length; p++)
        addProduct(load, 0, this.values[i], 3 * p, origin, 3 * columns[p]);
      this.b[this.tieRows + i] = columns.reduce(
        (rest, column, p) => rest - values[p] * this.origin[column],
        rhs,
      );
      this.size[this.tieRows + i] = Math.max(size, Math.abs(load[0]), sizeAt(load, 0));
    }
    if (!Number.isFinite(maxAbs(this.b) + maxAbs(this.size))) throw new Halt("precision");
  }

  /** Whether it took some rows or columns for dependent, or divided by a number that had lost many digits. */
  get strained(): boolean {
    const { pivots, dependent } = this.equalities.elimination;
    const { moving, idle } = this.controls;
    return (
      dependent.length + idle.length > 0 ||
      moving.some(({ remote }) => remote) ||
      pivots.some(({ values }) => !exceeds(values, 0, FAINT))
    );
  }

  /** Keeps what a dependent equation says of the random variables, unless that is nothing. */
  private addTie(equation: Equation): void {
    const { sum, weights } = this;
    sum.fill(0);
    weights.fill(0).fill(1, 3 * equation.id, 3 * equation.id + 3);
    this.cancel();
    const A = vector(this.n, (j) => (exceeds(sum, 3 * j, DOUBTFUL) ? sum[3 * j] : 0));
    let [b, size] = [0, 0];
    for (const [id, row] of this.equalities.rows.entries()) {
      if (weights[3 * id] === 0) continue;
      b += weights[3 * id] * row.rhs;
      size += Math.max(Math.abs(weights[3 * id]), sizeAt(weights, 3 * id)) * row.size;
    }
    if (maxAbs(A) > 0 || Math.abs(b) > DOUBTFUL * size) this.ties.push({ equation, A, b, size });
  }

  private cancel(): void {
    const terms = this.equalities.cancel(this.sum, this.weights);
    this.work.arithmetic(600 + 6 * terms + 4 * this.weights.length + this.sum.length);
  }

  /** Makes `sum` a weighted sum of rows that is free of the solved columns, and `weights` what the equalities add. */
  private addUp({ rows, weights }: Circuit): void {
    this.sum.fill(0);
    this.weights.fill(0);
    for (const [position, i] of rows.entries()) {
      const weight = weights[position];
      if (i < this.tieRows) {
        const at = 3 * this.ties[i >> 1].equation.id;
        this.weights.fill(this.weights[at] + (i % 2 ? -weight : weight), at, at + 3);
        continue;
      }
      const factor = [weight, weight, weight];
      for (const [p, column] of this.inequalities[i - this.tieRows].columns.entries())
        addProduct(this.sum, 3 * column, factor, 0, this.values[i - this.tieRows], 3 * p);
    }
    this.cancel();
  }

  /** Writes row i of A and of B. */
  private writeRow(i: number, inA: Vector, inB: Vector): void {
    const { n, sum } = this;
    if (i < this.tieRows) {
      addScaled(inA, i % 2 ? -1 : 1, this.ties[i >> 1].A);
      return;
    }
    this.addUp({ rows: [i], weights: [1] });
    this.work.arithmetic(4 * n + 12 * this.k);
    for (let j = 0; j < n; j++) if (exceeds(sum, 3 * j, NOISE)) inA[j] = sum[3 * j];
    const far = isFar(this.inequalities[i - this.tieRows]);
    const entry = new Float64Array(3);
    for (let j = 0; j < this.k; j++) {
      const { columns, values, remote } = this.controls.moving[j];
      if (remote && !far) continue;
      entry[0] = entry[1] = entry[2] = 0;
      for (let p = 0; p < columns.length; p++) addProduct(entry, 0, values, 3 * p, sum, 3 * columns[p]);
      if (exceeds(entry, 0, NOISE)) inB[j] = entry[0];
    }
    if (!inRange(inA) || !inRange(inB)) throw new Halt("precision");
  }

  /** Gives some rows of B, and writes those of A where they are wanted. The two sides of a range share a sparse solve. */
  recourseAt(rows: readonly number[], A?: Matrix): Matrix {
    const { n, k, inequalities, tieRows } = this;
    // The analyses go on to keep several scaled copies of the rows.
    this.work.allow(3 * rows.length * (n + k + 1));
    const B = zeros(rows.length, k);
    const unwanted = new Float64Array(A ? 0 : n);
    for (const [p, i] of rows.entries()) {
      const [row, last] = [inequalities[i - tieRows], inequalities[rows[p - 1] - tieRows]];
      if (areOpposite(row, last) && isFar(row) === isFar(last)) {
        if (A) addScaled(A[p], -1, A[p - 1]);
        addScaled(B[p], -1, B[p - 1]);
      } else this.writeRow(i, A?.[p] ?? unwanted.fill(0), B[p]);
    }
    return B;
  }

  /** Some of the rows, dense, in the order given. */
  rowsAt(rows: readonly number[]): Polyhedron {
    const { n, k } = this;
    this.work.allow(3 * rows.length * n);
    const A = zeros(rows.length, n);
    return {
      A,
      B: this.recourseAt(rows, A),
      b: vector(rows.length, (p) => this.b[rows[p]]),
      size: vector(rows.length, (p) => this.size[rows[p]]),
      n,
      k,
    };
  }

  /** The rows that bound one control each, as coefficient · z[control] ≤ b[row]. They are known without a solve. */
  controlBounds(): { row: number; control: number; coefficient: number }[] {
    const places = new Map(
      this.controls.moving.map(({ columns, remote }, j) => [remote ? -1 : columns[0], j]),
    );
    return this.inequalities.flatMap((inequality, i) => {
      const { columns, values } = inequality;
      const control = columns.length === 1 && !isFar(inequality) ? places.get(columns[0]) : undefined;
      return control === undefined ? [] : [{ row: this.tieRows + i, control, coefficient: values[0] }];
    });
  }

  /** All the rows, dense. They are made on first use. */
  get polyhedron(): Polyhedron {
    this.dense ??= this.rowsAt([...this.b.keys()]);
    return this.dense;
  }

  /** The sparse solve that gives all the rows at a point. It is made on first use. */
  get sweep(): Sweep {
    const { problem, equalities, controls, ties, inequalities } = this;
    this.lazySweep ??= new Sweep(
      {
        width: problem.width,
        equalities,
        controls: controls.moving,
        ties: ties.map(({ A }) => A),
        inequalities,
      },
      this.work,
    );
    return this.lazySweep;
  }

  /** How each of the user's variables moves along each column of U and Z. */
  directionsOf(U: Matrix, Z: Matrix, count: number, reused?: Matrix): Matrix {
    const { sweep, columnScale } = this;
    this.work.allow(columnScale.length * count);
    this.work.arithmetic(3 * columnScale.length * (count + 10));
    const X = reused?.[0].length === count ? reused : zeros(columnScale.length, count);
    const slots = sweep.lanes.fill(0);
    for (let from = 0; from < count; from += LANES) {
      const lanes = Math.min(LANES, count - from);
      for (let lane = 0; lane < lanes; lane++) {
        for (let j = 0; j < U.length; j++) slots[LANES * j + lane] = U[j][from + lane];
        for (let j = 0; j < Z.length; j++) slots[LANES * (sweep.firstControl + j) + lane] = Z[j][from + lane];
      }
      sweep.runLanes(slots);
      for (let j = 0; j < X.length; j++)
        for (let lane = 0; lane < lanes; lane++) X[j][from + lane] = slots[LANES * j + lane] * columnScale[j];
    }
    const shares = new Float64Array(X.length);
    for (const sum of this.sums) {
      const whole = X[sum[0].column].slice();
      shares[sum[0].column] = 1 / columnScale[sum[0].column];
      shareOut(sum, shares, 0);
      for (const { column } of sum) addScaled(X[column].fill(0), shares[column] * columnScale[column], whole);
    }
    return X;
  }

  /** A·u + B·z for all the rows. */
  loadAt(u: Vector, z: Vector): Vector {
    return this.sweep.loadAt(u, z);
  }

  /** Every column's value in the user's units. With `constant` 0, it maps a direction instead of a point. */
  pointAt(deviation: Vector, z: Vector, constant: 0 | 1 = 1): Vector {
    // Rounding would only puzzle a reader who expects 0.
    const noise = GRAIN * maxAbs(z);
    const cleanZ = z.map((value) => (Math.abs(value) < noise ? 0 : value));
    return this.pointOf(this.sweep.slotsAt(deviation, cleanZ), constant);
  }

  /** The same, from how far each scaled column has moved. */
  private pointOf(moves: Vector, constant: 0 | 1): Vector {
    const { mean } = this.problem;
    const point = this.origin.map((start, column) => {
      const value = constant * start + moves[column];
      return Math.abs(value) <= GRAIN * Math.abs(start) * constant ? 0 : value;
    });
    for (const sum of this.sums) shareOut(sum, point, constant);
    return point.map((value, j) => (j < mean.length ? constant * mean[j] : 0) + value * this.columnScale[j]);
  }

  /** Directions, in the user's units, that keep the equalities and move no inequality. */
  slides(): Matrix {
    return this.controls.idle.map(({ columns, values }) => {
      const moves = new Float64Array(this.sweep.length);
      for (const [p, column] of columns.entries()) moves[column] = values[3 * p];
      return this.pointOf(this.sweep.run(moves, false), 0);
    });
  }

  /** The half-space that a circuit proves, by one sparse solve. */
  halfSpaceOf(circuit: Circuit): HalfSpace {
    const total = (values: Vector): number =>
      circuit.rows.reduce((sum, i, p) => sum + circuit.weights[p] * values[i], 0);
    this.addUp(circuit);
    const normal = vector(this.n, (j) => (exceeds(this.sum, 3 * j, DOUBTFUL) ? this.sum[3 * j] : 0));
    return { normal, slack: cleanedSlack(total(this.b), total(this.size)) };
  }

  /** The weight of each of the problem's rows, equalities included, in the sum that a circuit stands for. */
  multipliersOf(circuit: Circuit): Vector {
    const multipliers = new Float64Array(this.problem.rows.length);
    const credit = (sources: Source[], factor: number): void => {
      for (const { row, weight } of sources) multipliers[row] += factor * weight;
    };
    for (const [p, i] of circuit.rows.entries())
      if (i >= this.tieRows) credit(this.inequalities[i - this.tieRows].sources, circuit.weights[p]);
    this.work.unbudgeted(() => this.addUp(circuit));
    const pairs: Pin[] = [];
    for (const [id, { sources, opposite }] of this.equalities.rows.entries()) {
      credit(sources, this.weights[3 * id]);
      if (opposite) pairs.push({ sum: [...sources, ...opposite], pinned: [...sources, ...opposite] });
    }
    return restoreSigns(multipliers, [...pairs, ...(this.problem.pins ?? [])]);
  }
}
