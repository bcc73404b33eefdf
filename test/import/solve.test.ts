import { expect, test } from "vitest";
import { solve } from "../../shared/api/functions.ts";
import { importModel } from "../../shared/formats/import/import-model.ts";
import { caseFile, RING_LARGEST_LOAD, sample } from "./support.ts";

const random = sample("random.csv");
const lp = sample("plant.lp");
const scaled = lp.replace("inflow - pump - 1 <= 2", "1e-10 inflow - 1e-10 pump - 1e-10 <= 2e-10");

// The tank overflows at an inflow of 15, which is 2.5 standard deviations above the mean.
test.each([
  ["JSON", sample("plant.json"), {}, 6.25],
  ["the text form", sample("plant.txt"), {}, 6.25],
  ["LP", lp, { random }, 6.25],
  ["MPS", sample("plant.mps"), { random }, 6.25],
  ["LP with a row scaled by 1e-10", scaled, { random }, 6.25],
  [
    "LP with a column named __proto__",
    lp.replaceAll("inflow", "__proto__"),
    { random: "name,mean,stdDev\n__proto__,10,2" },
    6.25,
  ],
  ["LP with observed data", lp, { data: "inflow\n8\n10\n12" }, 6.25],
  ["MATPOWER", sample("ring.m"), { spread: 0.1 }, ((RING_LARGEST_LOAD - 100) / 10) ** 2],
])("%s gives the index that was worked out for it", async (_, file, options, index) => {
  expect(await solve(importModel(file, options).model)).toMatchObject({
    status: "optimal",
    index: expect.closeTo(index, 6),
  });
});

test("says when the critical point has a negative load, until onlyPositive excludes it", async () => {
  const { model } = importModel(caseFile("grid.m"), { random: "name,mean,stdDev\nd[2],30,10" });
  const pumped = { ...model, constraints: model.constraints.with(0, "g[1] >= -20") };
  expect((await solve(pumped)).notes.join()).toMatch(/`d\[2\]` is negative.*`onlyPositive`/);
  const { index, notes } = await solve({ ...pumped, uncertainty: { type: "ellipsoid", onlyPositive: true } });
  expect(index).toBeCloseTo(225, 5);
  expect(notes.join()).not.toMatch(/negative/);
});

test("says when the index is only the distance to no wind", async () => {
  const { index, notes } = await solve(
    importModel(sample("coast.m"), { spread: 0.1, random: sample("wind.csv") }).model,
  );
  expect(index).toBeCloseTo((50 / 12) ** 2, 6);
  expect(notes.join()).toMatch(/`pmax\[2\]` is 0.*`onlyPositive`/);
});
