// sum    = product {("+" | "-") product}      product = factor {["*" | "/"] factor}
// factor = {"+" | "-"} base ["^" factor]      base    = number | name | "(" sum ")" | function "(" sum ["," sum] ")"
import { inWords, quote } from "./errors.ts";
import {
  constantOf,
  FUNCTIONS,
  type FunctionName,
  isFunctionName,
  type Operation,
  type Sum,
  valueOfOperation,
} from "./operations.ts";
import { MAX_NESTING, MAX_OPERATIONS } from "./size-limits.ts";
import { ExpressionError, type Token, tokenizer, unexpected } from "./tokens.ts";

/** Names that stand for numbers, by canonical name. */
export type Constants = ReadonlyMap<string, number>;

/** Sums that cancel to this share of their size, such as 0.1 + 0.2 - 0.3, are zero. */
const ROUNDING = 4 * Number.EPSILON;
/** The same for sums with named constants, whose values may have been computed, as those of a design are. */
export const CONSTANT_ROUNDING = 1e-13;

/** target += factor · sum. */
export function add<Key>(
  target: Map<Key, number>,
  factor: number,
  sum: ReadonlyMap<Key, number>,
  rounding: number = ROUNDING,
): Map<Key, number> {
  for (const [name, value] of sum) {
    const total = (target.get(name) ?? 0) + factor * value;
    target.set(name, Math.abs(total) < rounding * Math.abs(factor * value) ? 0 : total);
  }
  return target;
}

function scale(sum: Sum, factor: number): Sum {
  if (factor !== 1) for (const [name, value] of sum) sum.set(name, factor * value);
  return sum;
}

const constant = (value: number): Sum => new Map([[null, value]]);

/** Reads sums, and works out whatever in them is a number. */
export class Parser {
  private readonly text: string;
  private readonly next: () => Token;
  private readonly isDeclared: (name: string) => boolean;
  private readonly constants: Constants | undefined;
  private depth = 0;
  /** How many products of variables, powers and functions it has read. */
  operations = 0;
  /** The share of its size to which a sum of what it has read must cancel, to be zero. */
  rounding: number = ROUNDING;
  token: Token;

  constructor(text: string, isDeclared: (name: string) => boolean, constants?: Constants) {
    this.text = text;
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

  sum(beforeComma = false): Sum {
    const sum = this.product();
    while (this.sees("+", "-")) add(sum, 1, this.product(), this.rounding);
    if (this.sees(",") && !beforeComma) throw unexpected(this.text, this.token.at);
    if (this.sees("number")) {
      throw new ExpressionError(
        `has no operator before ${quote(this.token.text)}. Add one, or remove the space if it splits a number.`,
        this.token.at,
      );
    }
    return sum;
  }

  private product(): Sum {
    const operands: Sum[] = [];
    let coefficient = 1;
    let divides = false;
    for (;;) {
      const { at } = this.token;
      const factor = this.factor();
      const value = constantOf(factor);
      if (value === undefined) {
        if (operands.length > 0) this.count(at);
        operands.push(divides ? this.apply("^", [factor, constant(-1)], at) : factor);
      } else {
        if (divides && value === 0) throw new ExpressionError("divides by zero. Correct the divisor.", at);
        coefficient = divides ? coefficient / value : coefficient * value;
      }
      divides = this.sees("/");
      if (this.sees("*", "/")) this.take();
      else if (!this.sees("name", "(")) break;
    }
    if (operands.length > 1) return new Map([[{ operator: "*", operands }, coefficient]]);
    return scale(operands[0] ?? constant(1), coefficient);
  }

  private factor(): Sum {
    let sign = 1;
    while (this.sees("+", "-")) if (this.take().kind === "-") sign = -sign;
    const base = this.base();
    if (!this.sees("^")) return scale(base, sign);
    const { at } = this.take();
    if (++this.depth > MAX_NESTING)
      throw new ExpressionError(
        `stacks powers past the limit of ${MAX_NESTING}. Name a part as a state variable.`,
        at,
      );
    const exponent = this.factor();
    this.depth--;
    return scale(this.apply("^", [base, exponent], at), sign);
  }

  private base(): Sum {
    const token = this.take();
    if (token.kind === "number") return constant(this.number(token));
    if (token.kind === "(") return this.group(token, 1)[0];
    if (token.kind !== "name") {
      const place = token.kind === "end" ? "ends" : `has ${quote(token.text)}`;
      throw new ExpressionError(`${place} where a number or a variable should be. Add one.`, token.at);
    }
    // A declared name goes first: with a variable `exp`, `exp(2)` is twice that variable.
    if (!this.isDeclared(token.text)) return this.call(token);
    const value = this.constants?.get(token.text);
    if (value === undefined) return new Map([[token.text, 1]]);
    this.rounding = CONSTANT_ROUNDING;
    return constant(value);
  }

  private call({ text, at }: Token): Sum {
    const called = this.sees("(") && this.text[at] !== "`";
    if (called && isFunctionName(text)) return this.apply(text, this.group(this.take(), FUNCTIONS[text]), at);
    const functions = inWords(Object.keys(FUNCTIONS).map(quote), Infinity);
    const hint = called
      ? ` It is no function either: those are ${functions}.`
      : isFunctionName(text)
        ? " The function of that name needs parentheses."
        : "";
    throw new ExpressionError(`uses ${quote(text)}, which is not declared.${hint}`, at, text);
  }

  private count(at: number): void {
    if (++this.operations <= MAX_OPERATIONS) return;
    const fault = `has more than ${MAX_OPERATIONS} products, powers and functions, which is the limit.`;
    throw new ExpressionError(`${fault} Simplify it, or name parts of it as state variables.`, at);
  }

  /** A power or a function. It is worked out at once if its operands are numbers. */
  private apply(operator: "^" | FunctionName, operands: Sum[], at: number): Sum {
    this.count(at);
    const values = operands.map(constantOf);
    const [base, exponent] = values;
    if (values.every((value) => value !== undefined)) {
      const value = valueOfOperation(operator, values);
      if (Number.isFinite(value)) return constant(value);
      const written = operator === "^" ? `(${base})^${exponent}` : `${operator}(${values.join(", ")})`;
      const fault = Number.isNaN(value) ? "is undefined. Correct it." : "is out of range. Use other units.";
      throw new ExpressionError(`has ${quote(written)}, which ${fault}`, at);
    }
    if (operator === "^" && exponent === 1) return operands[0];
    if (operator === "^" && base !== undefined && base <= 0)
      throw new ExpressionError(
        `raises ${base} to a variable power, which needs a positive base. Correct it.`,
        at,
      );
    const operation: Operation = { operator, operands };
    return new Map([[operation, 1]]);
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

  /** What stands between parentheses: one sum, or the `count` arguments of a function. */
  private group({ at }: Token, count: number): Sum[] {
    if (++this.depth > MAX_NESTING) {
      throw new ExpressionError(`nests parentheses past the limit of ${MAX_NESTING}. Multiply some out.`, at);
    }
    const sums = [this.sum(count > 1)];
    while (sums.length < count) {
      if (this.take().kind !== ",")
        throw new ExpressionError(
          `gives a function too few arguments. Give ${count}, with a comma between.`,
          at,
        );
      sums.push(this.sum(sums.length + 1 < count));
    }
    if (this.take().kind !== ")")
      throw new ExpressionError("opens a `(` and never closes it. Add the `)`.", at);
    this.depth--;
    return sums;
  }
}
