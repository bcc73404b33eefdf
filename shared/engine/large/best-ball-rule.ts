// The best rule for a ball, by a primal-dual interior-point method: the least τ by which every range has to be widened.
// The splitting is cheaper for a rough rule. Near ties need the last digits, and multipliers that are exact.
import {
  addScaled,
  dot,
  type Matrix,
  norm,
  scaled,
  times,
  transpose,
  type Vector,
  vector,
  zeros,
} from "../math/dense.ts";
import { multiplyInto } from "../math/product.ts";
import { Cones, type ConeVector, longestStep } from "../math/second-order.ts";
import type { Steps, Work } from "../work.ts";
import { BallNewton, type Direction, type Sides } from "./ball-newton.ts";
import { Pooled } from "./pooled.ts";
import type { Ranged } from "./splitting.ts";

/** In widths: where an open side is put, and the room that the start leaves in each row. */
const OPEN_SIDE = 30;
const START_ROOM = 0.05;
/** A rule that cannot succeed is improved until it is this close to the best, as a share of its excess. */
const SETTLED = 0.1;
const MOST_STEPS = 50;

const sumOf = (values: Vector): number => values.reduce((sum, value) => sum + value, 0);

/** A direction as a change of each of the unknowns. */
interface Step {
  y: Vector;
  tau: number;
  slacks: Sides;
  weights: Sides;
  primal: ConeVector;
  dual: ConeVector;
}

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
  private readonly work: Work;

  /** Starts from a rule, with a τ large enough for it. The primal stays feasible from here on. */
  constructor({ B, lower, upper, X }: Pooled, work: Work) {
    const m = X.length;
    this.B = B;
    this.E = B.map((row, l) => vector(m, (i) => (i < row.length ? row[i] : -Number(i === row.length + l))));
    this.work = work;
    this.cones = new Cones(m, X[0].length - 1);
    [this.primal, this.dual] = [this.cones.create(), this.cones.create()];
    const y = Float64Array.from(X, ([value]) => value);
    const t = this.primal.head;
    for (const [i, row] of X.entries()) {
      this.primal.tail.set(row.subarray(1), i * this.cones.size);
      t[i] = norm(row.subarray(1)) + START_ROOM;
    }
    const room = [y.map((value, i) => upper[i] - value), y.map((value, i) => value - lower[i])].map((side) =>
      side.map((value, i) => Math.min(value - t[i], OPEN_SIDE)),
    );
    const tau = START_ROOM - Math.min(0, ...room[0], ...room[1]);
    this.y = y;
    this.tau = tau;
    this.slacks = room.map((side) => side.map((value) => value + tau)) as Sides;
    const inverses = this.slacks.map((side) => side.map((value) => 1 / value));
    const total = sumOf(inverses[0]) + sumOf(inverses[1]);
    this.weights = inverses.map((side) => side.map((value) => value / total)) as Sides;
    for (const side of this.weights) addScaled(this.dual.head, 1, side);
  }

  /** How far τ can still fall, once the dual is feasible. */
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
  private stepOf({ y, N, t, tau, sides, cones }: Direction): Step {
    const {
      B,
      cones: { size },
      work,
    } = this;
    const controls = y.length - B.length;
    y.set(times(B, y), controls);
    const tail = new Float64Array(y.length * size);
    const lines = multiplyInto(zeros(B.length, size), B, N.slice(0, controls), work);
    for (const [i, row] of [...N.slice(0, controls), ...lines].entries()) tail.set(row, i * size);
    for (const side of [0, 1]) addScaled(sides[side], -1, this.weights[side]);
    for (const part of ["head", "tail"] as const) addScaled(cones[part], -1, this.dual[part]);
    const slacks = [1, -1].map((side) => y.map((value, i) => tau - side * value - t[i])) as Sides;
    return { y, tau, slacks, weights: sides, primal: { head: t, tail }, dual: cones };
  }

  private longest(step: Step): number {
    const ofSides = [0, 1].flatMap((side) => [
      longestStep(this.slacks[side], step.slacks[side]),
      longestStep(this.weights[side], step.weights[side]),
    ]);
    return Math.min(
      ...ofSides,
      this.cones.longestStep(this.primal, step.primal),
      this.cones.longestStep(this.dual, step.dual),
    );
  }

  /** Takes one predictor-corrector step, and gives its length: 1 for a full step, 0 if it is stuck. */
  advance(): number {
    const { cones, slacks, weights, primal, dual, work } = this;
    work.arithmetic(20_000 + 30 * cones.count * cones.size);
    cones.scale(primal, dual);
    const give = slacks.map((side, s) => side.map((value, i) => value / weights[s][i])) as Sides;
    const newton = new BallNewton(this.E, cones, give, work);
    const target = cones.create();
    const guess = this.stepOf(newton.solve([target.head, target.head], target));
    const mu = (Math.max(1e-3, (1 - Math.min(1, this.longest(guess))) ** 3) * this.gap) / (3 * cones.count);
    const sides = weights.map((side, s) =>
      side.map((value, i) => (mu - guess.slacks[s][i] * guess.weights[s][i]) / value),
    ) as Sides;
    cones.correct(dual, mu, guess.primal, guess.dual, target);
    for (const part of ["head", "tail"] as const) addScaled(target[part], 1, dual[part]);
    const step = this.stepOf(
      newton.solve(sides, cones.transform(cones.transform(target, 1, target), 1, target)),
    );
    const length = Math.min(1, 0.98 * this.longest(step));
    if (!(length > 1e-3)) return 0;
    this.tau += length * step.tau;
    addScaled(this.y, length, step.y);
    for (const name of ["slacks", "weights"] as const)
      for (const side of [0, 1]) addScaled(this[name][side], length, step[name][side]);
    for (const name of ["primal", "dual"] as const)
      for (const part of ["head", "tail"] as const) addScaled(this[name][part], length, step[name][part]);
    return length;
  }
}

/** Overwrites X with the best rule, or the first that keeps every range, and gives each row's multipliers. */
export function* bestBallRule(problem: Ranged, X: Matrix, work: Work): Steps<Matrix> {
  work.allow(6 * (X.length + problem.B.length) ** 2 + 16 * X.length * X[0].length);
  work.arithmetic(X.length * (X.length * problem.B.length + 10 * X[0].length));
  const pooled = new Pooled(problem, X);
  const point = new Iterate(pooled, work);
  for (let step = 0, infeasibility = 1; step < MOST_STEPS && point.tau >= 0; step++) {
    const length = point.advance();
    infeasibility *= 1 - length;
    if (length === 0 || (infeasibility < 1e-3 && point.gap < SETTLED * point.tau)) break;
    yield;
  }
  const multipliers = pooled.X.map((row, i) => {
    const [from, to] = [i * (row.length - 1), (i + 1) * (row.length - 1)];
    row[0] = point.y[i];
    row.set(point.primal.tail.subarray(from, to), 1);
    return vector(row.length, (j) =>
      j ? -point.dual.tail[from + j - 1] : point.weights[0][i] - point.weights[1][i],
    );
  });
  pooled.shareOut(X);
  // Those of the lines fix those of the controls.
  const ofLines = multipliers.slice(multipliers.length - problem.B.length);
  const against = transpose(problem.B, X.length - ofLines.length).map((column) => scaled(column, -1));
  return [...multiplyInto(zeros(against.length, X[0].length), against, ofLines, work), ...ofLines];
}
