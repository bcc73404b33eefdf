// The best affine rule, by a primal-dual interior-point method: the least τ by which every range has to be widened.
// The splitting is cheaper for a rough rule. Near ties need the last digits, and multipliers that are exact.

import type { Steps, Work } from "../../../core/work.ts";
import {
  absSum,
  addScaled,
  dot,
  type Matrix,
  rowsOf,
  scaled,
  times,
  transpose,
  type Vector,
  vector,
  type Zeros,
  zeros,
} from "../../../numerics/dense.ts";
import { multiplyInto } from "../../../numerics/product.ts";
import { Cones, type ConeVector, longestStep } from "../../../numerics/second-order.ts";
import type { Norm } from "./norms.ts";
import { Pooled } from "./pooled.ts";
import { type Direction, type Eliminator, RuleNewton, type Sides, totalsOf } from "./rule-newton.ts";
import type { Ranged } from "./splitting.ts";

/** In widths: where an open side is put, and the room that the start leaves in each row. */
const OPEN_SIDE = 30;
const START_ROOM = 0.05;
/** A rule that cannot succeed is improved until it is this close to the best, as a share of its excess. */
const SETTLED = 0.1;
const MOST_STEPS = 70;
/** The share of the way to the nearest boundary that a step goes. */
const TO_BOUNDARY = 0.94;

type Step = Direction & { slacks: Sides };

class Iterate implements Step {
  readonly y: Vector;
  tau: number;
  readonly slacks: Sides;
  readonly weights: Sides;
  readonly primal: ConeVector;
  readonly dual: ConeVector;
  private readonly B: Matrix;
  private readonly E: Matrix;
  private readonly cones: Cones;
  private readonly eliminate: Eliminator;
  private readonly work: Work;

  /** Starts from a rule, with a τ large enough for it. The primal and the dual stay feasible from here on. */
  constructor({ B, lower, upper, X }: Pooled, norm: Norm, work: Work) {
    const [m, n] = [X.length, X[0].length - 1];
    const perRow = norm.conesPerRow(n);
    this.eliminate = norm.eliminate;
    this.B = B;
    this.E = B.map((row, l) => vector(m, (i) => (i < row.length ? row[i] : -Number(i === row.length + l))));
    this.work = work;
    this.cones = new Cones(m * perRow, n / perRow);
    [this.primal, this.dual] = [this.cones.create(), this.cones.create()];
    const { head, tail } = this.primal;
    for (const [i, row] of X.entries()) tail.set(row.subarray(1), i * n);
    for (let p = 0; p < head.length; p++)
      head[p] = Math.sqrt(this.cones.tails(tail, tail, p)) + START_ROOM / perRow;
    const [y, t] = [Float64Array.from(X, ([value]) => value), totalsOf(head, m)];
    const room = [y.map((value, i) => upper[i] - value), y.map((value, i) => value - lower[i])].map((side) =>
      side.map((value, i) => Math.min(value - t[i], OPEN_SIDE)),
    );
    this.y = y;
    this.tau = START_ROOM - Math.min(0, ...room[0], ...room[1]);
    this.slacks = room.map((side) => side.map((value) => value + this.tau)) as Sides;
    const inverses = vector(m, (i) => 1 / Math.min(this.slacks[0][i], this.slacks[1][i]));
    const weights = scaled(inverses, 0.5 / absSum(inverses));
    this.weights = [weights, weights.slice()];
    for (let p = 0; p < head.length; p++) this.dual.head[p] = 2 * weights[Math.floor(p / perRow)];
  }

  /** How far τ can still fall. */
  get gap(): number {
    const { slacks, weights, primal, dual } = this;
    return (
      dot(slacks[0], weights[0]) +
      dot(slacks[1], weights[1]) +
      dot(primal.head, dual.head) +
      dot(primal.tail, dual.tail)
    );
  }

  /** The lines' part is worked out again from the controls', so that rounding never breaks their equations. */
  private stepOf(direction: Direction): Step {
    const { y, tau, primal } = direction;
    const controls = y.length - this.B.length;
    const [N, t] = [rowsOf(primal.tail, y.length), totalsOf(primal.head, y.length)];
    y.set(times(this.B, y), controls);
    multiplyInto(
      N.slice(controls).map((row) => row.fill(0)),
      this.B,
      N.slice(0, controls),
      this.work,
    );
    return {
      ...direction,
      slacks: [1, -1].map((side) => y.map((value, i) => tau - side * value - t[i])) as Sides,
    };
  }

  /** The longest steps that keep the primal and the dual in their cones. */
  private longest(step: Step): [number, number] {
    const { cones } = this;
    const along = (sides: "slacks" | "weights", part: "primal" | "dual"): number =>
      Math.min(
        ...[0, 1].map((side) => longestStep(this[sides][side], step[sides][side])),
        cones.longestStep(this[part], step[part]),
      );
    return [along("slacks", "primal"), along("weights", "dual")];
  }

  /** Takes one predictor-corrector step. False if it is stuck. */
  advance(make: Zeros): boolean {
    const { cones, slacks, weights, primal, dual, E, work } = this;
    work.arithmetic(20_000 + 30 * cones.count * (cones.size + 3));
    cones.scale(primal, dual);
    const give = slacks.map((side, s) => side.map((value, i) => value / weights[s][i])) as Sides;
    const newton = new RuleNewton(E, this.eliminate(E, cones, make, work), give, make, work);
    const guess = this.stepOf(
      newton.solve(slacks.map((side) => scaled(side, -1)) as Sides, {
        head: scaled(primal.head, -1),
        tail: scaled(primal.tail, -1),
      }),
    );
    // A side counts for more where its row has many cones, or the sides alone would cut each step short.
    const perSide = Math.sqrt(cones.count / this.y.length);
    const mu =
      (Math.max(1e-3, (1 - Math.min(1, ...this.longest(guess))) ** 3) * this.gap) /
      (2 * this.y.length * perSide + cones.count);
    const sides = weights.map((side, s) =>
      side.map(
        (value, i) => (mu * perSide - guess.slacks[s][i] * guess.weights[s][i]) / value - slacks[s][i],
      ),
    ) as Sides;
    const step = this.stepOf(
      newton.solve(sides, cones.corrected(primal, dual, mu, guess.primal, guess.dual)),
    );
    const [forPrimal, forDual] = this.longest(step).map((length) => Math.min(1, TO_BOUNDARY * length));
    if (!(Math.min(forPrimal, forDual) > 1e-3)) return false;
    this.tau += forPrimal * step.tau;
    addScaled(this.y, forPrimal, step.y);
    for (const side of [0, 1]) {
      addScaled(slacks[side], forPrimal, step.slacks[side]);
      addScaled(weights[side], forDual, step.weights[side]);
    }
    for (const part of ["head", "tail"] as const) {
      addScaled(primal[part], forPrimal, step.primal[part]);
      addScaled(dual[part], forDual, step.dual[part]);
    }
    return true;
  }
}

/** Overwrites X with the best rule, or the first that keeps every range, and gives each row's multipliers. */
export function* bestRule(problem: Ranged, X: Matrix, room: () => Zeros, work: Work): Steps<Matrix> {
  work.allow(6 * (X.length + problem.B.length) ** 2 + 16 * X.length * X[0].length);
  work.arithmetic(X.length * (X.length * problem.B.length + 10 * X[0].length));
  const pooled = new Pooled(problem, X);
  const point = new Iterate(pooled, problem.norm, work);
  for (let step = 0; step < MOST_STEPS && point.tau >= 0; step++) {
    if (!point.advance(room()) || point.gap < SETTLED * point.tau) break;
    yield;
  }
  const [N, pulls] = [point.primal, point.dual].map(({ tail }) => rowsOf(tail, pooled.X.length));
  const multipliers = pooled.X.map((row, i) => {
    row[0] = point.y[i];
    row.set(N[i], 1);
    return vector(row.length, (j) => (j ? -pulls[i][j - 1] : point.weights[0][i] - point.weights[1][i]));
  });
  pooled.shareOut(X);
  // Those of the lines fix those of the controls.
  const ofLines = multipliers.slice(multipliers.length - problem.B.length);
  const against = transpose(problem.B, X.length - ofLines.length).map((column) => scaled(column, -1));
  return [...multiplyInto(zeros(against.length, X[0].length), against, ofLines, work), ...ofLines];
}
