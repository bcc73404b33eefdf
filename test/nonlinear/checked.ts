// The library's calls, each of which also asserts that the points in its result meet the model. The constraints are
// evaluated from their text, by a reader that shares nothing with the library's.
import assert from "node:assert/strict";
import * as library from "../../shared/api/functions.ts";

const defined = (holds, value) => (holds ? value : Number.NaN);
const FUNCTIONS = {
  ...Object.fromEntries(["exp", "sqrt", "abs", "sin", "cos"].map((name) => [name, Math[name]])),
  log: (a) => defined(a > 0, Math.log(a)),
  logmean: (a, b) => defined(a > 0 && b > 0, a === b ? a : (a - b) / Math.log1p((a - b) / b)),
};

/** The sides of a relation, each as its value and the size of its terms, and its sense. */
function sidesOf(text, values) {
  const tokens = text.match(/[\d.]+(?:e[-+]?\d+)?|[a-z_]\w*(?:\[.*?\])?|[<>=]=|\S/gi);
  const takes = (...kinds) => kinds.includes(tokens[0]) && tokens.shift();
  function factor() {
    const sign = takes("+", "-");
    if (sign) return sign === "-" ? -factor() : factor();
    const token = tokens.shift();
    let base = Object.hasOwn(values, token) ? values[token] : Number(token);
    if (token === "(" || (Object.hasOwn(FUNCTIONS, token) && takes("("))) {
      const args = [sum().value, ...(takes(",") ? [sum().value] : [])];
      assert.ok(takes(")"), text);
      base = token === "(" ? args[0] : FUNCTIONS[token](...args);
    }
    const value = takes("^") ? base ** factor() : base;
    return defined(Number.isFinite(value), value);
  }
  function sum() {
    const total = { value: 0, size: 0 };
    do {
      let term = factor();
      while (/^[*/(a-z_]/i.test(tokens[0] ?? ""))
        term = takes("*", "/") === "/" ? term / factor() : term * factor();
      total.value += term;
      total.size += Math.abs(term);
    } while (["+", "-"].includes(tokens[0]));
    return total;
  }
  const sides = [sum()];
  const [sense] = tokens;
  while (takes("<=", ">=", "==")) sides.push(sum());
  assert.deepEqual(tokens, [], text);
  return { sides, sense };
}

/** Throws unless a point meets a model whose inequalities are relaxed by `level`, but for those that are `dropped`. */
export function assertMeets(model, point, level = 0, dropped = []) {
  const values = {
    ...Object.fromEntries((model.design ?? []).map((one) => [one.name, one.value ?? one.lower ?? 0])),
    ...point,
  };
  for (const [at, constraint] of model.constraints.entries()) {
    const text = constraint.expr ?? constraint;
    const { sides, sense } = sidesOf(text, values);
    const rising = sense === ">=" ? sides.toReversed() : sides;
    for (const [p, low] of rising.slice(0, -1).entries()) {
      const side = sides.length === 2 ? null : ["lower", "upper"][p];
      if (dropped.some((one) => one.constraint === at + 1 && one.side === side)) continue;
      const high = rising[p + 1];
      const excess = sense === "==" ? Math.abs(low.value - high.value) : low.value - high.value - level;
      const message = `${text} is off by ${excess} at ${JSON.stringify(point)}`;
      assert.ok(excess <= 1e-7 * (low.size + high.size + 1), message);
    }
  }
}

/** A result may leave the recourse out only where psi is not finite, where it has stopped early, or with a note. */
function check(model, result, point, level, dropped) {
  if (!point || model.constraints.some(({ terms }) => terms)) return;
  const whole = [...(model.recourse ?? []), ...(model.state ?? [])].every((name) => name in point);
  if (result.notes.some((note) => /only the random values|(Psi|Chi) is infinite/.test(note))) return;
  if (result.status === "limit" && level === Infinity && !(whole && model.recourse?.length)) return;
  assertMeets(model, point, level, dropped);
}

const CHECKS = {
  solve: (model, result, { inactive }) => check(model, result, result.criticalPoint, 0, inactive),
  rank(model, { ranks }, { inactive = [] }) {
    for (const [at, level] of ranks.entries()) {
      const dropped = ranks.slice(0, at).flatMap(({ sensitivities }) => sensitivities);
      check(model, level, level.criticalPoint, 0, [...inactive, ...dropped]);
    }
  },
  scenarios(model, { scenarios }) {
    for (const [at, result] of scenarios.entries()) {
      const { add = [], remove = [] } = model.scenarios[at];
      const kept = model.constraints.filter(
        ({ name }, p) => !remove.includes(name) && !remove.includes(p + 1),
      );
      check({ ...model, constraints: [...kept, ...add] }, result, result.criticalPoint, 0);
    }
  },
  feasibility: (model, result) => check(model, result, result.point, result.psi ?? Infinity),
  flexibilityTest: (model, result) => check(model, result, result.criticalPoint, result.chi ?? Infinity),
};

export const checked = Object.fromEntries(
  Object.entries(library).map(([name, call]) => [
    name,
    async (model, options = {}) => {
      const result = await call(model, options);
      CHECKS[name]?.(model, result, options);
      return result;
    },
  ]),
);
