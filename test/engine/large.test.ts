// Models that are too large to be made dense, against LPs on their rows as written.
import { expect, test, vi } from "vitest";
import { center, rank, solve, stochastic } from "../../shared/api/functions.ts";
import { SparseTerrain } from "../../shared/engine/linear/center/sparse-terrain.ts";
import { Obstacle } from "../../shared/engine/linear/methods/cones/obstacle.ts";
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

test("an ellipsoid that no single rule serves is proven by cones, and no ray near its limit is shorter", async () => {
  const model = networkModel({ buses: 240, random: 6, seed: 4, rating: 100 });
  const cut = vi.spyOn(Obstacle.prototype, "cut");
  const { status, index, criticalPoint } = await solve(model, { budget: 5e6 });
  expect(status).toBe("optimal");
  expect(cut).toHaveBeenCalled();
  const critical = model.random.map(({ name, mean, stdDev }) => (criticalPoint[name] - mean) / stdDev);
  const rays = Array.from({ length: 40 }, (_, turn) => {
    const u = critical.map((value, j) => value + (turn / 20) ** 3 * Math.sin(turn * (j + 1) ** 2));
    return u.map((value, j) => (value / Math.hypot(...u)) * model.random[j].stdDev);
  });
  assertClose(least(model, rays) ** 2, index, "the shortest ray's index");
});

test("a store over many periods has its samples judged as one LP for each judges them", async () => {
  const periods = Array.from({ length: 72 }, (_, t) => t);
  const model = {
    random: periods.map((t) => ({ name: `d[${t}]`, mean: 60 + 25 * Math.sin(t / 4), stdDev: 11 })),
    recourse: periods.flatMap((t) => [`g[${t}]`, `put[${t}]`, `take[${t}]`]),
    state: periods.map((t) => `s[${t}]`),
    constraints: periods.flatMap((t) => [
      ...[`20 <= g[${t}] <= 80`, `0 <= put[${t}] <= 30`, `0 <= take[${t}] <= 30`, `0 <= s[${t}] <= 120`],
      `g[${t}] + take[${t}] - put[${t}] == d[${t}]`,
      `s[${t}] == ${t ? `0.99 s[${t - 1}]` : 60} + 0.9 put[${t}] - 1.1 take[${t}]`,
      `-20 <= g[${t}] - ${t ? `g[${t - 1}]` : 60} <= 20`,
    ]),
  };
  const exact = programPerSample(highs, compileModel(model), 80, 2);
  expect(exact).toBeLessThan(1);
  expect(await stochastic(model, { samples: 80, seed: 2, budget: 1e6 })).toMatchObject({
    status: "complete",
    value: exact,
  });
});

test.each([
  ["feasible", ["0 <= x <= 2", "y + w == s", "0 <= s <= 100", "1 <= w <= 9", "x + y <= 70"]],
  ["analytic", ["0 <= x + y <= 10", "w == 2 s", "w - x - y <= 3", "s >= -4"]],
  ["analytic", ["0 <= x <= 2", "x + y == s", "s <= 7", "1 <= w <= 1", "y >= w"]],
  ["analytic", ["0 <= x <= 2", "y >= w", "w == s", "s >= 0"]],
  ["feasible", ["x + y == s", "s == w", "x + y == w + 1", "x <= 1", "y <= 1", "x + y >= 0"]],
])("the %s center of 150 copies of %j is that of one", async (kind, constraints) => {
  const copies = (count) => {
    const all = Array.from({ length: count }, (_, copy) => copy);
    return {
      random: all.flatMap((copy) => [
        { name: `x[${copy}]`, mean: 1 },
        { name: `y[${copy}]`, mean: 2 },
      ]),
      recourse: all.flatMap((copy) => [`w[${copy}]`, `s[${copy}]`]),
      constraints: all.flatMap((copy) => constraints.map((text) => text.replace(/[xyws]/g, `$&[${copy}]`))),
    };
  };
  const summit = vi.spyOn(SparseTerrain.prototype, "summit").mockClear();
  const [one, many] = [
    await center(copies(1), { center: kind }),
    await center(copies(150), { center: kind }),
  ];
  expect(summit).toHaveBeenCalled();
  expect(many.status).toBe(one.status);
  if (one.center) assertClose(many.slack, one.slack, "the slack", 1e-5);
  for (const [name, value] of Object.entries(one.center ?? {}))
    assertClose(many.center[name.replace("0", "77")], value, name, 1e-5);
});
