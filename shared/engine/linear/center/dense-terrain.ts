// Finding the middle of a dense polyhedron that may be flat, unbounded, or both.

import { Halt, type Steps, type Work } from "../../core/work.ts";
import { minimiseBarrier, slacksOf } from "../../numerics/barrier.ts";
import {
  absDot,
  addScaled,
  cholesky,
  choleskySolve,
  combine,
  dot,
  gram,
  type Matrix,
  maxAbs,
  scaled,
  transpose,
  type Vector,
  vector,
  zeros,
} from "../../numerics/dense.ts";
import { MinimaxProgram } from "../../numerics/lp/minimax.ts";
import { type Column, columnOf, LinearProgram } from "../../numerics/lp/program.ts";
import type { Problem } from "../../reduce/problem.ts";
import { Reduction } from "../../reduce/reduce.ts";
import { Violation } from "../violation.ts";
import type { Middle, Summit, Terrain } from "./terrain.ts";

/** The mean, and any deviation, of a problem without random columns. */
export const NO_RANDOM = new Float64Array(0);

/** The rows whose slack can grow without end while no slack falls, and a direction in which all of those grow. */
function looseRows(B: Matrix, k: number, work: Work): { loose: boolean[]; direction: Vector } {
  const m = B.length;
  if (m === 0 || k === 0) return { loose: B.map(() => false), direction: new Float64Array(k) };
  // A row is loose exactly if it is in no circuit. Maximise Σy with Bᵀ(y + λ) = 0, 0 ≤ y ≤ 1 and λ ≥ 0: circuits can be
  // scaled and added, so y is 1 on every row of one. The duals are then a direction that loosens all the others.
  function* columns(): Generator<Column> {
    for (const row of [...B, ...B]) yield columnOf(scaled(row, 1 / (maxAbs(row) || 1)));
  }
  const { x, duals } = new LinearProgram(
    {
      columns: columns(),
      cost: vector(2 * m, (i) => (i < m ? 1 : 0)),
      lower: new Float64Array(2 * m),
      upper: vector(2 * m, (i) => (i < m ? 1 : Infinity)),
      rowLower: new Float64Array(k),
      rowUpper: new Float64Array(k),
      method: "dual",
    },
    work,
  ).optimum();
  return { loose: B.map((_, i) => x[i] < 0.5), direction: scaled(duals, -1) };
}

/** The problem's row behind each row of a polyhedron that was not simplified; -1 for a tie. */
function sourceRows({ tieRows, inequalities }: Reduction): number[] {
  return [...new Array(tieRows).fill(-1), ...inequalities.map(({ sources }) => sources[0].row)];
}

class Interior implements Middle {
  readonly columnScale: Vector;
  private readonly reduction: Reduction;
  /** Rows whose slack is constant are left out. */
  readonly sources: number[];
  private readonly B: Matrix;
  private readonly b: Vector;
  /** Rows whose slack can grow without end. */
  private readonly loose: boolean[];
  private readonly z: Vector;
  private readonly work: Work;

  constructor(problem: Problem, work: Work) {
    this.reduction = new Reduction(problem, false, work);
    this.columnScale = this.reduction.columnScale;
    this.work = work;
    const { B, b, k } = this.reduction.polyhedron;
    const varying = [...B.keys()].filter((i) => maxAbs(B[i]) > 0);
    const sources = sourceRows(this.reduction);
    this.sources = varying.map((i) => sources[i]);
    this.B = varying.map((i) => B[i]);
    this.b = Float64Array.from(varying, (i) => b[i]);
    const { z, top } = new MinimaxProgram(this.B, k, work).solve(scaled(this.b, -1), -1);
    if (!(top < 0)) throw new Halt("precision");
    this.z = z;
    this.loose = looseRows(this.B, k, work).loose;
  }

  *center(weightOf: (source: number) => number): Steps<Vector> {
    const { B, b, z } = this;
    const barrier = {
      B,
      b,
      weight: Float64Array.from(this.sources, weightOf),
      pull: b.map((limit, i) => (this.loose[i] ? 1 / Math.max(1, Math.abs(limit)) : 0)),
    };
    if (!(yield* minimiseBarrier(barrier, z, 1e-6, this.work))) throw new Halt("precision");
    return slacksOf(barrier, z);
  }

  pointNearest(near: Vector): Vector {
    const { reduction, z, work } = this;
    const point = reduction.pointAt(NO_RANDOM, z);
    const slides = reduction
      .slides()
      .filter((slide) => maxAbs(slide.subarray(0, near.length)) > 1e-10 * maxAbs(slide));
    work.arithmetic(point.length * slides.length ** 2);
    const effects = transpose(slides, near.length);
    const factor = cholesky(
      gram(
        effects,
        near.map(() => 1),
        zeros(slides.length, slides.length),
      ),
    );
    const amounts = choleskySolve(
      factor,
      combine(
        effects,
        near.map((value, j) => value - point[j]),
        slides.length,
      ),
    );
    addScaled(point, 1, combine(slides, amounts, point.length));
    return point;
  }
}

export class DenseTerrain implements Terrain {
  readonly columnScale: Vector;
  private readonly violation: Violation;
  private readonly work: Work;

  constructor(problem: Problem, firstHard: number, work: Work) {
    this.violation = new Violation(problem, work, firstHard);
    this.columnScale = this.violation.reduction.columnScale;
    this.work = work;
  }

  summit(): Summit {
    const { violation, work } = this;
    const { reduction } = violation;
    const { value, circuit, z } = violation.at(NO_RANDOM);
    return {
      psi: value,
      point: () => reduction.pointAt(NO_RANDOM, z),
      multipliers: () => circuit && reduction.multipliersOf(circuit),
      pinned: (least) => {
        const { B, b, size, k } = reduction.polyhedron;
        const sources = sourceRows(reduction);
        const slackOf = (i: number): number => b[i] - least * violation.give[i] - dot(B[i], z);
        const tight = [...B.keys()].filter(
          (i) => sources[i] >= 0 && slackOf(i) <= 1e-9 + 1e-12 * (size[i] + absDot(B[i], z)),
        );
        const { loose } = looseRows(
          tight.map((i) => B[i]),
          k,
          work,
        );
        return tight.filter((_, p) => !loose[p]).map((i) => sources[i]);
      },
    };
  }

  loose(): ReturnType<Terrain["loose"]> {
    const { reduction } = this.violation;
    const { loose, direction } = looseRows(reduction.polyhedron.B, reduction.k, this.work);
    return {
      sources: sourceRows(reduction),
      loose,
      direction: () => reduction.pointAt(NO_RANDOM, direction, 0),
    };
  }

  middleOf(face: Problem): Middle {
    return new Interior(face, this.work);
  }
}
