// Splitting the set. An ascent nearly always finds the limit, which would hide a proof that claims too much. So these
// tests also run the method blind: it is shown no limit, and is asked to prove radii on both sides of the true one.
import { expect, test } from "vitest";
import { drive } from "../../shared/analyses/drive.ts";
import { feasibility, solve } from "../../shared/api/functions.ts";
import { Work } from "../../shared/engine/core/work.ts";
import { splitSet } from "../../shared/engine/linear/methods/pieces/split-set.ts";
import { Bracket } from "../../shared/engine/linear/search/bracket.ts";
import { Prober } from "../../shared/engine/linear/search/prober.ts";
import { regionOf } from "../../shared/engine/linear/search/region.ts";
import { problemOf } from "../../shared/engine/reduce/problem.ts";
import { Reduction } from "../../shared/engine/reduce/reduce.ts";
import { Ball } from "../../shared/engine/sets/ball.ts";
import { reach } from "../../shared/engine/sets/body.ts";
import { setOf } from "../../shared/engine/sets/set.ts";
import { compileModel } from "../../shared/model/system.ts";
import { assertExpected, loadChecks } from "../support/cases.ts";
import { highs, solveWith } from "../support/engine.ts";
import { denseModel } from "../support/hard.ts";
import { plantModel, plantRecipe } from "../support/plants.ts";
import { referenceIndex, toModel } from "../support/reference.ts";
import { smallModel } from "../support/small-models.ts";

const seeds = (count) => Array.from({ length: count }, (_, position) => position + 1);

/** The index that splitting the set proves, when it aims at `goal` and learns of no limit but rows without recourse. */
async function provenBlind(model, goal, budget) {
  const system = compileModel(model);
  const work = new Work(highs, Infinity, Infinity);
  const { frame, body, exponent } = setOf(system, work);
  const polyhedron = frame.express(new Reduction(problemOf(system), true, work).polyhedron, work);
  const bracket = new Bracket(polyhedron, body, { gap: 1e-6, horizon: goal ** (1 / exponent) }, work);
  const single = [...polyhedron.B.keys()].filter((i) => !polyhedron.B[i].some(Boolean));
  for (const i of single) bracket.consider({ rows: [i], weights: [1] });
  if (bracket.closed) return 0;
  if (single.length === polyhedron.b.length) return goal;
  bracket.consider = () => {};
  function* steps() {
    yield* work.attempt(splitSet(new Prober(yield* regionOf(polyhedron, work), bracket)), budget);
  }
  await drive(work.scoped(steps()), work, {});
  return bracket.lower ** exponent;
}

/** No model may be proven beyond its index, and nearly all must be proven close to it. */
async function assertSharp(cases, budget) {
  let close = 0;
  for (const { model, index, seed } of cases) {
    expect(await provenBlind(model, (seed % 2 ? 1.002 : 1.2) * index, budget), `seed ${seed}`).toBeLessThan(
      index * (1 + 1e-7),
    );
    if ((await provenBlind(model, 0.995 * index, 10 * budget)) > 0.99 * index) close++;
  }
  expect(cases.length).toBeGreaterThan(10);
  expect(close / cases.length).toBeGreaterThan(0.9);
}

/** The models whose circuits can all be listed, with the index that the list gives. */
async function listed(models) {
  const cases = [];
  for (const [seed, model] of models.entries()) {
    const { status, index } = await solveWith(["list"], model);
    if (status === "optimal" && index > 0) cases.push({ model, index, seed });
  }
  return cases;
}

test("blind, it proves no more than exact arithmetic does, on small degenerate models", async () => {
  const cases = seeds(100)
    .map((seed) => ({ seed, model: toModel(smallModel(seed)), index: referenceIndex(smallModel(seed)) }))
    .filter(({ index }) => index > 0 && index < Infinity);
  await assertSharp(cases, 1e4);
});

test("blind, it proves no more than a list of all circuits does, on small plants", async () => {
  await assertSharp(
    await listed(seeds(28).map((seed) => plantModel({ ...plantRecipe(8 * seed), size: 5 }))),
    3e4,
  );
});

test("blind, it proves no more than the list does where the set has to be divided, and walls hold it", async () => {
  const models = seeds(12).map((seed) => {
    const model = denseModel({ random: 5, recourse: 3, rows: 16, seed });
    for (const [j, variable] of model.random.entries()) variable.mean = j;
    const uncertainty = [{ type: "ellipsoid" }, { type: "pnorm", p: "inf" }, { type: "pnorm", p: 2 }][
      seed % 3
    ];
    return { ...model, uncertainty: { ...uncertainty, onlyPositive: seed % 4 > 0 } };
  });
  await assertSharp(await listed(models), 5e4);
});

test("blind, it proves no more than the list does where walls lie askew, or only just cut into the set", async () => {
  const models = [];
  for (const seed of seeds(14)) {
    const model = denseModel({ random: 4, recourse: 3, rows: 12, seed });
    const { random, constraints } = model;
    const link = seed % 2 ? 0.6 : 0;
    model.covariance = random.map((_, i) => random.map((_, j) => link ** Math.abs(i - j)));
    model.random = random.map(({ name }) => ({ name, mean: 0 }));
    const radius = Math.sqrt((await solveWith(["list"], model)).index);
    // The means move to where the walls are at these shares of the radius, and the constraints move with them.
    for (const [j, share] of [0.3, 0.6, 0.8, 0.95].entries()) {
      model.random[j].mean = share * radius;
      for (const row of constraints) row.rhs += row.terms[random[j].name] * share * radius;
    }
    models.push({ ...model, uncertainty: { type: "ellipsoid", onlyPositive: true } });
  }
  await assertSharp(await listed(models), 5e4);
});

test.each([
  [130, "a 1-norm reaches just past some floors", 61.8],
  [1068, "a ball's limit lies just past a wall", 27.6],
])("plant %d, in which %s, is proven", async (seed, _, index) => {
  assertExpected(await solve(plantModel(plantRecipe(seed)), { budget: 1e6 }), { status: "optimal", index });
});

test("a box on a plan, whose every axis can do harm only one way, has the index of that one corner", async () => {
  const model = plantModel(plantRecipe(2219));
  const { status, index } = await solve(model, { budget: 1e6 });
  const { negative, positive } = model.uncertainty;
  const isDemand = (name) => model.constraints.some(({ terms, sense }) => name in terms && sense === ">=");
  const corner = (radius) =>
    model.random.map(({ name, mean }, j) =>
      isDemand(name) ? mean + radius * positive[j] : Math.max(0, mean - radius * negative[j]),
    );
  const holds = async (radius) =>
    (await feasibility(model, { point: corner(radius), tolerance: 1e-9 })).feasible;
  expect([status, await holds(0.9999 * index), await holds(1.0001 * index)]).toEqual([
    "optimal",
    true,
    false,
  ]);
});

test.each([0, 1])(
  "a blend without capacities has no limit under a singular covariance (%d)",
  async (lean) => {
    const { random, recourse, constraints } = plantModel({ kind: "blending", size: 16, seed: 3 });
    const isSupply = ({ terms, sense }) => sense === "<=" && random.some(({ name }) => name in terms);
    // Without the lean the walls enclose the set, and with it they leave it rays.
    const factor = random.map(({ stdDev }, i) =>
      [0, 1, 2, 3, 4].map((j) => stdDev * (lean + Math.sin(i * i + 7 * i * j + j))),
    );
    const result = await solve(
      {
        random: random.map(({ name, mean }) => ({ name, mean })),
        covariance: factor.map((a) => factor.map((b) => a.reduce((sum, value, j) => sum + value * b[j], 0))),
        recourse,
        constraints: constraints.filter((row) => !isSupply(row)),
        uncertainty: { type: "ellipsoid", onlyPositive: true },
      },
      { budget: 2e6 },
    );
    expect(result.status).toBe("unbounded");
  },
);

// The benchmark runs all of them.
const QUICK = ["blending", "solar-inventory", "solar-supply", "solar-water", "storage", "supply", "thermal"];

test.each(loadChecks("medium").filter(({ name }) => QUICK.includes(name)))(
  "the medium case $name is proven",
  async ({ model, options, expect }) => assertExpected(await solve(model, options), expect),
);

test("bounds that stand for infinity do not keep a medium case open", async () => {
  const { model, options, expect } = loadChecks("medium").find(({ name }) => name === "blending");
  const far = model.recourse.map((name, j) => `${name} <= ${[1e9, 1e20, 1e30][j % 3]}`);
  assertExpected(await solve({ ...model, constraints: [...model.constraints, ...far] }, options), expect);
});

test("a source whose mean is 0 does not limit, however faint its correlation with the other variables", async () => {
  const model = plantModel({ kind: "inventory", size: 24, twist: "solar" });
  const { random } = model;
  const covariance = random.map((a, i) => random.map((b, j) => a.stdDev * b.stdDev * 0.3 ** Math.abs(i - j)));
  const result = await solve({
    ...model,
    covariance,
    random: random.map(({ name, mean }) => ({ name, mean })),
  });
  expect(result.status).toBe("optimal");
  expect(result.index).toBeGreaterThan(1);
});

test("rounding in the normal of a half-space that the set only touches does not make it a limit", () => {
  const ball = new Ball(Float64Array.of(2, 0, Infinity));
  expect(reach(ball, Float64Array.of(-1, 0, 4e-13), 2)).toBe(Infinity);
  expect(reach(ball, Float64Array.of(0, -1, 4e-13), 0)).toBe(Infinity);
  expect(reach(ball, Float64Array.of(0, -1, 1e-9), 0)).toBe(0);
  expect(reach(ball, Float64Array.of(-1, 0, 1e-12), 3)).toBeCloseTo(1e12, -3);
});
