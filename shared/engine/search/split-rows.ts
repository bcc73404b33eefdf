// Branch and bound on the rows, with the best affine rule for a box as each node's proof. Splitting finds rough rules
// faster, but stalls where many limits tie, as they do for a cheapest design.
import { combineCleanly, type Matrix, type Vector } from "../math/dense.ts";
import { heaviestRows } from "../reduce/circuits.ts";
import { type Circuit, type HalfSpace, halfSpaceOf } from "../reduce/polyhedron.ts";
import { reach } from "../sets/body.ts";
import { Halt, type Steps } from "../work.ts";
import { chooseDivision } from "./branches.ts";
import { Frontier } from "./frontier.ts";
import { Lines } from "./lines.ts";
import { type Prober, RowsProber } from "./prober.ts";
import type { Rows } from "./region.ts";
import { type Fit, RuleFitter } from "./rule/fit.ts";

/** A row of a node, as a weighted sum of the region's rows. */
type Blend = Circuit;

interface Node {
  bound: number;
  /** What stands in the place of a row of the region, where that is not the row itself; null if it is dropped. */
  changes: ReadonlyMap<number, Blend | null>;
  /** The places of the rows that the parent's rule strained. */
  strained: number[];
}

/** The ascents that are tried from the rows which block the first rule. */
const ROOT_STARTS = 12;

function blendOf(parts: Blend[], shares: number[]): Blend {
  const weights = new Map<number, number>();
  for (const [p, part] of parts.entries()) {
    for (const [q, row] of part.rows.entries())
      weights.set(row, (weights.get(row) ?? 0) + shares[p] * part.weights[q]);
  }
  return { rows: [...weights.keys()], weights: [...weights.values()] };
}

/** The system of a node. Its half-spaces hold on the region but are not minimal, so the root looks behind each. */
class NodeProber extends RowsProber {
  /** For each row, its place in the region, and what it is a sum of. */
  readonly places: number[];
  readonly blends: Blend[];
  /** The rows of the last circuit that stood in a rule's way. */
  blocking: number[] = [];
  private readonly root: Prober;

  constructor(root: Prober, { changes }: Node) {
    const { A, B, b, n, k } = root.region;
    const places = [...b.keys()].filter((i) => changes.get(i) !== null);
    const blends = places.map((i) => changes.get(i) ?? { rows: [i], weights: [1] });
    root.bracket.work.arithmetic(
      blends.reduce((sum, { rows }) => sum + 300 + (rows.length - 1) * 4 * (n + k), 0),
    );
    const sums = (matrix: Matrix, length: number): Matrix =>
      blends.map(({ rows, weights }) =>
        rows.length === 1
          ? matrix[rows[0]]
          : combineCleanly(
              rows.map((i) => matrix[i]),
              weights,
              length,
            ),
      );
    const limits = Float64Array.from(blends, ({ rows, weights }) =>
      rows.reduce((sum, i, p) => sum + weights[p] * b[i], 0),
    );
    super({ A: sums(A, n), B: sums(B, k), b: limits, n, k } satisfies Rows, root.bracket);
    this.root = root;
    this.places = places;
    this.blends = blends;
  }

  protected override report(halfSpace: HalfSpace, weights: Vector): void {
    this.blocking = heaviestRows(weights);
    this.root.confront(halfSpace);
  }

  /** The radius at which the set crosses a circuit of this node. */
  radiusOf({ rows, weights }: Circuit): number {
    const { root, bracket } = this;
    const halfSpace = halfSpaceOf(
      bracket.polyhedron,
      root.region.original(
        blendOf(
          rows.map((i) => this.blends[i]),
          weights,
        ),
      ),
    );
    root.confront(halfSpace);
    return reach(bracket.body, halfSpace.normal, Math.max(0, halfSpace.slack));
  }
}

/** Fits rules to a node until one closes it or there is no point in another. Gives the last, and the best bound. */
function* boundNode(
  root: Prober,
  prober: NodeProber,
  node: Node,
  always: number[],
): Steps<{ fit: Fit; bound: number }> {
  const { bracket } = root;
  const isRoot = node.changes.size === 0;
  const lines = new Lines(prober.region, bracket.work);
  const wanted = new Set([...always, ...node.strained, ...node.changes.keys()]);
  const first = [...prober.places.keys()].filter((i) => i === 0 || wanted.has(prober.places[i]));
  const fitter = new RuleFitter(lines, first, bracket);
  let { bound } = node;
  for (;;) {
    const { target } = bracket;
    const fit = yield* fitter.fit(target);
    const radius = prober.radiusUnder(fit.normals);
    bound = Math.max(bound, radius);
    if (isRoot) {
      bracket.prove(radius, root.region.originalRule(fit.rule));
      for (const i of heaviestRows(fit.weights).slice(0, ROOT_STARTS)) yield* root.ascend(fit.normals[i]);
    }
    if (bracket.closed || bound >= bracket.target || bracket.target === target) return { fit, bound };
  }
}

function* childrenOf(root: Prober, prober: NodeProber, node: Node, always: number[]): Steps<Node[]> {
  const { bracket } = root;
  const { places, blends, region } = prober;
  const { fit, bound } = yield* boundNode(root, prober, node, always);
  if (bracket.closed || bound >= bracket.target) return [{ ...node, bound }];
  const division = chooseDivision(region.B, fit, prober.blocking, 1 - bound / bracket.target, bracket);
  if (!division) throw new Halt("precision");
  const strained = fit.strained.map((i) => places[i]);
  const child = (row: number, blend: Blend | null): Node => ({
    bound,
    strained,
    changes: new Map(node.changes).set(places[row], blend),
  });
  if (division.kind === "blend") {
    const { first, second, share } = division;
    const blend = blendOf([blends[first], blends[second]], [share, 1 - share]);
    return [child(first, blend), child(second, blend)];
  }
  const { dependency } = division;
  const children = dependency.rows.map((row) => child(row, null));
  if (!dependency.weights.every((weight) => weight > 0)) return children;
  // The set is itself a circuit, which no child holds.
  const radius = prober.radiusOf(dependency);
  if (radius < bracket.target) throw new Halt("precision");
  return [...children, { ...node, bound: radius }];
}

/** Closes the bracket of a box. `always` holds the rows that every rule is fitted to from its start. */
export function* splitRows(root: Prober, always: number[]): Steps<void> {
  const { bracket, region } = root;
  const frontier = new Frontier<Node>(
    { bound: 0, changes: new Map(), strained: [] },
    200 + 2 * region.k,
    bracket,
  );
  for (let node = frontier.next(); node; node = frontier.next()) {
    const prober = new NodeProber(root, node);
    // A node without rows has no half-space at all.
    if (prober.places.length > 0)
      for (const child of yield* childrenOf(root, prober, node, always)) frontier.add(child);
    prober.program.dispose();
  }
}
