import { dot, type Matrix, type Vector, vector } from "../../math/dense.ts";
import { type Outline, support } from "../../sets/body.ts";
import type { Steps } from "../../work.ts";
import type { Bracket } from "../bracket.ts";
import type { Lines } from "../lines.ts";
import { InteriorPoint, type RuleProblem } from "./interior-point.ts";

export interface Fit {
  rule: Matrix;
  /** How each row moves with u under the rule. */
  normals: Matrix;
  /** How much each row stands in the way of a better rule. */
  weights: Vector;
  /** The rows that the rule brings near their limit. */
  strained: number[];
}

/** A rule that cannot succeed is improved until it is this close to the best, as a share of its excess. */
const SETTLED = 0.05;
/** A row that keeps less than this share of its slack is strained. */
const NEAR = 0.1;

/** Finds good affine rules for a box. Most rows never bind, so it fits a working set, and adds the rows that fail. */
export class RuleFitter {
  private readonly lines: Lines;
  private readonly bracket: Bracket;
  /** Lines, so that both sides of a range come together. */
  private readonly working: Set<number>;

  constructor(lines: Lines, firstRows: Iterable<number>, bracket: Bracket) {
    this.lines = lines;
    this.bracket = bracket;
    this.working = new Set(Array.from(firstRows, (i) => lines.line[i]));
  }

  /** The problem for the working set, in coordinates in which the box has half-widths of 1. */
  private problemOf(outline: Outline, rows: number[]): RuleProblem {
    const { leader, line, factor, region } = this.lines;
    const { A, B, b, n, k } = region;
    const used = [...this.working];
    const places = new Map(used.map((c, place) => [c, place]));
    const { halfWidth } = outline;
    const moves = used.map((c) => vector(n, (j) => A[leader[c]][j] * halfWidth[j]));
    return {
      lines: { A: moves, B: used.map((c) => B[leader[c]]) },
      rows: {
        B: rows.map((i) => B[i]),
        b: Float64Array.from(rows, (i) => b[i] - dot(A[i], outline.center)),
        line: rows.map((i) => places.get(line[i]) as number),
        share: Float64Array.from(rows, (i) => Math.abs(factor[i])),
      },
      n,
      k,
    };
  }

  /** How every row moves under the solver's rule, and by how much it fails. */
  private assess(
    rule: Matrix,
    z: Vector,
    outline: Outline,
    radius: number,
  ): { normals: Matrix; excess: Vector } {
    const { A, B, b, n, k } = this.lines.region;
    const { center } = outline;
    const normals = this.lines.normalsUnder(rule);
    this.bracket.work.arithmetic(b.length * (k + 6 * n));
    const excess = vector(b.length, (i) => {
      const reach = support(this.bracket.body, normals[i], radius) - dot(normals[i], center);
      return dot(B[i], z) + dot(A[i], center) + reach - b[i];
    });
    return { normals, excess };
  }

  /** Adds lines if any outside the working set fails by more than those inside. True if it did. */
  private extend(excess: Vector, inside: number): boolean {
    const { line } = this.lines;
    const near = [...excess.keys()].filter((i) => excess[i] > -NEAR && !this.working.has(line[i]));
    near.sort((i, j) => excess[j] - excess[i]);
    if (!(excess[near[0]] > Math.max(inside, 0))) return false;
    for (const i of near.slice(0, 10 + this.working.size / 4)) this.working.add(line[i]);
    return true;
  }

  /** The best rule, or the first that serves the box of this radius. */
  *fit(radius: number): Steps<Fit> {
    const { body, work } = this.bracket;
    const { line } = this.lines;
    const outline = body.outline(radius);
    for (;;) {
      const rows = [...line.keys()].filter((i) => this.working.has(line[i]));
      const problem = this.problemOf(outline, rows);
      const solver = new InteriorPoint(problem, work);
      // The working set is checked once on the way, since the last digits of a rule that breaks other rows are wasted.
      let checked = rows.length === line.length;
      for (let iteration = 0, infeasibility = 1; ; iteration++) {
        const length = solver.advance();
        infeasibility *= 1 - length;
        yield;
        const settled = infeasibility < 1e-3 && solver.gap < SETTLED * solver.excess;
        const done = solver.excess < 0 || settled || solver.gap < 1e-11 || length === 0 || iteration > 80;
        if (!done && (checked || solver.gap > 0.02)) continue;
        checked = true;
        const rule = solver.point.rule.map((row) =>
          row.map((value, j) => value && value / outline.halfWidth[j]),
        );
        const { normals, excess } = this.assess(rule, solver.point.x, outline, radius);
        if (this.extend(excess, solver.excess)) break;
        if (!done) continue;
        const weights = new Float64Array(line.length);
        for (const [place, i] of rows.entries()) weights[i] = solver.point.weights[place];
        return { rule, normals, weights, strained: [...line.keys()].filter((i) => excess[i] > -NEAR) };
      }
    }
  }
}
