// The best affine rule z + Wu for the unit box:
//
//     minimise τ   subject to   B[i]·z + share[i]·‖A[line i] + B[line i]·W‖ ≤ b[i] + τ   for every row i,
//
// in the 1-norm. As an LP for HiGHS it would have k·n dense columns, so this is a primal-dual interior-point method, in
// which each absolute value is a cone. It proves nothing: its rule is checked afterwards.
import {
  addScaled,
  cholesky,
  choleskySolve,
  dot,
  forwardSolve,
  type Matrix,
  transpose,
  type Vector,
  vector,
  zeros,
} from "../../math/dense.ts";
import { Cones, type ConeVector, longestStep } from "../../math/second-order.ts";
import type { Work } from "../../work.ts";
import { BoxSystem } from "./newton.ts";

/** Rows that are multiples of each other, such as the two sides of a range, share a line. */
export interface RuleProblem {
  lines: { A: Matrix; B: Matrix };
  rows: { B: Matrix; b: Vector; line: number[]; share: Vector };
  n: number;
  k: number;
}

/** The unknowns, or a step in them. */
interface Iterate {
  /** z, and then τ. */
  x: Vector;
  rule: Matrix;
  slack: Vector;
  /** The multiplier of each row. */
  weights: Vector;
  /** For each entry of A + BW, line by line: a bound on its absolute value, and the entry. */
  primal: ConeVector;
  dual: ConeVector;
}

export class InteriorPoint {
  readonly point: Iterate;
  private readonly problem: RuleProblem;
  private readonly work: Work;
  private readonly cones: Cones;
  private readonly system: BoxSystem;
  /** The rows' coefficients on z and τ, by row and by column. */
  private readonly byRow: Matrix;
  private readonly byColumn: Matrix;
  private readonly step: Iterate;
  /** What the complementarity conditions ask of the dual step, at a fixed primal. */
  private readonly wanted: { weights: Vector; dual: ConeVector };
  private readonly factors: { rows: Matrix; columns: Matrix };

  constructor(problem: RuleProblem, work: Work) {
    const { lines, rows, n, k } = problem;
    const [m, count] = [rows.b.length, lines.A.length];
    work.allow(Math.max(m * m + 3 * count * count, n * (k * k + 14 * count)));
    this.problem = problem;
    this.work = work;
    this.cones = new Cones(count * n, 1);
    this.system = new BoxSystem(lines.B, n, k, this.cones);
    this.byRow = rows.B.map((row) => vector(k + 1, (j) => (j < k ? row[j] : -1)));
    this.byColumn = transpose(this.byRow, k + 1);
    const create = (): Iterate => ({
      x: new Float64Array(k + 1),
      rule: zeros(k, n),
      slack: new Float64Array(m),
      weights: new Float64Array(m),
      primal: this.cones.create(),
      dual: this.cones.create(),
    });
    [this.point, this.step] = [create(), create()];
    this.wanted = { weights: new Float64Array(m), dual: this.cones.create() };
    this.factors = { rows: zeros(m, m), columns: zeros(k + 1, k + 1) };
    this.start();
  }

  /** τ, by which the worst row fails. */
  get excess(): number {
    return this.point.x[this.problem.k];
  }

  /** How far τ can still fall, once the dual is feasible. */
  get gap(): number {
    const { slack, weights, primal, dual } = this.point;
    return dot(slack, weights) + dot(primal.head, dual.head) + dot(primal.tail, dual.tail);
  }

  /** No rule, and a τ large enough for that. The primal stays feasible from here on. */
  private start(): void {
    const { lines, rows, n, k } = this.problem;
    const { x, slack, weights, primal, dual } = this.point;
    for (const [c, row] of lines.A.entries()) primal.tail.set(row, c * n);
    const lengths = primal.head.map((_, p) => Math.sqrt(this.cones.tails(primal.tail, primal.tail, p)));
    const margin = Math.max(1 / n, lengths.reduce((sum, value) => sum + value, 0) / lengths.length);
    primal.head.set(lengths.map((length) => length + margin));
    const reach = this.perLine(primal.head);
    slack.set(rows.b.map((limit, i) => limit - rows.share[i] * reach[rows.line[i]]));
    x[k] = margin * n - Math.min(...slack);
    slack.set(slack.map((value) => value + x[k]));
    const total = slack.reduce((sum, value) => sum + 1 / value, 0);
    weights.set(slack.map((value) => 1 / value / total));
    const pressure = this.pressureOf(weights);
    dual.head.set(dual.head.map((_, p) => pressure[Math.floor(p / n)]));
  }

  private perLine(perCone: Vector): Vector {
    const { n } = this.problem;
    const sums = new Float64Array(perCone.length / n);
    for (let c = 0, p = 0; c < sums.length; c++) for (let g = 0; g < n; g++) sums[c] += perCone[p++];
    return sums;
  }

  /** The rows' multipliers, gathered on their lines. */
  private pressureOf(weights: Vector): Vector {
    const { lines, rows } = this.problem;
    const pressure = new Float64Array(lines.A.length);
    for (let i = 0; i < weights.length; i++) pressure[rows.line[i]] += rows.share[i] * weights[i];
    return pressure;
  }

  private factor(): void {
    const { line, share } = this.problem.rows;
    const { slack, weights, primal, dual } = this.point;
    const { rows, columns } = this.factors;
    this.cones.scale(primal, dual);
    const coupling = this.system.factor();
    for (let i = 0; i < rows.length; i++) {
      for (let j = 0; j <= i; j++) {
        rows[i][j] = share[i] * share[j] * coupling[Math.max(line[i], line[j])][Math.min(line[i], line[j])];
      }
      rows[i][i] += slack[i] / weights[i];
    }
    cholesky(rows);
    const reduced = this.byColumn.map((column) => forwardSolve(rows, column.slice()));
    for (let i = 0; i < columns.length; i++)
      for (let j = 0; j <= i; j++) columns[i][j] = dot(reduced[i], reduced[j]);
    cholesky(columns);
  }

  /** Fills in the step of the rule and of the cones that answers the multipliers' being `weights` after the step. */
  private respond(weights: Vector): void {
    const { lines, n } = this.problem;
    const { cones, point, wanted } = this;
    const { w, eta } = cones;
    const { rule, primal, dual } = this.step;
    const pressure = this.pressureOf(weights);
    // Until the end, the step's dual tail holds the whole new dual tail at a fixed rule.
    for (let p = 0; p < cones.count; p++) {
      dual.head[p] = pressure[Math.floor(p / n)] - point.dual.head[p];
      const lean = (2 * w.head[p] * (wanted.dual.head[p] - dual.head[p])) / (2 * w.head[p] ** 2 - 1);
      dual.tail[p] = point.dual.tail[p] + wanted.dual.tail[p] + lean * w.tail[p];
    }
    for (const row of rule) row.fill(0);
    for (const [c, row] of lines.B.entries()) {
      const tail = dual.tail.subarray(c * n, (c + 1) * n);
      for (let i = 0; i < rule.length; i++) addScaled(rule[i], row[i], tail);
    }
    this.system.solve(rule);
    for (const [c, row] of lines.B.entries()) {
      const tail = primal.tail.subarray(c * n, (c + 1) * n).fill(0);
      for (let i = 0; i < rule.length; i++) addScaled(tail, row[i], rule[i]);
    }
    for (let p = 0; p < cones.count; p++) {
      const spread = 2 * w.head[p] ** 2 - 1;
      const inner = (2 * cones.tails(w.tail, primal.tail, p)) / spread;
      primal.head[p] = (eta[p] ** 2 * (wanted.dual.head[p] - dual.head[p])) / spread + w.head[p] * inner;
      dual.tail[p] -= point.dual.tail[p] + primal.tail[p] / spread / eta[p] ** 2;
    }
  }

  /** Solves the Newton system for what is `wanted`, and gives the longest feasible step along it. */
  private solve(): number {
    const { line, share } = this.problem.rows;
    const { point, step, wanted, factors, byRow, cones } = this;
    const { k } = this.problem;
    const slackStep = (): Vector => {
      const reach = this.perLine(step.primal.head);
      return vector(byRow.length, (i) => -dot(byRow[i], step.x) - share[i] * reach[line[i]]);
    };
    step.x.fill(0);
    step.weights.fill(0);
    this.respond(point.weights);
    // The second pass refines the first, whose accuracy suffers as the gap closes.
    for (let pass = 0; pass < (this.gap < 1e-4 ? 2 : 1); pass++) {
      const unmet = slackStep().map(
        (value, i) => ((wanted.weights[i] - step.weights[i]) * point.slack[i]) / point.weights[i] - value,
      );
      const free = choleskySolve(factors.rows, unmet.slice()).map(
        (value, i) => value + step.weights[i] + point.weights[i],
      );
      const x = choleskySolve(
        factors.columns,
        vector(k + 1, (j) => -dot(this.byColumn[j], free) - (j === k ? 1 : 0)),
      );
      addScaled(step.x, 1, x);
      addScaled(
        step.weights,
        1,
        choleskySolve(
          factors.rows,
          unmet.map((value, i) => value + dot(byRow[i], x)),
        ),
      );
      this.respond(point.weights.map((value, i) => value + step.weights[i]));
    }
    step.slack = slackStep();
    return Math.min(
      longestStep(point.slack, step.slack),
      longestStep(point.weights, step.weights),
      cones.longestStep(point.primal, step.primal),
      cones.longestStep(point.dual, step.dual),
    );
  }

  /** Takes one predictor-corrector step, and gives its length: 1 for a full step, 0 if it is stuck. */
  advance(): number {
    const { point, step, wanted, cones } = this;
    const { n, k, lines } = this.problem;
    const m = point.slack.length;
    const perResponse =
      2 * lines.A.length * k * n + 2 * n * k * k + 25 * cones.count + 10 * lines.A.length * n;
    this.work.arithmetic(
      30_000 + this.system.cost + m ** 3 / 6 + m * m * (k / 2 + 20) + 0.5 * m * k * k + 5 * perResponse,
    );
    this.factor();
    for (const part of ["head", "tail"] as const) addScaled(wanted.dual[part].fill(0), -1, point.dual[part]);
    addScaled(wanted.weights.fill(0), -1, point.weights);
    const predicted = Math.min(1, this.solve());
    const mu = (Math.max(1e-3, (1 - predicted) ** 3) * this.gap) / (m + cones.count);
    wanted.weights = point.weights.map(
      (value, i) => (mu - step.slack[i] * step.weights[i]) / point.slack[i] - value,
    );
    cones.correct(point.dual, mu, step.primal, step.dual, wanted.dual);
    const longest = Math.min(1, 0.98 * this.solve());
    if (!(longest > 1e-4)) return 0;
    // Where τ can fall without end, a full step would give a rule too large to check.
    const length = step.x[k] < 0 ? Math.min(longest, (this.excess + 0.1) / -step.x[k]) : longest;
    for (const part of ["x", "slack", "weights"] as const) addScaled(point[part], length, step[part]);
    for (const [i, row] of point.rule.entries()) addScaled(row, length, step.rule[i]);
    for (const side of ["primal", "dual"] as const) {
      for (const part of ["head", "tail"] as const) addScaled(point[side][part], length, step[side][part]);
    }
    return length;
  }
}
