import { logmean } from "../../../model/operations.ts";
import type { Work } from "../../core/work.ts";
import { type Matrix, type Vector, zeros } from "../../numerics/dense.ts";
import { logmeanSlope } from "../arithmetic/logmean.ts";
import type { Node } from "./graph.ts";

/** Stands in for the infinite slope of a root at 0. */
const STEEPEST = 1e30;

/** The values and gradients of the nodes at a point, in plain arithmetic. They propose points, and prove nothing. */
export class Evaluation {
  /** NaN for a node that is undefined. */
  readonly values: Vector;
  readonly gradients: Matrix;
  private readonly nodes: Node[];
  private readonly width: number;
  private readonly work: Work;
  private readonly valueCost: number;
  private readonly gradientCost: number;

  constructor({ nodes, width }: { nodes: Node[]; width: number }, work: Work) {
    this.nodes = nodes.slice();
    this.width = width;
    this.work = work;
    this.values = new Float64Array(nodes.length);
    this.gradients = zeros(nodes.length, width);
    for (let j = 0; j < width; j++) this.gradients[j][j] = 1;
    const args = nodes.flatMap((node) => node.args);
    this.valueCost = 4 * args.length + nodes.reduce((sum, { kind }) => sum + (kind === "curve" ? 30 : 6), 0);
    this.gradientCost =
      this.valueCost + args.reduce((sum, arg) => sum + 6 + 4 * nodes[arg].variables.length, 0);
  }

  /** Computes the values, and says whether all of them are finite. */
  at(x: Vector): boolean {
    const { nodes, values, width } = this;
    this.work.arithmetic(this.valueCost);
    let probe = 0;
    for (let j = 0; j < width; j++) values[j] = x[j];
    for (let k = width; k < nodes.length; k++) {
      const { kind, args, weights, constant, curve } = nodes[k];
      let value = constant;
      if (kind === "sum") for (let p = 0; p < args.length; p++) value += weights[p] * values[args[p]];
      else if (kind === "product") value = values[args[0]] * values[args[1]];
      else if (kind === "curve") value = curve.value(values[args[0]]);
      else value = logmean(values[args[0]], values[args[1]]);
      values[k] = value;
      probe += 0 * value;
    }
    return probe === 0;
  }

  /** The sum of the sizes of a node's terms. */
  magnitude(node: number): number {
    const { kind, args, weights, constant } = this.nodes[node];
    let sum = Math.abs(kind === "sum" ? constant : this.values[node]);
    for (let p = 0; p < weights.length; p++) sum += Math.abs(weights[p] * this.values[args[p]]);
    return sum;
  }

  /** Computes the gradients at the point of the last `at`. */
  differentiate(): void {
    const { nodes, gradients } = this;
    this.work.arithmetic(this.gradientCost);
    for (let k = this.width; k < nodes.length; k++) {
      const node = nodes[k];
      const gradient = gradients[k];
      for (let q = 0; q < node.variables.length; q++) gradient[node.variables[q]] = 0;
      for (let p = 0; p < node.args.length; p++) {
        const slope = node.kind === "sum" ? node.weights[p] : this.slope(node, p);
        const inner = gradients[node.args[p]];
        const { variables } = nodes[node.args[p]];
        for (let q = 0; q < variables.length; q++) gradient[variables[q]] += slope * inner[variables[q]];
      }
    }
  }

  private slope({ kind, args, curve }: Node, p: number): number {
    const { values } = this;
    if (kind === "product") return values[args[1 - p]];
    if (kind === "logmean") return logmeanSlope(values[args[p]], values[args[1 - p]]);
    return Math.max(-STEEPEST, Math.min(curve.slope(values[args[0]]), STEEPEST));
  }
}
