import assert from "node:assert/strict";
import { test } from "vitest";
import { applyDesign, design, solve, tradeoff } from "../../shared/index.ts";
import { gridDesign, modelOf, smallDesign, withOutages } from "./seeded-designs.ts";
import { vertexCost } from "./vertex-program.ts";

const TIMES = Number(process.env.DESIGN_RUNS ?? 1);

const near = (actual, expected, what) =>
  assert.ok(
    Math.abs(actual - expected) <= 1e-6 * Math.abs(expected) + 1e-8,
    `${what} is ${actual}, not ${expected}`,
  );

/** The least index that `solve` gives a design, over the scenarios as they would be written by hand. */
async function solved({ scenarios = [{ mean: {}, remove: [], add: [] }], ...model }, chosen) {
  let least = Infinity;
  for (const { mean, remove, add } of scenarios) {
    const random = model.random.map((one) => ({ ...one, mean: mean[one.name] ?? one.mean }));
    const constraints = [...model.constraints.filter((_, i) => !remove.includes(i + 1)), ...add];
    const { status, index } = await solve(applyDesign({ ...model, random, constraints }, chosen));
    assert.match(status, /optimal|unbounded/);
    least = Math.min(least, index ?? Infinity);
  }
  return least;
}

/** That index, which must be the one that was reported. */
async function indexOf(model, chosen) {
  const index = await solved(model, chosen);
  if (index < Infinity) near(chosen.index, index, "the design's own index");
  return index;
}

async function checkTarget(problem, model, index) {
  const least = vertexCost(problem, index);
  const result = await design(model, { index });
  assert.equal(result.status, least === Infinity ? "unreachable" : "optimal");
  if (least < Infinity) {
    near(result.cost, least, "the cost");
    assert.ok(result.bounds.lower <= least + 1e-8 * (1 + Math.abs(least)));
    assert.ok((await indexOf(model, result)) >= index * (1 - 1e-12));
  } else if (result.design) {
    assert.equal(vertexCost(problem, (await indexOf(model, result)) * 1.0001 + 1e-4), Infinity);
    assert.ok(result.limits.length > 0);
  } else assert.equal(vertexCost(problem, 0), Infinity);
}

async function checkBudget(problem, model, maxCost) {
  const result = await design(model, { maxCost });
  if (result.status === "unreachable") return assert.ok(vertexCost(problem, 0) > maxCost);
  assert.ok(result.cost <= maxCost * (1 + 1e-13));
  const index = await indexOf(model, result);
  assert.equal(result.status, index === Infinity ? "unbounded" : "optimal");
  if (index === Infinity) return;
  assert.ok(vertexCost(problem, index * 1.0001 + 1e-4) > maxCost);
  near(result.cost, vertexCost(problem, index * (1 - 1e-11)), "the cost of the highest index");
}

async function checkCurve(problem, model, end) {
  const { status, points, between } = await tradeoff(model, { index: end });
  assert.equal(status, vertexCost(problem, end) === Infinity ? "unreachable" : "optimal");
  if (points.length > 0) near(points[0].cost, vertexCost(problem, 0), "the first cost");
  if (status === "optimal") assert.ok(points.at(-1).index >= end * (1 - 1e-9));
  for (const [at, point] of points.entries()) {
    const own = await solved(model, point);
    assert.ok(own >= point.index * (1 - 1e-9), `a point at ${point.index} reaches ${own}`);
    const before = points[at - 1];
    if (!before) continue;
    assert.ok(before.index < point.index && before.cost <= point.cost + 1e-9);
    const index = 0.6 * before.index + 0.4 * Math.min(point.index, end);
    const least = vertexCost(problem, index);
    const share = (index - before.index) / (point.index - before.index);
    if (between === "linear") near(before.cost + share * (point.cost - before.cost), least, "the curve");
    else if (between === "steps") near(point.cost, least, "the step");
    else assert.ok(before.cost - 1e-6 <= least && least <= point.cost + 1e-6);
  }
}

test.each([
  ["small models", smallDesign, 0, 20, 3],
  ["small models in whole units", smallDesign, 100, 4, 3],
  ["small models with both kinds", smallDesign, 50, 2, 3],
  ["small models with scenarios", withOutages, 20, 5, 3],
  ["grids", gridDesign, 0, 1, 2.5],
])(
  "on %s, the costs are those of one program over all vertices",
  { timeout: 60_000 * TIMES },
  async (_, make, integers, count, index) => {
    const faults = [];
    for (let seed = 1; seed <= count * TIMES; seed++) {
      const problem = make(seed, integers);
      const model = modelOf(problem);
      for (const [check, value] of [
        [checkTarget, index],
        [checkBudget, 12.5],
        [checkCurve, index],
      ])
        await check(problem, model, value).catch((error) =>
          faults.push(`Seed ${seed}, ${check.name}: ${error.message}`),
        );
    }
    assert.deepEqual(faults, []);
  },
);
