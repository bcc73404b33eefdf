// Tests samples with as few LPs as it can. A small model lists its half-spaces and needs none. For a large one, an affine
// rule serves most samples, and each LP for the rest leaves behind a half-space or a recourse that settles later ones.

import type { Steps, Work } from "../../core/work.ts";
import { dot, type Matrix, maxAbs, norm, times, type Vector, vector } from "../../numerics/dense.ts";
import { MinimaxProgram } from "../../numerics/lp/minimax.ts";
import { TOLERANCE } from "../../numerics/tolerances.ts";
import { exactCircuit } from "../../reduce/circuits.ts";
import { halfSpaceOf, type Polyhedron } from "../../reduce/polyhedron.ts";
import { fewCircuits } from "../methods/list.ts";
import { Lines } from "../search/lines.ts";
import { type Region, regionOf } from "../search/region.ts";
import { Screen } from "./screen.ts";
import type { Tester } from "./tester.ts";

const MOST_CUTS = 1000;
const MOST_RECOURSES = 100;
/** The rule is centred for deviations of about this many standard deviations in each row. */
const TYPICAL_DEVIATION = 2;

class LearningTester implements Tester {
  readonly batch = 16;
  linearPrograms = 0;
  private readonly polyhedron: Polyhedron;
  private readonly region: Region;
  private readonly work: Work;
  private readonly program: MinimaxProgram;
  /** How each row moves under the rule. */
  private readonly normals: Matrix;
  /** Outside these a sample is infeasible; inside those the rule serves it. */
  private readonly cuts: Screen;
  private readonly served: Screen;
  /** The room that other starting points of the rule leave each row, latest first. */
  private readonly rooms: Vector[] = [];

  constructor(polyhedron: Polyhedron, region: Region, work: Work) {
    this.polyhedron = polyhedron;
    this.region = region;
    this.work = work;
    const lines = new Lines(region, work);
    this.normals = lines.normalsUnder(lines.leastSquares());
    this.program = new MinimaxProgram(region.B, region.k, work);
    const load = region.b.map((limit, i) => TYPICAL_DEVIATION * norm(this.normals[i]) - limit);
    const room = this.roomAt(this.program.solve(load, -1).z);
    const fixed = polyhedron.B.flatMap((row, i) =>
      maxAbs(row) === 0 ? [halfSpaceOf(polyhedron, { rows: [i], weights: [1] })] : [],
    );
    this.cuts = new Screen(fixed, work);
    this.served = new Screen(
      [...fixed, ...this.normals.map((normal, i) => ({ normal, slack: room[i] }))],
      work,
    );
  }

  private roomAt(z: Vector): Vector {
    const { B, b } = this.region;
    return vector(b.length, (i) => b[i] - dot(B[i], z) + TOLERANCE);
  }

  private isFeasible(u: Vector): boolean {
    const { region, rooms, work } = this;
    const length = norm(u);
    if (this.served.admits(u, length)) return true;
    if (!this.cuts.admits(u, length)) return false;
    work.arithmetic(300 + region.b.length * (region.n + 3));
    const moved = times(this.normals, u);
    for (const room of rooms) {
      let i = 0;
      while (i < room.length && moved[i] <= room[i]) i++;
      work.arithmetic(10 + i);
      if (i === room.length) return true;
    }
    this.linearPrograms++;
    const { z, top, weights } = this.program.solve(
      moved.map((value, i) => value - region.b[i]),
      -1,
    );
    if (top <= TOLERANCE) {
      if (rooms.unshift(this.roomAt(z)) > MOST_RECOURSES) rooms.pop();
      return true;
    }
    const circuit = this.cuts.size < MOST_CUTS && exactCircuit(region.B, weights, work);
    if (circuit) this.cuts.add(halfSpaceOf(this.polyhedron, region.original(circuit)));
    return false;
  }

  count(samples: Matrix): number {
    return samples.filter((u) => this.isFeasible(u)).length;
  }
}

/** The quickest tester for a polyhedron in the coordinates of the samples. */
export function* shortcutTester(polyhedron: Polyhedron, work: Work): Steps<Tester> {
  const circuits = yield* fewCircuits(polyhedron, work);
  if (!circuits) return new LearningTester(polyhedron, yield* regionOf(polyhedron, work), work);
  work.allow(2 * circuits.length * polyhedron.n);
  work.arithmetic(circuits.reduce((sum, { rows }) => sum + 600 + 3 * rows.length * polyhedron.n, 0));
  const screen = new Screen(
    circuits.map((circuit) => halfSpaceOf(polyhedron, circuit)),
    work,
  );
  return {
    batch: 256,
    linearPrograms: 0,
    count: (samples) => samples.filter((u) => screen.admits(u, norm(u))).length,
  };
}
