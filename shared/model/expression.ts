// relation = sum sense sum [sense sum]
import { isFiniteTerm, isTotal, type Operation, type Sum } from "./operations.ts";
import { add, type Constants, Parser } from "./parser.ts";
import { ExpressionError, type Sense, type Token } from "./tokens.ts";

export type { Constants };

/** One comparison, with the variables on the left and the constant on the right. */
export interface Comparison {
  /** Coefficients by canonical name. None is zero. */
  terms: Map<string, number>;
  /** The coefficient of each term that is not linear, if there are any. */
  operations?: Map<Operation, number>;
  sense: Sense;
  rhs: number;
  /** For a range, which of its sides this is. */
  side: "lower" | "upper" | null;
}

const isSense = (kind: Token["kind"]): kind is Sense => kind === "<=" || kind === ">=" || kind === "==";

function compare(
  left: Sum,
  sense: Sense,
  right: Sum,
  side: Comparison["side"],
  { rounding }: Parser,
): Comparison {
  const comparison: Comparison = { terms: new Map(), sense, rhs: 0, side };
  for (const [term, value] of add(new Map(left), -1, right, rounding)) {
    if (!isFiniteTerm(term, value))
      throw new ExpressionError("overflows when multiplied out. Use other units.", 0);
    if (term === null) comparison.rhs -= value;
    else if (value === 0 && isTotal(term)) continue;
    else if (typeof term === "string") comparison.terms.set(term, value);
    else comparison.operations = (comparison.operations ?? new Map()).set(term, value);
  }
  return comparison;
}

/**
 * Reads a relation: one comparison, or the two of a range. A declared name that is among the `constants`
 * is read as its number, so it may also be a factor or a divisor. Throws an `ExpressionError`.
 *
 * @example
 * parseRelation("3(x - y) <= 6", (name) => name === "x" || name === "y");
 */
export function parseRelation(
  text: string,
  isDeclared: (name: string) => boolean,
  constants?: Constants,
): Comparison[] {
  return relation(new Parser(text, isDeclared, constants));
}

/** Whether a text is a linear expression of some variables, written without powers and functions. */
export function readsAsSum(text: string, isDeclared: (name: string) => boolean): boolean {
  try {
    const parser = new Parser(`${text} <= 0`, isDeclared);
    return relation(parser)[0].terms.size > 0 && parser.operations === 0;
  } catch (error) {
    if (error instanceof ExpressionError) return false;
    throw error;
  }
}

function relation(parser: Parser): Comparison[] {
  if (parser.sees("end")) throw new ExpressionError("is empty. Write a relation, such as `x <= 4`.", 0);
  const sums = [parser.sum()];
  const senses: Sense[] = [];
  while (isSense(parser.token.kind)) {
    const sense = parser.token.kind;
    const { at } = parser.take();
    if (senses.length === 2 || (senses.length === 1 && (sense !== senses[0] || sense === "=="))) {
      throw new ExpressionError(
        "chains comparisons that are not a range like `0 <= g <= 9`. Split it up.",
        at,
      );
    }
    senses.push(sense);
    sums.push(parser.sum());
  }
  const { at } = parser.token;
  if (parser.sees(")")) throw new ExpressionError("has a `)` that nothing opened. Remove it.", at);
  if (senses.length === 0)
    throw new ExpressionError("compares nothing. Add `<=`, `>=` or `==` and a side.", at);
  if (senses.length === 1) return [compare(sums[0], senses[0], sums[1], null, parser)];
  const [low, middle, high] = senses[0] === "<=" ? sums : sums.reverse();
  return [compare(middle, ">=", low, "lower", parser), compare(middle, "<=", high, "upper", parser)];
}
