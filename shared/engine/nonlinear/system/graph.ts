// Expressions as one list of nodes, each after its arguments. Equal parts share a node, so they are enclosed once.
import { addToGroup } from "../../../model/groups.ts";
import { constantOf, type Operation, type Sum } from "../../../model/operations.ts";
import type { Row } from "../../../model/rows.ts";
import type { Work } from "../../core/work.ts";
import { COS, type Curve, EXP, LOG, SIN } from "../arithmetic/curves.ts";
import { Power } from "../arithmetic/power.ts";

export interface Node {
  kind: "variable" | "sum" | "product" | "curve" | "logmean";
  args: number[];
  /** A sum is `constant` plus its arguments times these. */
  weights: number[];
  constant: number;
  curve: Curve;
  /** The variables that it depends on, in order. */
  variables: number[];
  /** The first row that needed it. */
  row: Row | null;
}

/** Weights by node. The constant has the key `CONSTANT`. */
export type Terms = Map<number, number>;
const CONSTANT = -1;

/** A node as a sum of nodes: its own terms if it is one. The constant comes last. */
export function termsOf(nodes: readonly Node[], node: number): Terms {
  const { kind, args, weights, constant } = nodes[node];
  return kind === "sum"
    ? new Map(args.map((arg, p) => [arg, weights[p]])).set(CONSTANT, constant)
    : new Map([[node, 1]]).set(CONSTANT, 0);
}

/** A sum that is `scale` times what it shares with its kin, plus its constant. */
export interface Kin {
  node: number;
  scale: number;
}

/** The groups of sums that differ only by a factor and a constant, as `a - b` does from the row `b - a + 1 <= 0`. */
export function kinOf(nodes: readonly Node[]): Kin[][] {
  const groups = new Map<string, Kin[]>();
  for (const [node, { args, weights }] of nodes.entries()) {
    if (weights.length < 2) continue;
    // Either way the quotients are exact.
    const scale = weights.every((weight) => Math.abs(weight) === Math.abs(weights[0]))
      ? weights[0]
      : Math.sign(weights[0]);
    addToGroup(groups, `${args} ${weights.map((weight) => weight / scale)}`, { node, scale });
  }
  return [...groups.values()].filter((group) => group.length > 1);
}

const ABS = new Power(1, 1);
const CURVES = { exp: EXP, log: LOG, sqrt: new Power(0.5), abs: ABS, sin: SIN, cos: COS };

export class Graph {
  /** The variables come first, in the order of their columns. */
  readonly nodes: Node[] = [];
  private readonly known = new Map<string, number>();
  private readonly columns: ReadonlyMap<string, number>;
  private readonly fixed: ReadonlyMap<number, number>;
  private readonly work: Work;
  /** About how many numbers the nodes take in memory. */
  private entries = 0;
  private row: Row | null = null;

  /** Variables that are `fixed` are read as their values. */
  constructor(columns: ReadonlyMap<string, number>, fixed: ReadonlyMap<number, number>, work: Work) {
    this.work = work;
    this.columns = columns;
    this.fixed = fixed;
    for (let j = 0; j < columns.size; j++) this.nodes[this.node("variable", [], [], j)].variables.push(j);
  }

  /** The left side of a row less its right side. */
  read(row: Row): Terms {
    this.row = row;
    const terms: Terms = new Map();
    const count = (node: number, weight: number): Terms => terms.set(node, (terms.get(node) ?? 0) + weight);
    for (const [p, column] of row.columns.entries()) count(this.variable(column), row.values[p]);
    for (const [operation, weight] of row.operations ?? []) count(this.operation(operation), weight);
    return terms.set(CONSTANT, -row.rhs);
  }

  sum(terms: Terms): number {
    const constant = terms.get(CONSTANT) ?? 0;
    const args = [...terms.keys()]
      .filter((node) => node !== CONSTANT && terms.get(node) !== 0)
      .sort((a, b) => a - b);
    const weights = args.map((node) => terms.get(node) as number);
    return args.length === 1 && weights[0] === 1 && constant === 0
      ? args[0]
      : this.node("sum", args, weights, constant);
  }

  private node(
    kind: Node["kind"],
    args: number[],
    weights: number[] = [],
    constant = 0,
    curve: Curve = EXP,
  ): number {
    this.work.charge(args.reduce((sum, arg) => sum + 0.5 + 0.1 * this.nodes[arg].variables.length, 2));
    const key = `${kind} ${args} ${weights} ${constant} ${curve.key}`;
    const known = this.known.get(key);
    if (known !== undefined) return known;
    const variables = [...new Set(args.flatMap((arg) => this.nodes[arg].variables))].sort((a, b) => a - b);
    this.entries += 100 + 6 * args.length + variables.length;
    this.work.allow(this.entries);
    this.known.set(key, this.nodes.length);
    return this.nodes.push({ kind, args, weights, constant, curve, variables, row: this.row }) - 1;
  }

  private variable(column: number): number {
    const value = this.fixed.get(column);
    return value === undefined ? column : this.node("sum", [], [], value);
  }

  private operand(sum: Sum): number {
    const terms: Terms = new Map();
    for (const [term, weight] of sum) {
      let node = CONSTANT;
      if (typeof term === "string") node = this.variable(this.columns.get(term) as number);
      else if (term) node = this.operation(term);
      terms.set(node, (terms.get(node) ?? 0) + weight);
    }
    return this.sum(terms);
  }

  private apply(curve: Curve, arg: number): number {
    return this.node("curve", [arg], [], 0, curve);
  }

  private operation({ operator, operands }: Operation): number {
    const exponent = operator === "^" ? constantOf(operands[1]) : undefined;
    if (exponent !== undefined) return this.apply(new Power(exponent), this.operand(operands[0]));
    const args = operands.map((sum) => this.operand(sum));
    if (operator === "*") return this.product(args);
    if (operator === "^") return this.apply(EXP, this.product([this.apply(LOG, args[0]), args[1]]));
    return operator === "logmean" ? this.node("logmean", args) : this.apply(CURVES[operator], args[0]);
  }

  /** Repeated factors become powers, and x·|x|^p one curve, since a product does not know that its factors move together. */
  private product(factors: number[]): number {
    const counts = new Map<number, number>();
    for (const factor of factors) counts.set(factor, (counts.get(factor) ?? 0) + 1);
    const distinct: number[] = [];
    for (const factor of [...counts.keys()].sort((a, b) => b - a)) {
      const outer = this.nodes[factor];
      const exponent = outer.curve instanceof Power ? outer.curve.exponent : 0;
      const { curve, args } = exponent > 0 && outer.curve !== ABS ? this.nodes[outer.args[0]] : outer;
      const count = counts.get(factor) as number;
      if (count === 1 && curve === ABS && counts.get(args[0]) === 1) {
        counts.set(args[0], 0);
        distinct.push(this.apply(new Power(exponent + 1, -1), args[0]));
      } else if (count > 0) distinct.push(count === 1 ? factor : this.apply(new Power(count), factor));
    }
    return distinct.reduceRight((product, factor) => this.node("product", [product, factor]));
  }
}
