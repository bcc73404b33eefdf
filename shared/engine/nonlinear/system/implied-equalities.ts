// Finds equalities that follow from the others, as an overall balance does from those of the components. No solution of
// more equalities than they have unknowns can be proven to exist, so such rows have to go.
import { add } from "../../../model/parser.ts";
import type { Row } from "../../../model/rows.ts";
import type { Work } from "../../core/work.ts";
import { EPSILON, roundingOf } from "../arithmetic/interval.ts";
import { degreeOf } from "../arithmetic/power.ts";
import type { Conditions } from "./conditions.ts";

/** Coefficients by monomial. A monomial lists the nodes that are its factors, in order. */
type Polynomial = Map<string, number>;

/** Larger products are not multiplied out, and count as a single factor. */
const MOST_TERMS = 200;
/** A computed number, such as 1 - 0.95, may be off by this many roundings, while those hide no gap above `HARMLESS`. */
const COMPUTED = 200;
const HARMLESS = 1e-8;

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
    const degree = degreeOf(curve);
    const factors: number[] =
      kind === "product" ? args : degree > 1 && degree <= 4 ? new Array(degree).fill(args[0]) : [];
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

/** A polynomial, with the most by which rounding may have changed each coefficient. */
interface Rounded {
  values: Polynomial;
  errors: Polynomial;
}

/** The relative error of a coefficient. */
const blurOf = ({ values, errors }: Rounded, monomial: string): number =>
  (errors.get(monomial) as number) / Math.abs(values.get(monomial) as number);

/** The span of some polynomials, in echelon form. */
class Echelon {
  private readonly rows: [pivot: string, row: Rounded][] = [];
  private readonly work: Work;

  constructor(work: Work) {
    this.work = work;
  }

  /** Adds a polynomial, unless it is in the span up to rounding. Says whether it was. */
  holds(polynomial: Polynomial): boolean {
    const values = new Map([...polynomial].filter(([, value]) => value !== 0));
    const errors = new Map([...values].map(([monomial, value]) => [monomial, roundingOf(value)]));
    const largest = [...values.values()].reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    const leeway = Math.max(1, Math.min(COMPUTED, HARMLESS / (EPSILON * largest)));
    this.work.charge(2 + values.size + 0.03 * this.rows.length);
    for (const [pivot, row] of this.rows) {
      const factor = (values.get(pivot) ?? 0) / (row.values.get(pivot) as number);
      if (factor === 0) continue;
      this.work.charge(0.2 * row.values.size);
      const doubt =
        blurOf({ values, errors }, pivot) + blurOf(row, pivot) + roundingOf(factor) / Math.abs(factor);
      for (const [monomial, value] of row.values) {
        const left = (values.get(monomial) ?? 0) - factor * value;
        const error =
          (errors.get(monomial) ?? 0) +
          Math.abs(factor * value) * (doubt + blurOf(row, monomial)) +
          roundingOf(factor * value) +
          roundingOf(left);
        errors.set(monomial, error);
        if (Math.abs(left) <= leeway * error) values.delete(monomial);
        else values.set(monomial, left);
      }
    }
    const rest = { values, errors };
    // The constant comes last: as a pivot it would spread a gap in it over the other coefficients.
    const [pivot] = [...values.keys()].sort(
      (a, b) => Number(!a) - Number(!b) || blurOf(rest, a) - blurOf(rest, b),
    );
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
