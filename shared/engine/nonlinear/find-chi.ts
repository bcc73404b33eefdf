// The flexibility test of a nonlinear system. Chi is at most c exactly when the set is feasible with every inequality
// relaxed by c. So the test climbs psi to a local maximum, and covers the set at a level just above it. Where the cover
// meets a worse point, it climbs again and raises the level, which leaves every box that is proven so.
import type { System } from "../../model/system.ts";
import type { Steps, Work } from "../core/work.ts";
import { type ChiSearch, Unproven } from "../engine.ts";
import { dot, type Vector } from "../numerics/dense.ts";
import { layoutOf } from "../sets/set.ts";
import { above } from "./arithmetic/interval.ts";
import { holds } from "./local/solver.ts";
import { printable, settled } from "./printable.ts";
import { Prover, QUICK } from "./prover.ts";
import { globalPsi, localPsi, marginOf } from "./psi.ts";
import { type Probe, probe, toward } from "./search/boundary.ts";
import { Cover } from "./search/cover.ts";
import { Geometry } from "./search/geometry.ts";
import { settingOf } from "./setting.ts";

/** The shares of the margin that go to the lower bound and to the upper. */
const BELOW = 0.2;
const ABOVE = 0.75;

export class NonlinearChi implements ChiSearch {
  lower = -Infinity;
  upper = Infinity;
  /** Whether some point of the set is proven infeasible. */
  private failed = false;
  /** The worst point that is known, with a proven bound on psi there. */
  private worst: (Probe & { lower: number }) | null = null;
  /** Random values near which nothing could be proven. */
  private stuck: Vector | null = null;
  private prover!: Prover;
  private readonly system: System;
  private readonly geometry: Geometry;
  private readonly radius: number;
  private readonly gap: number;
  private readonly work: Work;

  constructor(system: System, scale: number, gap: number, work: Work) {
    this.system = system;
    this.geometry = new Geometry(layoutOf(system, work), work);
    const root = Math.sqrt(scale);
    const exact = Math.fround(root) === root && root * root === scale;
    this.radius = this.geometry.layout.exponent === 1 ? scale : exact ? root : above(root);
    this.gap = gap;
    this.work = work;
  }

  get passed(): boolean | null {
    return this.failed ? false : this.upper <= 0 || null;
  }

  /** The worst psi so far, plus this share of its margin. */
  private levelAt(share: number): number {
    const trial = this.worst?.trial;
    return trial && trial.value > -Infinity ? trial.value + share * marginOf(trial, this.gap) : -Infinity;
  }

  private get closed(): boolean {
    const width = this.upper - this.lower;
    return (
      this.lower === this.upper ||
      (width < Infinity && width <= marginOf((this.worst as Probe).trial, this.gap))
    );
  }

  private local(u: Vector, x: Vector): Probe {
    return { u, trial: localPsi(this.prover, this.geometry.place(u, x.slice()), this.levelAt(0.1)) };
  }

  /** Frank and Wolfe's ascent of the local psi. */
  private *climb(start: Probe): Steps<Probe> {
    let top = start;
    for (let round = 0; round < 40 && Number.isFinite(top.trial.value); round++) {
      const { u, trial } = top;
      const normal = this.geometry.normalOf(trial.normal);
      const far = this.geometry.farthest(normal, this.radius);
      const rise = dot(normal, far) - dot(normal, u);
      for (let stride = 1; top.u === u && stride * rise > 1e-3 * marginOf(trial, this.gap); ) {
        const next = this.local(toward(u, far, stride), trial.x);
        const gain = next.trial.value - trial.value;
        if (gain > 0.1 * stride * rise) top = next;
        // The top of the parabola that has this slope and this gain.
        else stride *= Math.max(0.1, 0.5 / (1 - gain / (stride * rise)) || 0);
      }
      if (top.u === u) break;
      yield;
    }
    return top;
  }

  /** Looks for a better recourse at a point, and keeps the point if it is the worst so far. Gives it with that recourse. */
  private *weigh({ u, trial }: Probe, mostBoxes: number): Steps<Probe> {
    const psi = yield* globalPsi(this.prover, this.geometry.around(u), trial, {
      gap: this.gap,
      share: BELOW,
      mostBoxes,
    });
    this.lower = Math.max(this.lower, psi.lower);
    this.failed ||= this.lower >= 0;
    if (!this.worst || psi.trial.value > this.worst.trial.value) this.worst = { u, ...psi };
    return { u, trial: psi.trial };
  }

  /** Climbs from a point if it seems worse than all before it. Gives its recourse if that lies on another branch. */
  private *consider(u: Vector, x: Vector): Steps<Vector | null> {
    const seen = this.local(u, x);
    if (this.worst && !(seen.trial.value > this.levelAt(0.1)))
      return seen.trial.elsewhere ? seen.trial.x : null;
    let point = yield* this.weigh(seen, QUICK);
    const other = point.trial === seen.trial ? null : point.trial.x;
    // A climb that ends where another branch does better goes on from the same point, which now knows that branch.
    for (let round = 0; round < 4 && this.worst?.u === point.u; round++) {
      const top = yield* this.climb(point);
      if (top === point) break;
      const weighed = yield* this.weigh(top, QUICK);
      if (weighed.trial === top.trial) break;
      if (this.worst.u === weighed.u) point = weighed;
    }
    return other;
  }

  private *cover(
    prover: Prover,
    level: number,
    x: Vector,
    doubt: (u: Vector, x: Vector, cover: Cover) => Steps<Vector | null>,
  ): Steps<boolean> {
    const { geometry, radius } = this;
    const cover = new Cover(prover, geometry, { radius, level, x });
    const covered = yield* cover.run(
      (u, guess) => doubt(u, guess, cover),
      () => cover.stuck !== null || cover.level === Infinity,
    );
    if (cover.stuck) this.stuck = geometry.place(cover.stuck, this.system.mean.slice());
    if (covered && cover.level < Infinity) this.upper = Math.min(this.upper, cover.level);
    return covered;
  }

  *maximise(): Steps<void> {
    const { geometry } = this;
    const prover = Prover.of(this.system, settingOf(geometry, false), this.work);
    this.prover = prover;
    const { x } = prover.solver.solve(prover.start, 0, true);
    const search = this;
    function* doubt(u: Vector, guess: Vector, cover: Cover): Steps<Vector | null> {
      const other = yield* search.consider(u, guess);
      cover.level = Math.max(cover.level, search.levelAt(ABOVE));
      return other;
    }
    yield* this.consider(new Float64Array(geometry.dimension), x);
    // Inequalities that face each other hold psi at 0, and leave no room for a cover at any level but that.
    const first = (this.worst as Probe).trial;
    if (Math.abs(first.value) <= BELOW * marginOf(first, this.gap) && first.value < Infinity) {
      yield* this.testUnrelaxed();
      if (this.closed) return;
    }
    for (let round = 0; round < 20; round++) {
      // Without inequalities psi is −∞ wherever the equalities hold, and any level tests that.
      const level = this.levelAt(ABOVE) === -Infinity ? 0 : this.levelAt(ABOVE);
      if (level < Infinity) yield* this.cover(prover, level, x, doubt);
      const worst = this.worst as NonNullable<NonlinearChi["worst"]>;
      const { value } = worst.trial;
      if (value === -Infinity && this.upper < Infinity) this.upper = value;
      if (worst.lower === -Infinity && value > -Infinity) {
        this.worst = null;
        const { trial } = yield* this.weigh(worst, this.stuck || value === Infinity ? 10 * QUICK : Infinity);
        if (trial !== worst.trial) continue;
      }
      if (this.closed) return;
      break;
    }
    throw new Unproven("proof", this.system, this.stuck);
  }

  *decide(): Steps<void> {
    if (this.passed === null) yield* this.testUnrelaxed();
  }

  worstPoint(): ReturnType<ChiSearch["worstPoint"]> {
    const { worst, prover, system } = this;
    if (!worst) return { psi: -Infinity, point: null, rows: [], dependent: [] };
    const { x, value } = worst.trial;
    const point =
      (value < Infinity && printable(prover, x, value)) || x.subarray(0, system.mean.length).map(settled);
    return { psi: value, point, rows: prover.rowsOf(worst.trial), dependent: [] };
  }

  /** Covers the set at the level 0, or proves one of its points infeasible. */
  private *testUnrelaxed(): Steps<void> {
    const { geometry } = this;
    const prover = Prover.of(this.system, settingOf(geometry, true), this.work);
    const search = this;
    function* doubt(u: Vector, guess: Vector, cover?: Cover): Steps<Vector | null> {
      const { trial } = probe(prover, geometry, u, guess);
      if (holds(trial)) return trial.elsewhere ? trial.x : null;
      const outcome = yield* prover.refute(geometry.around(u), 0, QUICK, trial);
      search.failed ||= outcome === "infeasible";
      if (search.failed && cover) cover.level = Infinity;
      return typeof outcome === "string" ? null : outcome.x;
    }
    if (this.worst) yield* doubt(this.worst.u, this.worst.trial.x);
    if (!this.failed) yield* this.cover(prover, 0, prover.solver.solve(prover.start, 0, true).x, doubt);
    if (this.failed) this.lower = Math.max(this.lower, 0);
  }
}
