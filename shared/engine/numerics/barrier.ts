import type { Steps, Work } from "../core/work.ts";
import {
  addScaled,
  cholesky,
  choleskySolve,
  combine,
  dot,
  gram,
  type Matrix,
  times,
  type Vector,
  zeros,
} from "./dense.ts";

/** The slacks of some rows, and the linear algebra of Newton's method on them. */
export interface Slacks {
  at(x: Vector): Vector;
  /** The step from x at which springs of this curvature balance a force on each row, and how far each slack falls along it. */
  step(x: Vector, curvature: Vector, force: Vector): { direction: Vector; fall: Vector };
  /** The most that a step may be stretched, and the most steps to take. */
  readonly stretch: number;
  readonly patience: number;
}

/** Σ weight · (pull · slack − log slack). A row with a pull is content with a slack of 1/pull. */
interface Barrier {
  weight: Vector;
  pull: Vector;
}

/** A step that changes no slack by this share is taken in full, since Newton's model is then exact enough. */
const SHORT_STEP = 0.01;
/** A longer one is sought to this share of itself, and keeps as far from the boundary. Below `NO_STEP` there is none. */
const STEP_ACCURACY = 1e-3;
const NO_STEP = 1e-30;

export function slacksOf({ B, b }: { B: Matrix; b: Vector }, z: Vector): Vector {
  return b.map((limit, i) => limit - dot(B[i], z));
}

/** The slacks b − Bz, for a z of length k. */
export function denseSlacks(B: Matrix, b: Vector, k: number, work: Work): Slacks {
  work.allow(k * k);
  const nonzeros = B.reduce((sum, row) => sum + row.filter(Boolean).length, 0);
  const hessian = zeros(k, k);
  return {
    at: (z) => slacksOf({ B, b }, z),
    step(_, curvature, force) {
      work.arithmetic(3000 + 0.4 * nonzeros * k + B.length * (4 * k + 100) + k ** 3 / 6);
      const direction = choleskySolve(cholesky(gram(B, curvature, hessian)), combine(B, force, k));
      return { direction, fall: times(B, direction) };
    },
    stretch: Infinity,
    patience: 100,
  };
}

/** The step along which the slacks fall by `fall` that minimises the barrier, by bisection on its derivative. */
function bestStep({ weight, pull }: Barrier, slack: Vector, fall: Vector): number {
  let [low, high] = [0, 1024];
  for (let i = 0; i < slack.length; i++)
    if (fall[i] > 0) high = Math.min(high, ((1 - STEP_ACCURACY) * slack[i]) / fall[i]);
  while (high - low > STEP_ACCURACY * high && high > NO_STEP) {
    const step = (low + high) / 2;
    let derivative = 0;
    for (let i = 0; i < slack.length; i++)
      derivative += weight[i] * fall[i] * (1 / (slack[i] - step * fall[i]) - pull[i]);
    if (derivative < 0) low = step;
    else high = step;
  }
  return low;
}

/**
 * Minimises a barrier by Newton's method, moving z in place from a point where every slack is positive. True once a
 * full step would change no slack of weight 1 by more than the share `accuracy`.
 */
export function* minimiseBarrier(
  slacks: Slacks,
  barrier: Barrier,
  z: Vector,
  accuracy: number,
): Steps<boolean> {
  const { weight, pull } = barrier;
  const slack = slacks.at(z);
  for (let iteration = 0; iteration < slacks.patience; iteration++) {
    const curvature = slack.map((value, i) => weight[i] / value ** 2);
    const force = slack.map((value, i) => weight[i] * (pull[i] - 1 / value));
    const { direction, fall } = slacks.step(z, curvature, force);
    const change = fall.reduce((most, value, i) => Math.max(most, Math.abs(value) / slack[i]), 0);
    const step = change < SHORT_STEP ? 1 : Math.min(slacks.stretch, bestStep(barrier, slack, fall));
    addScaled(z, step, direction);
    addScaled(slack, -step, fall);
    if (fall.every((value, i) => curvature[i] * value ** 2 <= accuracy ** 2)) return true;
    if (!(step > 0)) return false;
    yield;
  }
  return false;
}
