// Proves that nothing limits the set, however large it grows. Affine forms say nothing of endless boxes, so this first
// eliminates the unknowns that occur only linearly or can outrun their constraints, and then tries constant recourse with
// plain intervals.
import { add } from "../../../model/parser.ts";
import type { Steps, Work } from "../../core/work.ts";
import { unitVector, type Vector } from "../../numerics/dense.ts";
import type { Cell } from "../../sets/body.ts";
import { addTerm, Interval, narrowFactor } from "../arithmetic/interval.ts";
import { Power } from "../arithmetic/power.ts";
import { holds } from "../local/solver.ts";
import { inside } from "../proof/refuter.ts";
import { exactly, type Prover } from "../prover.ts";
import { rangesOver } from "../setting.ts";
import type { Conditions } from "../system/conditions.ts";
import { type Node, type Terms, termsOf } from "../system/graph.ts";
import { growthOfSum, growthsOf } from "../system/growth-order.ts";
import { Ranges } from "../system/node-ranges.ts";
import type { Geometry } from "./geometry.ts";

interface Relation {
  terms: Terms;
  equality: boolean;
}

const MOST_RELATIONS = 400;
const MOST_BOXES = 300;

/** The relation that is left when a variable cancels between two. */
function cancel(j: number, first: Relation, second: Relation): Relation {
  const [a, b] = [first, second].map(({ terms }) => terms.get(j) as number);
  const terms = add(add(new Map(), Math.abs(b), first.terms), -Math.sign(b) * a, second.terms);
  return { terms: new Map([...terms].filter(([, weight]) => weight !== 0)), equality: first.equality };
}

/** The conditions as sums of nodes, without the unknowns that no operation uses (Fourier and Motzkin's method). */
function eliminate({ list, nodes, unknowns, width }: Conditions): Relation[] {
  let relations = list.map(
    ({ node, kind }): Relation => ({ terms: termsOf(nodes, node), equality: kind === "equality" }),
  );
  const nested = new Set(
    nodes
      .flatMap(({ kind, args }, k) => (k >= width && kind !== "sum" ? args : []))
      .flatMap((k) => nodes[k].variables),
  );
  for (const j of unknowns.filter((column) => !nested.has(column))) {
    const using = relations.filter(({ terms }) => terms.has(j));
    const others = relations.filter(({ terms }) => !terms.has(j));
    const definition = using.find(({ equality }) => equality);
    const [rising, falling] = [1, -1].map((sign) =>
      using.filter(({ terms }) => sign * (terms.get(j) as number) > 0),
    );
    if (definition)
      relations = [
        ...others,
        ...using.filter((other) => other !== definition).map((other) => cancel(j, other, definition)),
      ];
    else if (others.length + rising.length * falling.length <= MOST_RELATIONS)
      relations = [
        ...others,
        ...rising.flatMap((first) => falling.map((second) => cancel(j, first, second))),
      ];
  }
  return relations;
}

/** The relations without those that one unknown can meet at will, by going far enough. `ranges` cover the whole set. */
function outrun(all: Relation[], { nodes, unknowns }: Conditions, ranges: Ranges, work: Work): Relation[] {
  let relations = all;
  for (const j of [...unknowns, ...unknowns]) {
    work.charge(nodes.length + 3 * relations.length);
    const using = relations.filter(({ terms }) =>
      [...terms.keys()].some((k) => nodes[k]?.variables.includes(j)),
    );
    const [up, down] = [1, -1].map((sign) => {
      const growths = growthsOf(nodes, j, sign, ranges.of);
      return using.map(({ terms }) =>
        growths.includes(null) ? 0 : (growthOfSum(terms, growths)?.sign ?? 0),
      );
    });
    // A continuous function that ends with opposite signs has a root.
    const met = using.some(({ equality }) => equality)
      ? using.length === 1 &&
        up[0] * down[0] < 0 &&
        nodes.every(({ curve, variables }) => curve.domain === "all" || !variables.includes(j))
      : [up, down].some((signs) => signs.every((sign) => sign < 0));
    if (met) relations = relations.filter((relation) => !using.includes(relation));
  }
  return relations;
}

/** Whether unknown j occurs just once among some nodes, and only as a term, a factor or the base of an odd power. */
function isIsolated(nodes: Node[], among: number[], j: number): boolean {
  const [k, ...others] = among.filter((node) => nodes[node]?.variables.includes(j));
  if (k === undefined || others.length > 0) return false;
  const { kind, args, curve } = nodes[k];
  const onto =
    kind === "sum" ||
    kind === "product" ||
    (curve instanceof Power && curve.mirror < 0 && curve.exponent > 0);
  return k === j || (onto && isIsolated(nodes, args, j));
}

/** The equalities, each with an unknown that it gives from earlier ones. Null if they have no such order. */
function inOrder(relations: Relation[], { nodes, unknowns }: Conditions): [number, Terms][] | null {
  const ordered: [number, Terms][] = [];
  let left = relations
    .filter(({ equality, terms }) => equality && [...terms.values()].some(Boolean))
    .map(({ terms }) => terms);
  while (left.length > 0) {
    const all = left.flatMap((terms) => [...terms.keys()]);
    const j = unknowns.findLast((k) => isIsolated(nodes, all, k));
    if (j === undefined) return null;
    const own = left.find((terms) => isIsolated(nodes, [...terms.keys()], j)) as Terms;
    ordered.unshift([j, own]);
    left = left.filter((terms) => terms !== own);
  }
  return ordered;
}

function sumOf(terms: Terms, ranges: Ranges, without = Number.NaN): Interval {
  const sum = new Interval(0, 0);
  for (const [node, weight] of terms)
    if (node !== without) addTerm(sum, weight, ranges.of[node] ?? new Interval(1, 1));
  return sum;
}

/** The values of an isolated unknown that give some terms the sum `total`, which it overwrites. Null unless there always is one. */
function solvedFor(j: number, terms: Terms, total: Interval, nodes: Node[], ranges: Ranges): Interval | null {
  let k = [...terms.keys()].find((node) => nodes[node]?.variables.includes(j)) as number;
  const weight = terms.get(k) as number;
  let value = new Interval();
  narrowFactor(value, new Interval(weight, weight), addTerm(total, -1, sumOf(terms, ranges, k)));
  while (k !== j && nodes[k].kind !== "sum") {
    const { kind, args, curve } = nodes[k];
    const position = args.findIndex((arg) => nodes[arg].variables.includes(j));
    const [inner, factor] = [new Interval(), ranges.of[args[1 - position]]];
    if (kind === "curve") curve.narrow(inner, value);
    else if (factor.lo > 0 || factor.hi < 0) narrowFactor(inner, factor, value);
    else return null;
    [k, value] = [args[position], inner];
  }
  return k === j ? value : solvedFor(j, termsOf(nodes, k), value, nodes, ranges);
}

/** Whether the whole of the set is proven feasible, given that it is within the radius `proven`. */
export function* feasibleEverywhere(
  prover: Prover,
  geometry: Geometry,
  start: Vector,
  proven: number,
): Steps<boolean> {
  const { conditions, work } = prover;
  const ranges = new Ranges(conditions, work);
  const whole = geometry.whole(Infinity);
  ranges.load(rangesOver(geometry, whole));
  if (!ranges.forward()) return false;
  const relations = outrun(eliminate(conditions), conditions, ranges, work);
  const definitions = inOrder(relations, conditions);
  if (!definitions) return false;
  const serves = (box: Cell, x: Vector): boolean => {
    work.charge(20 + 3 * relations.length);
    const variables = [...rangesOver(geometry, box), ...exactly(x.subarray(conditions.n))];
    if (variables.some(({ empty }) => empty)) return true;
    for (const [j] of definitions) variables[j] = new Interval();
    for (const [j, terms] of definitions) {
      ranges.load(variables);
      const value = ranges.forward() && solvedFor(j, terms, new Interval(0, 0), conditions.nodes, ranges);
      if (!value) return false;
      variables[j] = value;
    }
    ranges.load(variables);
    return (
      ranges.forward() &&
      ranges.doubtful < 0 &&
      relations.every(({ terms, equality }) => equality || sumOf(terms, ranges).hi <= 0)
    );
  };
  const boxes = [whole];
  for (const box of boxes) {
    const sides = Array.from(box.lo, (lo, s) => new Interval(lo, box.hi[s]));
    const reach = (s: number, end: number): number => geometry.gauge(unitVector(sides.length, s, end));
    const outermost = box.lo.map((lo, s) => (reach(s, lo) > reach(s, box.hi[s]) ? lo : box.hi[s]));
    if (geometry.radiusOf(outermost) < proven || serves(box, start)) continue;
    const middle = Float64Array.from(sides, (side) => inside(side));
    const trial = prover.search(geometry.place(geometry.admit(middle), start.slice()), 0, -0.25);
    if (!holds(trial) || boxes.length > MOST_BOXES || sides.length === 0) return false;
    if (serves(box, trial.x)) continue;
    // Signs decide most of what intervals can tell of an endless box.
    const urgency = sides.map(({ lo, hi, width }, s) =>
      lo < 0 && hi > 0 ? Infinity : Math.min(width, 4) / (1 + Math.abs(middle[s])),
    );
    const axis = urgency.indexOf(Math.max(...urgency));
    const cut = urgency[axis] === Infinity ? 0 : middle[axis];
    boxes.push({ lo: box.lo, hi: box.hi.with(axis, cut) }, { lo: box.lo.with(axis, cut), hi: box.hi });
    yield;
  }
  return true;
}
