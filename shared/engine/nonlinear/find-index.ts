// The flexibility index of a nonlinear system. A cover of the set proves the lower bound, and a point that no recourse
// serves proves the upper one. Local searches supply that point, and the cover turns up nearer ones that they missed.

import type { System } from "../../model/system.ts";
import { type Halt, reporting, type Steps, type Work } from "../core/work.ts";
import { type IndexFinding, Unproven } from "../engine.ts";
import { dot, maxAbs, scaled, times, type Vector } from "../numerics/dense.ts";
import { GRAIN, MARGIN, SMALLEST_GAP } from "../numerics/tolerances.ts";
import { layoutOf } from "../sets/set.ts";
import { Interval } from "./arithmetic/interval.ts";
import { holds, type Trial } from "./local/solver.ts";
import { Prover, QUICK } from "./prover.ts";
import { Boundary, type Edge, type Probe, toward } from "./search/boundary.ts";
import { Cover } from "./search/cover.ts";
import { feasibleEverywhere } from "./search/everywhere.ts";
import { Geometry } from "./search/geometry.ts";
import { settingOf } from "./setting.ts";

/** A point of the boundary, and one just beyond it whose radius bounds the index once it is proven infeasible. */
export interface Limit {
  edge: Probe;
  beyond: Probe;
  radius: number;
}

/** The shares of the gap that go to the upper bound, and to both together. */
const BEYOND = 0.2;
const BOTH = 0.98;
/** How far out, as a share of the radius, a limit is proven for the time being if its own proof is long. */
const FURTHER = 0.01;
/** Where the mean is on the boundary, an index up to one of these counts as 0. */
const ZEROS = [1e-13, 1e-11, 0.9e-9];
/** How often a limit may turn out to have a recourse after all. */
const MOST_BRANCHES = 50;
/** While no limit is in sight: how the covered radius grows, how often, and the boxes that each cover may take. */
const GROWTH = 4;
const STAGES = 24;
const STAGE_BOXES = 5000;

/** What is known of the limiting radius. It is filled in as the work goes on, so that a halt loses nothing. */
export class IndexSearch {
  readonly geometry: Geometry;
  status: IndexFinding["status"] = "limit";
  /** The nearest limit that is proven. */
  limit: Limit | null = null;
  /** How the local search fared at the mean. */
  mean: Trial | null = null;
  /** Random values near which nothing could be proven. */
  private stuck: Vector | null = null;
  prover!: Prover;
  private covered = 0;
  private cover: Cover | null = null;
  /** The nearest limit that is known, proven or not. */
  private candidate: Limit | null = null;
  /** The radius of a point of the boundary while it is being made a candidate. */
  private sighted = Infinity;
  private boundary!: Boundary;
  readonly system: System;
  private readonly asked: number;
  private readonly gap: number;
  private readonly work: Work;

  constructor(system: System, gap: number, work: Work) {
    this.geometry = new Geometry(layoutOf(system, work), work);
    this.system = system;
    this.asked = gap / this.geometry.layout.exponent;
    this.gap = Math.max(SMALLEST_GAP, Math.min(this.asked, 0.25));
    this.work = work;
  }

  /** A proven lower bound on the radius. */
  get lower(): number {
    return Math.max(this.covered, this.cover?.reached ?? 0);
  }

  /** The radius of the nearest point of the boundary that is known. Once the bounds have met, it is the limit's. */
  get nearest(): number {
    const radiusOf = (limit: Limit | null): number => (limit ? this.geometry.gauge(limit.edge.u) : Infinity);
    const proven = radiusOf(this.limit);
    return this.status === "optimal" ? proven : Math.min(proven, radiusOf(this.candidate), this.sighted);
  }

  private unproven(kind: Unproven["kind"] = "proof"): Unproven {
    return new Unproven(kind, this.system, this.stuck);
  }

  private limitAt(edge: Probe, beyond: Probe): Limit {
    return { edge, beyond, radius: this.geometry.radiusOf(beyond.u) };
  }

  /** Tries to prove a limit. False if its point turns out feasible. */
  private *check(limit: Limit, mostBoxes: number): Steps<boolean> {
    const { u, trial } = limit.beyond;
    const outcome = yield* this.prover.refute(this.geometry.around(u), 0, mostBoxes, trial);
    if (outcome === "infeasible" && !(this.limit && this.limit.radius <= limit.radius)) this.limit = limit;
    return typeof outcome === "string";
  }

  /** Whether the ray to an infeasible point is proven to leave the region at once, from a mean on the boundary. */
  private *leavesAtOnce({ u, trial, outer }: Edge, start: Probe): Steps<boolean> {
    const { geometry } = this;
    const mean = this.mean as Trial;
    const { exponent, factor, origin } = geometry.layout;
    if (geometry.gauge(u) > 1e-3 * geometry.gauge(start.u)) return false;
    // A mean with slack, at which the equalities are regular, has an index above 0, however small its units make it.
    if (mean.value < -MARGIN && this.prover.confirm(mean.x, 0)) return false;
    const unit = scaled(outer.u, 1 / geometry.gauge(outer.u));
    const rounding = (GRAIN * maxAbs(origin)) / maxAbs(times(factor, unit));
    for (const radius of [...ZEROS.map((index) => index ** (1 / exponent)), Math.min(rounding, 1e-6)]) {
      const limit = this.limitAt({ u: scaled(u, 0), trial }, { u: scaled(unit, radius), trial });
      yield* this.check(limit, QUICK);
      if (this.limit === limit) return true;
    }
    return false;
  }

  /** From a point that seems infeasible, finds a nearer limit. Gives a recourse instead if the point has one. */
  private *descend(outer: Probe): Steps<Vector | null> {
    const { boundary, geometry, gap } = this;
    let limit = this.limitAt(outer, outer);
    if (!(yield* this.check(limit, QUICK))) return this.prover.alternatives(outer.trial.x)[0];
    // Each round that fails has found another branch, which the next one follows.
    for (let round = 0; round < 5; round++) {
      const edge = yield* boundary.nearest(outer);
      this.sighted = geometry.gauge(edge.u);
      if (yield* this.leavesAtOnce(edge, outer)) {
        this.status = "optimal";
        this.candidate = this.limit;
        return null;
      }
      let beyond = boundary.probe(geometry.admit(scaled(edge.u, 1 + BEYOND * gap)), edge.trial.x);
      if (holds(beyond.trial)) beyond = boundary.probe(toward(edge.u, edge.outer.u, 0.5), edge.outer.trial.x);
      if (holds(beyond.trial) || !(yield* this.check(this.limitAt(edge, beyond), QUICK))) continue;
      limit = this.limitAt(edge, beyond);
      if (this.limit?.beyond === beyond) limit = this.limit;
      else {
        // A point further out is easier, and gives a bound in case the budget ends before the full proof.
        const further = boundary.probe(geometry.admit(scaled(edge.u, 1 + FURTHER)), edge.trial.x);
        if (!holds(further.trial)) yield* this.check(this.limitAt(edge, further), QUICK);
      }
      break;
    }
    this.sighted = Infinity;
    if (!(this.candidate && this.candidate.radius <= limit.radius)) this.candidate = limit;
    return null;
  }

  /** The radius up to which the set must be covered. */
  private get target(): number {
    if (this.status === "optimal") return 0;
    return (
      Math.min(this.candidate?.radius ?? Infinity, this.limit?.radius ?? Infinity) * (1 - BOTH * this.gap)
    );
  }

  private *coverTo(radius: number, mostBoxes: number): Steps<void> {
    const { geometry } = this;
    const cover = new Cover(this.prover, geometry, { radius, level: 0, x: (this.mean as Trial).x });
    const search = this;
    function* doubt(u: Vector, x: Vector): Steps<Vector | null> {
      const probe = search.boundary.probe(u, x);
      if (holds(probe.trial)) return probe.trial.elsewhere ? probe.trial.x : null;
      const other = yield* search.descend(probe);
      cover.radius = Math.min(cover.radius, search.target);
      return other;
    }
    this.covered = this.lower;
    this.cover = cover;
    yield* cover.run(doubt, () => this.status === "optimal" || (!this.candidate && cover.boxes > mostBoxes));
    if (!cover.stuck) return;
    this.stuck = geometry.place(cover.stuck, this.system.mean.slice());
    for (const [j, mean] of this.system.mean.entries())
      if (Math.abs(this.stuck[j]) < 1e-3 * Math.abs(mean)) yield* this.checkZero(j);
  }

  /**
   * Tries the nearest point at which random variable j is 0. As a factor, as in `eta*gas == demand`, it may leave no
   * solution just there, which no search would come upon.
   */
  private *checkZero(j: number): Steps<void> {
    const { geometry, prover } = this;
    const { origin, factor } = geometry.layout;
    const far = geometry.farthest(scaled(factor[j], -origin[j]), this.lower);
    const u = scaled(far, -origin[j] / dot(factor[j], far));
    if (
      !(geometry.radiusOf(u) < this.target) ||
      geometry.admit(u).some((value, s) => Math.abs(value - u[s]) > 1e-15 * Math.abs(value))
    )
      return;
    if ((yield* prover.refute(geometry.around(u).with(j, new Interval(0, 0)), 0, QUICK)) !== "infeasible")
      return;
    const probe = this.boundary.probe(u, (this.mean as Trial).x);
    this.limit = this.candidate = this.limitAt(probe, probe);
  }

  /** Looks for a first limit, or for a proof that there is none. */
  private *explore(start: Vector): Steps<void> {
    for (const walk of this.boundary.walks()) {
      const outer = yield* walk;
      if (outer) yield* this.descend(outer);
      if (this.candidate) return;
    }
    for (let stage = 0, radius = this.boundary.scale; !this.candidate; stage++, radius *= GROWTH) {
      if (stage % 4 === 0 && (yield* feasibleEverywhere(this.prover, this.geometry, start, this.lower))) {
        this.status = "unbounded";
        return;
      }
      yield* this.coverTo(radius, STAGE_BOXES * (1 + this.geometry.dimension));
      if (this.candidate || (this.lower >= radius && stage < STAGES)) continue;
      throw this.unproven(this.stuck ? "proof" : "endless");
    }
  }

  private *close(): Steps<void> {
    for (let round = 0; this.status === "limit"; round++) {
      if (round === MOST_BRANCHES) throw this.unproven();
      if (this.lower < this.target) yield* this.coverTo(this.target, Infinity);
      const candidate = this.candidate as Limit;
      if (this.status !== "limit") return;
      if (candidate !== this.limit && !(yield* this.check(candidate, this.stuck ? 10 * QUICK : Infinity))) {
        // The point has a recourse on a branch that the local searches had missed.
        this.candidate = this.limit;
        if (this.limit) yield* this.descend(this.limit.beyond);
        else yield* this.explore((this.mean as Trial).x);
        continue;
      }
      if (candidate !== this.limit)
        this.stuck ??= this.geometry.place(candidate.edge.u, this.system.mean.slice());
      if (!this.limit || this.lower < this.limit.radius * (1 - this.asked)) throw this.unproven();
      this.status = "optimal";
    }
  }

  private *investigate(): Steps<void> {
    const { geometry, system, work } = this;
    const prover = Prover.of(system, settingOf(geometry, true), work);
    this.prover = prover;
    this.mean = prover.solver.solve(prover.start, 0, true);
    const given = geometry.around(new Float64Array(geometry.dimension));
    const outcome = holds(this.mean) ? this.mean : yield* prover.refute(given, 0, Infinity, this.mean);
    if (typeof outcome !== "string") this.mean = outcome;
    else if (outcome !== "infeasible") throw this.unproven();
    if (outcome === "infeasible" || prover.misleads(this.mean, 0)) {
      this.status = "infeasible-mean";
      return;
    }
    this.boundary = new Boundary(prover, geometry, this.mean);
    yield* this.explore(this.mean.x);
    yield* this.close();
  }

  /** Searches, and gives the halt that ended it early, if one did. */
  *run(): Steps<Halt | null> {
    const { exponent } = this.geometry.layout;
    let [bounds, seen] = [{ lower: 0, upper: null as number | null }, 0];
    const steps = reporting(this.investigate(), () => {
      // The lower bound takes a pass over the waiting boxes.
      if (this.work.spent > seen + 10_000)
        [bounds, seen] = [
          { lower: this.lower ** exponent, upper: this.limit && this.limit.radius ** exponent },
          this.work.spent,
        ];
      return { bounds };
    });
    return (yield* this.work.attempt(steps)) ?? null;
  }
}
