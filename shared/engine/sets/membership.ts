import type { System } from "../../model/system.ts";
import { norm, type Vector } from "../math/dense.ts";
import type { Frame } from "./frame.ts";

/** The radius of the smallest of the model's sets that holds the sample u, which is given in the covariance's frame. */
export function radiusOfSample({ uncertainty, mean }: System, frame: Frame, u: Vector): number {
  if (uncertainty.type === "ellipsoid" && !uncertainty.onlyPositive) return norm(u);
  const deviation = frame.deviationOf(u);
  if (uncertainty.onlyPositive && deviation.some((value, j) => value < -mean[j])) return Infinity;
  if (uncertainty.type === "ellipsoid") return norm(u);
  if (uncertainty.type === "hyperbox") {
    const { negative, positive } = uncertainty;
    return deviation.reduce(
      (most, value, j) => Math.max(most, Math.abs(value / (value > 0 ? positive[j] : negative[j])) || 0),
      0,
    );
  }
  if (uncertainty.p === 2) return norm(deviation);
  return deviation.reduce(
    (total, value) => (uncertainty.p === 1 ? total + Math.abs(value) : Math.max(total, Math.abs(value))),
    0,
  );
}
