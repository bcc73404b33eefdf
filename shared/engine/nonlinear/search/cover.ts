// Covers a set with boxes, nearest first, until each has a proven recourse.

import type { Steps } from "../../core/work.ts";
import { scaled, type Vector } from "../../numerics/dense.ts";
import type { Cell } from "../../sets/body.ts";
import { type Certifier, type Failure, type Hint, predict } from "../proof/certifier.ts";
import type { Prover } from "../prover.ts";
import type { Geometry } from "./geometry.ts";

interface Entry extends Cell {
  distance: number;
  depth: number;
  hint: Hint;
}

/**
 * Looks at a point that may be infeasible, given a guess at its recourse. It may lower the cover's radius or raise its
 * level. It returns a recourse for the point if it found one unlike the guess.
 */
type Doubt = (u: Vector, x: Vector) => Steps<Vector | null>;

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
  private readonly prover: Prover;
  private readonly stacks: Entry[][] = Array.from({ length: STACKS }, () => []);
  private current: Entry | undefined;
  private waiting = 0;
  private failures = 0;
  private retreat = 1e-7;
  /** How many other recourses may be tried now, and the last that proved a box. */
  private credit = 0;
  private rescuer: Vector | null = null;

  constructor(prover: Prover, geometry: Geometry, start: { radius: number; level: number; x: Vector }) {
    this.prover = prover;
    this.geometry = geometry;
    this.certifier = prover.certifier(geometry);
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

  private push(cell: Entry): void {
    const position = Math.floor(-4 * Math.log2(1 - cell.distance / this.radius));
    this.stacks[position < STACKS ? position : STACKS - 1].push(cell);
    this.prover.work.allow(++this.waiting * (60 + cell.hint.x.length * (12 + cell.lo.length)) * 0.5);
  }

  /** The coordinate with the highest score, unless the box is by far thinner there than elsewhere. −1 if it is too thin. */
  private axisOf(cell: Entry, scores: Vector): number {
    const { down, up } = this.geometry.layout.body;
    const size = Math.max(cell.distance, 1e-3 * this.radius);
    const lengths = cell.lo.map((lo, s) => (cell.hi[s] - lo) / (size * Math.max(down[s], up[s])));
    const [most, longest] = [Math.max(...scores), Math.max(...lengths)];
    const merits = lengths.map((length, s) => {
      const score = most > 0 && most < Infinity ? scores[s] / most : length / longest;
      return length > SHORTEST && score > 1e-6 ? score * Math.min(1, (100 * length) / longest) : 0;
    });
    return merits.some(Boolean) ? merits.indexOf(Math.max(...merits)) : -1;
  }

  private split(cell: Entry, { scores, hint }: Failure): void {
    const axis = this.axisOf(cell, scores);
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
      (box): Entry => ({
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
  private mayTouch({ lo, hi, depth }: Entry): boolean {
    return depth % 8 === 0 || lo.includes(0) || hi.includes(0) || this.geometry.reachesZero({ lo, hi });
  }

  /**
   * Tries other recourses on a box, as often as that has been paying. The one that it inherited may sit in a niche or beside
   * a pole, where it serves each point and yet no box.
   */
  private rescue(cell: Entry): boolean {
    const { prover, geometry } = this;
    this.credit +=
      prover.conditions.unknowns.length > 0
        ? 0.03 + Math.max(0, cell.depth / (cell.lo.length + 1) - 6) / 20
        : 0;
    for (; this.credit >= 1; this.credit--) {
      const middle = geometry.admit(cell.lo.map((lo, s) => (lo + cell.hi[s]) / 2));
      const x = this.rescuer ?? prover.afresh(geometry.place(middle, cell.hint.x.slice()), this.level);
      this.rescuer = x && !this.certifier.certify(cell, this.radius, this.level, { x }, false) ? x : null;
      if (!this.rescuer) continue;
      this.credit = Math.min(this.credit + 2, 6);
      return true;
    }
    return false;
  }

  /** Now and then, a point beyond a box that failed. Boxes fail most where the boundary is near, and it may be just outside. */
  private further({ lo, hi }: Entry): Vector | null {
    if (++this.failures % 16 !== 0) return null;
    const middle = lo.map((least, s) => (least + hi[s]) / 2);
    const stretch = Math.min(
      this.radius / this.geometry.gauge(middle),
      1 + 0.1 * 2 ** ((this.failures / 16) % 5),
    );
    return stretch > 1.01 && stretch < Infinity ? this.geometry.admit(scaled(middle, stretch)) : null;
  }

  private *examine(cell: Entry, doubt: Doubt): Steps<void> {
    for (let retried = 0; this.geometry.clip(cell, this.radius); retried++) {
      const { radius, level } = this;
      const failure = this.certifier.certify(cell, radius, level, cell.hint, this.mayTouch(cell));
      this.boxes++;
      if (!failure) return;
      const { hint } = failure;
      const suspect = this.further(cell) ?? failure.suspect;
      const other = suspect && retried < 2 ? yield* doubt(suspect, predict(hint, suspect)) : null;
      if (other && retried === 0) cell.hint = { x: other };
      else if (radius === this.radius && level === this.level) {
        if (!this.rescue(cell)) this.split(cell, failure);
        return;
      }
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
