// Branch and bound on pieces of the set, with a rule as each piece's proof. Its work grows with the number of places at
// which the recourse has to change its ways, and only mildly with the size of the model.
import { TOLERANCE } from "../../lp/minimax.ts";
import { combine, dot } from "../../math/dense.ts";
import { MULTIPLY_ADDS_PER_UNIT, type Steps } from "../../work.ts";
import { Frontier } from "../frontier.ts";
import type { RootProber } from "../prober.ts";
import type { Rows } from "../region.ts";
import { divide, type Obstacle, obstaclesOf } from "./divide.ts";
import { Fencer } from "./fences.ts";
import type { Piece } from "./piece.ts";
import { PieceProver } from "./piece-prover.ts";
import type { PieceSolver, Start } from "./piece-solver.ts";

interface Node {
  piece: Piece;
  bound: number;
  /** How often its ancestors were divided although a rule seemed to exist for them. */
  stalls: number;
  start?: Start;
}

/** An excess that changes by less than this share in a round is there to stay. */
const STEADY = 0.05;
/** A smaller excess may be only the solver's inaccuracy. */
const NO_EXCESS = 1e-8;
/** The most rounds for a piece that has an excess, and for one that has none but whose rule is not yet exact. */
const ROUNDS = 25;
const ROUNDS_TO_POLISH = 100;
/** Beyond these it is the arithmetic that keeps a piece open, and dividing it further would never end. */
const MOST_STALLS = 3;
const MOST_CUTS = 100;
/** The ascents that are tried from the rows which block the first rule. */
const FIRST_STARTS = 12;
/** A bound within this share of the target is not worth a rule of its own. */
const NEAR = 0.04;

/** About what a first rule for the whole set costs. */
export function wholeSetCost({ B, n }: Rows): number {
  const entries = B.reduce((sum, row) => row.reduce((count, value) => count + +(value !== 0), sum + 6), 0);
  return (200 * entries * n) / MULTIPLY_ADDS_PER_UNIT;
}

class SetSplitter {
  private readonly root: RootProber;
  private readonly prover: PieceProver;
  private readonly fencer: Fencer | null;
  readonly whole: Piece;

  constructor(root: RootProber) {
    const { body, upper, work } = root.bracket;
    const walls = body.wallsWithin(upper);
    const round = body.kind === "ball";
    const faces = new Int8Array(root.region.n);
    this.root = root;
    this.prover = new PieceProver(root);
    this.fencer = round ? new Fencer(root.region, walls, upper, work) : null;
    this.whole = { faces, cuts: walls, leans: [], holding: [], undecided: round ? walls : [], fences: [] };
  }

  private obstaclesOf(solver: PieceSolver): Obstacle[] {
    return obstaclesOf(solver, this.root.region.A, this.root.bracket.work);
  }

  /** Improves a rule until it serves its piece, or until it is plain that none does. Gives the radius that it proves. */
  private *improve(solver: PieceSolver, patience: number, mostRounds: number): Steps<number> {
    const { bracket } = this.root;
    const { piece, radius } = solver.lifting;
    const { upper } = bracket;
    let [bound, steady, before, checked] = [0, 0, 0, Infinity];
    for (let round = 1; ; round++) {
      const started = bracket.work.spent;
      yield* solver.round();
      const forFences = 2 * (bracket.work.spent - started);
      const { excess } = solver;
      const failures = solver.failures();
      const worst = failures.reduce((most, value) => Math.max(most, value));
      const settled =
        Math.abs(excess - before) < STEADY * excess && excess > Math.max(0.02 * worst, NO_EXCESS);
      steady = settled ? steady + 1 : 0;
      before = excess;
      const done = steady >= patience || round >= (excess > NO_EXCESS ? ROUNDS : mostRounds);
      // The check chooses the recourse at the center anew, so it can pass while single rows still fail.
      if (done || worst < TOLERANCE || (dot(failures, solver.multipliers) < 1e-6 && worst < 0.3 * checked)) {
        checked = worst;
        bound = Math.max(bound, this.prover.radiusUnder(solver));
      }
      if (done || bound >= radius || bracket.upper < upper) return bound;
      this.fencer?.add(
        piece,
        this.obstaclesOf(solver).map(({ point }) => point),
        radius,
        forFences,
      );
    }
  }

  /**
   * A rule that fails at one radius can prove nothing at all, where the set touches a half-space at every radius. So if
   * the bound is much worse than the excess suggests, this seeks rules for smaller radii.
   */
  private *retreat(solver: PieceSolver, obstacles: Obstacle[], known: number): Steps<number> {
    const { piece, radius } = solver.lifting;
    const rate = obstacles.reduce((sum, { weight }) => sum + weight, 0);
    let bound = known;
    let short = Math.min(0.6, 0.01 + (1.5 * solver.excess) / (rate * radius));
    for (; 1 - bound / radius > Math.max(NEAR, 1.5 * short); short *= 2)
      bound = Math.max(
        bound,
        yield* this.improve(this.prover.pose(piece, radius * (1 - short), solver), 1, ROUNDS),
      );
    return bound;
  }

  /** What takes a node's place: itself with a better bound, or its parts. Nothing if no headway can be made. */
  *successorsOf(node: Node): Steps<Node[]> {
    const { root } = this;
    const { bracket, region } = root;
    const radius = bracket.target;
    const piece = { ...node.piece, undecided: node.piece.undecided.filter(({ depth }) => depth < radius) };
    const solver = this.prover.pose(piece, radius, node.start);
    let bound = Math.max(node.bound, yield* this.improve(solver, node.start ? 1 : 2, ROUNDS_TO_POLISH));
    if (bound >= bracket.target) return [{ ...node, bound }];
    const obstacles = this.obstaclesOf(solver);
    yield* root.ascend(combine(region.A, solver.multipliers, region.n));
    for (const { point } of obstacles.slice(0, node.start ? 0 : FIRST_STARTS)) yield* root.ascend(point);
    const start = { lifting: solver.lifting, tracks: solver.tracks };
    if (bracket.target < radius) return [{ ...node, bound, start }];
    bound = yield* this.retreat(solver, obstacles, bound);
    const stalls = node.stalls + (solver.excess > NO_EXCESS ? 0 : 1);
    if (stalls > MOST_STALLS || piece.cuts.length - this.whole.cuts.length > MOST_CUTS) return [];
    return divide(solver, obstacles, bracket.work).map((part) => ({ piece: part, bound, stalls, start }));
  }
}

/** Closes the bracket, unless the arithmetic is too coarse for it. */
export function* splitSet(root: RootProber): Steps<void> {
  const { bracket, region } = root;
  const splitter = new SetSplitter(root);
  const nodeSize = region.b.length * (3 * region.n + 100);
  const frontier = new Frontier<Node>({ piece: splitter.whole, bound: 0, stalls: 0 }, nodeSize, bracket);
  for (let node = frontier.next(); node; node = frontier.next()) {
    const successors = yield* splitter.successorsOf(node);
    if (successors.length === 0) return;
    for (const successor of successors) frontier.add(successor);
  }
}
