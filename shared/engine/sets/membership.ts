import type { System } from "../../model/system.ts";
import type { Work } from "../core/work.ts";
import { norm, type Vector } from "../numerics/dense.ts";
import type { Frame } from "./frame.ts";
import { setOf } from "./set.ts";

/** Gives the radius of the smallest of the model's sets that holds a sample u, which is in the covariance's frame. */
export function radiusOfSamples(system: System, frame: Frame, work: Work): (u: Vector) => number {
  const {
    frame: { spread },
    body,
    exponent,
  } = setOf(system, work);
  const { uncertainty, mean } = system;
  if (exponent === 2 && !uncertainty.onlyPositive) return norm;
  return (u) => {
    const deviation = frame.deviationOf(u);
    if (uncertainty.onlyPositive && deviation.some((value, j) => value < -mean[j])) return Infinity;
    return exponent === 2 ? norm(u) : body.radiusAt(deviation.map((value, j) => value && value / spread[j]));
  };
}
