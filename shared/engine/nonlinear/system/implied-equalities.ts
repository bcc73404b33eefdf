// Finds equalities that follow from the others, as an overall balance does from those of the components. No solution of
// more equalities than they have unknowns can be proven to exist, so such rows have to go.
import { add } from "../../../model/parser.ts";
import type { Row } from "../../../model/rows.ts";
import type { Work } from "../../work.ts";
import { Power } from "../arithmetic/power.ts";
import type { Conditions } from "./conditions.ts";

/** Coefficients by monomial. A monomial lists the nodes that are its factors, in order. */
type Polynomial = Map<string, number>;

/** Larger products are not multiplied out, and count as a single factor. */
const MOST_TERMS = 200;
/** A coefficient that cancels to this share of what went into it is the rounding of the user's numbers. */
const CANCELLED = 1e-13;

function times(a: Polynomial, b: Polynomial, work: Work): Polynomial {
  const product: Polynomial = new Map();
  work.charge(a.size * b.size);
  for (const [first, x] of a) {
    const factors = (second: string): string => `${first} ${second}`.trim().split(" ").sort().join(" ");
    add(product, x, new Map([...b].map(([second, y]) => [factors(second), y])));
  }
  return product;
}

function expand({ nodes }: Conditions, work: Work): Polynomial[] {
  const expanded: Polynomial[] = [];
  for (const [k, { kind, args, weights, constant, curve }] of nodes.entries()) {
    let factors = kind === "product" ? args : [];
    if (
      curve instanceof Power &&
      [2, 3, 4].includes(curve.exponent) &&
      curve.mirror === (-1) ** curve.exponent
    )
      factors = new Array(curve.exponent).fill(args[0]);
    const terms = factors.reduce((count, arg) => count * expanded[arg].size, 1);
    if (kind === "sum")
      expanded.push(
        args.reduce((sum, arg, p) => add(sum, weights[p], expanded[arg]), new Map([["", constant]])),
      );
    else if (factors.length === 0 || terms > MOST_TERMS) expanded.push(new Map([[`${k}`, 1]]));
    else
      expanded.push(
        factors.map((arg) => expanded[arg]).reduce((product, factor) => times(product, factor, work)),
      );
  }
  return expanded;
}

/** The span of some polynomials, in echelon form. */
class Echelon {
  private readonly rows: [pivot: string, row: Polynomial][] = [];
  private readonly work: Work;

  constructor(work: Work) {
    this.work = work;
  }

  /** Adds a polynomial, unless it is in the span. Says whether it was. */
  holds(polynomial: Polynomial): boolean {
    const rest = new Map([...polynomial].filter(([, value]) => value !== 0));
    const sizes = new Map([...rest].map(([monomial, value]) => [monomial, Math.abs(value)]));
    this.work.charge(2 + rest.size + 0.03 * this.rows.length);
    for (const [pivot, row] of this.rows) {
      const factor = (rest.get(pivot) ?? 0) / (row.get(pivot) as number);
      if (factor === 0) continue;
      this.work.charge(0.2 * row.size);
      for (const [monomial, value] of row) {
        const size = (sizes.get(monomial) ?? 0) + Math.abs(factor * value);
        const left = (rest.get(monomial) ?? 0) - factor * value;
        sizes.set(monomial, size);
        if (Math.abs(left) <= CANCELLED * size) rest.delete(monomial);
        else rest.set(monomial, left);
      }
    }
    const kept = (monomial: string): number =>
      Math.abs(rest.get(monomial) as number) / (sizes.get(monomial) as number);
    const [pivot] = [...rest.keys()].sort((a, b) => kept(b) - kept(a));
    if (pivot !== undefined) this.rows.push([pivot, rest]);
    return pivot === undefined;
  }
}

/** Up to `most` equalities that are sums of the others, each times a number or times a number and a variable. */
export function impliedEqualities(conditions: Conditions, most: number, work: Work): Set<Row> {
  const expanded = expand(conditions, work);
  const equalities = conditions.list.slice(0, conditions.equalities);
  const implied = new Set<Row>();
  const variables = [...new Set(equalities.flatMap(({ node }) => conditions.nodes[node].variables))];
  for (const multipliers of [[], variables]) {
    for (const { node, row } of equalities.toReversed()) {
      if (implied.size === most || implied.has(row)) continue;
      const span = new Echelon(work);
      for (const other of equalities) {
        if (other.row === row || implied.has(other.row)) continue;
        span.holds(expanded[other.node]);
        for (const j of multipliers) span.holds(times(expanded[other.node], expanded[j], work));
      }
      if (span.holds(expanded[node])) implied.add(row);
    }
  }
  return implied;
}
