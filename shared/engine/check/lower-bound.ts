// A lower bound is a claim about every point of the set. The affine rules that prove it are checked in full on the user's
// rows. Any other proof is put to the test at the worst points that LPs on those rows can find.

import { Halt, type Steps, type Work } from "../core/work.ts";
import {
  dot,
  type Matrix,
  maxAbs,
  scaled,
  unitVector,
  type Vector,
  vector,
  zeros,
} from "../numerics/dense.ts";
import { costOf } from "../numerics/lp/program.ts";
import { INSIDE } from "../numerics/tolerances.ts";
import type { Problem } from "../reduce/problem.ts";
import { RecourseProgram } from "../reduce/recourse.ts";
import type { Reduction } from "../reduce/reduce.ts";
import type { UncertaintySet } from "../sets/set.ts";
import { isFaithful } from "./audit.ts";
import { type Certificate, certify } from "./certificate.ts";
import type { Cover } from "./kept-rules.ts";
import { RowRoles } from "./row-roles.ts";
import { marginsUnder } from "./rule-margins.ts";
import { satisfies } from "./verify.ts";
import type { WrittenProgram } from "./written.ts";

/** Where nothing limits the set, it is probed at this many times the size of the mean. */
const FAR_OUT = 1e3;
/** The points that are probed at least. More follow while they have taken less than a share of the search's work. */
const LEAST_PROBES = 4;
const PROBING_SHARE = 0.25;
/** A set's corners get this share of the search's work, which is enough only after a search of this much. */
const CORNERS = { share: 0.15, after: 20_000 };
/** Probes on the rows as written always get this much work. A large model's must also be in proportion to its search. */
const SET_ASIDE = 80_000;
/** And their LP must fit the host: HiGHS takes the memory of this many entries for each inequality. */
const ENTRIES_PER_ROW = 150;

const termsOf = ({ rows }: Problem): number => rows.reduce((sum, row) => sum + row.columns.length, 0);

/** About the work of the first probes by LPs on the rows as written. */
function writtenCost({ problem, n }: Reduction): number {
  const { rows, width } = problem;
  const written = costOf(rows.length, width - n, termsOf(problem) + rows.length);
  return written.build + LEAST_PROBES * written.solve + 2.5 * (width - n) * written.iteration;
}

/** About the work that a check takes, which the search must leave for it out of the `remaining`. */
export function checkingCost(reduction: Reduction, remaining: number): number {
  const { problem, n, k, cost, strained } = reduction;
  const terms = termsOf(problem);
  const written = k <= 1 && !strained ? 0 : writtenCost(reduction);
  // On a small budget, a large model gets no further than a single rule, which needs no probes.
  const probing = strained || written <= SET_ASIDE ? written : Math.min(4 * SET_ASIDE, remaining / 8);
  return Math.max(probing, (n * (cost + 2 * terms + 4 * problem.width)) / 500) + terms;
}

export class LowerBoundCheck {
  /** A limit within the radius, if the check met one. */
  refutation: Certificate | null = null;
  private program: RecourseProgram;
  private readonly problem: Problem;
  private readonly set: UncertaintySet;
  private readonly radius: number;
  private readonly work: Work;
  private readonly written: WrittenProgram;

  constructor(
    program: RecourseProgram,
    written: WrittenProgram,
    set: UncertaintySet,
    radius: number,
    work: Work,
  ) {
    const { problem } = program.reduction;
    const means = problem.mean.map((value, j) => value / set.frame.spread[j]).filter(Number.isFinite);
    this.program = program;
    this.written = written;
    this.problem = problem;
    this.set = set;
    this.radius = radius < Infinity ? radius * (1 - INSIDE) : FAR_OUT * (1 + maxAbs(means));
    this.work = work;
  }

  private holds(point: Vector | undefined, margins?: Vector): boolean {
    const { reduction } = this.program;
    this.work.arithmetic(12 * reduction.cost);
    return point !== undefined && satisfies(this.problem, point, reduction.columnScale, margins);
  }

  /** Whether the reduction has a recourse that the user's rows accept. */
  private isServed(deviation: Vector, load: Vector, margins?: Vector): boolean {
    const { program } = this;
    const service = program.solve(load);
    if (this.holds(program.reduction.pointAt(deviation, service.z), margins)) return true;
    return this.holds(program.reduction.pointAt(deviation, program.refine(load, service).z), margins);
  }

  /**
   * Whether some recourse at the mean leaves the user's rows these margins. A no is `final` only after an LP on those rows,
   * which a mere guess is not worth.
   */
  private leaves(margins: Vector, final: boolean): boolean {
    const { reduction } = this.program;
    const origin = new Float64Array(reduction.n);
    const load = this.program.loadAt(origin);
    for (const [i, { sources }] of reduction.inequalities.entries())
      for (const { row, weight } of sources) load[reduction.tieRows + i] += weight * margins[row];
    if (this.isServed(origin, load, margins)) return true;
    return final && this.holds(this.written.solve(origin, margins)?.point, margins);
  }

  /** Whether the user's rows hold on the whole set under one rule. */
  *byRule(Z: Matrix, final = true): Steps<boolean> {
    return this.leaves(
      yield* marginsUnder({ Z }, this.program.reduction, this.set, this.radius, this.work),
      final,
    );
  }

  /** Whether they hold on every part of the set under its own rule, and bear out what the parts assume. */
  private *byRules(cover: Cover): Steps<boolean> {
    const { program, set, radius, work } = this;
    const { reduction } = program;
    const rules = cover.rulesFor(radius);
    if (!rules) return false;
    const roles = new RowRoles(program, set.frame, work);
    const still = yield* marginsUnder(
      { Z: zeros(reduction.k, set.frame.dimension) },
      reduction,
      set,
      radius,
      work,
    );
    for (const premise of new Set(rules.flatMap(({ rule }) => rule.part.premises))) {
      if (!roles.confirms(premise, radius)) return false;
      yield;
    }
    for (const own of rules) {
      // A rule need not serve a smaller radius than its own, since its part moves with the radius.
      const reach = Math.max(radius, own.radius * (1 - INSIDE));
      const margins = yield* marginsUnder(own.rule, reduction, set, reach, work, roles);
      if (!this.leaves(roles.combine(margins, own.rule.part.centerAt(reach), still), false)) return false;
    }
    return true;
  }

  /** Whether each corner of a set that is the hull of its axes has a recourse. Blends of those are a rule for all of it. */
  private *byCorners(): Steps<boolean> {
    const { program, set, radius } = this;
    const { reduction } = program;
    const { dimension } = set.frame;
    const { z } = program.solve(program.loadAt(new Float64Array(reduction.n)), -1);
    for (const sign of [1, -1]) {
      for (let j = 0; j < dimension; j++, yield) {
        const deviation = set.frame.deviationOf(set.body.farthest(unitVector(dimension, j, sign), radius));
        if (this.holds(reduction.pointAt(deviation, z))) continue;
        if (!this.isServed(deviation, program.loadAt(deviation))) return false;
      }
    }
    return true;
  }

  /** Confirms the set part by part, on the work that the probes can spare, since a no leaves the bound to them. */
  *inParts(cover: Cover | null, searchWork: number): Steps<boolean> {
    const { program, work } = this;
    const { body } = this.set;
    const { reduction } = program;
    const corners =
      body.gamma === 1 && !body.clipped && searchWork > CORNERS.after && writtenCost(reduction) <= SET_ASIDE;
    const steps = cover ? this.byRules(cover) : corners && this.byCorners();
    const most = cover ? Infinity : CORNERS.share * searchWork;
    const spare = Math.min(most, work.remaining - checkingCost(reduction, work.remaining));
    const outcome = steps && spare > 0 && (yield* work.attempt(steps, spare));
    // A halt may have come while a row was joining the LP.
    if (outcome instanceof Halt) this.program = new RecourseProgram(reduction, work);
    return outcome === true;
  }

  /** Directions to start from: those given, then mixed signs and the axes by turns. */
  private *starts(first: Vector[]): Generator<Vector> {
    const { dimension } = this.set.frame;
    yield* first;
    for (let j = 0; j < dimension; j++) {
      const mixed = vector(dimension, (axis) => (j === 0 ? 1 : Math.sin(1 + j * j + axis * (axis + j))));
      for (const start of [mixed, unitVector(dimension, j)]) yield* [start, scaled(start, -1)];
    }
  }

  /** The normal of the rows that leave the least room at a point, by the reduction. Only the climb relies on it. */
  private tightestAt(deviation: Vector): Vector | undefined {
    const { program } = this;
    const circuit = program.solve(program.loadAt(deviation), -1e-2).circuit();
    return circuit ? this.set.frame.normalOf(program.reduction.halfSpaceOf(circuit).normal) : undefined;
  }

  /** Whether every probe finds a recourse. From each start, it climbs towards the rows that leave the least room. */
  *byProbes(searchWork: number, first: Vector[] = []): Steps<boolean> {
    const { program, problem, set, radius, work } = this;
    const { columnScale, k, strained } = program.reduction;
    // One control leaves no room for a search to go wrong, so a plain reduction is tested by its own recourse, with no LP.
    const plain = k <= 1 && !strained;
    const inProportion =
      ENTRIES_PER_ROW * program.reduction.b.length <= work.matrixEntries &&
      writtenCost(program.reduction) <= Math.max(SET_ASIDE, Math.min(searchWork, work.remaining));
    const written = !plain && (strained || inProportion) ? this.written : null;
    const until = work.spent + Math.min(PROBING_SHARE * searchWork, work.remaining / 2);
    const generic = vector(set.frame.dimension, (j) => Math.cos(1 + j * j));
    if (!isFaithful(program.reduction, set.frame.deviationOf(set.body.farthest(generic, radius)), work))
      return false;
    const visited = new Set<number>();
    for (const start of this.starts(first)) {
      for (let normal: Vector | undefined = start; normal && maxAbs(normal) > 0; yield) {
        if (visited.size >= LEAST_PROBES && (plain || work.spent > until)) return true;
        const u: Vector = set.body.farthest(normal, radius);
        if (visited.size === visited.add(Math.fround(dot(u, generic))).size) break;
        const deviation = set.frame.deviationOf(u);
        const verdict = written?.solve(deviation);
        const met = verdict && certify(problem, set, verdict.multipliers, columnScale);
        if (met && met.radius < radius - met.rounding) this.refutation = met;
        if (this.refutation) return false;
        if (!this.holds(verdict?.point) && !this.isServed(deviation, program.loadAt(deviation))) return false;
        normal = written || plain ? met?.normal : this.tightestAt(deviation);
      }
    }
    return true;
  }
}
