// Branch and bound on the coordinates of the normal. Over a box of normals, the chord of each term of the set's
// support bounds that term, so one LP bounds them all. Its work grows with the number of random variables and hardly
// with the recourse.

import type { Steps } from "../../core/work.ts";
import { combine, scaled, times, type Vector, vector } from "../../numerics/dense.ts";
import { residualOf } from "../../numerics/lp/minimax.ts";
import { type Column, columnOf, LinearProgram } from "../../numerics/lp/program.ts";
import { TOLERANCE } from "../../numerics/tolerances.ts";
import { type Separable, support } from "../../sets/body.ts";
import { Frontier } from "../search/frontier.ts";
import type { Prober } from "../search/prober.ts";
import { type NormalBox, probeAxes } from "./first-rule/axes.ts";

interface Node extends NormalBox {
  bound: number;
  /** The normal at which the parent's LP ended. */
  around: Vector;
}

/** The normals of the region's half-spaces with a slack of at most 1, within a box. */
class NormalProgram {
  private readonly prober: Prober;
  private readonly program: LinearProgram;
  private readonly unit: Vector;

  constructor(prober: Prober, root: NormalBox) {
    const { A, B, b, n, k } = prober.region;
    const unit = vector(n, (j) => Math.max(root.upper[j], -root.lower[j]) || 1);
    function* columns(): Generator<Column> {
      for (let i = 0; i < b.length; i++)
        yield columnOf(
          vector(n, (j) => A[i][j] / unit[j]),
          B[i],
          [b[i]],
        );
    }
    const none = new Float64Array(b.length);
    const rows = new Float64Array(n + k + 1);
    this.prober = prober;
    this.unit = unit;
    this.program = new LinearProgram(
      {
        columns: columns(),
        cost: none,
        lower: none,
        upper: none.map(() => Infinity),
        rowLower: rows,
        rowUpper: rows,
        method: "dual",
      },
      prober.bracket.work,
    );
  }

  /** The most that the separable bound can be on the box, and where the LP found it; null if no normal is in the box. */
  maximise(
    box: NormalBox,
    { constant, term }: Separable,
  ): { most: number; weights: Vector; chord: Vector } | null {
    const { A, B, b, n, k } = this.prober.region;
    const { lower, upper } = box;
    const { unit } = this;
    this.prober.bracket.work.arithmetic(12_000 + b.length * (2 * n + k));
    const chord = vector(n, (j) => (term(j, upper[j]) - term(j, lower[j])) / (upper[j] - lower[j]) || 0);
    this.program.setCost(times(A, chord));
    this.program.setRowBounds(
      vector(n + k + 1, (j) => (j < n ? lower[j] / unit[j] : 0)),
      vector(n + k + 1, (j) => (j < n ? upper[j] / unit[j] : j < n + k ? 0 : 1)),
    );
    const solution = this.program.solve();
    if (!solution) return null;
    // The bound is rebuilt from the duals: a point u that a recourse z serves, and what the box adds to normal·u.
    const u = vector(n, (j) => chord[j] - solution.duals[j] / unit[j]);
    const residual = residualOf(B, times(A, u), scaled(solution.duals.subarray(n, n + k), -1));
    let most =
      constant + residual.reduce((top, value, i) => Math.max(top, value > TOLERANCE ? value / b[i] : 0), 0);
    for (let j = 0; j < n; j++)
      most += Math.max(term(j, lower[j]) - u[j] * lower[j], term(j, upper[j]) - u[j] * upper[j]);
    return { most, weights: solution.x, chord };
  }
}

/** The axis on which the chord is farthest above its term at this normal, and where to cut it. */
function chooseCut(
  box: NormalBox,
  normal: Vector,
  chord: Vector,
  { term }: Separable,
  kinked: boolean,
): [number, number] {
  const { lower, upper } = box;
  const error = normal.map((value, j) => term(j, lower[j]) + chord[j] * (value - lower[j]) - term(j, value));
  const worst = error.indexOf(Math.max(...error));
  if (error[worst] > TOLERANCE) {
    return [worst, kinked ? 0 : (2 * normal[worst] + lower[worst] + upper[worst]) / 4];
  }
  // The chords are exact, so it is the bound of a clipped set that needs a smaller box.
  const width = upper.map((value, j) => value - lower[j]);
  const widest = width.indexOf(Math.max(...width));
  return [widest, (lower[widest] + upper[widest]) / 2];
}

/** Closes the bracket, unless the box is unbounded, as it is when the mean lies on the region's boundary. */
export function* splitNormals(prober: Prober, known: NormalBox | null): Steps<void> {
  const root = known ?? (yield* probeAxes(prober));
  const { bracket, region } = prober;
  const { body } = bracket;
  if (![...root.lower, ...root.upper].every(Number.isFinite)) return;
  const program = new NormalProgram(prober, root);
  const kinked = body.face !== undefined;
  const frontier = new Frontier<Node>({ ...root, bound: 0, around: root.upper }, 60 + 2 * region.n, bracket);
  let record = 0;
  for (let node = frontier.next(); node; node = frontier.next()) {
    const radius = bracket.target;
    const separable = body.separable(radius, node.around);
    const result = program.maximise(node, separable);
    yield;
    if (!result) continue;
    if (result.most <= 1 + TOLERANCE) {
      frontier.add({ ...node, bound: radius });
      continue;
    }
    const around = combine(region.A, result.weights, region.n);
    // The LP's point mixes circuits. One that beats all before it is worth an ascent, which ends on a single circuit.
    const value = support(body, around, radius);
    if (value > Math.min(record * (1 + 1e-6), 1 + TOLERANCE)) yield* prober.ascend(around);
    record = Math.max(record, value) * (bracket.target / radius);
    const bound = Math.max(node.bound, body.clipped ? 0 : radius / result.most);
    const [axis, cut] = chooseCut(node, around, result.chord, separable, kinked);
    if (!(cut > node.lower[axis] && cut < node.upper[axis])) return;
    frontier.add({ bound, around, lower: node.lower, upper: node.upper.with(axis, cut) });
    frontier.add({ bound, around, lower: node.lower.with(axis, cut), upper: node.upper });
  }
}
