import type { Row } from "../../../model/rows.ts";
import type { System } from "../../../model/system.ts";
import type { Work } from "../../core/work.ts";
import { Power } from "../arithmetic/power.ts";
import { Evaluation } from "./evaluation.ts";
import { Graph, type Kin, kinOf, type Node } from "./graph.ts";

/** A node whose value must be at most 0, or 0 for an equality. A guard keeps an argument within its function's domain. */
export interface Condition {
  node: number;
  kind: "inequality" | "equality" | "guard";
  row: Row;
}

/** What is known of a system beyond its rows. None of it changes which points are feasible. */
export interface Knowledge {
  /** Rows that the others imply. Their expressions must still be defined. */
  implied?: ReadonlySet<Row>;
  /** Inequalities that can hold only as equalities. */
  tight?: ReadonlySet<Row>;
  /** Variables that can take only one value. */
  fixed?: ReadonlyMap<number, number>;
  /**
   * Whether points beyond a pole, as seen from the mean, count as infeasible. A set that holds such a point holds a point
   * of the pole, so this changes no index, and it gives the pole a width that a proof can find.
   */
  poles?: boolean;
}

/** A system as conditions on the nodes of a graph. A point x holds the random variables and then the unknowns. */
export class Conditions {
  readonly graph: Graph;
  readonly nodes: Node[];
  /** How many variables are random, and how many there are in all. */
  readonly n: number;
  readonly width: number;
  /** The column of the first state variable. */
  readonly firstState: number;
  /** The equalities come first. */
  readonly list: Condition[] = [];
  readonly equalities: number;
  /** The recourse and state variables that some expression uses. */
  readonly unknowns: number[];
  readonly kin: Kin[][];
  readonly fixed: ReadonlyMap<number, number>;
  /** Whether no unknown was fixed, and no inequality taken for an equality. */
  readonly asWritten: boolean;
  /** How many arguments the nodes have in all, which measures one pass over them. */
  readonly size: number;
  private readonly guarded = new Set<number>();

  constructor(system: System, knowledge: Knowledge, work: Work) {
    const { implied, tight, fixed = new Map() } = knowledge;
    work.charge(20 + system.rows.length);
    this.graph = new Graph(system.columns, fixed, work);
    this.nodes = this.graph.nodes;
    this.n = system.mean.length;
    this.width = system.names.length;
    this.firstState = this.width - (system.model.state?.length ?? 0);
    this.fixed = fixed;
    this.asWritten = fixed.size === 0 && !tight?.size;
    for (const row of system.rows) {
      const terms = this.graph.read(row);
      const kind = row.equality || tight?.has(row) ? "equality" : "inequality";
      if (!implied?.has(row)) this.list.push({ node: this.graph.sum(terms), kind, row });
    }
    this.list.sort((a, b) => Number(b.kind === "equality") - Number(a.kind === "equality"));
    this.equalities = this.list.filter(({ kind }) => kind === "equality").length;
    const entries = 8 * (this.nodes.length + this.list.length) * (this.width + this.equalities);
    work.allow(entries);
    work.arithmetic(entries);
    this.guardDomains();
    if (knowledge.poles) this.guardPoles(system, work);
    const used = new Set([...this.nodes.flatMap(({ args }) => args), ...this.list.map(({ node }) => node)]);
    this.unknowns = [...used].filter((j) => j >= this.n && j < this.width).sort((a, b) => a - b);
    this.kin = kinOf(this.nodes);
    this.size = this.nodes.reduce((sum, { args }) => sum + 1 + args.length, 0);
  }

  /** The most that condition i may be when every inequality is relaxed by `level`. */
  limit(i: number, level: number): number {
    return this.list[i].kind === "inequality" ? level : 0;
  }

  /** Whether a node depends on no unknown. */
  isGiven(node: number): boolean {
    return (this.nodes[node].variables.at(-1) ?? -1) < this.n;
  }

  private guard(arg: number, sign: number, row: Row): void {
    const node = this.graph.sum(new Map([[arg, -sign]]));
    if (!this.guarded.has(node)) this.list.push({ node, kind: "guard", row });
    this.guarded.add(node);
  }

  private guardDomains(): void {
    for (const { kind, curve, args, row } of this.nodes.slice()) {
      const signed = kind === "logmean" || curve.domain === "positive" || curve.domain === "nonnegative";
      for (const arg of signed ? args : []) if (!this.isNonnegative(arg)) this.guard(arg, 1, row as Row);
    }
  }

  /** Whether a node's form alone keeps it from being negative. */
  private isNonnegative(node: number): boolean {
    const { kind, curve, args, weights, constant } = this.nodes[node];
    if (kind === "curve") return curve instanceof Power ? curve.mirror >= 0 : curve.key === "exp";
    const parts = args.every((arg) => arg >= this.width && this.isNonnegative(arg));
    return (
      kind === "logmean" || (kind !== "variable" && parts && constant >= 0 && weights.every((w) => w > 0))
    );
  }

  private guardPoles({ mean }: System, work: Work): void {
    const evaluation = new Evaluation(this, work);
    const x = new Float64Array(this.width);
    x.set(mean);
    evaluation.at(x);
    const nonzero = (node: number, row: Row): void => {
      const { kind, curve, args, constant } = this.nodes[node];
      const factors = kind === "product" || (kind === "sum" && args.length === 1 && constant === 0);
      const sign = Math.sign(evaluation.values[node]);
      if (factors || (curve instanceof Power && curve.exponent > 0))
        for (const arg of args) nonzero(arg, row);
      else if (sign && this.isGiven(node) && !this.isNonnegative(node)) this.guard(node, sign, row);
    };
    for (const { kind, curve, args, row } of this.nodes.slice()) {
      const strict = kind === "logmean" || curve.domain === "positive" || curve.domain === "nonzero";
      for (const arg of strict ? args : []) nonzero(arg, row as Row);
    }
  }
}
