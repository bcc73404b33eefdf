// Leaving out the samples with a negative value changes the distribution, which a user who typed a mean may not expect.
import { chiSquared } from "../../engine/numerics/statistics.ts";
import type { Covariance } from "../../model/covariance.ts";
import { quote } from "../../model/errors.ts";
import type { System } from "../../model/system.ts";
import { formatNumber } from "../numbers.ts";
import { listOf } from "../outcome.ts";

/** A mean that moves by this many standard deviations is worth a note. */
const NOTICEABLE = 0.02;
/** The mean of correlated values is that of the samples, and must also move by this many of its standard errors. */
const SIGNIFICANT = 4;

/** By how many standard deviations the mean of a normal variable rises once it is cut off z of them below. */
function riseAbove(z: number): number {
  const kept = (1 + Math.sign(z) * chiSquared(z * z, 1)) / 2;
  return Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI) / kept;
}

/** `drift` is the mean deviation of `count` samples. */
export function movedMeanNotes(
  { names, mean, covariance }: System,
  drift: Float64Array,
  count: number,
): string[] {
  const { stdDev, factor } = covariance as Covariance;
  const moves = [...mean.keys()].flatMap((j) => {
    const own = riseAbove(mean[j] / stdDev[j]);
    const move = factor ? drift[j] / stdDev[j] : own;
    const noticed = own > NOTICEABLE || Math.abs(move) > NOTICEABLE + SIGNIFICANT / Math.sqrt(count);
    if (!noticed || !Number.isFinite(move)) return [];
    const digits = 3 + Math.max(0, Math.floor(Math.log10(Math.abs(mean[j]) / stdDev[j] / 3)));
    const after = formatNumber(mean[j] + move * stdDev[j], Math.min(digits, 15));
    return `${quote(names[j])} from ${formatNumber(mean[j])} to ${factor ? "about " : ""}${after}`;
  });
  if (moves.length === 0) return [];
  return [
    `\`onlyPositive\` leaves out every sample with a negative value, which moves the mean of ${listOf(moves)}.`,
  ];
}
