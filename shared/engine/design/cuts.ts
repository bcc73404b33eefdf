import { addToGroup } from "../../model/groups.ts";
import { absDot, dot, type Vector } from "../math/dense.ts";
import { reach } from "../sets/body.ts";
import { Halt, type Work } from "../work.ts";
import type { Cut } from "./variant.ts";

/** A slack within this share of its terms is 0. */
const ROUNDING = 1e-12;
/** A cut is padded by no more than this share of its terms. */
const MOST_PAD = 1e-8;

const sizeAt = ({ size, gain }: Cut, design: Vector): number => size + absDot(gain, design);

/** The radius at which the set crosses a cut under a design; −1 if the mean breaks it. */
export function radiusAt(cut: Cut, design: Vector): number {
  const slack = cut.slack + dot(cut.gain, design);
  if (Math.abs(slack) <= ROUNDING * sizeAt(cut, design)) return reach(cut.body, cut.normal, 0);
  return slack < 0 ? -1 : reach(cut.body, cut.normal, slack);
}

/** Whether two cuts from the same rows differ by more than a factor, as they can where those rows are redundant. */
function differ(a: Cut, b: Cut): boolean {
  const [first, second] = [a, b].map(({ normal, gain, slack }) => Float64Array.of(slack, ...normal, ...gain));
  const factor = dot(first, second) / dot(second, second);
  return first.some((value, j) => Math.abs(value - factor * second[j]) > 1e-7 * Math.abs(value));
}

/** The cuts that are known. Each holds for every design and radius, so none is ever dropped. */
export class Cuts {
  readonly all: Cut[] = [];
  private readonly byKey = new Map<string, Cut[]>();
  private readonly work: Work;

  constructor(work: Work) {
    this.work = work;
  }

  private find(cut: Cut): Cut | undefined {
    return this.byKey.get(cut.key)?.find((known) => known.variant === cut.variant && !differ(known, cut));
  }

  /** Keeps a cut, and tells whether it is news. */
  add(cut: Cut): boolean {
    this.work.charge(20 + 0.1 * cut.variant.system.rows.length);
    if (this.find(cut)) return false;
    this.work.allow((this.all.length + 1) * (cut.normal.length + cut.gain.length + cut.rows.length));
    this.all.push(cut);
    addToGroup(this.byKey, cut.key, cut);
    return true;
  }

  /** Asks a little more of a known cut, which a design broke within the LP's tolerance. */
  pad(cut: Cut, design: Vector): void {
    const known = this.find(cut) as Cut;
    const size = sizeAt(known, design);
    known.pad = Math.max(10 * known.pad, ROUNDING * size);
    if (!(known.pad > 0 && known.pad <= MOST_PAD * size)) throw new Halt("precision");
  }

  /** Each cut with its radius under a design, nearest first. */
  ranked(design: Vector): { cut: Cut; radius: number }[] {
    const length = design.length + (this.all[0]?.normal.length ?? 0);
    this.work.arithmetic(this.all.length * (200 + length * (this.all[0]?.body.clipped ? 40 : 3)));
    return this.all
      .map((cut) => ({ cut, radius: radiusAt(cut, design) }))
      .sort((a, b) => a.radius - b.radius || 0);
  }

  /** No set larger than this fits under the design. */
  radiusOf(design: Vector): number {
    return this.ranked(design)[0]?.radius ?? Infinity;
  }
}
