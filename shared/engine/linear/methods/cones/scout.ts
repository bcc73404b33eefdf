// The upper bound of a large model: the circuits that its LPs come across, and ascents from them.

import type { Steps } from "../../../core/work.ts";
import { addScaled, type Vector } from "../../../numerics/dense.ts";
import { TRIFLE } from "../../../numerics/tolerances.ts";
import { type Circuit, type HalfSpace, halfSpaceOf } from "../../../reduce/polyhedron.ts";
import { ascend } from "../../search/ascent.ts";
import type { Bracket } from "../../search/bracket.ts";
import { RowProgram } from "./row-program.ts";
import type { SparseRows } from "./sparse-rows.ts";

/** By how much a shake changes the weights of a circuit's lines, relatively. */
const SHAKES = [0.03, 0.1, 0.3, 1];

export class Scout {
  readonly rows: SparseRows;
  readonly bracket: Bracket;
  readonly program: RowProgram;
  /** The rows that no recourse moves, and whose limit the bracket has seen. Nothing else needs to look at them. */
  readonly settled: number[] = [];
  private readonly fixed: number[];
  private shaken = 0;

  constructor(rows: SparseRows, bracket: Bracket) {
    this.rows = rows;
    this.bracket = bracket;
    this.program = new RowProgram(rows);
    this.fixed = [...rows.ranges.of.keys()].filter((i) => rows.ranges.of[i] < 0);
  }

  /** Finds what breaks at the mean, if anything does. Gives a recourse for it, which leaves the LP's rows some `room` if it can. */
  serveMean(room: number): Vector {
    const { x, top, blocking } = this.program.solve(this.rows.polyhedron.b, -room);
    if (top > 0 && blocking) this.bracket.consider(blocking);
    return x;
  }

  /** Each row that no recourse moves is a circuit. `slope` bounds the growth of each row's load with the radius. */
  settleFixedRows(slope: Vector): void {
    const { rows, bracket } = this;
    const { b, B } = rows.polyhedron;
    const soonest = (i: number): number => (b[i] > 0 ? b[i] / Math.max(slope[i], 0) : 0);
    for (const i of this.fixed.toSorted((i, j) => soonest(i) - soonest(j) || 0)) {
      if (soonest(i) > bracket.upper * (1 + TRIFLE) || soonest(i) === Infinity) return;
      rows.fetch([i]);
      if (B[i].some((value) => value !== 0)) continue;
      bracket.consider({ rows: [i], weights: [1] });
      this.settled.push(i);
    }
  }

  private halfSpaceOf(circuit: Circuit): HalfSpace {
    this.bracket.work.arithmetic(3 * circuit.rows.length * this.rows.polyhedron.n);
    return halfSpaceOf(this.rows.polyhedron, circuit);
  }

  normalOf(circuit: Circuit): Vector {
    return this.halfSpaceOf(circuit).normal;
  }

  /** The half-space that is worst at a point, among the rows that have recourse; null if all keep much room. */
  private worstAt(u: Vector): HalfSpace | null {
    const room = this.rows.roomAt(u);
    for (const i of this.fixed) room[i] = Infinity;
    const { blocking } = this.program.solve(room, -1);
    if (!blocking) return null;
    this.bracket.consider(blocking);
    return this.halfSpaceOf(blocking);
  }

  ascend(start: Vector, most = Infinity): Steps<void> {
    return ascend(this.bracket, (u) => this.worstAt(u), start, most);
  }

  /** Ascents from a little beside the best limit, whose neighbours can be nearer by a hair, until a few in a row fail. */
  *shake(): Steps<void> {
    const { bracket, rows } = this;
    for (let failures = 0; failures < SHAKES.length && bracket.best && !bracket.closed; failures++) {
      const { normal, circuit, radius } = bracket.best;
      const turn = ++this.shaken;
      const start = normal.slice();
      for (const [p, row] of circuit.rows.entries()) {
        if (rows.ranges.of[row] < rows.polyhedron.k) continue;
        const change = SHAKES[turn % SHAKES.length] * Math.sin(turn * (turn + p * p));
        addScaled(start, change * circuit.weights[p], rows.polyhedron.A[row]);
      }
      yield* this.ascend(start, radius);
      if (bracket.best.radius < radius * (1 - TRIFLE)) failures = -1;
    }
  }
}
