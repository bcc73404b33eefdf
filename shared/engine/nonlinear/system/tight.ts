// A proof needs room around its recourse. Inequalities that leave none, as 0 ≤ x ≤ 0 or x, y ≥ 0 with x + y ≤ 0 do, are
// turned into what they mean.
import { addToGroup } from "../../../model/groups.ts";
import type { Row } from "../../../model/rows.ts";
import type { Work } from "../../core/work.ts";
import { Interval, roundingOf } from "../arithmetic/interval.ts";
import type { Conditions, Knowledge } from "./conditions.ts";
import { termsOf } from "./graph.ts";
import { Ranges } from "./node-ranges.ts";

/** A node over ±its first weight: its terms as text, which only its multiples with the sign `sign` share, and its constant. */
function spelling({ nodes }: Conditions, node: number, sign: number): [terms: string, constant: number] {
  const terms = [...termsOf(nodes, node)];
  const unit = sign * Math.abs(terms[0][1]) || 1;
  const [, constant] = terms.pop() as [number, number];
  return [terms.map(([term, weight]) => `${term} ${weight / unit}`).join(), constant / unit];
}

/** The unknowns that can take only one value while the random variables are within `given`. */
export function fixedUnknowns(
  conditions: Conditions,
  given: readonly Interval[],
  work: Work,
): Map<number, number> {
  const ranges = new Ranges(conditions, work);
  ranges.load(given);
  const single = ranges.propagate(0) ? conditions.unknowns.filter((j) => ranges.of[j].width === 0) : [];
  return new Map(single.map((j) => [j, ranges.of[j].lo]));
}

/** The rows that always hold or that repeat an equality, and the inequalities that face their own opposite, up to rounding. */
export function tightRows(
  conditions: Conditions,
  given: readonly Interval[],
  work: Work,
): Required<Pick<Knowledge, "implied" | "tight">> {
  const [implied, tight] = [new Set<Row>(), new Set<Row>()];
  const ranges = new Ranges(conditions, work);
  ranges.load(given);
  const defined = ranges.forward();
  const seen = new Map<string, [constant: number, row: Row][]>();
  for (const { node, kind, row } of conditions.list) {
    if (kind === "guard") continue;
    const { lo, hi } = defined ? ranges.of[node] : new Interval();
    const [same, opposite] = [1, -1].map((sign) => {
      const [terms, a] = spelling(conditions, node, sign);
      return seen.get(terms)?.find(([b]) => Math.abs(a - b) <= roundingOf(a) + roundingOf(b))?.[1];
    });
    const [terms, constant] = spelling(conditions, node, 1);
    const always = hi <= 0 && (kind === "inequality" || lo >= 0);
    if (always || same || opposite) implied.add(row);
    else addToGroup(seen, terms, [constant, row]);
    if (opposite && !always) tight.add(opposite);
  }
  return { implied, tight };
}
