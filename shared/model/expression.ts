// relation = sum sense sum [sense sum]      sum = product {("+" | "-") product}
// product  = factor {["*" | "/"] factor}    factor = {"+" | "-"} (number | name | "(" sum ")")
import { quote } from "./errors.ts";
import { MAX_NESTING } from "./limits.ts";
import { ExpressionError, type Sense, type Token, tokenizer } from "./tokens.ts";

/** One comparison, with the variables on the left and the constant on the right. */
export interface Comparison {
  /** Coefficients by canonical name. None is zero. */
  terms: Map<string, number>;
  sense: Sense;
  rhs: number;
  /** For a range, which of its sides this is. */
  side: "lower" | "upper" | null;
}

/** Names that stand for numbers, by canonical name. */
export type Constants = ReadonlyMap<string, number>;

/** Coefficients by name. The constant has no name. */
type Sum = Map<string | null, number>;

/** Sums that cancel to this share of their size, such as 0.1 + 0.2 - 0.3, are zero. */
const ROUNDING = 4 * Number.EPSILON;

/** target += factor · sum. */
function add(target: Sum, factor: number, sum: Sum): Sum {
  for (const [name, value] of sum) {
    const total = (target.get(name) ?? 0) + factor * value;
    target.set(name, Math.abs(total) < ROUNDING * Math.abs(factor * value) ? 0 : total);
  }
  return target;
}

function scale(sum: Sum, factor: number): Sum {
  if (factor !== 1) for (const [name, value] of sum) sum.set(name, factor * value);
  return sum;
}

function variableOf(sum: Sum | undefined): string | undefined {
  for (const name of sum?.keys() ?? []) if (name !== null) return name;
  return undefined;
}

const isSense = (kind: Token["kind"]): kind is Sense => kind === "<=" || kind === ">=" || kind === "==";

class Parser {
  private readonly next: () => Token;
  private readonly isDeclared: (name: string) => boolean;
  private readonly constants: Constants | undefined;
  private depth = 0;
  token: Token;

  constructor(text: string, isDeclared: (name: string) => boolean, constants?: Constants) {
    this.next = tokenizer(text);
    this.isDeclared = isDeclared;
    this.constants = constants;
    this.token = this.next();
  }

  take(): Token {
    const token = this.token;
    this.token = this.next();
    return token;
  }

  sees(first: Token["kind"], second: Token["kind"] = first): boolean {
    return this.token.kind === first || this.token.kind === second;
  }

  sum(): Sum {
    const sum = this.product();
    while (this.sees("+", "-")) add(sum, 1, this.product());
    if (this.sees("number")) {
      throw new ExpressionError(
        `has no operator before ${quote(this.token.text)}. Add one, or remove the space if it splits a number.`,
        this.token.at,
      );
    }
    return sum;
  }

  private product(): Sum {
    let linear: Sum | undefined;
    let coefficient = 1;
    let divides = false;
    for (;;) {
      const { at } = this.token;
      const factor = this.factor();
      const variable = variableOf(factor);
      if (variable === undefined) {
        const value = factor.get(null) ?? 0;
        if (divides && value === 0) throw new ExpressionError("divides by zero. Correct the divisor.", at);
        coefficient = divides ? coefficient / value : coefficient * value;
      } else if (divides || linear) {
        const fault = divides ? "divides by" : `multiplies ${quote(variableOf(linear) ?? "")} by`;
        const remedy = "which is not linear. Multiply and divide variables by numbers only.";
        throw new ExpressionError(`${fault} ${quote(variable)}, ${remedy}`, at);
      } else linear = factor;
      divides = this.sees("/");
      if (this.sees("*", "/")) this.take();
      else if (!this.sees("name", "(")) return scale(linear ?? new Map([[null, 1]]), coefficient);
    }
  }

  private factor(): Sum {
    let sign = 1;
    while (this.sees("+", "-")) if (this.take().kind === "-") sign = -sign;
    const token = this.take();
    if (token.kind === "number") return new Map([[null, sign * this.number(token)]]);
    if (token.kind === "(") return scale(this.group(token), sign);
    if (token.kind !== "name") {
      const place = token.kind === "end" ? "ends" : `has ${quote(token.text)}`;
      throw new ExpressionError(`${place} where a number or a variable should be. Add one.`, token.at);
    }
    if (!this.isDeclared(token.text)) {
      throw new ExpressionError(`uses ${quote(token.text)}, which is not declared.`, token.at, token.text);
    }
    const constant = this.constants?.get(token.text);
    return new Map([constant === undefined ? [token.text, sign] : [null, sign * constant]]);
  }

  private number({ text, at }: Token): number {
    const value = Number(text);
    const split = /[eE]/.test(text) ? /^([\d.]+)([eE]\d+)$/.exec(text) : null;
    if (split && !this.sees("name", "(") && !this.sees("*") && this.isDeclared(split[2])) {
      const spellings = `\`${split[1]}*${split[2]}\` for the variable, or \`${split[1]}e+${split[2].slice(1)}\``;
      throw new ExpressionError(`has the ambiguous ${quote(text)}. Write ${spellings} for the number.`, at);
    }
    if (!Number.isFinite(value) || (value === 0 && /^[0.]*[1-9]/.test(text))) {
      throw new ExpressionError(`has ${quote(text)}, which is out of range. Use other units.`, at);
    }
    return value;
  }

  private group({ at }: Token): Sum {
    if (++this.depth > MAX_NESTING) {
      throw new ExpressionError(`nests parentheses past the limit of ${MAX_NESTING}. Multiply some out.`, at);
    }
    const sum = this.sum();
    if (this.take().kind !== ")")
      throw new ExpressionError("opens a `(` and never closes it. Add the `)`.", at);
    this.depth--;
    return sum;
  }
}

function compare(left: Sum, sense: Sense, right: Sum, side: Comparison["side"]): Comparison {
  const terms = new Map<string, number>();
  let rhs = 0;
  for (const [name, value] of add(new Map(left), -1, right)) {
    if (!Number.isFinite(value))
      throw new ExpressionError("overflows when multiplied out. Use other units.", 0);
    if (name === null) rhs -= value;
    else if (value !== 0) terms.set(name, value);
  }
  return { terms, sense, rhs, side };
}

/**
 * Reads a linear relation: one comparison, or the two of a range. A declared name that is among the `constants`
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
  const parser = new Parser(text, isDeclared, constants);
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
  if (senses.length === 1) return [compare(sums[0], senses[0], sums[1], null)];
  const [low, middle, high] = senses[0] === "<=" ? sums : sums.reverse();
  return [compare(middle, ">=", low, "lower"), compare(middle, "<=", high, "upper")];
}
