// Proves that every point of a box has a recourse, or says where the box should be split and which point to doubt.

import type { Work } from "../../core/work.ts";
import { addScaled, dot, type Matrix, type Vector, vector } from "../../numerics/dense.ts";
import { HUGE } from "../../numerics/tolerances.ts";
import type { Cell } from "../../sets/body.ts";
import type { Aim } from "../local/descent.ts";
import type { Scales } from "../local/scales.ts";
import { holds, type Solver } from "../local/solver.ts";
import type { Geometry } from "../search/geometry.ts";
import { Patch } from "../search/patch.ts";
import type { Conditions } from "../system/conditions.ts";
import { Steering } from "./steering.ts";
import { type Tube, Witness } from "./witness.ts";

/** A recourse that served nearby: x at the point u, its gains per unit of u, and the tube that its proof needed. */
export interface Hint {
  x: Vector;
  rule?: { u: Vector; gains: Matrix; tube?: Tube };
}

export interface Failure {
  hint: Hint;
  /** By coordinate: how much splitting there should help. */
  scores: Vector;
  /** A point of the box and the set that may be infeasible. */
  suspect: Vector | null;
}

/** The unknowns at u by a hint's rule. */
export function predict({ x, rule }: Hint, u: Vector): Vector {
  const predicted = x.slice();
  for (let j = 0; rule && j < x.length; j++)
    for (let s = 0; s < u.length; s++) predicted[j] += rule.gains[j][s] * (u[s] - rule.u[s]);
  return predicted;
}

/** How often the recourse is moved to make room for the errors that were measured, and how often the box is enclosed. */
const RETRIES = 2;
const ROUNDS = 7;
const CENTER: Aim = { over: "movable", goal: -0.25, steps: 2, tolerance: 0.1 };

export class Certifier {
  private readonly conditions: Conditions;
  private readonly solver: Solver;
  private readonly scales: Scales;
  private readonly patch: Patch;
  private readonly steering: Steering;
  private readonly witness: Witness;
  private readonly work: Work;
  /** By condition: how much more it may be in the box than at the anchor. */
  private readonly padding: Vector;
  private doubts = 0;
  private boxes = 0;
  /** By how many boxes solving for the states has lately done better than solving for what has room. */
  private lead = 0;

  constructor(conditions: Conditions, solver: Solver, scales: Scales, geometry: Geometry, work: Work) {
    this.conditions = conditions;
    this.solver = solver;
    this.scales = scales;
    this.work = work;
    this.patch = new Patch(geometry);
    this.steering = new Steering(conditions, solver, this.patch, work);
    this.witness = new Witness(conditions, solver.chart, this.patch, work);
    this.padding = new Float64Array(conditions.list.length);
  }

  /** Moves the recourse so that the padded conditions hold, and says whether they then do. */
  private makeRoom(x: Vector): boolean {
    const { chart, descent } = this.solver;
    const merit = descent.improve(x, { ...CENTER, goal: -0.02, padding: this.padding });
    this.steering.follow();
    const room = (i: number): number => this.conditions.limit(i, chart.level) - chart.values[i];
    return (
      merit < 0 &&
      this.padding.every((padding, i) => descent.units[i] > 0 || i < chart.basic.length || padding <= room(i))
    );
  }

  /** The last resort, for constraints that hold with nothing to spare: free unknowns that near a bound sit on it. */
  private pin(start: Vector, level: number): boolean {
    const { steering, witness, patch } = this;
    const { chart } = this.solver;
    const x = start.slice();
    const kept = steering.gains.map((gains) => gains.slice());
    for (const { column, weight, constant } of this.scales.bounds) {
      const end = (level - constant) / weight;
      const near = 1.5 * patch.reach(kept[column], Infinity) + 1e-6 * chart.scale[column];
      if (!chart.free.includes(column) || Math.sign(weight) * (end - start[column]) > near) continue;
      x[column] = end;
      steering.gains[column].fill(0);
    }
    if (!chart.settle(x, true)) return false;
    steering.follow();
    return witness.proves(x, steering.gains, level);
  }

  /** Proves a single point, for which the solver has just found the recourse x. */
  confirms(x: Vector, level: number): boolean {
    return this.witness.proves(x, this.steering.gains, level) || this.pin(x, level);
  }

  /** Null if the part of the box within the set of this radius is proven feasible. `exact` adds the last resort. */
  certify(box: Cell, radius: number, level: number, hint: Hint, exact: boolean): Failure | null {
    const { scales, conditions } = this;
    const hasChoice = conditions.equalities > 0 && conditions.equalities < conditions.unknowns.length;
    const order: Scales["basics"][] = this.lead > 0 ? ["states", "roomy"] : ["roomy", "states"];
    this.patch.moveTo(box, radius);
    scales.basics = order[0];
    let failure = this.prove(level, hint, exact);
    // Now and then both ways are tried on one box.
    if (hasChoice && ++this.boxes % (this.boxes < 200 ? 3 : 13) === 0) {
      scales.basics = order[1];
      const other = this.prove(
        level,
        { x: hint.x, rule: hint.rule && { ...hint.rule, tube: undefined } },
        exact,
      );
      if (!failure !== !other) this.lead = 0.8 * this.lead + (order[failure ? 1 : 0] === "states" ? 1 : -1);
      failure = other && failure;
    }
    scales.basics = "roomy";
    return failure;
  }

  private prove(level: number, hint: Hint, exact: boolean): Failure | null {
    const { patch, solver, steering, witness, padding } = this;
    const { chart } = solver;
    this.work.charge(12);
    chart.level = level;
    let x = patch.geometry.place(patch.anchor, predict(hint, patch.anchor));
    if (!chart.settle(x, false)) {
      const trial = solver.solve(patch.geometry.place(patch.anchor, hint.x.slice()), level);
      const scores = patch.geometry.normalOf(trial.normal).map((slope, s) => Math.abs(slope) * patch.half[s]);
      if (!holds(trial)) return { hint: { x: hint.x }, scores, suspect: patch.anchor };
      x = trial.x;
    }
    solver.descent.improve(x, CENTER);
    steering.fit();
    for (let i = chart.basic.length; i < padding.length; i++) {
      const lean = steering.leans[i];
      padding[i] =
        patch.reach(lean, -0.5 * (chart.values[i] - this.conditions.limit(i, level))) -
        dot(lean, patch.offset);
    }
    this.makeRoom(x);
    witness.startFrom(hint.rule?.tube, 0.8);
    const verdict = this.attempt(x, level);
    if (verdict === "proven") return null;
    const failure = verdict === "conditions" ? this.blameConditions(x, level) : this.blameExistence(x);
    return exact && this.pin(x, level) ? null : failure;
  }

  /** Widens the tube and moves the recourse until the proof goes through, or says what keeps it from doing so. */
  private attempt(x: Vector, level: number): "proven" | "conditions" | "existence" {
    const { witness, padding, steering } = this;
    const { chart } = this.solver;
    for (let round = 0, moves = 0, before = Infinity; round < ROUNDS; round++) {
      if (!witness.enclose(x, steering.gains)) break;
      const strain = witness.strain(1.5);
      if (strain === Infinity || (round > 1 && strain > Math.max(before, 1.2))) break;
      before = strain < 1 ? Infinity : strain;
      if (strain >= 1) continue;
      if (witness.satisfies(level)) return "proven";
      for (let i = chart.basic.length; i < padding.length; i++)
        padding[i] = Math.min(witness.bounds[i] - chart.values[i], HUGE);
      if (!this.makeRoom(x) || ++moves > RETRIES) return "conditions";
    }
    return "existence";
  }

  private hintAt(x: Vector, solved: boolean): Hint {
    const { half, anchor } = this.patch;
    const { shifts, radii } = this.witness.tube;
    const gains = this.steering.gains.map((row) => row.map((gain, s) => gain / half[s] || 0));
    this.work.charge(0.3 * gains.length);
    return {
      x,
      rule: { u: anchor, gains, tube: solved ? { shifts: shifts.slice(), radii: radii.slice() } : undefined },
    };
  }

  /** The multipliers of the conditions that could not be met: one that nothing moves, or else those of the descent. */
  private culprits(level: number): Vector {
    const { chart, descent } = this.solver;
    const { equalities, width } = this.conditions;
    let [worst, most] = [-1, 0];
    for (let i = equalities; i < this.padding.length; i++) {
      const excess = (chart.values[i] + this.padding[i] - this.conditions.limit(i, level)) / chart.sizes[i];
      if (descent.units[i] === 0 && excess > most) [worst, most] = [i, excess];
    }
    if (worst < 0) return descent.weights;
    return this.padding.map((_, i) => (i < equalities ? chart.table[worst][width + i] : Number(i === worst)));
  }

  /** The point at which a weighted sum of conditions is worst, if to first order it fails there. */
  private suspectOf(weights: Vector, level: number): Vector | null {
    const { patch, conditions } = this;
    const lean = new Float64Array(patch.half.length);
    let value = 0;
    for (let i = conditions.equalities; i < weights.length; i++) {
      addScaled(lean, weights[i], this.steering.leans[i]);
      value += weights[i] * (this.solver.chart.values[i] - conditions.limit(i, level));
    }
    return value + patch.reach(lean, 0) - dot(lean, patch.offset) > 0 ? patch.farthest(lean) : null;
  }

  private blameConditions(x: Vector, level: number): Failure {
    const { witness, conditions, padding } = this;
    const weights = this.culprits(level);
    const [scores, net, gross] = [0, 1, 2].map(() => new Float64Array(this.patch.half.length));
    let deficit = 0;
    witness.forms.blame(weights, scores);
    for (let i = conditions.equalities; i < weights.length; i++) {
      if (weights[i] === 0) continue;
      addScaled(net, weights[i], witness.leans[i]);
      addScaled(gross, weights[i], witness.leans[i].map(Math.abs));
      deficit += weights[i] * (this.solver.chart.values[i] + padding[i] - conditions.limit(i, level));
    }
    // What the conditions lean against each other is lost to the rule. What they lean together is the truth, and is to
    // blame only if the errors do not explain the failure.
    for (let s = 0; s < scores.length; s++) scores[s] += gross[s] - Math.abs(net[s]);
    const explained = scores.reduce((sum, score) => sum + score, 0);
    if (!(explained > 0.25 * deficit)) addScaled(scores, 1, net.map(Math.abs));
    return { hint: this.hintAt(x, true), scores, suspect: this.suspectOf(weights, level) };
  }

  private blameExistence(x: Vector): Failure {
    const { patch, witness, conditions } = this;
    const { table, scale, basic, level } = this.solver.chart;
    const { forms } = witness;
    const scores = new Float64Array(patch.half.length);
    const seeds = new Float64Array(conditions.list.length);
    // A tube that has grown out of bounds says nothing of the cause.
    witness.startFrom();
    witness.enclose(x, this.steering.gains);
    for (const arg of conditions.nodes[forms.ranges.doubtful]?.args ?? [])
      if (forms.ranges.of[arg].lo <= 0) forms.share(arg, 1, scores);
    for (const [e, j] of basic.entries()) {
      for (let p = 0; j >= 0 && p < basic.length; p++)
        seeds[p] += Math.abs(table[e][conditions.width + p]) / scale[j];
    }
    forms.blame(seeds, scores);
    // A solution may end inside the box, which no slope tells. Corners, taken in turn, come upon it.
    const turn = ++this.doubts * 0.618034;
    const corner = vector(
      scores.length,
      (s) => patch.center[s] + (Math.floor(turn * 2 ** (s % 16)) % 2 ? 0.99 : -0.99) * patch.half[s],
    );
    const suspect = this.suspectOf(this.culprits(level), level) ?? patch.within(corner, 0.8);
    return { hint: this.hintAt(x, false), scores, suspect };
  }
}
