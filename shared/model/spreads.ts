import type { Model } from "./schema.ts";

/** The standard deviation of each random variable, or 1 where the model gives none. */
export function spreads({ random, covariance }: Model): number[] {
  return random.map(({ stdDev }, at) => stdDev ?? Math.sqrt(covariance?.[at]?.[at] ?? 1));
}
