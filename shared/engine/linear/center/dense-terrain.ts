// A small problem has its equalities eliminated, which keeps more digits where they are dependent or their scales differ.

import type { Work } from "../../core/work.ts";
import { denseSlacks } from "../../numerics/barrier.ts";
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
  transpose,
  type Vector,
  zeros,
} from "../../numerics/dense.ts";
import { columnOf } from "../../numerics/lp/program.ts";
import type { Problem } from "../../reduce/problem.ts";
import type { WorkingRow } from "../../reduce/scale.ts";
import { Violation } from "../violation.ts";
import { type Inside, noSlack, type Summit, type Terrain } from "./terrain.ts";

/** The mean, and any deviation, of a problem without random columns. */
export const NO_RANDOM = new Float64Array(0);
/** A slide that moves the first columns by this share of the rest does so only by rounding. */
const STILL = 1e-10;

export class DenseTerrain implements Terrain {
  readonly rows: WorkingRow[];
  readonly width: number;
  readonly columnScale: Vector;
  /** The coefficients of `rows`, dense. */
  private readonly B: Matrix;
  private readonly violation: Violation;
  private readonly work: Work;

  constructor(problem: Problem, firstHard: number, work: Work) {
    this.violation = new Violation(problem, work, firstHard);
    const { polyhedron, inequalities, tieRows, b, size, columnScale } = this.violation.reduction;
    this.B = polyhedron.B.slice(tieRows);
    this.rows = inequalities.map(({ sources }, i) => {
      const { rows: columns, values } = columnOf(this.B[i]);
      return { columns, values, rhs: b[tieRows + i], size: size[tieRows + i], equality: false, sources };
    });
    this.width = polyhedron.k;
    this.columnScale = columnScale;
    this.work = work;
  }

  summit(): Summit {
    const { rows, B, violation } = this;
    const { reduction, give } = violation;
    const { value, circuit, z } = violation.at(NO_RANDOM);
    return {
      psi: value,
      x: z,
      multipliers: () => circuit && reduction.multipliersOf(circuit),
      isTight: (i, least) =>
        rows[i].rhs - least * give[reduction.tieRows + i] - dot(B[i], z) <=
        noSlack(rows[i].size + absDot(B[i], z)),
    };
  }

  pointAt(z: Vector, constant: 0 | 1 = 1): Vector {
    return this.violation.reduction.pointAt(NO_RANDOM, z, constant);
  }

  inside(kept: number[]): Inside {
    const B = kept.map((i) => this.B[i]);
    const b = Float64Array.from(kept, (i) => this.rows[i].rhs);
    return {
      slacks: denseSlacks(B, b, this.width, this.work),
      pointNearest: (z, near) => this.slide(this.pointAt(z), near),
    };
  }

  /** Moves a point in place, by least squares. */
  private slide(point: Vector, near: Vector): Vector {
    const slides = this.violation.reduction
      .slides()
      .filter((slide) => maxAbs(slide.subarray(0, near.length)) > STILL * maxAbs(slide));
    const count = slides.length;
    this.work.arithmetic(point.length * count ** 2);
    const effects = transpose(slides, near.length);
    const ones = near.map(() => 1);
    const wanted = near.map((value, j) => value - point[j]);
    const factor = cholesky(gram(effects, ones, zeros(count, count)));
    addScaled(
      point,
      1,
      combine(slides, choleskySolve(factor, combine(effects, wanted, count)), point.length),
    );
    return point;
  }
}
