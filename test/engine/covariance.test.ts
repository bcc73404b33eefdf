import { expect, test } from "vitest";
import { runHere } from "../../shared/analyses/run.ts";
import { readCovariance } from "../../shared/model/covariance.ts";
import { dice } from "../support/small-models.ts";

const { roll } = dice(3);
const random = Array.from({ length: 90 }, (_, j) => ({ name: `x[${j}]`, mean: 0 }));
const observations = random.map((_, i) => Array.from({ length: 20 }, () => roll(-9, 9) * 10 ** (i % 5)));
const productOf = (rows) =>
  rows.map((a) => rows.map((b) => a.reduce((sum, value, p) => sum + value * b[p], 0)));
const singular = productOf(observations);
const smooth = random.map((_, i) => random.map((_, j) => Math.exp(-(((i - j) / 12) ** 2))));

test.each([
  ["fewer observations than variables", singular, [20, 20], 2000],
  ["a smooth kernel, whose pivots fade", smooth, [20, 40], 20_000],
])("the factor of a covariance from %s gives it back", (_, covariance, [least, most], cost) => {
  const read = readCovariance({ random, covariance });
  expect(read.rank).toBeGreaterThanOrEqual(least);
  expect(read.rank).toBeLessThanOrEqual(most);
  expect(read.cost).toBeLessThan(cost);
  const errors = productOf(read.factor).flatMap((row, i) =>
    row.map((value, j) => Math.abs(value - covariance[i][j]) / read.stdDev[i] / read.stdDev[j]),
  );
  expect(Math.max(...errors)).toBeLessThan(1e-10);
});

test.each([
  ["solve", "x[0] + x[1] <= 1"],
  ["solve", "exp(x[0]) <= 2"],
  ["stochastic", "x[0] + x[1] <= 1"],
  ["stochastic", "exp(x[0]) <= 2"],
  ["flexibilityTest", "x[0] + x[1] <= 1"],
  ["flexibilityTest", "exp(x[0]) <= 2"],
  ["slice", "x[0] + x[1] <= 1"],
  ["design", "x[0] + x[1] <= 1 + extra", { index: 4 }],
])("%s of %s stops before a factoring that its budget does not cover", async (call, constraint, options) => {
  const model = { random, covariance: smooth, design: [{ name: "extra" }], constraints: [constraint] };
  expect(readCovariance(model, 5000).factor).toBeNull();
  const result = await runHere(call, model, { budget: 5000, ...options });
  expect(result).toMatchObject({ status: "limit", work: 5000 });
  expect(result.bounds?.lower ?? 0).toBe(0);
});
