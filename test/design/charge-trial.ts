// Puts the three questions to a design with fixed charges, and judges each answer by enumeration.
import assert from "node:assert/strict";
import { design, tradeoff } from "../../shared/index.ts";
import { byProjection, byVertices } from "./enumeration.ts";
import { chargedModel, linesToBuild, plantsToBuild } from "./fixed-charges.ts";

export const FAMILIES = {
  plants: { make: plantsToBuild, referenceOf: byProjection, blur: 1e-12 },
  grids: { make: linesToBuild, referenceOf: byVertices, blur: 1e-6 },
};

/** The default gap. */
const GAP = 1e-6;

/** The questions about one problem, each as a function that throws if the answer is wrong, and gives it if not. */
export function questionsOf(family, seed) {
  const { make, referenceOf, blur } = FAMILIES[family];
  const problem = make(seed);
  const model = chargedModel(problem);
  const reference = referenceOf(problem);
  const { index: target, maxCost } = problem;
  const exponent = problem.uncertainty.type === "ellipsoid" ? 2 : 1;
  const leastAt = (index, fixed) => reference(index ** (1 / exponent), fixed);
  // A target that a design meets exactly must count as met, so the reference is asked for a hair less.
  const least = (index) => leastAt(index * (1 - blur));
  const beyond = (index) =>
    leastAt(index * (1 + 1.1 * GAP + 10 * blur) + Math.max(1e-7, 100 * blur) ** exponent);
  const first = least(0);
  const dust = 1e-12 * problem.design.reduce((sum, { cost }) => sum + Math.abs(cost), 0);
  const slack = (cost) => (GAP + 10 * blur) * Math.abs(cost) + dust;
  const near = (actual, expected, what) =>
    assert.ok(
      Math.abs(actual - expected) <= slack(expected) && expected < Infinity,
      `${what} is ${actual}, not ${expected}`,
    );

  function works({ design: values, cost, index }) {
    for (const { name, integer, upper = Infinity } of problem.design) {
      const value = values[name];
      assert.ok(value >= 0 && value <= upper && (!integer || Number.isInteger(value)), `${name} is ${value}`);
    }
    const terms = problem.design.map((variable) => variable.cost * values[variable.name]);
    const size = terms.reduce((sum, term) => sum + Math.abs(term), 0);
    const own = leastAt((index ?? 1e12) * (1 - GAP), values);
    assert.ok(
      Math.abs(own - cost) <= 1e-10 * size,
      `a design of ${cost} needs ${own} for the index ${index}`,
    );
  }

  function isHighest(result, most) {
    works(result);
    const next = beyond(result.index);
    assert.ok(
      next === Infinity || next > most - 1e-13 * Math.abs(most),
      `${next} buys an index above ${result.index}`,
    );
    const low = least(result.index * (1 - GAP));
    // Where an M sets the index, its last digits have a price, which the slope just below it gives.
    const edge = least(result.index) < Infinity ? result.index : result.index * (1 - 1e3 * blur);
    const high = 3 * least(edge) - 2 * least(edge * (1 - blur));
    assert.ok(
      result.cost >= low - slack(low) && result.cost <= high + slack(high),
      `${high} buys as much as ${result.cost}`,
    );
  }

  async function forIndex() {
    const result = await design(model, { index: target });
    const cost = least(target);
    assert.equal(result.status, cost < Infinity ? "optimal" : "unreachable");
    if (cost < Infinity) {
      near(result.cost, cost, "the cost");
      assert.ok(
        result.bounds.lower <= cost + 0.1 * slack(cost) + 100 * blur * Math.abs(cost),
        "the bound is too high",
      );
      assert.ok(result.index === null || result.index >= target * (1 - 1e-8), `the index is ${result.index}`);
      works(result);
    } else if (result.design) isHighest(result, Infinity);
    else assert.equal(first, Infinity);
    return result;
  }

  async function forCost() {
    const result = await design(model, { maxCost });
    assert.equal(result.status, first <= maxCost + dust ? "optimal" : "unreachable");
    if (result.status === "unreachable") return result;
    assert.ok(result.cost <= maxCost + 1e-12 * Math.abs(maxCost) + dust, `the design costs ${result.cost}`);
    isHighest(result, maxCost);
    return result;
  }

  async function curve() {
    const byCost = seed % 4 === 0 && maxCost < 3e9;
    const result = await tradeoff(model, byCost ? { maxCost } : { index: target });
    const { status, points, between } = result;
    const isMet = byCost ? first <= maxCost + dust : least(target) < Infinity;
    assert.equal(status, isMet ? "optimal" : "unreachable");
    if (points.length === 0) assert.ok(!isMet && (byCost || first === Infinity), "there are no points");
    else near(points[0].cost, first, "the first cost");
    if (isMet && !byCost) near(points.at(-1).cost, least(target), "the last cost");
    for (const [at, point] of points.entries()) {
      works(point);
      const before = points[at - 1];
      if (!before || (between === "bounded" && at % 5 !== 1)) continue;
      const [from, to] = [before, point].map(({ index }) => index ** (1 / exponent));
      // Steps that lie within the gap of each other are one.
      if (to < from * (1 + 3 * GAP)) continue;
      const cost = least((0.6 * from + 0.4 * to) ** exponent);
      const blend = 0.6 * before.cost + 0.4 * point.cost;
      const wide = 2 * slack(Math.abs(before.cost) + Math.abs(point.cost));
      const [low, high] = {
        linear: [blend, blend],
        steps: [point.cost, point.cost],
        bounded: [before.cost, point.cost],
      }[between];
      assert.ok(
        low - wide <= cost && cost <= high + wide,
        `before point ${at} the cost is ${cost}, not ${low} to ${high}`,
      );
    }
    return result;
  }

  return { forIndex, forCost, curve };
}

/** Each answer's status, or its fault. */
export async function* answersOf(family, seed) {
  for (const [question, ask] of Object.entries(questionsOf(family, seed))) {
    yield await ask().then(
      ({ status, work }) => ({ status, work }),
      ({ message, actual, expected }) => ({
        status: actual === "limit" ? "limit" : "wrong",
        work: 0,
        fault: `${family} ${seed}, ${question}: ${typeof actual === "string" ? `${actual}, not ${expected}` : message}`,
      }),
    );
  }
}
