// How nodes behave when one variable runs off to infinity, which intervals cannot tell: x³ − 3x is ∞ − ∞ to them.
import { TRIFLE } from "../../numerics/tolerances.ts";
import { EXP } from "../arithmetic/curves.ts";
import { addTerm, Interval, multiply } from "../arithmetic/interval.ts";
import { degreeOf, Power } from "../arithmetic/power.ts";
import type { Node, Terms } from "./graph.ts";

/** Like sign · |x|^order, or faster than any power for the order ∞. The order 0 is bounded, and its sign 0 if unknown. */
interface Growth {
  order: number;
  sign: number;
}

const BOUNDED: Growth = { order: 0, sign: 0 };

/** The growth of a sum. Null if it is not known, as where its fastest terms could cancel. */
export function growthOfSum(terms: Terms, growths: (Growth | null)[]): Growth | null {
  const parts = [...terms].map(([node, weight]) => ({ growth: node < 0 ? BOUNDED : growths[node], weight }));
  if (parts.some(({ growth }) => !growth)) return null;
  const order = Math.max(...parts.map(({ growth }) => growth?.order ?? 0));
  const signs = new Set(
    parts.flatMap(({ growth, weight }) =>
      growth && growth.order >= order * (1 - TRIFLE) ? Math.sign(weight) * growth.sign : [],
    ),
  );
  return order === 0 ? BOUNDED : signs.size === 1 ? { order, sign: [...signs][0] } : null;
}

function growthOfNode({ kind, args, weights, curve }: Node, growths: (Growth | null)[]): Growth | null {
  if (kind === "sum") return growthOfSum(new Map(args.map((arg, p) => [arg, weights[p]])), growths);
  const [a, b] = args.map((arg) => growths[arg]);
  if (!a || b === null || kind === "logmean") return null;
  if (kind === "product")
    return a.order + b.order === 0 || a.sign * b.sign
      ? { order: a.order + b.order, sign: a.sign * b.sign }
      : null;
  if (a.order === 0) return curve.domain === "all" ? BOUNDED : null;
  if (curve === EXP) return a.sign > 0 ? { order: Infinity, sign: 1 } : BOUNDED;
  if (!(curve instanceof Power)) return curve.domain === "all" ? BOUNDED : null;
  const sign = a.sign > 0 ? 1 : curve.mirror;
  return sign === 0 ? null : curve.exponent > 0 ? { order: a.order * curve.exponent, sign } : BOUNDED;
}

/**
 * The growth of each node as variable j goes to sign · ∞ and the others rest within their `ranges`. Null for one that may
 * not be defined out there.
 */
export function growthsOf(
  nodes: readonly Node[],
  j: number,
  sign: number,
  ranges: readonly Interval[],
): (Growth | null)[] {
  const growths: (Growth | null)[] = [];
  for (const [k, node] of nodes.entries()) {
    if (node.variables.includes(j)) growths.push(k === j ? { order: 1, sign } : growthOfNode(node, growths));
    else growths.push({ order: 0, sign: ranges[k].lo > 0 ? 1 : ranges[k].hi < 0 ? -1 : 0 });
  }
  return growths;
}

/**
 * Encloses a sum that holds several whole powers of a base with an endless range that lacks 0. It takes the highest power
 * out of them, which leaves terms that vanish far out. Null for any other sum.
 */
export function farOut(
  nodes: readonly Node[],
  { args, weights, constant }: Node,
  ranges: readonly Interval[],
): Interval | null {
  const powers = args.map((arg): [base: number, degree: number] => {
    const degree = degreeOf(nodes[arg].curve);
    return degree > 1 ? [nodes[arg].args[0], degree] : [arg, 1];
  });
  const top = powers.reduce((best, [base, degree], p) => {
    const { lo, hi, width } = ranges[base];
    return width === Infinity && (lo > 0 || hi < 0) && degree > (powers[best]?.[1] ?? 1) ? p : best;
  }, -1);
  if (top < 0) return null;
  const [base, highest] = powers[top];
  const [factor, rest, term] = [new Interval(0, 0), new Interval(constant, constant), new Interval()];
  for (const [p, [own, degree]] of powers.entries()) {
    if (own !== base) addTerm(rest, weights[p], ranges[args[p]]);
    else {
      new Power(degree - highest).image(term, ranges[base]);
      addTerm(factor, weights[p], term);
    }
  }
  return addTerm(rest, 1, multiply(term, factor, ranges[args[top]]));
}
