// A proof needs room around its recourse. Inequalities that leave none, as 0 ≤ x ≤ 0 or x, y ≥ 0 with x + y ≤ 0 do, are
// turned into what they mean.
import type { Row } from "../../../model/rows.ts";
import type { Work } from "../../work.ts";
import { Interval } from "../arithmetic/interval.ts";
import type { Conditions, Knowledge } from "./conditions.ts";
import { termsOf } from "./graph.ts";
import { Ranges } from "./node-ranges.ts";

/** A node's terms as text, which two nodes share only if one is a multiple of the other, with the sign `sign`. */
function spelling({ nodes }: Conditions, node: number, sign: number): string {
  const terms = [...termsOf(nodes, node)];
  const unit = sign * Math.abs(terms[0][1]) || 1;
  return terms.map(([term, weight]) => `${term} ${weight / unit}`).join();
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

/** The rows that always hold or that repeat an equality, and the inequalities that face their own opposite. */
export function tightRows(
  conditions: Conditions,
  given: readonly Interval[],
  work: Work,
): Required<Pick<Knowledge, "implied" | "tight">> {
  const [implied, tight] = [new Set<Row>(), new Set<Row>()];
  const ranges = new Ranges(conditions, work);
  ranges.load(given);
  const defined = ranges.forward();
  const seen = new Map<string, Row>();
  for (const { node, kind, row } of conditions.list) {
    if (kind === "guard") continue;
    const { lo, hi } = defined ? ranges.of[node] : new Interval();
    const [same, opposite] = [1, -1].map((sign) => seen.get(spelling(conditions, node, sign)));
    const always = hi <= 0 && (kind === "inequality" || lo >= 0);
    if (always || same || opposite) implied.add(row);
    else seen.set(spelling(conditions, node, 1), row);
    if (opposite && !always) tight.add(opposite);
  }
  return { implied, tight };
}
