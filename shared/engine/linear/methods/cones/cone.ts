// One node of the search for a large model's lower bound. By convexity, a point is feasible if it becomes so when it is
// moved some way along a direction, and also when it is moved some way against it. So the proof may be cut in two, and
// each half gets one more control that moves u, and a rule of its own. What is left to a half are the limits whose
// normals lie on one side of the cut, and so a node is a cone of normals.

import type { Cover, Rule } from "../../../check/kept-rules.ts";
import { Halt, type Steps } from "../../../core/work.ts";
import {
  addScaled,
  combine,
  dot,
  type Matrix,
  maxAbs,
  scaled,
  type Vector,
  vector,
  zeros,
} from "../../../numerics/dense.ts";
import { TRIFLE } from "../../../numerics/tolerances.ts";
import type { Limit } from "../../search/bracket.ts";
import { provenFaces } from "./faces.ts";
import { Fitting, type Survey, sideOf } from "./fitting.ts";
import { RowProgram } from "./row-program.ts";
import { type Movement, type Proof, radiusUnder } from "./rule-radius.ts";
import type { Scout } from "./scout.ts";
import type { Draft, WorkingLines } from "./working-lines.ts";
import { Zone } from "./zone.ts";

export interface Cone {
  /** The radius that is proven for it. */
  bound: number;
  cuts: Matrix;
  /** For a ball, the zone in which its normals also lie. */
  zone?: Zone;
  draft: Draft;
  /** Where its rules are kept. Those of a box with fixed axes are not. */
  cover?: Cover;
}

/** Steps of the splitting between two looks at its rule, and before the first while lines are still missing. */
const ROUND = 15;
const SHORT_ROUND = 8;
/** A gap has to fall to this share of what it was, to count as progress. */
const PROGRESS = 0.7;
/**
 * Rounds without progress after which a cone is cut: the whole, a part, and one whose multipliers say
 * that it must be. And those after which the splitting gives way to the best rule, and to fixing axes.
 */
const PATIENCE = { whole: 24, part: 12, hopeless: 4, exact: 3, axes: 1 };
/** After so many rounds without progress, a splitting may be circling. */
const CIRCLING = 3;
/** Below this gap, the best limit may well be the last one, and the search turns to its neighbours. */
const CLOSE = 1e-2;
/** Fixing takes an LP for each axis, so one rule for the whole box first gets this many units for each. */
const BEFORE_FIXING = 3000;
/** A face is worth a new start once it has this share of the axes fixed. */
const WORTH_FIXING = 0.05;
/** Surveys of all the rows get about one part in this many of the work. */
const SURVEY_SHARE = 4;
const MOST_CUTS = 60;

/** How one fitting has fared. */
class Course {
  rounds = 0;
  /** Rounds since the last progress. */
  stalled = 0;
  gap = Infinity;
  least = Infinity;
  private mark = Infinity;

  note(gap: number): void {
    this.rounds++;
    this.gap = gap;
    this.least = Math.min(this.least, gap);
    this.stalled = gap < PROGRESS * this.mark ? 0 : this.stalled + 1;
    if (this.stalled === 0) this.mark = gap;
  }
}

/** A direction to cut a cone across, or zones to take the place of its own. */
type Division = Vector | Zone[];

/** What to do after a round: go on, start again from its rule, cut the cone, or start on a face. */
type Verdict = "continue" | "restart" | "cut" | "fixed";

/** A cone's rule, whose last rows and the last entries of `x` say how far u moves against each cut. */
function ruleOf(W: Matrix, x: Vector, cuts: Matrix, zone?: Zone): Rule {
  const [k, n] = [W.length - cuts.length, W[0].length];
  const copy = W.map((row) => row.slice());
  const follow = (from: number, to: number): Matrix =>
    zeros(n, to - from).map((row, j) => {
      if (j >= from && j < to) row[j - from] = 1;
      for (const [p, cut] of cuts.entries()) addScaled(row, -cut[j], copy[k + p].subarray(from, to));
      return row;
    });
  const centerAt = (): Vector => combine(cuts, scaled(x.subarray(k), -1), n);
  const rise = zone && ((moves: Vector, radius: number): number => radius * zone.tangent(moves).slope);
  return { Z: copy.slice(0, k), part: { centerAt, follow, rise, premises: [] } };
}

export class ConeSearch {
  private readonly scout: Scout;
  private readonly lines: WorkingLines;
  private readonly cuts: Matrix;
  private readonly zone: Zone | undefined;
  private readonly program: RowProgram;
  private readonly cover: Cover | undefined;
  private bound: number;
  private draft: Draft;
  /** Whether the last survey found no line missing, what it cost, and when it ended. */
  private survey = { complete: false, cost: 0, at: 0 };
  private signsBelow: number;
  private fixBelow = CLOSE;
  /** The radius that is proven beside the face of a box that is left. */
  private served = Infinity;
  /** Whether the splitting has done what it can, so that the best rule takes over. */
  private exact: boolean;

  constructor({ bound, cuts, zone, draft, cover }: Cone, lines: WorkingLines, scout: Scout) {
    this.scout = scout;
    this.lines = lines;
    this.cuts = cuts;
    this.zone = zone;
    this.cover = cover;
    this.bound = bound;
    this.draft = draft;
    this.program = cuts.length === 0 ? scout.program : new RowProgram(scout.rows, cuts);
    this.survey.complete = !this.whole;
    this.exact = !this.whole;
    this.signsBelow = lines.norm.signsBelow;
  }

  private get whole(): boolean {
    return this.cuts.length === 0 && !this.zone;
  }

  private get mayFixAxes(): boolean {
    const { rows, bracket } = this.scout;
    const due = bracket.spent > BEFORE_FIXING * rows.polyhedron.n;
    return this.whole && due && rows.body.face !== undefined && !rows.body.clipped;
  }

  private get done(): boolean {
    const { bracket } = this.scout;
    return bracket.closed || this.bound >= bracket.target;
  }

  private canSettle(fitting: Fitting): boolean {
    return fitting.canSettle(this.scout.bracket.spent);
  }

  /** The best limit, if it is the one to reach, has recourse, and lies in this cone. */
  private get limit(): Limit | undefined {
    return this.limitWithin(0);
  }

  /** The same, also if it lies beyond the horizon by this share. It is then as much in a rule's way. */
  private limitWithin(share: number): Limit | undefined {
    const { bracket, rows } = this.scout;
    const { best, upper } = bracket;
    if (!best || best.radius > upper * (1 + share) || this.cuts.some((cut) => sideOf(cut, best.normal) > 0))
      return undefined;
    return best.circuit.rows.some((row) => rows.ranges.of[row] >= 0) ? best : undefined;
  }

  /** How the rows move under a surveyed rule. Those of the controls and the working lines also feel the set's floors. */
  private movementOf({ W, slope }: Survey): Movement {
    const { rows, bracket } = this.scout;
    const { upper, work } = bracket;
    const { body } = rows;
    const { A, B, n, k } = rows.polyhedron;
    const shifts = W.slice(k).map(
      (row) => this.zone?.tangent(scaled(row, -1)) ?? body.tangent(scaled(row, -1), upper),
    );
    const movement = { offset: new Float64Array(slope.length), slope, shifts };
    if (rows.outline.exact && !body.clipped) return movement;
    for (const range of [...Array(k).keys(), ...this.lines.moves.keys()]) {
      rows.fetch(rows.ranges.list[range].rows);
      for (const row of rows.ranges.list[range].rows) {
        const factors = vector(W.length, (j) => (j < k ? B[row][j] : -dot(A[row], this.cuts[j - k])));
        work.arithmetic(n * (20 + (range < k ? 0 : W.length)));
        const normal = combine(W, factors, n);
        addScaled(normal, 1, A[row]);
        ({ offset: movement.offset[row], slope: slope[row] } = body.tangent(normal, upper));
      }
    }
    return movement;
  }

  /** Surveys the rule, proves what it can if that is worth an LP, and adds the lines that are missing. True if any were. */
  private *examine(fitting: Fitting, promised: number, final: boolean): Steps<boolean> {
    const { scout, lines } = this;
    const { bracket } = scout;
    const { work, upper } = bracket;
    const started = work.spent;
    const survey = yield* fitting.survey();
    this.survey = { complete: survey.complete, cost: work.spent - started, at: work.spent };
    let wanting = survey.complete ? [] : survey.near;
    const halves = upper - promised < 0.5 * (upper - this.bound) || this.bound === 0;
    if (promised > this.bound && (final || (halves && survey.outside < 0.5))) {
      const proof = radiusUnder(this.movementOf(survey), this.program, scout);
      const { x } = proof;
      this.bound = Math.max(this.bound, proof.radius);
      if (this.whole)
        bracket.prove(Math.min(this.served, proof.radius), this.served < Infinity ? null : survey.W);
      else if (x)
        this.cover?.keep(proof.radius, survey.W.length * survey.W[0].length, () =>
          ruleOf(survey.W, x, this.cuts, this.zone),
        );
      if (survey.complete) wanting = proof.blocking?.rows ?? [];
    }
    return !this.done && lines.add(wanting, 10 + lines.moves.size / 3);
  }

  /** Looks for a nearer limit behind what holds the rule back. */
  private *scan(
    obstacle: ReturnType<Fitting["obstacle"]>,
    { blocking }: Proof,
    gap: number,
    last: boolean,
  ): Steps<void> {
    const { scout } = this;
    if (blocking) yield* scout.ascend(scout.normalOf(blocking));
    yield* scout.ascend(obstacle.normal());
    if (!this.whole) return;
    if (gap < CLOSE) yield* scout.shake();
    const cut = last ? obstacle.cut() : null;
    if (cut) for (const sign of [1, -1]) yield* scout.ascend(scaled(cut, sign));
  }

  /** Runs a round, and gives the radius that its rule promises on the working lines. */
  private *round(fitting: Fitting, course: Course): Steps<Proof> {
    const steps = course.rounds === 0 && !this.survey.complete ? SHORT_ROUND : ROUND;
    // A rule that fills a range to the brim would pass it by its error, and then serve no face at all.
    if (this.mayFixAxes && course.gap < 2 * CLOSE) fitting.splitting.spare = course.least;
    if (course.rounds > 0) fitting.splitting.reweigh();
    if (course.stalled % CIRCLING === CIRCLING - 1 && this.lines.norm.circles) fitting.splitting.calm();
    for (let step = 0; step < steps; step++) {
      fitting.splitting.advance();
      yield;
    }
    const { upper } = this.scout.bracket;
    const promise = radiusUnder(fitting.movement(), this.program, this.scout);
    course.note(1 - promise.radius / upper);
    return promise;
  }

  /** Proves all vertices but those of a face, and goes on with that. False if too few axes could be fixed. */
  private *fixAxes(fitting: Fitting, gap: number): Steps<boolean> {
    const { scout, lines, limit } = this;
    const survey = limit && (yield* fitting.survey());
    if (!limit || !survey?.complete) return false;
    const { sides, served } = yield* provenFaces(scout, survey.W, survey.slope, limit.normal);
    const face =
      sides.filter(Boolean).length > WORTH_FIXING * lines.coordinates.dimension &&
      scout.rows.body.face?.(sides);
    this.fixBelow = face ? gap : 0.6 * gap;
    if (!face) return false;
    this.served = Math.min(this.served, served);
    this.draft = lines.restrict(face, fitting.draft(), limit.radius);
    return true;
  }

  /** Judges a round. */
  private *judge(fitting: Fitting, course: Course, promise: Proof, upper: number): Steps<Verdict> {
    const { bracket } = this.scout;
    const { stalled, gap } = course;
    const closes = promise.radius >= bracket.target;
    let stuck = !closes && stalled >= (this.whole ? PATIENCE.whole : PATIENCE.part);
    if (!closes && course.rounds > 1) {
      const obstacle = fitting.obstacle();
      const short = 1 - obstacle.ceiling / upper;
      const blocked = obstacle.ceiling < bracket.target && !fitting.splitting.signs;
      // Multipliers that have settled give a better cut.
      if (blocked) stuck ||= course.least < 2 * short || stalled >= PATIENCE.hopeless;
      const due = this.whole && stalled > 0 && (stalled & (stalled - 1)) === 0;
      if (stuck || due) yield* this.scan(obstacle, promise, gap, stuck);
    }
    if (bracket.closed) return "restart";
    const ripe = this.mayFixAxes && !closes && gap < this.fixBelow && stalled >= PATIENCE.axes;
    if (ripe && (yield* this.fixAxes(fitting, gap))) return "fixed";
    const moved = bracket.upper < upper * (1 - TRIFLE);
    const { complete, cost, at } = this.survey;
    const due = this.whole && (!complete || bracket.work.spent - at > SURVEY_SHARE * cost);
    const final = closes || (stuck && !moved);
    const grown = (final || due) && (yield* this.examine(fitting, promise.radius, final));
    return grown || moved ? "restart" : stuck ? "cut" : "continue";
  }

  /** Goes on with the signs of a limit, and keeps the outcome only if that does not set the rule back. */
  private *polish(fitting: Fitting, limit: Limit, gap: number): Steps<void> {
    const course = new Course();
    fitting.impose(limit);
    for (;;) {
      const promise = yield* this.round(fitting, course);
      if (course.rounds > 1 && course.least > 3 * gap) {
        yield* this.scan(fitting.obstacle(), promise, gap, false);
        if (this.limit === limit) this.signsBelow = gap / 4;
        return;
      }
      const verdict = yield* this.judge(fitting, course, promise, limit.radius);
      this.exact ||= course.stalled >= PATIENCE.exact;
      if (verdict === "continue" && !this.done && !(this.exact && this.canSettle(fitting))) continue;
      if (verdict === "fixed") return;
      if (verdict === "cut") this.signsBelow = 0;
      this.draft = fitting.draft();
      return;
    }
  }

  /** Finds the best rule. Gives a division if that falls short, with no nearer limit behind it. */
  private *settle(fitting: Fitting, upper: number): Steps<Division | undefined> {
    const { bracket } = this.scout;
    yield* fitting.settle();
    this.draft = fitting.draft();
    const promise = radiusUnder(fitting.movement(), this.program, this.scout);
    const [gap, obstacle] = [1 - promise.radius / upper, fitting.obstacle()];
    if (promise.radius < bracket.target) yield* this.scan(obstacle, promise, gap, true);
    if (this.done || bracket.upper < upper * (1 - TRIFLE)) return undefined;
    const grown = yield* this.examine(fitting, promise.radius, true);
    // More lines cannot help a rule that already falls short, so those wait for the halves.
    if (this.done || (grown && promise.radius >= bracket.target)) return undefined;
    const near = gap < CLOSE && !this.zone ? this.limitWithin(gap)?.normal : undefined;
    const zone = near && this.lines.norm.zoned && this.scout.rows.outline.exact ? new Zone(near) : this.zone;
    return zone?.parts(obstacle.normal(), gap) ?? obstacle.cut(near);
  }

  /** Fits a rule for the radius and the lines as they are now. Gives a division, if another fitting would be of no use. */
  private *fit(): Steps<Division | undefined> {
    const { scout, lines } = this;
    const { upper, target, best } = scout.bracket;
    if (best) lines.add(best.circuit.rows);
    const fitting = new Fitting(lines, this.cuts, (upper + target) / 2, this.draft, this.zone);
    if (this.exact && this.canSettle(fitting)) return yield* this.settle(fitting, upper);
    for (const course = new Course(); ; ) {
      const verdict = yield* this.judge(fitting, course, yield* this.round(fitting, course), upper);
      const { limit } = this;
      if (this.done || verdict === "fixed") return undefined;
      const ripe = limit && course.gap < this.signsBelow && target > upper * (1 - 1e-4);
      this.exact ||= verdict === "cut" || course.stalled >= PATIENCE.exact;
      const settles = this.exact && this.canSettle(fitting);
      if (verdict === "continue" && !ripe && !settles) continue;
      this.draft = fitting.draft();
      if (settles) return undefined;
      if (verdict === "cut") return fitting.obstacle().cut(course.gap < CLOSE ? limit?.normal : undefined);
      if (verdict === "restart" || !limit) {
        if (this.whole) fitting.dropIdleLines();
        return undefined;
      }
      if (this.whole) yield* scout.shake();
      if (this.limit === limit && !this.done) yield* this.polish(fitting, limit, course.gap);
      return undefined;
    }
  }

  /** Gives the cone with a bound that closes it, or else its two halves. */
  *run(): Steps<Cone[]> {
    let cut: Division | undefined;
    while (!this.done && !cut) cut = yield* this.fit();
    const { bound, cuts, zone, draft } = this;
    if (cuts.length > 0) this.program.dispose();
    const beside = { bound: this.served, cuts, draft };
    const cover = this.served < Infinity ? undefined : this.cover;
    if (!cut) return [beside, { bound, cuts, zone, draft, cover }];
    if (Array.isArray(cut))
      return cut.map((part) => ({ bound, cuts, zone: part, draft, cover: cover?.addPart() }));
    if (!(maxAbs(cut) > 0) || cuts.length === MOST_CUTS) throw new Halt("precision");
    return [
      beside,
      ...[cut, scaled(cut, -1)].map((side) => ({
        bound,
        cuts: [...cuts, side],
        zone,
        draft,
        cover: cover?.addPart(),
      })),
    ];
  }
}
