import { requireCovariance, type System } from "../../model/system.ts";
import type { Work } from "../work.ts";
import { Ball } from "./ball.ts";
import type { Body } from "./body.ts";
import { Box } from "./box.ts";
import { CorrelatedBall } from "./correlated-ball.ts";
import { Diamond } from "./diamond.ts";
import { Frame } from "./frame.ts";

export interface UncertaintySet {
  frame: Frame;
  body: Body;
  /** The index is the radius to this power. */
  exponent: 1 | 2;
}

/** The model's uncertainty set. Throws if it is an ellipsoid and the model has no covariance. */
export function setOf(system: System, work: Work): UncertaintySet {
  const { uncertainty, mean } = system;
  const floorIn = ({ spread }: Frame): Float64Array =>
    mean.map((value, j) => (uncertainty.onlyPositive && spread[j] > 0 ? value / spread[j] : Infinity));
  if (uncertainty.type === "ellipsoid") {
    const frame = Frame.of(requireCovariance(system, "The ellipsoid, which is the default uncertainty set,"));
    if (!frame.factor) return { frame, body: new Ball(floorIn(frame)), exponent: 2 };
    const body = uncertainty.onlyPositive
      ? new CorrelatedBall(frame.factor, mean, work)
      : new Ball(new Float64Array(frame.dimension).fill(Infinity));
    return { frame, body, exponent: 2 };
  }
  if (uncertainty.type === "hyperbox") {
    const { negative, positive } = uncertainty;
    const frame = new Frame(mean.map((_, j) => Math.max(negative[j], positive[j])));
    const [down, up] = [negative, positive].map((side) => frame.spread.map((unit, j) => side[j] / unit || 0));
    return { frame, body: new Box(down, up, floorIn(frame)), exponent: 1 };
  }
  const ones = mean.map(() => 1);
  const frame = new Frame(ones);
  const floor = floorIn(frame);
  if (uncertainty.p === "inf") return { frame, body: new Box(ones, ones, floor), exponent: 1 };
  return { frame, body: uncertainty.p === 2 ? new Ball(floor) : new Diamond(floor), exponent: 1 };
}
