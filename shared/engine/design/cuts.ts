import { addToGroup } from "../../model/groups.ts";
import { Halt, type Work } from "../core/work.ts";
import { dot, type Vector } from "../numerics/dense.ts";
import { reach } from "../sets/body.ts";
import { movedBy } from "./demands.ts";
import type { Cut, Variant } from "./variant.ts";

/** A slack within this share of its terms is 0. */
const ROUNDING = 1e-12;
/** A cut is padded by no more than this share of its terms. */
const MOST_PAD = 1e-8;

/** A cut is news if the one that is known has this many times its rounding. */
const COARSER = 100;

/** A cut's slack under a design, and the size of its terms. */
function slackAt(cut: Cut, design: Vector): Pick<Cut, "slack" | "size"> {
  const { surplus, moves } = movedBy(cut, design, cut.slack);
  return { slack: surplus, size: cut.size + moves };
}

/** The radius at which the set crosses a cut under a design; −1 if the mean breaks it. */
export function radiusAt(cut: Cut, design: Vector): number {
  const { slack, size } = slackAt(cut, design);
  if (Math.abs(slack) <= ROUNDING * size) return reach(cut.body, cut.normal, 0);
  return slack < 0 ? -1 : reach(cut.body, cut.normal, slack);
}

/**
 * Whether a cut says more than a known one from the same rows: they differ by more than a factor, as they can where those
 * rows are redundant, or the known one has lost its digits on the way from its own anchor.
 */
function improves(b: Cut, known: Cut): boolean {
  const a = { ...known, ...slackAt(known, b.anchor) };
  const [first, second] = [a, b].map(({ normal, gain, slack }) => Float64Array.of(slack, ...normal, ...gain));
  const factor = dot(first, second) / dot(second, second);
  if (a.size > COARSER * factor * b.size) return true;
  return first.some((value, j) => Math.abs(value - factor * second[j]) > 1e-7 * Math.abs(value));
}

/** The cuts that are known. Each holds for every design and radius, so none is ever dropped. */
export class Cuts {
  readonly all: Cut[] = [];
  private readonly byKey = new Map<Variant, Map<string, Cut[]>>();
  /** The last design that was asked about, with its radius under the first `count` cuts. */
  private latest: { design: Vector; count: number; radius: number } | undefined;
  private readonly work: Work;

  constructor(work: Work) {
    this.work = work;
  }

  private find(cut: Cut): Cut | undefined {
    return this.byKey
      .get(cut.variant)
      ?.get(cut.key)
      ?.find((known) => !improves(cut, known));
  }

  /** Keeps a cut, and tells whether it is news. */
  add(cut: Cut): boolean {
    this.work.charge(20 + 0.1 * cut.variant.system.rows.length);
    if (this.find(cut)) return false;
    this.work.allow((this.all.length + 1) * (cut.normal.length + cut.gain.length + cut.rows.length));
    this.all.push(cut);
    const groups = this.byKey.get(cut.variant) ?? new Map<string, Cut[]>();
    this.byKey.set(cut.variant, groups);
    addToGroup(groups, cut.key, cut);
    return true;
  }

  /** Asks a little more of a known cut, which a design broke within the LP's tolerance. */
  pad(cut: Cut, design: Vector): void {
    const known = this.find(cut) as Cut;
    const { size } = slackAt(known, design);
    known.pad = Math.max(10 * known.pad, ROUNDING * size);
    if (!(known.pad > 0 && known.pad <= MOST_PAD * size)) throw new Halt("precision");
  }

  /** Each cut with its radius under a design, nearest first. */
  ranked(design: Vector, cuts: readonly Cut[] = this.all): { cut: Cut; radius: number }[] {
    const length = design.length + (this.all[0]?.normal.length ?? 0);
    this.work.arithmetic(cuts.length * (200 + length * (this.all[0]?.body.clipped ? 40 : 3)));
    return cuts
      .map((cut) => ({ cut, radius: radiusAt(cut, design) }))
      .sort((a, b) => a.radius - b.radius || 0);
  }

  /** No set larger than this fits under the design. */
  radiusOf(design: Vector): number {
    const { count, radius } = this.latest?.design === design ? this.latest : { count: 0, radius: Infinity };
    const least = Math.min(radius, this.ranked(design, this.all.slice(count))[0]?.radius ?? Infinity);
    this.latest = { design, count: this.all.length, radius: least };
    return least;
  }
}
