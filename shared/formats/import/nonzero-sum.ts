import { formatTerms, type Term } from "../../model/sum.ts";

/** Terms as one side of an expression, without those that are zero. */
export function formatSum(terms: Iterable<Term>): string {
  return formatTerms([...terms].filter(([coefficient]) => coefficient !== 0));
}

/** Drops the noise that a product or a sum of decimals has in its last binary digits. */
export function tidy(value: number): number {
  return Number(value.toPrecision(15));
}
