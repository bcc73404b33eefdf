/// <reference path="./jstat.d.ts" />
import jStat from "jstat";

/** The 97.5% point of the standard normal distribution. */
const Z = 1.959963984540054;

/** The chi-squared distribution function. */
export function chiSquared(x: number, degreesOfFreedom: number): number {
  return x > 0 ? jStat.lowRegGamma(degreesOfFreedom / 2, x / 2) : 0;
}

/** The 95% Wilson interval of a share. Unlike the normal one, it keeps a width when every sample agrees. */
export function wilsonInterval(successes: number, trials: number): [number, number] {
  if (trials === 0) return [0, 1];
  const center = (successes + Z ** 2 / 2) / (trials + Z ** 2);
  const half = (Z * Math.sqrt((successes * (trials - successes)) / trials + Z ** 2 / 4)) / (trials + Z ** 2);
  return [successes === 0 ? 0 : center - half, successes === trials ? 1 : center + half];
}
