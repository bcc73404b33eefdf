// Branch and bound on pieces of the set, with a rule as each piece's proof. Its work grows with the number of places at
// which the recourse has to change its ways, and only mildly with the size of the model.

import { Cover } from "../../../check/kept-rules.ts";
import { MULTIPLY_ADDS_PER_UNIT, type Steps } from "../../../core/work.ts";
import { combine, dot, norm } from "../../../numerics/dense.ts";
import { TOLERANCE } from "../../../numerics/tolerances.ts";
import type { Bracket } from "../../search/bracket.ts";
import { Frontier } from "../../search/frontier.ts";
import type { Prober } from "../../search/prober.ts";
import type { Rows } from "../../search/region.ts";
import { type Obstacle, obstaclesOf } from "./divide.ts";
import { Fencer } from "./fences.ts";
import { type Piece, wholePiece } from "./piece.ts";
import { PieceProver } from "./piece-prover.ts";
import type { PieceSolver, Start } from "./piece-solver.ts";
import { shapeOf } from "./shapes.ts";
import { SparseBasis } from "./sparse-basis.ts";

interface Node {
  piece: Piece;
  bound: number;
  cover: Cover;
  /** How often it and its ancestors were left open although they had no excess that could be believed. */
  stalls: number;
  start?: Start;
  /** No more can be done for it, so the search ends once it is the weakest. */
  stuck?: boolean;
}

/** An excess that changes by less than this share in a round is there to stay. */
const STEADY = 0.05;
/** An excess below the first of these is inaccuracy. One below the second may be, while rows fail by much more. */
const NO_EXCESS = 1e-8;
const SLIGHT = 2e-3;
/** The most rounds in one visit to a piece. */
const ROUNDS = 24;
/** Fences may take this many times the work of the solver. */
const FOR_FENCES = 2;
/** A ball that stalls is visited this often before it is divided. */
const VISITS = 3;
/** Beyond these it is the arithmetic that keeps a piece open, and dividing it further would never end. */
const MOST_STALLS = 15;
const MOST_CUTS = 100;
/** The ascents that are tried from the rows which block the first rule, and each later one. */
const FIRST_STARTS = 20;
const LATER_STARTS = 2;
/** A bound within this share of the target is not worth a rule of its own. */
const NEAR = 0.04;

/**
 * A piece whose bound is below one of these shares of the target first aims at that, which takes far fewer parts. The
 * later ones delay the proof, so they wait until less than `LATE` of the budget is left.
 */
const RUNGS = { early: [0.81, 0.905], late: [0.81, 0.905, 0.952, 0.976, 0.988] };
const LATE = 0.6;

function aimFrom(bound: number, { lower, target, work }: Bracket): number {
  const rungs = RUNGS[work.remaining < LATE * (work.spent + work.remaining) ? "late" : "early"];
  return target * (rungs.find((share) => share * target > 1.002 * Math.max(bound, lower)) ?? 1);
}

/** About what a first rule for the whole set costs. */
export function wholeSetCost({ B, n }: Rows): number {
  const entries = B.reduce((sum, row) => row.reduce((count, value) => count + +(value !== 0), sum + 6), 0);
  return (200 * entries * n) / MULTIPLY_ADDS_PER_UNIT;
}

class SetSplitter {
  private readonly prober: Prober;
  private readonly prover: PieceProver;
  private readonly fencer: Fencer | null;
  readonly whole: Piece;

  constructor(prober: Prober) {
    const { body, upper, work } = prober.bracket;
    const walls = body.wallsWithin(upper);
    this.prober = prober;
    const basis = new SparseBasis(prober.region, work);
    this.prover = new PieceProver(prober, basis);
    const { round } = shapeOf(body);
    this.whole = wholePiece(prober, walls, round);
    this.fencer =
      round && Fencer.fits(basis, work) ? new Fencer(prober.region, basis, walls, upper, work) : null;
  }

  private obstaclesOf(solver: PieceSolver): Obstacle[] {
    return obstaclesOf(solver, this.prober.region.A, this.prober.bracket.work);
  }

  /**
   * Improves a rule until it serves its piece, or its excess has been steady for `patience` rounds. Gives the radius that
   * it proves, and whether it is plain that no rule serves.
   */
  private *improve(
    solver: PieceSolver,
    cover: Cover,
    patience: number,
  ): Steps<{ bound: number; blocked: boolean }> {
    const { bracket } = this.prober;
    const { piece, radius } = solver.lifting;
    const { upper, work } = bracket;
    let [bound, steady, before, checked] = [0, 0, 0, Infinity];
    for (let round = 1; ; round++) {
      const started = work.spent;
      yield* solver.round();
      const units = FOR_FENCES * (work.spent - started);
      const { excess, multipliers } = solver;
      const failures = solver.failures();
      const worst = failures.reduce((most, value) => Math.max(most, value));
      const blocked = excess > Math.max(NO_EXCESS, (excess < SLIGHT ? 0.25 : 0.02) * worst);
      steady = blocked && Math.abs(excess - before) < STEADY * excess ? steady + 1 : 0;
      before = excess;
      const done = steady >= patience || round === ROUNDS;
      // The check chooses the recourse at the center anew, so it can pass while single rows still fail.
      if (done || worst < TOLERANCE || (dot(failures, multipliers) < 1e-6 && worst < 0.7 * checked)) {
        checked = worst;
        bound = Math.max(bound, this.prover.radiusUnder(solver, cover));
      }
      if (done || bound >= radius || bracket.upper < upper) return { bound, blocked };
      if (this.fencer?.add(piece, this.obstaclesOf(solver), radius, units)) steady = -1;
    }
  }

  /**
   * A rule that fails at one radius can prove nothing at all, where the set touches a half-space at every radius. So if
   * the first bound is much worse than the excess suggests, this seeks rules for smaller radii.
   */
  private *retreat(solver: PieceSolver, cover: Cover, obstacles: Obstacle[], known: number): Steps<number> {
    const { piece, radius } = solver.lifting;
    const rate = obstacles.reduce((sum, { weight }) => sum + weight, 0);
    let bound = known;
    let short = Math.min(0.6, 0.005 + (1.2 * Math.max(0, solver.excess)) / (rate * radius));
    for (; 1 - bound / radius > Math.max(NEAR, 1.3 * short); short *= 1.6) {
      const smaller = yield* this.improve(this.prover.pose(piece, radius * (1 - short), solver), cover, 1);
      bound = Math.max(bound, smaller.bound);
    }
    return bound;
  }

  /** What takes a node's place: itself with a better bound, or its parts. */
  *successorsOf(node: Node): Steps<Node[]> {
    const { prober } = this;
    const { bracket, region } = prober;
    const { target } = bracket;
    const { cover } = node;
    const radius = node.start ? aimFrom(node.bound, bracket) : target;
    const piece = { ...node.piece, undecided: node.piece.undecided.filter(({ depth }) => depth < target) };
    const solver = this.prover.pose(piece, radius, node.start);
    const result = yield* this.improve(solver, cover, node.start ? 1 : 2);
    let bound = Math.max(node.bound, result.bound);
    const start = { lifting: solver.lifting, tracks: solver.tracks };
    if (bound >= Math.min(radius, bracket.target)) return [{ ...node, bound, start }];
    const obstacles = this.obstaclesOf(solver);
    const { multipliers } = solver;
    const sum = { normal: combine(region.A, multipliers, region.n), slack: dot(region.b, multipliers) };
    prober.confront(sum);
    if (obstacles.length > 0) prober.probe(obstacles[0].point);
    yield* prober.ascend(sum.normal);
    for (const { point } of obstacles.slice(0, node.start ? LATER_STARTS : FIRST_STARTS))
      yield* prober.ascend(point);
    if (bracket.target < target) return [{ ...node, bound, start }];
    if (node.bound === 0) bound = yield* this.retreat(solver, cover, obstacles, bound);
    const stalls = node.stalls + (result.blocked ? 0 : 1);
    if (stalls > MOST_STALLS || piece.cuts.length - this.whole.cuts.length > MOST_CUTS)
      return [{ ...node, bound, stuck: true }];
    if (this.fencer && !result.blocked && stalls % VISITS > 0)
      return [{ piece, bound, cover, stalls, start }];
    const parts = shapeOf(bracket.body).divide(solver, obstacles, bracket.work);
    if (parts.length === 0) return [{ piece, bound, cover, stalls: stalls + 1, start }];
    return parts.map((part) => {
      const from = norm(part.center);
      return { piece: part, bound: Math.max(bound, from), cover: cover.addPart(from), stalls, start };
    });
  }
}

/** Closes the bracket, unless the arithmetic is too coarse for it. */
export function* splitSet(prober: Prober): Steps<void> {
  const { bracket, region } = prober;
  const splitter = new SetSplitter(prober);
  const nodeSize = region.b.length * (3 * region.n + 100);
  const root = { piece: splitter.whole, bound: 0, cover: Cover.whole(bracket.work), stalls: 0 };
  const frontier = new Frontier<Node>(root, nodeSize, bracket);
  for (let node = frontier.next(); node && !node.stuck; node = frontier.next())
    for (const successor of yield* splitter.successorsOf(node)) frontier.add(successor);
}
