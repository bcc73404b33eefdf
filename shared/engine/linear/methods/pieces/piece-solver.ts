// The best rule X for a piece, by Douglas–Rachford splitting:
//
//     minimise τ   subject to   (A[i]·u − b[i] − τ) + B[i]·X·(1, v) ≤ 0 on the piece, for every row i.
//
// The rows' movements lie in an affine space, and each must also lie in the polar of the cone over the piece. The
// method projects on the two in turn. It starts well from the state of a larger piece, and it proves nothing.

import type { Steps, Work } from "../../../core/work.ts";
import { absSum, addScaled, dot, type Matrix, type Vector, vector, zeros } from "../../../numerics/dense.ts";
import { addRows, addSparse, LeastSquares, sparseDot } from "./least-squares.ts";
import type { Lifting, Tie } from "./lifting.ts";

/** A u + B z ≤ b, with B by columns. */
export interface ColumnSystem {
  A: Matrix;
  columns: Matrix;
  b: Vector;
}

/** What the method keeps of a row. */
interface Track {
  /** The sum of a movement that the row can bear and of `pressure`. */
  state: Vector;
  /** The row's multiplier over its weight: a multiple of (1, v), for the point v at which the row is worst. */
  pressure: Vector;
  /** Its weight in the distance between movements. */
  weight: number;
  /** What the projector keeps between calls. */
  scalar: number;
  ties: Tie[];
}

/** Where a run ended, to start others from. */
export interface Start {
  lifting: Lifting;
  tracks: Track[];
}

/** The objects of a row, and their garbage, take as much memory as this many numbers. */
const ROW_OVERHEAD = 500;
const STEPS = 10;
/** No weight falls below this share of the average multiplier, or its row would be left to swing freely. */
const LIGHTEST = 0.02;
const RELAXATION = 1.5;
/** A weight goes this part of the way, in logarithms, to the one at which both halves of its state move as fast. */
const DAMPING = 0.7;
/** The method only converges if the weights come to rest, so after this many changes each goes half as far. */
const FADING = 5;
/** Movement below this share of the average says nothing about a row's weight. */
const STILL = 0.02;
/** The most fences that a row takes up at once. */
const NEW_TIES = 2;

/** The more fences meet at a point, the more slowly their multipliers settle. */
const sweepsFor = ({ length }: Tie[]): number => 1 + Math.floor(length / 16);

/** The tracks of a larger piece, in the features of one of its parts. */
function inherited({ lifting: old, tracks }: Start, lifting: Lifting): Track[] {
  const from = lifting.features.map((own) =>
    old.features.findIndex(({ axis, side }) => axis === own.axis && side === own.side),
  );
  const fixed = Float64Array.of(0, ...old.features.map((feature) => lifting.fixed(feature, old)));
  const shrink = lifting.spread / old.spread;
  const carried = (state: Vector, pressure: Vector): Vector => {
    const result = vector(lifting.width, (c) => {
      const f = from[c - 1] + 1;
      return f > 0 ? pressure[f] + shrink * (state[f] - pressure[f]) : 0;
    });
    // What a row bore along an axis that is now fixed goes into its constant.
    result[0] = state[0] + dot(fixed, state) - dot(fixed, pressure);
    return result;
  };
  return tracks.map(({ state, pressure, weight, scalar, ties }) => ({
    state: carried(state, pressure),
    pressure: new Float64Array(lifting.width),
    weight,
    scalar,
    ties: ties
      .filter(({ fence }) => !lifting.piece.holding.includes(fence))
      .map(({ fence, multiplier }) => lifting.tie(fence, multiplier)),
  }));
}

export class PieceSolver implements Start {
  readonly lifting: Lifting;
  readonly tracks: Track[];
  /** For each control, how it follows (1, v). */
  readonly rule: Matrix;
  /** For each row, the function of (1, v) that must not be positive, under the rule. */
  readonly moves: Matrix;
  /** τ. */
  excess = 0;
  /** A clipped set may touch a half-space at every radius. τ then cannot be negative, which is slow to be found out. */
  private readonly lowest: number;
  private advances = 0;
  private readonly work: Work;
  private readonly fit: LeastSquares;
  private readonly wanted: Matrix;
  private readonly change: Matrix;
  /** The two halves of each row's state when the weights last changed. */
  private last: { borne: Matrix; pressure: Matrix } | null = null;
  /** The recourse that best stands in for τ, and what it leaves of τ in each row. */
  private readonly standIn: Matrix;
  private readonly left: Matrix;

  constructor({ A, columns, b }: ColumnSystem, lifting: Lifting, work: Work, start?: Start) {
    const { width } = lifting;
    work.allow(b.length * (ROW_OVERHEAD + 8 * width));
    work.arithmetic(b.length * (1500 + 30 * width));
    this.lifting = lifting;
    this.lowest = lifting.body.clipped ? 0 : -1;
    this.work = work;
    this.fit = new LeastSquares(columns, b.length, work);
    this.moves = A.map((a) => lifting.loadOf(a));
    for (const [i, row] of this.moves.entries()) row[0] -= b[i];
    this.tracks = start ? inherited(start, lifting) : [];
    const typical =
      this.tracks.map(({ weight }) => weight).sort((x, y) => x - y)[b.length >> 1] ?? 1 / b.length;
    for (const limit of b.subarray(this.tracks.length)) {
      const state = vector(width, (c) => (c === 0 ? -limit : 0));
      this.tracks.push({ state, pressure: new Float64Array(width), weight: typical, scalar: 0, ties: [] });
    }
    this.rule = zeros(columns.length, width);
    this.change = zeros(columns.length, width);
    this.wanted = zeros(b.length, width);
    this.standIn = zeros(columns.length, 1);
    this.left = zeros(b.length, 1);
    this.project();
  }

  /** Finds each row's pressure: the projection of its state on the cone over the piece. */
  private project(): void {
    const { lifting, wanted, tracks } = this;
    const projector = lifting.form.project;
    for (let i = 0; i < tracks.length; i++) {
      const track = tracks[i];
      const { state, pressure, ties } = track;
      for (let sweep = sweepsFor(ties); sweep > 0; sweep--) {
        if (ties.length > 0) wanted[i].set(state);
        for (const tie of ties) addSparse(wanted[i], tie.multiplier, tie.lifted);
        track.scalar = projector(lifting.shape, ties.length > 0 ? wanted[i] : state, pressure, track.scalar);
        if (ties.length > 0 && pressure[0] > 0) this.keepWithinFences(track);
      }
    }
  }

  /** Moves a pressure towards the inside of its fences, one fence at a time. The next call goes on from there. */
  private keepWithinFences({ pressure, ties, scalar }: Track): void {
    // A ball's projection shrinks what is added across its radius, so the multipliers must move by that much more.
    const give = this.lifting.form.give(scalar);
    const length = dot(pressure, pressure);
    for (const tie of ties) {
      const room = sparseDot(tie.lifted, pressure);
      const response = Math.min(1, give + (tie.paired + (room * room) / length) / tie.squared);
      const step = Math.max(-room / (response * tie.squared), -tie.multiplier);
      tie.multiplier += step;
      addSparse(pressure, response * step, tie.lifted);
    }
  }

  /** Unties each row from the fences that it does not need, and ties it to those that its worst point breaks most. */
  private retie(): void {
    const { lifting } = this;
    const fences = [...lifting.piece.cuts, ...lifting.piece.fences];
    const lifted = fences.map((fence) => lifting.slackTie(fence).lifted);
    const cost = lifted.reduce((sum, { at }) => sum + 10 + 0.8 * at.length, 200);
    for (const track of this.tracks) {
      const { pressure } = track;
      if (!(pressure[0] > 0) || fences.length === 0) continue;
      this.work.arithmetic(cost);
      const room = vector(fences.length, (l) => sparseDot(lifted[l], pressure));
      const ties = track.ties.filter(({ multiplier }) => multiplier > 0);
      for (let added = 0; added < NEW_TIES; ) {
        let worst = 0;
        for (let l = 1; l < room.length; l++) if (room[l] < room[worst]) worst = l;
        if (!(room[worst] < 0)) break;
        room[worst] = 0;
        if (ties.some(({ fence }) => fence === fences[worst])) continue;
        ties.push(lifting.tie(fences[worst], 0));
        added++;
      }
      track.ties = ties;
    }
  }

  /** Balances how fast each row's movement and its multiplier change, and keeps both as they are. */
  private reweigh(): void {
    const { tracks, lifting, last } = this;
    const kept = last ?? {
      borne: zeros(tracks.length, lifting.width),
      pressure: zeros(tracks.length, lifting.width),
    };
    const [primal, dual] = zeros(2, tracks.length);
    const now = new Float64Array(lifting.width);
    /** How far `now` is from an earlier value, which it then replaces. */
    const travel = (earlier: Vector): number => {
      addScaled(earlier, -1, now);
      const distance = dot(earlier, earlier);
      earlier.set(now);
      return distance;
    };
    for (const [i, { state, pressure, weight }] of tracks.entries()) {
      now.set(pressure);
      dual[i] = weight * travel(kept.pressure[i]);
      for (let c = 0; c < now.length; c++) now[c] = state[c] - pressure[c];
      primal[i] = weight * travel(kept.borne[i]);
    }
    if (last) {
      const least = (LIGHTEST * (1e-3 + absSum(this.multipliers))) / tracks.length;
      const still = (STILL * primal.reduce((sum, value, i) => sum + value + dual[i], 1e-40)) / tracks.length;
      for (const [i, track] of tracks.entries()) {
        const ratio = Math.min(
          track.weight / least,
          ((primal[i] + still) / (dual[i] + still)) ** (DAMPING / 2 / (1 + this.advances / FADING)),
        );
        track.weight /= ratio;
        addScaled(track.state, ratio - 1, track.pressure);
        addScaled(track.pressure, ratio - 1, track.pressure);
        track.scalar = lifting.form.rescaled(track.scalar, ratio);
      }
    }
    for (const [i, { pressure }] of tracks.entries()) kept.pressure[i].set(pressure);
    this.last = kept;
  }

  /** One step: finds the rule and τ whose movements are nearest to the reflection of the states. */
  private step(stiffness: number): void {
    const { tracks, moves, wanted, change, rule, left, standIn, fit } = this;
    let gain = -1;
    for (let i = 0; i < tracks.length; i++) {
      const { state, pressure, weight } = tracks[i];
      const [row, now] = [wanted[i], moves[i]];
      for (let c = 0; c < row.length; c++) row[c] = state[c] - 2 * pressure[c] - now[c];
      gain += weight * left[i][0] * row[0];
    }
    fit.solve(wanted, change);
    const rise = Math.max(gain / stiffness, this.lowest - this.excess);
    this.excess += rise;
    for (let j = 0; j < rule.length; j++) {
      change[j][0] += rise * standIn[j][0];
      addScaled(rule[j], 1, change[j]);
    }
    for (let i = 0; i < tracks.length; i++) {
      const { state, pressure } = tracks[i];
      const now = moves[i];
      addRows(now, fit.rows[i], change);
      now[0] -= rise;
      for (let c = 0; c < now.length; c++) state[c] += RELAXATION * (now[c] - state[c] + pressure[c]);
    }
    this.project();
  }

  /** Adapts the fences and the weights, and takes some steps with them. */
  private advance(): void {
    const { tracks, fit, left, standIn, lifting, work } = this;
    work.arithmetic(tracks.length * (900 + 14 * lifting.width));
    this.advances++;
    this.retie();
    this.reweigh();
    fit.weigh(vector(tracks.length, (i) => tracks[i].weight));
    fit.solve(
      left.map((entry) => entry.fill(1)),
      standIn,
    );
    for (const [i, entry] of left.entries()) addRows(entry.fill(-1), fit.rows[i], standIn);
    const stiffness = tracks.reduce((sum, { weight }, i) => sum + weight * left[i][0] ** 2, 0);
    const pass = lifting.width + 6;
    const sweepOf = (ties: Tie[]): number =>
      ties.reduce((sum, { lifted }) => sum + 16 + 2.2 * lifted.at.length, 3 * pass);
    work.arithmetic(
      STEPS *
        tracks.reduce(
          (sum, { ties }) => sum + 3 * pass + sweepsFor(ties) * sweepOf(ties),
          0.45 * fit.cost * pass,
        ),
    );
    for (let step = 0; step < STEPS; step++) this.step(stiffness);
  }

  /** As many steps as make it worth looking at the result. */
  *round(): Steps<void> {
    this.advance();
    yield;
    this.advance();
    yield;
  }

  /** The multiplier of each row. While τ is positive they add up to 1, and cancel the recourse. */
  get multipliers(): Vector {
    return Float64Array.from(this.tracks, ({ weight, pressure }) => weight * Math.max(0, pressure[0]));
  }

  /** By how much each row fails under the rule, without τ. */
  failures(): Vector {
    const { lifting, wanted } = this;
    this.work.arithmetic(this.tracks.length * (60 + 8 * lifting.width));
    return Float64Array.from(this.tracks, ({ ties }, i) => {
      wanted[i].set(this.moves[i]);
      for (const { multiplier, lifted } of ties) addSparse(wanted[i], multiplier, lifted);
      return wanted[i][0] + lifting.extentOf(wanted[i]) + this.excess;
    });
  }
}
