import { provenHalfSpace, satisfies } from "../check/verify.ts";
import { Halt, type Work } from "../core/work.ts";
import { absDot, dot, type Vector, vector } from "../numerics/dense.ts";
import { AGREEMENT, GRAIN, TOLERANCE } from "../numerics/tolerances.ts";
import { type Circuit, cleanedSlack } from "../reduce/polyhedron.ts";
import type { Problem } from "../reduce/problem.ts";
import { RecourseProgram } from "../reduce/recourse.ts";
import { Reduction } from "../reduce/reduce.ts";

export interface Psi {
  /** Infinity if the equalities cannot hold; −Infinity if the slacks grow without end. */
  value: number;
  /** The rows that set the value; null for −Infinity. */
  circuit: Circuit | null;
  /** A recourse that attains the value. */
  z: Vector;
}

/** The feasibility function psi of a problem, in the user's units, at any deviation from the mean. */
export class Violation {
  readonly reduction: Reduction;
  /** By how much one unit of psi relaxes each row of the reduction. It is 0 for a row that must hold exactly. */
  readonly give: Vector;
  private readonly program: RecourseProgram;
  /** A circuit that gives, to start from; null if there is none. */
  private start: Circuit | null | undefined;

  /** Rows from `firstHard` on do not count towards psi, and must hold. */
  constructor(problem: Problem, work: Work, firstHard: number = Infinity) {
    this.reduction = new Reduction(problem, false, work);
    this.program = new RecourseProgram(this.reduction, work);
    const { tieRows, inequalities, b } = this.reduction;
    this.give = vector(b.length, (i) => {
      const source = inequalities[i - tieRows]?.sources[0];
      return source && source.row < firstHard ? source.weight : 0;
    });
  }

  /** What a circuit says about psi under a load: at least this. */
  private valueOf({ rows, weights }: Circuit, load: Vector): number {
    const sum = (term: (row: number) => number): number =>
      rows.reduce((total, row, p) => total + weights[p] * term(row), 0);
    const slack = cleanedSlack(
      sum((i) => -load[i]),
      sum((i) => this.reduction.size[i] + Math.abs(load[i])),
    );
    const give = sum((i) => this.give[i]);
    return give > 0 ? -slack / give + 0 : slack < 0 ? Infinity : -Infinity;
  }

  /** A recourse that serves a point, if there is one; otherwise the best attempt, and the circuit in its way. */
  serve(deviation: Vector): { z: Vector; circuit: Circuit | null } {
    const load = this.program.loadAt(deviation);
    const service = this.program.solve(load);
    const circuit = service.top > 0 ? service.circuit() : null;
    return { z: service.z, circuit: circuit && this.valueOf(circuit, load) > 0 ? circuit : null };
  }

  /**
   * Psi is the largest ratio of a circuit's load to its give. Dinkelbach's iteration finds it with LPs whose matrix is
   * well scaled, however different the units of the rows are.
   */
  at(deviation: Vector): Psi {
    const { give, program, reduction } = this;
    const load = program.loadAt(deviation);
    const broken = load.subarray(0, reduction.tieRows).findIndex((value) => value > 0);
    if (broken >= 0)
      return { value: Infinity, circuit: { rows: [broken], weights: [1] }, z: this.serve(deviation).z };
    if (this.start === undefined) this.start = program.circuitThrough(give);
    if (!this.start) {
      const { z, circuit } = this.serve(deviation);
      return { value: circuit ? Infinity : -Infinity, circuit, z };
    }
    for (let step = 0, circuit = this.start; step < 100; step++) {
      const value = this.valueOf(circuit, load);
      if (value === Infinity) return { value, circuit, z: this.serve(deviation).z };
      const relaxed = load.map((excess, i) => excess - value * give[i]);
      const service = program.refine(relaxed, program.solve(relaxed));
      const next = service.top > 0 ? service.circuit() : null;
      if (next && this.valueOf(next, load) > value + GRAIN * Math.abs(value)) {
        circuit = next;
        if (this.valueOf(next, load) < Infinity) this.start = next;
      } else if (service.top <= 100 * TOLERANCE) return { value, circuit, z: service.z };
      else break;
    }
    throw new Halt("precision");
  }

  /** Like `at`, but halts unless the user's rows confirm both that psi is attained and that it is no less. */
  checkedAt(deviation: Vector): Psi {
    const { problem, columnScale } = this.reduction;
    const psi = this.at(deviation);
    const { value, circuit, z } = psi;
    const relaxed = { ...problem, relaxation: Number.isFinite(value) ? value : 0 };
    if (value < Infinity && !satisfies(relaxed, this.reduction.pointAt(deviation, z), columnScale))
      throw new Halt("precision");
    if (!circuit) return psi;
    let multipliers = this.reduction.multipliersOf(circuit);
    if (Number.isFinite(value) && !provenHalfSpace(problem, multipliers, columnScale)) {
      const below = value - AGREEMENT * Math.abs(value);
      const sharp = this.program.sharpCircuit(
        this.program.loadAt(deviation).map((load, i) => load - below * this.give[i]),
      );
      if (sharp) multipliers = this.reduction.multipliersOf(sharp);
    }
    const sum = provenHalfSpace(problem, multipliers, columnScale);
    if (!sum) throw new Halt("precision");
    const give = problem.rows.reduce((total, row, i) => total + (row.equality ? 0 : multipliers[i]), 0);
    const excess = dot(sum.normal, deviation) - sum.slack;
    const leeway = AGREEMENT * (Math.abs(sum.slack) + absDot(sum.normal, deviation)) + 1e4 * sum.error;
    if (value === Infinity ? give > 0 || excess <= 0 : excess < value * give - leeway)
      throw new Halt("precision");
    return psi;
  }
}
