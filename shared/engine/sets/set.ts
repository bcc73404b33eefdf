import type { Covariance } from "../../model/covariance.ts";
import { FlexIndexError } from "../../model/errors.ts";
import type { Uncertainty } from "../../model/schema.ts";
import { hasSides } from "../../model/set-traits.ts";
import { requireCovariance, type System } from "../../model/system.ts";
import type { Work } from "../core/work.ts";
import { type Matrix, type Vector, zeros } from "../numerics/dense.ts";
import { Ball } from "./ball.ts";
import type { Body } from "./body.ts";
import { Box } from "./box.ts";
import { Budget } from "./budget.ts";
import { CorrelatedBall } from "./correlated-ball.ts";
import { Frame } from "./frame.ts";

export interface UncertaintySet {
  frame: Frame;
  body: Body;
  /** The index is the radius to this power. */
  exponent: 1 | 2;
}

/** The same without clipping, as origin + L u. It has no axis that does not move, and L keeps the user's numbers exact. */
export interface Layout {
  origin: Vector;
  /** The rows of L. */
  factor: Matrix;
  body: Body;
  onlyPositive: boolean;
  exponent: 1 | 2;
}

const unclipped = (length: number): Vector => new Float64Array(length).fill(Infinity);

function bodyOf(set: Uncertainty, down: Vector, up: Vector, floor: Vector): Body {
  switch (set.type) {
    case "ellipsoid":
      return new Ball(floor);
    case "hyperbox":
      return new Box(down, up, floor);
    case "budget":
      return set.gamma < up.length ? new Budget(down, up, floor, set.gamma) : new Box(down, up, floor);
    case "pnorm":
      return set.p === 2
        ? new Ball(floor)
        : set.p === 1
          ? new Budget(down, up, floor, 1)
          : new Box(down, up, floor);
  }
}

/** How far each random variable may fall and rise at radius 1, and the covariance if that shapes the set. */
function sizeOf(system: System): { sides: Vector[]; covariance?: Covariance } {
  const { uncertainty: set, mean } = system;
  if (hasSides(set)) return { sides: [set.negative, set.positive].map((side) => Float64Array.from(side)) };
  if (set.type !== "ellipsoid") return { sides: [mean.map(() => 1), mean.map(() => 1)] };
  const covariance = requireCovariance(system, "The ellipsoid, which is the default uncertainty set,");
  return { sides: [covariance.stdDev, covariance.stdDev], covariance };
}

/** The model's uncertainty set. Throws if it is an ellipsoid and the model has no covariance. */
export function setOf(system: System, work: Work): UncertaintySet {
  const { uncertainty, mean } = system;
  const { sides, covariance } = sizeOf(system);
  const frame = new Frame(
    mean.map((_, j) => Math.max(sides[0][j], sides[1][j])),
    covariance?.factor,
  );
  const exponent = covariance ? 2 : 1;
  if (frame.factor) {
    const body = uncertainty.onlyPositive
      ? new CorrelatedBall(frame.factor, mean, work)
      : new Ball(unclipped(frame.dimension));
    return { frame, body, exponent };
  }
  const [down, up] = sides.map((side) => side.map((width, j) => width / frame.spread[j] || 0));
  const floor = frame.spread.map((unit, j) =>
    uncertainty.onlyPositive && unit > 0 ? mean[j] / unit : Infinity,
  );
  return { frame, body: bodyOf(uncertainty, down, up, floor), exponent };
}

/** A box with an axis for each of some random variables, of which one unit moves it by its `scale`. */
export function boxLayout(
  origin: Vector,
  columns: readonly number[],
  scales: ArrayLike<number> = [],
): Layout {
  const factor = zeros(origin.length, columns.length);
  for (const [s, j] of columns.entries()) factor[j][s] = scales[s] ?? 1;
  const ones = new Float64Array(columns.length).fill(1);
  return {
    origin,
    factor,
    body: new Box(ones, ones, unclipped(ones.length)),
    onlyPositive: false,
    exponent: 1,
  };
}

/** The model's uncertainty set. Throws like `setOf`, and also if L would not fit. */
export function layoutOf(system: System, { matrixEntries }: Work): Layout {
  const { uncertainty, mean } = system;
  if (2 * mean.length ** 2 > matrixEntries) {
    const message = `The model is nonlinear and has ${mean.length} random variables, which is more than fit in memory here. Proofs are practical for up to about eight: make the others design values.`;
    throw new FlexIndexError("too-large", { path: ["model", "random"], message });
  }
  const { sides, covariance } = sizeOf(system);
  const columns = [...mean.keys()]
    .filter((j) => sides[0][j] > 0 || sides[1][j] > 0)
    .slice(0, covariance?.rank);
  const [down, up] = sides.map((side) => Float64Array.from(columns, (j) => side[j]));
  return {
    origin: mean,
    factor: covariance?.factor ?? boxLayout(mean, columns, covariance && up).factor,
    body: bodyOf(uncertainty, down, up, unclipped(columns.length)),
    onlyPositive: uncertainty.onlyPositive ?? false,
    exponent: covariance ? 2 : 1,
  };
}
