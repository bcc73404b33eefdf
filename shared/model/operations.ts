// The tree of an expression. A sum holds what is linear as plain coefficients, so a linear expression is one flat map.

/** The functions that an expression may call, with how many arguments each takes. */
export const FUNCTIONS = { exp: 1, log: 1, sqrt: 1, abs: 1, sin: 1, cos: 1, logmean: 2 } as const;
export type FunctionName = keyof typeof FUNCTIONS;

/** A term that is not linear: a product of any number of factors, a power, or a function. */
export interface Operation {
  operator: "*" | "^" | FunctionName;
  operands: Sum[];
}

/** Coefficients by canonical name or by operation. The constant has neither. */
export type Sum = Map<string | Operation | null, number>;

export const isFunctionName = (name: string): name is FunctionName => Object.hasOwn(FUNCTIONS, name);

/** (a − b) / log(a / b) for positive numbers, to a few units in the last place even where they are close. */
export function logmean(a: number, b: number): number {
  if (!(a > 0 && b > 0)) return Number.NaN;
  const least = Math.min(a, b);
  const rise = Math.abs(a - b);
  if (rise === 0) return a;
  const ratio = rise / least;
  return rise / (ratio < Infinity ? Math.log1p(ratio) : Math.log(rise) - Math.log(least));
}

/** The value of a power or a function of numbers; NaN where it is undefined. */
export function valueOfOperation(operator: "^" | FunctionName, [a, b]: number[]): number {
  if (operator === "^") return a === 0 && b < 0 ? Number.NaN : a ** b;
  if (operator === "logmean") return logmean(a, b);
  return operator === "log" && a === 0 ? Number.NaN : Math[operator](a);
}

/** The value of a sum that holds nothing but a constant. */
export function constantOf(sum: Sum): number | undefined {
  for (const key of sum.keys()) if (key !== null) return undefined;
  return sum.get(null) ?? 0;
}

/** Whether a term has a value at every point, so that nothing is lost if it is left out for a coefficient of 0. */
export function isTotal(term: string | Operation | null): boolean {
  if (term === null || typeof term === "string") return true;
  const { operator, operands } = term;
  if (operator === "log" || operator === "sqrt" || operator === "logmean") return false;
  const exponent = operator === "^" ? (constantOf(operands[1]) ?? -1) : 0;
  return (
    Number.isInteger(exponent) && exponent >= 0 && operands.every((sum) => [...sum.keys()].every(isTotal))
  );
}

/** Whether every number in a term is finite. */
export function isFiniteTerm(term: string | Operation | null, coefficient: number): boolean {
  if (!Number.isFinite(coefficient)) return false;
  if (term === null || typeof term === "string") return true;
  return term.operands.every((sum) => [...sum].every(([inner, value]) => isFiniteTerm(inner, value)));
}
