import type { Work } from "../../core/work.ts";
import { dot, type Matrix, norm, scaled, type Vector } from "../../numerics/dense.ts";
import type { HalfSpace } from "../../reduce/polyhedron.ts";

/** Half-spaces, nearest to the origin first. A point cannot be outside one that is farther away than itself. */
export class Screen {
  private readonly normals: Matrix = [];
  private readonly distances: number[] = [];
  private readonly work: Work;

  constructor(halfSpaces: HalfSpace[], work: Work) {
    this.work = work;
    const measured = halfSpaces.map((halfSpace) => ({
      halfSpace,
      distance: halfSpace.slack / norm(halfSpace.normal),
    }));
    // In order, each goes to the end. Those that always hold, at 0/0 or infinitely far, are left out.
    const nearestFirst = measured
      .filter(({ distance }) => distance < Infinity)
      .sort((a, b) => a.distance - b.distance || 0);
    for (const { halfSpace } of nearestFirst) this.add(halfSpace);
  }

  get size(): number {
    return this.distances.length;
  }

  /** Adds a half-space, and keeps the nearest `most`. */
  add({ normal, slack }: HalfSpace, most: number = Infinity): void {
    this.work.arithmetic(300 + 3 * normal.length);
    const length = norm(normal);
    const distance = slack / length;
    if (!(distance < Infinity)) return;
    const place = this.distances.findLastIndex((other) => other <= distance) + 1;
    this.normals.splice(place, 0, scaled(normal, length && 1 / length));
    this.distances.splice(place, 0, distance);
    this.normals.length = this.distances.length = Math.min(this.size, most);
  }

  /** Whether a point of this length is inside all of them. */
  admits(u: Vector, length: number): boolean {
    const { normals, distances } = this;
    let i = 0;
    while (i < distances.length && distances[i] < length && dot(normals[i], u) <= distances[i]) i++;
    this.work.arithmetic(10 + i * (3 + u.length));
    return i === distances.length || distances[i] >= length;
  }
}
