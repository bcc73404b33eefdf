// Models that are too large to be made dense, against LPs on their rows as written.
import { expect, test } from "vitest";
import { rank, solve, stochastic } from "../../shared/api/functions.ts";
import { compileModel } from "../../shared/model/system.ts";
import { programPerSample } from "../bench/baselines.ts";
import { assertClose } from "../support/cases.ts";
import { highs } from "../support/engine.ts";
import { networkModel, withRays } from "../support/networks.ts";

const uneven = (model) => ({
  type: "hyperbox",
  negative: model.random.map(({ stdDev }, j) => (stdDev * (1 + (j % 3))) / 2),
  positive: model.random.map(({ stdDev }) => stdDev),
});
const least = (model, directions) =>
  withRays(highs, model, (distance) => Math.min(...directions.map(distance)));
const fewLoads = (seed, random = 5) => networkModel({ buses: 240, random, seed, rating: 130 });

test.each([4, 5])("an uneven box has the index of its worst vertex, on network %i", async (seed) => {
  const model = fewLoads(seed);
  model.uncertainty = uneven(model);
  const { negative, positive } = model.uncertainty;
  const vertices = Array.from({ length: 32 }, (_, bits) =>
    positive.map((up, j) => (bits & (1 << j) ? up : -negative[j])),
  );
  const result = await solve(model);
  expect(result.status).toBe("optimal");
  assertClose(result.index, least(model, vertices), "the index");
});

test("the 1-norm has the index of its worst axis", async () => {
  const model = { ...fewLoads(4), uncertainty: { type: "pnorm", p: 1 } };
  const axes = [1, -1].flatMap((sign) =>
    model.random.map((_, i) => model.random.map((_, j) => (i === j ? sign : 0))),
  );
  const result = await solve(model);
  expect(result.status).toBe("optimal");
  assertClose(result.index, least(model, axes), "the index");
});

test("a correlated ellipse reaches the region's boundary at its critical point, and nowhere sooner", async () => {
  const model = fewLoads(4, 2);
  const factor = [
    [40, 0],
    [-15, 30],
  ];
  model.covariance = factor.map((a) => factor.map((b) => a[0] * b[0] + a[1] * b[1]));
  for (const variable of model.random) delete variable.stdDev;
  const { status, index, criticalPoint } = await solve(model);
  expect(status).toBe("optimal");
  const around = Array.from({ length: 60 }, (_, step) =>
    factor.map(([x, y]) => x * Math.cos(step) + y * Math.sin(step)),
  );
  expect(least(model, around) ** 2).toBeGreaterThan(index * (1 - 1e-7));
  assertClose(
    least(model, [model.random.map(({ name, mean }) => criticalPoint[name] - mean)]),
    1,
    "the critical distance",
  );
});

test("a box that is clipped at zero goes on past a limit that only negative loads reach", async () => {
  const model = networkModel({ buses: 150, seed: 1, rating: 60 });
  const [negative, positive] = [
    model.random.map(({ mean }, j) => (j % 9 ? 0 : mean)),
    model.random.map(({ mean }) => mean / 50),
  ];
  const free = await solve({ ...model, uncertainty: { type: "hyperbox", negative, positive } });
  const clipped = await solve({
    ...model,
    uncertainty: { type: "hyperbox", negative, positive, onlyPositive: true },
  });
  expect([free.status, clipped.status]).toEqual(["optimal", "optimal"]);
  expect(clipped.index).toBeGreaterThan(1.2 * free.index);
  const toward = model.random.map(({ name, mean }) => clipped.criticalPoint[name] - mean);
  assertClose(least(model, [toward]), 1, "the critical distance");
});

test("a network of 600 buses has close bounds on a small budget, and a proof on a moderate one", async () => {
  const model = networkModel({ buses: 600, seed: 1, rating: 150 });
  model.uncertainty = uneven(model);
  const early = await solve(model, { budget: 450_000 });
  const proven = await solve(model, { budget: 5e6 });
  expect(proven.status).toBe("optimal");
  expect(early.bounds.lower).toBeGreaterThan(proven.index / 2);
  expect(early.bounds.lower).toBeLessThanOrEqual(proven.index);
  expect(early.bounds.upper).toBeLessThan(proven.index * 1.1);
});

test("an infeasible mean is named, and ranks rise", async () => {
  expect((await solve(networkModel({ buses: 240, random: 6, seed: 1, rating: 100 }))).status).toBe(
    "infeasible-mean",
  );
  const model = fewLoads(2);
  const { ranks } = await rank({ ...model, uncertainty: uneven(model) }, { maxRanks: 2 });
  expect(ranks.map(({ status }) => status)).toEqual(["optimal", "optimal"]);
  expect(ranks[1].index).toBeGreaterThan(ranks[0].index);
});

test("the samples of a network are judged as one LP for each judges them, mostly without one", async () => {
  const model = networkModel({ buses: 150, seed: 3, rating: 60 });
  for (const variable of model.random) variable.stdDev *= 4;
  const exact = programPerSample(highs, compileModel(model), 300, 5);
  expect(exact).toBeGreaterThan(0.5);
  expect(exact).toBeLessThan(0.99);
  expect((await stochastic(model, { samples: 300, seed: 5 })).value).toBe(exact);
  const many = await stochastic(model, { samples: 3000, seed: 5, useVulnerabilityModel: true });
  expect(many.linearPrograms).toBeLessThan(1500);
  expect(many.notes.join()).toContain("too large to gain by the vulnerability model");
});
