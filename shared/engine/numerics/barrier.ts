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

/** Σ weight · (pull · slack − log slack), over the slacks b − Bz. A row with a pull is content with a slack of 1/pull. */
export interface Barrier {
  B: Matrix;
  b: Vector;
  weight: Vector;
  pull: Vector;
}

export function slacksOf({ B, b }: Pick<Barrier, "B" | "b">, z: Vector): Vector {
  return b.map((limit, i) => limit - dot(B[i], z));
}

/** The step along which the slacks fall by `fall` that minimises the barrier, by bisection on its derivative. */
export function bestStep(
  { weight, pull }: Pick<Barrier, "weight" | "pull">,
  slack: Vector,
  fall: Vector,
): number {
  let [low, high] = [0, 1024];
  for (let i = 0; i < slack.length; i++) if (fall[i] > 0) high = Math.min(high, (0.999 * slack[i]) / fall[i]);
  while (high - low > 1e-3 * high && high > 1e-30) {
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
export function* minimiseBarrier(barrier: Barrier, z: Vector, accuracy: number, work: Work): Steps<boolean> {
  const { B, weight, pull } = barrier;
  const k = z.length;
  work.allow(k * k);
  const nonzeros = B.reduce((sum, row) => sum + row.filter(Boolean).length, 0);
  const hessian = zeros(k, k);
  const slack = slacksOf(barrier, z);
  for (let iteration = 0; iteration < 100; iteration++) {
    work.arithmetic(3000 + 0.4 * nonzeros * k + B.length * (4 * k + 100) + k ** 3 / 6);
    const curvature = slack.map((value, i) => weight[i] / value ** 2);
    const force = slack.map((value, i) => weight[i] * (pull[i] - 1 / value));
    const direction = choleskySolve(cholesky(gram(B, curvature, hessian)), combine(B, force, k));
    const fall = times(B, direction);
    const change = fall.reduce((most, value, i) => Math.max(most, Math.abs(value) / slack[i]), 0);
    const step = change < 0.01 ? 1 : bestStep(barrier, slack, fall);
    addScaled(z, step, direction);
    addScaled(slack, -step, fall);
    if (fall.every((value, i) => curvature[i] * value ** 2 <= accuracy ** 2)) return true;
    if (!(step > 0)) return false;
    yield;
  }
  return false;
}
