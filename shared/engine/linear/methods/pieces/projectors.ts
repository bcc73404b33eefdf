// Projections on the cone {(λ, v): v ∈ λ·S} over a plain shape S. Each depends on one scalar that solves a monotone
// equation. It changes little between calls, so a call takes a few steps from the last value, and returns the new one.
import type { Vector } from "../../../numerics/dense.ts";

/**
 * The shape of the features v[1…]. The first 2·pairs are the positive and negative parts of axes, in turn, and count
 * as their sum. Those before `signed` are not negative. Their norm is at most `size`. On a simplex that holds for
 * each alone, and their sum is at most `gamma` times as much.
 */
export interface Shape {
  size: number;
  pairs: number;
  signed: number;
  gamma: number;
}

export type Projector = (shape: Shape, point: Vector, into: Vector, last: number) => number;

const STEPS = 4;
const CLOSE = 0.03;

// These have no branch, which the processor would mispredict half of the time.
const positive = (x: number): number => 0.5 * (x + Math.abs(x));
const larger = (x: number, y: number): number => 0.5 * (x + y + Math.abs(x - y));

/** The scalar is the level at which entries are cut off. */
export const ontoBox: Projector = ({ size }, point, into, last) => {
  let level = last;
  for (let step = 0; step < STEPS; step++) {
    let sum = 0;
    let count = 0;
    for (let c = 1; c < point.length; c++) {
      const entry = Math.abs(point[c]);
      const over = +(entry > level);
      sum += over * entry;
      count += over;
    }
    const before = level;
    level = Math.max(0, (size * (point[0] + size * sum)) / (1 + size * size * count));
    if (Math.abs(level - before) <= CLOSE * before) break;
  }
  into[0] = level / size;
  for (let c = 1; c < point.length; c++)
    into[c] = 0.5 * (Math.abs(point[c] + level) - Math.abs(point[c] - level));
  return level;
};

/** The scalar is what is taken off each entry. What is left is cut off at a level, which `into` keeps between calls. */
export const ontoSimplex: Projector = ({ size, gamma }, point, into, last) => {
  let [price, level] = [last, gamma > 1 ? size * Math.max(0, into[0]) : 1e300];
  for (let step = 0; step < STEPS; step++) {
    let sum = 0;
    let count = 0;
    let sumOver = 0;
    let countOver = 0;
    for (let c = 1; c < point.length; c++) {
      const above = +(point[c] > price);
      const over = +(point[c] > price + level);
      sum += (above - over) * point[c];
      count += above - over;
      sumOver += over * point[c];
      countOver += over;
    }
    // While the same entries are cut off and the same are 0, two linear equations give the price and the level.
    const [rest, pull, stiffness] = [
      gamma - countOver,
      size * (point[0] + size * sumOver),
      1 + size * size * countOver,
    ];
    const [before, levelBefore] = [price, level];
    price = Math.max(0, (sum * stiffness - rest * pull) / (count * stiffness + (size * rest) ** 2) || 0);
    into[0] = Math.max(0, pull + size * size * rest * price) / (stiffness * size);
    if (gamma > 1) level = size * into[0];
    if (
      Math.abs(price - before) + Math.abs(level - levelBefore) <=
      CLOSE * (gamma > 1 ? before + level : before)
    )
      break;
  }
  for (let c = 1; c < point.length; c++) into[c] = Math.min(level, positive(point[c] - price));
  return price;
};

/** The scalar is the share by which entries shrink. Both parts of an axis lose the same amount, while both last. */
export const ontoBall: Projector = ({ size, pairs, signed }, point, into, last) => {
  const paired = 1 + 2 * pairs;
  let single = 0;
  for (let c = paired; c < signed; c++) single += positive(point[c]) * point[c];
  for (let c = signed; c < point.length; c++) single += point[c] * point[c];
  let shrink = last;
  let length = 0;
  for (let step = 0; step < STEPS; step++) {
    const share = 1 / (1 + shrink);
    let sum = single;
    for (let c = 1; c < paired; c += 2) {
      const first = positive(point[c]);
      const second = positive(point[c + 1]);
      const axis = larger(larger(first, second), (first + second) * share);
      sum += axis * axis;
    }
    length = Math.sqrt(sum);
    const before = shrink;
    const over = length - size * point[0];
    shrink = over <= 0 ? 0 : Math.min(1, over / ((1 + size * size) * length));
    if (Math.abs(shrink - before) <= CLOSE * before * (1 - before)) break;
  }
  if (shrink === 1) {
    into.fill(0);
    return 1;
  }
  into[0] = shrink === 0 ? point[0] : ((1 - shrink) * length) / size;
  const share = 1 / (1 + shrink);
  for (let c = 1; c < paired; c += 2) {
    const loss = shrink * larger(larger(point[c], point[c + 1]), (point[c] + point[c + 1]) * share);
    into[c] = positive(point[c] - loss);
    into[c + 1] = positive(point[c + 1] - loss);
  }
  for (let c = paired; c < signed; c++) into[c] = (1 - shrink) * positive(point[c]);
  for (let c = signed; c < point.length; c++) into[c] = (1 - shrink) * point[c];
  return shrink;
};
