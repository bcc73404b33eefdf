import type { Cover } from "../../check/kept-rules.ts";
import type { Work } from "../../core/work.ts";
import type { Matrix } from "../../numerics/dense.ts";
import { SMALLEST_GAP, TIE } from "../../numerics/tolerances.ts";
import { type Circuit, type HalfSpace, halfSpaceOf, type Polyhedron } from "../../reduce/polyhedron.ts";
import { type Body, reach } from "../../sets/body.ts";

/** A half-space of the region, the rows that prove it, and the radius at which the set crosses it. */
export interface Limit extends HalfSpace {
  circuit: Circuit;
  /** Negative if the mean itself is outside. */
  radius: number;
  /** Whether other rows were seen to limit at the same radius. */
  tied: boolean;
}

/** What is proven about the limiting radius so far. Every method of the engine narrows the same bracket. */
export class Bracket {
  readonly polyhedron: Polyhedron;
  readonly body: Body;
  readonly work: Work;
  /** The nearest limit that has been found. */
  best: Limit | null = null;
  /** What proves the lower bound, if rules do: a single affine one, or one for each part. */
  proof: Matrix | Cover | null = null;
  /** Whether to spend work on accuracy, after a search that lost too much of it. */
  wary = false;
  /** Radii beyond this one are of no interest. */
  horizon: number;
  private readonly gap: number;
  /** A limit below this radius settles the question. */
  private readonly enough: number;
  private proven = 0;
  private readonly started: number;

  /** With a `horizon`, the question is only whether the set of that radius fits, so any limit within it ends the search. */
  constructor(polyhedron: Polyhedron, body: Body, goal: { gap: number; horizon?: number }, work: Work) {
    this.polyhedron = polyhedron;
    this.body = body;
    this.work = work;
    this.started = work.spent;
    this.gap = Math.max(goal.gap, SMALLEST_GAP);
    this.horizon = goal.horizon ?? Infinity;
    this.enough = goal.horizon ?? 0;
  }

  /** The work of its search so far. */
  get spent(): number {
    return this.work.spent - this.started;
  }

  /** The set of this radius lies inside the region. */
  get lower(): number {
    return Math.min(this.proven, this.best?.radius ?? Infinity);
  }

  /** No larger radius needs a proof. */
  get upper(): number {
    return Math.min(this.horizon, this.best?.radius ?? Infinity);
  }

  /** Proving this radius ends the search. */
  get target(): number {
    return this.upper * (1 - 0.99 * this.gap);
  }

  get closed(): boolean {
    return this.upper < this.enough || this.proven >= this.target;
  }

  prove(radius: number, proof: Bracket["proof"] = null): void {
    if (radius > this.proven) [this.proven, this.proof] = [radius, proof];
  }

  /** Whether a half-space could be the nearest limit, or tie for it, by a test that is cheap and errs towards yes. */
  couldLimit({ normal, slack }: HalfSpace): boolean {
    const radius = this.best?.radius ?? Infinity;
    return radius >= 0 && (slack < 0 || slack / this.body.gauge(normal) < radius * (1 + TIE));
  }

  /** Keeps a circuit's half-space if it is the nearest limit so far. */
  consider(circuit: Circuit): void {
    const { best, body, polyhedron, work } = this;
    work.arithmetic(600 + 3 * circuit.rows.length * polyhedron.n);
    const halfSpace = halfSpaceOf(polyhedron, circuit);
    if (!this.couldLimit(halfSpace)) return;
    if (body.clipped) work.arithmetic(200 * polyhedron.n);
    const radius = halfSpace.slack < 0 ? -1 : reach(body, halfSpace.normal, halfSpace.slack);
    // A tie stays with the limit that was found first.
    if (radius < (best?.radius ?? Infinity) * (1 - TIE))
      this.best = { ...halfSpace, circuit, radius, tied: false };
    else if (best && radius < best.radius * (1 + TIE))
      best.tied ||= circuit.rows.some((row) => !best.circuit.rows.includes(row));
  }
}
