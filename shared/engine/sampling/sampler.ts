import { xoroshiro128plusFromState } from "pure-rand/generator/xoroshiro128plus";
import { invalid } from "../../model/shape.ts";
import type { Work } from "../core/work.ts";
import { dot, type Vector } from "../numerics/dense.ts";
import type { Frame } from "../sets/frame.ts";

/** Sampling gives up on `onlyPositive` when, after a fair trial, fewer draws than one in this many are positive. */
const RAREST = 2000;
const FAIR_TRIAL = 200_000;

/** Draws standard normal points in a frame. The draws depend on nothing but the seed, the frame and the floors. */
export class Sampler {
  private readonly generator: ReturnType<typeof xoroshiro128plusFromState>;
  private readonly frame: Frame;
  /** With `onlyPositive`, how far each random variable may fall. */
  private readonly floors: Vector | null;
  private readonly work: Work;
  private drawn = 0;
  private accepted = 0;

  constructor(seed: number, frame: Frame, floors: Vector | null, work: Work) {
    this.generator = xoroshiro128plusFromState([-1, ~seed, seed | 0, Math.floor(seed / 2 ** 32)]);
    // Seeds that are close give states that are close, until a jump mixes them.
    this.generator.jump();
    this.frame = frame;
    this.floors = floors;
    this.work = work;
  }

  /** Marsaglia's polar method. */
  private fill(u: Vector): void {
    for (let j = 0; j < u.length; ) {
      const x = (this.generator.next() + 0.5) / 2 ** 31;
      const y = (this.generator.next() + 0.5) / 2 ** 31;
      const square = x * x + y * y;
      if (square >= 1) continue;
      const factor = Math.sqrt((-2 * Math.log(square)) / square);
      u[j++] = x * factor;
      if (j < u.length) u[j++] = y * factor;
    }
  }

  private isPositive(u: Vector, floors: Vector): boolean {
    const { factor, spread } = this.frame;
    let j = 0;
    while (j < floors.length && (factor ? dot(factor[j], u) : spread[j] * u[j]) >= -floors[j]) j++;
    this.work.arithmetic(j * (factor ? u.length : 2));
    return j === floors.length;
  }

  /** Overwrites u with the next sample. */
  next(u: Vector): void {
    for (;;) {
      this.work.arithmetic(30 + 16 * u.length);
      this.fill(u);
      this.drawn++;
      if (!this.floors || this.isPositive(u, this.floors)) break;
      if (this.drawn < FAIR_TRIAL + RAREST * this.accepted) continue;
      const fault = `only ${this.accepted} of ${this.drawn} draws had no negative value, and it needs 1 in ${RAREST}`;
      const remedy = "Raise the means, lower the variances, or turn `onlyPositive` off.";
      throw invalid(
        ["options", "onlyPositive"],
        `Positive samples are too rare for \`onlyPositive\`: ${fault}. ${remedy}`,
      );
    }
    this.accepted++;
  }
}
