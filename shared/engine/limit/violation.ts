import { type Minimax, MinimaxProgram, TOLERANCE } from "../lp/minimax.ts";
import { absDot, dot, type Matrix, maxAbs, type Vector, vector } from "../math/dense.ts";
import { exactCircuit } from "../reduce/circuits.ts";
import { type Circuit, cleanedSlack } from "../reduce/polyhedron.ts";
import type { Problem } from "../reduce/problem.ts";
import { Reduction } from "../reduce/reduce.ts";
import { Halt, type Work } from "../work.ts";

export interface Psi {
  /** Infinity if the equalities cannot hold; −Infinity if the slacks grow without end. */
  value: number;
  /** The rows that set the value; null for −Infinity. */
  circuit: Circuit | null;
  /** A recourse that attains the value. */
  z: Vector;
}

/** A recourse for a point, and the circuit that keeps any recourse from serving it, if there is one. */
interface Service {
  z: Vector;
  circuit: Circuit | null;
}

/** With at most one control the rows only bound an interval, which spares small models their one LP. */
function byInterval(B: Matrix, k: number, load: Vector): Service {
  let [low, high, lowRow, highRow, fixedRow] = [-Infinity, Infinity, -1, -1, -1];
  for (const [i, [slope = 0]] of B.entries()) {
    const limit = -load[i] / slope;
    if (slope === 0 && load[i] > (load[fixedRow] ?? 0)) fixedRow = i;
    if (slope < 0 && limit > low) [low, lowRow] = [limit, i];
    if (slope > 0 && limit < high) [high, highRow] = [limit, i];
  }
  const z = new Float64Array(k).fill(Math.min(Math.max(0, low), high));
  if (fixedRow >= 0) return { z, circuit: { rows: [fixedRow], weights: [1] } };
  const rows = [lowRow, highRow];
  return { z, circuit: low > high ? { rows, weights: rows.map((i) => 1 / Math.abs(B[i][0])) } : null };
}

/** The feasibility function psi of a problem, in the user's units, at any deviation from the mean. */
export class Violation {
  readonly reduction: Reduction;
  /** By how much one unit of psi relaxes each row of the polyhedron. It is 0 for a row that must hold exactly. */
  readonly give: Vector;
  private readonly work: Work;
  private lazyProgram: MinimaxProgram | undefined;
  /** The weights of a circuit that gives, to start from; null if there is none. */
  private start: Vector | null | undefined;

  /** Rows from `firstHard` on do not count towards psi, and must hold. */
  constructor(problem: Problem, work: Work, firstHard: number = Infinity) {
    this.reduction = new Reduction(problem, false, work);
    this.work = work;
    const { tieRows, inequalities, polyhedron } = this.reduction;
    this.give = vector(polyhedron.b.length, (i) => {
      const source = inequalities[i - tieRows]?.sources[0];
      return source && source.row < firstHard ? source.weight : 0;
    });
  }

  private get program(): MinimaxProgram {
    this.lazyProgram ??= new MinimaxProgram(
      this.reduction.polyhedron.B,
      this.reduction.polyhedron.k,
      this.work,
    );
    return this.lazyProgram;
  }

  /** How far each row is exceeded before any recourse. */
  private loadAt(deviation: Vector): Vector {
    const { A, b, size, n } = this.reduction.polyhedron;
    this.work.arithmetic(b.length * (2 * n + 20));
    return vector(
      b.length,
      (i) => -cleanedSlack(b[i] - dot(A[i], deviation), size[i] + absDot(A[i], deviation)),
    );
  }

  /** The recourse that best takes up a load, and the size that the LP's tolerance is relative to. */
  private absorb(load: Vector): Minimax & { unit: number } {
    const largest = load.reduce((most, value) => Math.max(most, value), 1);
    const unit = Math.max(1, 1e-4 * largest);
    // An LP may put an idle variable at a bound of 1e9, and the others' digits are then lost. So far rows are first
    // brought nearer, which is harmless whenever it leaves a recourse.
    for (const farthest of [1e2 * largest, 1e5 * largest]) {
      if (load.every((value) => value >= -farthest)) break;
      const near = this.program.solve(
        load.map((value) => Math.max(value, -farthest)),
        0,
        unit,
      );
      if (near.top <= 1e-3 * TOLERANCE * unit) return { ...near, unit };
    }
    return { ...this.program.solve(load, 0, unit), unit };
  }

  /** What a circuit says about psi at a point: at least this. */
  valueOf({ rows, weights }: Circuit, deviation: Vector): number {
    const { A, b, size } = this.reduction.polyhedron;
    const sum = (term: (row: number) => number): number =>
      rows.reduce((total, row, p) => total + weights[p] * term(row), 0);
    const slack = cleanedSlack(
      sum((i) => b[i] - dot(A[i], deviation)),
      sum((i) => size[i] + absDot(A[i], deviation)),
    );
    const give = sum((i) => this.give[i]);
    return give > 0 ? -slack / give + 0 : slack < 0 ? Infinity : -Infinity;
  }

  /** A recourse that serves a point, if there is one; otherwise the best attempt, and the circuit in its way. */
  serve(deviation: Vector): Service {
    const { B, k } = this.reduction.polyhedron;
    const load = this.loadAt(deviation);
    const byProgram = (): Service => {
      const { z, top, weights } = this.absorb(load);
      return { z, circuit: top > 0 ? exactCircuit(B, weights, this.work) : null };
    };
    const { z, circuit } = k <= 1 ? byInterval(B, k, load) : byProgram();
    return { z, circuit: circuit && this.valueOf(circuit, deviation) > 0 ? circuit : null };
  }

  /**
   * Psi is the largest ratio of a circuit's load to its give. Dinkelbach's iteration finds it with LPs whose matrix is
   * well scaled, however different the units of the rows are.
   */
  at(deviation: Vector): Psi {
    const { give, program, work } = this;
    const { B } = this.reduction.polyhedron;
    const load = this.loadAt(deviation);
    const broken = load.findIndex((value, i) => value > 0 && give[i] === 0 && maxAbs(B[i]) === 0);
    if (broken >= 0)
      return { value: Infinity, circuit: { rows: [broken], weights: [1] }, z: this.serve(deviation).z };
    if (this.start === undefined) {
      const { top, weights } = program.solve(give.map(Math.sign));
      this.start = top > TOLERANCE ? weights : null;
    }
    if (!this.start) {
      const { z, circuit } = this.serve(deviation);
      return { value: circuit ? Infinity : -Infinity, circuit, z };
    }
    let circuit = exactCircuit(B, this.start, work);
    for (let step = 0; circuit && step < 100; step++) {
      const value = this.valueOf(circuit, deviation);
      if (value === Infinity) return { value, circuit, z: this.serve(deviation).z };
      const { z, top, weights, unit } = this.absorb(load.map((excess, i) => excess - value * give[i]));
      const next: Circuit | null = top > 0 ? exactCircuit(B, weights, work) : null;
      if (next && this.valueOf(next, deviation) > value + 1e-13 * Math.abs(value)) {
        circuit = next;
        if (this.valueOf(next, deviation) < Infinity) this.start = weights;
      } else if (top <= 100 * TOLERANCE * unit) return { value, circuit, z };
      else break;
    }
    throw new Halt("precision");
  }
}
