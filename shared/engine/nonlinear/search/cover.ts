// Covers a set with boxes, nearest first, until each has a proven recourse.
import type { Vector } from "../../math/dense.ts";
import type { Steps, Work } from "../../work.ts";
import { type Certifier, type Failure, type Hint, predict } from "../proof/certifier.ts";
import type { Geometry } from "./geometry.ts";
import type { Extent } from "./supports.ts";

interface Cell extends Extent {
  distance: number;
  depth: number;
  hint: Hint;
}

/**
 * Looks at a point that may be infeasible, given a guess at its recourse. It may lower the cover's radius or raise its
 * level. It returns a recourse for the point if it found one unlike the guess.
 */
export type Doubt = (u: Vector, x: Vector) => Steps<Vector | null>;

/** Boxes wait in this many stacks, by distance. Within a stack the search dives, and so soon meets what it cannot prove. */
const STACKS = 40;
/** A side shorter than this share of the set's is not split. */
const SHORTEST = 1e-11;
/** Boxes are split off their middles, where symmetric models have their singular points. */
const SHARE = 0.4871;

export class Cover {
  /** The set's radius may only fall, and the level by which the inequalities are relaxed only rise. */
  radius: number;
  level: number;
  /** A point near which no box was small enough. The radius has then been lowered to leave it out. */
  stuck: Vector | null = null;
  boxes = 0;
  private readonly geometry: Geometry;
  private readonly certifier: Certifier;
  private readonly work: Work;
  private readonly stacks: Cell[][] = Array.from({ length: STACKS }, () => []);
  private current: Cell | undefined;
  private waiting = 0;
  private retreat = 1e-6;

  constructor(
    geometry: Geometry,
    certifier: Certifier,
    start: { radius: number; level: number; x: Vector },
    work: Work,
  ) {
    this.geometry = geometry;
    this.certifier = certifier;
    this.work = work;
    this.radius = start.radius;
    this.level = start.level;
    this.current = { ...geometry.whole(start.radius), distance: 0, depth: 0, hint: { x: start.x } };
  }

  /** Every point that is nearer than this is proven feasible. */
  get reached(): number {
    let least = Math.min(this.radius, this.current?.distance ?? Infinity);
    for (const stack of this.stacks) for (const { distance } of stack) least = Math.min(least, distance);
    return least;
  }

  private push(cell: Cell): void {
    const position = Math.floor(-4 * Math.log2(1 - cell.distance / this.radius));
    this.stacks[position < STACKS ? position : STACKS - 1].push(cell);
    this.work.allow(++this.waiting * (60 + cell.hint.x.length * (12 + cell.lo.length)) * 0.5);
  }

  private split(cell: Cell, { scores, hint }: Failure): void {
    const { down, up } = this.geometry.layout;
    const size = Math.max(cell.distance, 1e-3 * this.radius);
    const lengths = cell.lo.map((lo, s) => (cell.hi[s] - lo) / (size * Math.max(down[s], up[s])));
    const blamed = scores.some((score) => score > 0) && scores.every((score) => score < Infinity);
    const most = Math.max(...scores);
    let axis = -1;
    for (let s = 0; s < lengths.length; s++) {
      if (!(lengths[s] > SHORTEST) || (blamed && scores[s] < 1e-6 * most)) continue;
      if (axis < 0 || (blamed ? scores[s] > scores[axis] : lengths[s] > lengths[axis])) axis = s;
    }
    if (axis < 0) {
      this.stuck = cell.lo;
      this.radius = Math.min(this.radius, cell.distance * Math.max(0, 1 - this.retreat));
      this.retreat *= 8;
      return;
    }
    const cut = cell.lo[axis] + SHARE * (cell.hi[axis] - cell.lo[axis]);
    const halves = [
      { lo: cell.lo, hi: cell.hi.with(axis, cut) },
      { lo: cell.lo.with(axis, cut), hi: cell.hi },
    ].map(
      (box): Cell => ({
        lo: box.lo.slice(),
        hi: box.hi.slice(),
        distance: this.geometry.distance(box),
        depth: cell.depth + 1,
        hint,
      }),
    );
    for (const half of halves[0].distance < halves[1].distance ? halves.reverse() : halves) this.push(half);
  }

  /** Whether a constraint may hold in the box with nothing to spare, as on a side of the set that does not move. */
  private mayTouch({ lo, hi, depth }: Cell): boolean {
    return depth % 8 === 0 || lo.includes(0) || hi.includes(0) || this.geometry.reachesZero({ lo, hi });
  }

  private *examine(cell: Cell, doubt: Doubt): Steps<void> {
    for (let retried = 0; this.geometry.clip(cell, this.radius); retried++) {
      const { radius, level } = this;
      const failure = this.certifier.certify(cell, radius, level, cell.hint, this.mayTouch(cell));
      this.boxes++;
      if (!failure) return;
      const { suspect, hint } = failure;
      const other = suspect && retried < 2 ? yield* doubt(suspect, predict(hint, suspect)) : null;
      if (other && retried === 0) cell.hint = { x: other };
      else if (radius === this.radius && level === this.level) return this.split(cell, failure);
    }
  }

  /** Covers the set, unless it is told to stop. True if it is covered. */
  *run(doubt: Doubt, stop: () => boolean): Steps<boolean> {
    while (this.current && !stop() && !(this.stuck && this.radius === 0)) {
      yield* this.examine(this.current, doubt);
      this.current = this.stacks.find((stack) => stack.length > 0)?.pop();
      this.waiting--;
      if (this.boxes % 64 === 0) yield;
    }
    return !this.current && !this.stuck;
  }
}
