/// <reference path="./jstat.d.ts" />
import jStat from "jstat";

/** The 97.5% point of the standard normal distribution. */
const Z = 1.959963984540054;

/** The chi-squared distribution function. */
export function chiSquared(x: number, degreesOfFreedom: number): number {
  return x > 0 ? jStat.lowRegGamma(degreesOfFreedom / 2, x / 2) : 0;
}

/** The least x at which the chi-squared distribution function reaches a probability below 1. */
export function chiSquaredInverse(probability: number, degreesOfFreedom: number): number {
  if (probability === 0 || degreesOfFreedom === 0) return 0;
  // jStat's own inverse stops at about eight digits, and may fall short of the probability.
  let [low, high] = [0, 100 + 20 * degreesOfFreedom];
  while (high - low > 1e-14 * high && high > 1e-300) {
    const middle = (low + high) / 2;
    if (chiSquared(middle, degreesOfFreedom) < probability) low = middle;
    else high = middle;
  }
  return high;
}

/** The 95% Wilson interval of a share. Unlike the normal one, it keeps a width when every sample agrees. */
export function wilsonInterval(successes: number, trials: number): [number, number] {
  if (trials === 0) return [0, 1];
  const center = (successes + Z ** 2 / 2) / (trials + Z ** 2);
  const half = (Z * Math.sqrt((successes * (trials - successes)) / trials + Z ** 2 / 4)) / (trials + Z ** 2);
  return [successes === 0 ? 0 : center - half, successes === trials ? 1 : center + half];
}
