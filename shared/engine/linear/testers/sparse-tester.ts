// Tests the samples of a model that is too large to make dense. It starts with an LP for each, which costs nothing ahead.
// Each infeasible sample leaves a half-space that settles later ones, and once the feasible ones have cost as much as
// fitting a rule would, a rule serves most of those.

import { MULTIPLY_ADDS_PER_UNIT, type Steps, type Work } from "../../core/work.ts";
import { dot, type Matrix, norm, type Vector, vector } from "../../numerics/dense.ts";
import { SLIGHT, TOLERANCE } from "../../numerics/tolerances.ts";
import { halfSpaceOf } from "../../reduce/polyhedron.ts";
import type { Reduction } from "../../reduce/reduce.ts";
import { Ball } from "../../sets/ball.ts";
import type { Frame } from "../../sets/frame.ts";
import type { Coordinates } from "../methods/cones/coordinates.ts";
import { Fitting } from "../methods/cones/fitting.ts";
import { RowProgram } from "../methods/cones/row-program.ts";
import { SparseRows } from "../methods/cones/sparse-rows.ts";
import { WorkingLines } from "../methods/cones/working-lines.ts";
import { Screen } from "./screen.ts";
import type { Tester } from "./tester.ts";
import { UnreducedProgram, unreducedCost } from "./unreduced.ts";

const MOST_CUTS = 200;
/** A method is judged once so many feasible samples have taken an LP. */
const TRIAL = 8;
/** The rule is fitted to leave each row room for this many of its own standard deviations. */
const DEVIATIONS = 3.5;
/** It is fitted in at most this many rounds, weighs its rows every so many steps, and costs about so many surveys. */
const ROUNDS = 8;
const STEPS = 12;
const SURVEYS = 4;

export class SparseTester implements Tester {
  readonly batch = 4;
  linearPrograms = 0;
  private readonly rows: SparseRows;
  private readonly program: RowProgram;
  private readonly work: Work;
  private readonly cuts: Screen;
  /** z = start + W · u, in these coordinates. */
  private rule: { start: Vector; W: Matrix; coordinates: Coordinates } | undefined;
  private fitted = false;
  private readonly unreducedCost: number;
  private unreduced: UnreducedProgram | undefined;
  /** The feasible samples that took an LP since the last change of method, and what they cost. */
  private served = { count: 0, cost: 0 };

  constructor(reduction: Reduction, frame: Frame, work: Work) {
    const body = new Ball(new Float64Array(frame.dimension).fill(Infinity));
    this.rows = new SparseRows(reduction, { frame, body }, work);
    this.program = new RowProgram(this.rows);
    this.cuts = new Screen([], work);
    this.unreducedCost = unreducedCost(reduction);
    this.work = work;
  }

  /** Takes up another method, if that would pay for the samples to come. A rule gets a third of the budget at most. */
  *learn(samples: number): Steps<void> {
    const { rows, work, served } = this;
    const { n, k } = rows.polyhedron;
    if (served.count < TRIAL) return;
    const each = served.cost / served.count;
    if (!this.unreduced && each > 2 * this.unreducedCost) {
      this.unreduced = new UnreducedProgram(rows.reduction, work);
      this.served = { count: 0, cost: 0 };
      return;
    }
    const lines = this.program.held.length;
    const products = (ROUNDS * STEPS * lines * (2 * k + lines) * Math.min(lines, n)) / 4;
    const cost = (SURVEYS * rows.reduction.sweep.cost * n + products) / MULTIPLY_ADDS_PER_UNIT;
    if (this.fitted || each * samples < cost || work.remaining < 2 * cost) return;
    this.fitted = true;
    yield* work.attempt(this.fit(), work.remaining / 3);
  }

  private *fit(): Steps<void> {
    const lines = new WorkingLines(this.rows);
    const { strained } = yield* this.rows.withoutRecourse();
    let draft = lines.begin(strained, new Float64Array(this.rows.polyhedron.k));
    for (let round = 0, settled = 0, radius = DEVIATIONS; round < ROUNDS && settled < 2; round++) {
      const fitting = new Fitting(lines, [], radius, draft);
      for (let step = 1; step <= 2 * STEPS; step++) {
        fitting.splitting.advance();
        if (step % STEPS === 0) fitting.splitting.reweigh();
        yield;
      }
      draft = fitting.draft();
      this.rule = { start: draft.center, W: draft.W, coordinates: lines.coordinates };
      const { near, complete } = yield* fitting.survey();
      const { ceiling } = fitting.obstacle();
      if (!complete) lines.add(near, 20 + lines.moves.size);
      else if (ceiling >= radius) settled++;
      // A rule that is asked for more than it can give fails everywhere by a little.
      if (ceiling > 0 && ceiling < radius) radius = 0.95 * ceiling;
    }
  }

  private isServedByRule(u: Vector): boolean {
    if (!this.rule) return false;
    const { start, W, coordinates } = this.rule;
    const { polyhedron, ranges } = this.rows;
    this.work.arithmetic((coordinates.dimension * W.length + polyhedron.b.length) / 2);
    const along = coordinates.inward(u);
    const z = vector(start.length, (j) => {
      const { lower, upper, width } = ranges.list[j];
      const margin = TOLERANCE * width;
      return Math.min(Math.max(start[j] + dot(W[j], along), lower + margin), upper - margin);
    });
    const load = this.rows.loadAt(u, z);
    let i = 0;
    while (i < load.length && load[i] <= polyhedron.b[i]) i++;
    return i === load.length;
  }

  private isFeasible(u: Vector): boolean {
    const { rows, cuts, work } = this;
    const { polyhedron } = rows;
    if (this.isServedByRule(u)) return true;
    if (!cuts.admits(u, norm(u))) return false;
    const started = work.spent;
    this.linearPrograms++;
    const served = this.unreduced?.serves(rows.frame.deviationOf(u));
    const { top, blocking } = served ? { top: 0, blocking: null } : this.program.solve(rows.roomAt(u), 0);
    if (top <= SLIGHT) {
      this.served.count++;
      this.served.cost += work.spent - started;
      return true;
    }
    if (!blocking) return false;
    work.arithmetic(3 * blocking.rows.length * u.length);
    cuts.add(halfSpaceOf(polyhedron, blocking), MOST_CUTS);
    return false;
  }

  count(samples: Matrix): number {
    return samples.filter((u) => this.isFeasible(u)).length;
  }
}
