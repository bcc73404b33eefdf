import { type Vector, vector } from "../../numerics/dense.ts";
import type { Interval } from "../arithmetic/interval.ts";
import type { Conditions } from "../system/conditions.ts";
import { termsOf } from "../system/graph.ts";

/** An inequality on one unknown: weight · x[column] + constant ≤ 0. */
interface Bound {
  column: number;
  weight: number;
  constant: number;
}

/** What counts as a large change of each variable. Only the searches depend on it, and no proof. */
export class Scales {
  readonly bounds: Bound[] = [];
  /**
   * Which unknowns the equalities are solved for. A rule steers a free unknown exactly and a basic one only up to an error,
   * which favours those that have room to their bounds. But the equalities often hold the states more firmly.
   */
  basics: "roomy" | "states" = "roomy";
  private readonly firstState: number;
  private readonly least: Vector;
  private readonly most: Vector;

  /** `box` holds the ranges of the unknowns at the mean, and `spread` the scales of the random variables. */
  constructor({ list, nodes, n, width, firstState }: Conditions, box: readonly Interval[], spread: Vector) {
    this.firstState = firstState;
    const [lower, upper] = [-Infinity, Infinity].map((end) => vector(width, () => end));
    for (const { node, kind } of list) {
      const terms = termsOf(nodes, node);
      const [[column, weight], [, constant] = [0, 0]] = terms;
      if (kind !== "inequality" || terms.size !== 2 || column < n || column >= width) continue;
      this.bounds.push({ column, weight, constant });
      if (weight > 0) upper[column] = Math.min(upper[column], -constant / weight);
      else lower[column] = Math.max(lower[column], -constant / weight);
    }
    this.most = vector(width, (j) =>
      j < n ? spread[j] : upper[j] > lower[j] ? upper[j] - lower[j] : Infinity,
    );
    this.least = vector(width, (j) => {
      const size = this.most[j] < Infinity ? this.most[j] : box[j].magnitude;
      // Generous bounds say little of a variable's size.
      return j < n ? size : size > 0 && size < Infinity ? Math.min(size, Math.sqrt(size), 100) : 1;
    });
  }

  /** Writes the scales at x, and how well each unknown suits as a basic one. */
  at(x: Vector, level: number, scale: Vector, appeal: Vector): void {
    for (let j = 0; j < x.length; j++) {
      scale[j] = Math.min(this.most[j], Math.max(this.least[j], Math.abs(x[j])));
      appeal[j] = this.basics === "states" && j < this.firstState ? 0.01 : 1;
    }
    for (const { column, weight, constant } of this.basics === "roomy" ? this.bounds : []) {
      const distance = Math.abs((weight * x[column] + constant - level) / weight) / scale[column];
      appeal[column] *= Math.min(1, 0.01 + 4 * distance);
    }
  }
}
