import { formatTerms, type Term } from "../../model/sum.ts";

/** Terms as one side of an expression, without those that are zero. */
export function formatSum(terms: Iterable<Term>): string {
  return formatTerms([...terms].filter(([coefficient]) => coefficient !== 0));
}
