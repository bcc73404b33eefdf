// A lower bound holds if the set crosses no half-space of the region. A proof may divide those half-spaces, by their
// normals and by where the set would cross them, and answer each part with a rule of its own.
import type { Work } from "../core/work.ts";
import type { Matrix, Vector } from "../numerics/dense.ts";

/** That the region holds the point way / share, with the recourse z / share. With a share of 0, it has no end that way. */
export interface Premise {
  way: Vector;
  share: number;
  /** If it is missing, an LP finds it. */
  z?: Vector;
}

/** What a rule has to serve in place of the whole set. It is known from the set alone, given the premises. */
export interface Part {
  /** The point u at which all its features are 0, and how u follows some of them. */
  centerAt(radius: number): Vector;
  follow(from: number, to: number): Matrix;
  /**
   * The most that a row with these moves along the features can rise, if they do not range over the set itself. The row
   * runs parallel to the reduction's `row`, unless that is -1.
   */
  rise?(moves: Vector, radius: number, row: number): number;
  premises: Premise[];
}

/** The recourse as an affine function: a row for each control, and a column for each of its part's features. */
export interface Rule {
  Z: Matrix;
  part: Part;
}

/** The rules of one proof may take this share of the memory that a matrix may, and never more than so many numbers. */
const MEMORY_SHARE = 0.25;
const MOST_NUMBERS = 2e7;

/** The proof for a part: a rule of its own, or the proofs for the parts that it was divided into. */
export class Cover {
  /** Its own rule, with the radius that this proves and the numbers that it holds. */
  own: { rule: Rule; radius: number; size: number } | null = null;
  parts: Cover[] = [];
  /** How many numbers all the rules of the proof may still take. */
  private readonly room: { left: number };
  /** A smaller set has no point in this part. */
  private readonly from: number;

  private constructor(room: { left: number }, from: number) {
    this.room = room;
    this.from = from;
  }

  static whole({ matrixEntries }: Work): Cover {
    return new Cover({ left: Math.min(MEMORY_SHARE * matrixEntries, MOST_NUMBERS) }, 0);
  }

  /** Adds a part. All of them are added at once, so that one which the search loses stays as a gap. */
  addPart(from = 0): Cover {
    return this.parts[this.parts.push(new Cover(this.room, from)) - 1];
  }

  /** Keeps a rule of `size` numbers, if it is the best so far and there is room. */
  keep(radius: number, size: number, make: () => Rule): void {
    const left = this.room.left + (this.own?.size ?? 0) - size;
    if (radius > (this.own?.radius ?? 0) && left >= 0)
      [this.own, this.room.left] = [{ rule: make(), radius, size }, left];
  }

  /** The fewest rules that together prove a radius; null if one is missing. */
  rulesFor(radius: number): { rule: Rule; radius: number }[] | null {
    if (radius <= this.from) return [];
    if (this.own && this.own.radius >= radius) return [this.own];
    const rules = this.parts.map((part) => part.rulesFor(radius));
    return rules.length > 0 && rules.every((some) => some !== null) ? rules.flat() : null;
  }
}
