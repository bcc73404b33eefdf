import { expect, test } from "vitest";
import { feasibility, solve, stochastic } from "../../shared/api/functions.ts";
import { Work } from "../../shared/engine/core/work.ts";
import { Sampler } from "../../shared/engine/sampling/sampler.ts";
import { Frame } from "../../shared/engine/sets/frame.ts";
import { compileModel } from "../../shared/model/system.ts";
import { loadModel } from "../support/cases.ts";
import { highs } from "../support/engine.ts";
import { denseModel } from "../support/hard.ts";
import { toModel } from "../support/reference.ts";
import { smallModel } from "../support/small-models.ts";

const exchanger = loadModel("classic/heat-exchanger");
const line = { random: [{ name: "x", mean: 0, stdDev: 1 }], constraints: ["x <= 1"] };
/** The standard normal distribution function at 1 and at 2. */
const [PHI_1, PHI_2] = [0.841344746, 0.977249868];
const WAYS = [
  { useFlexibilityIndex: true },
  { useVulnerabilityModel: true },
  { useFlexibilityIndex: true, useVulnerabilityModel: true },
];

test("one seed gives one estimate under every option", async () => {
  for (let seed = 1; seed <= 60; seed++) {
    const model = toModel(smallModel(seed));
    const options = {
      samples: 300,
      seed,
      onlyPositive: seed % 4 === 0 && model.random.every(({ mean }) => mean > 0),
    };
    const { value } = await stochastic(model, options);
    for (const way of WAYS)
      expect((await stochastic(model, { ...options, ...way })).value, `seed ${seed}`).toBe(value);
  }
});

test("the options do what they say", async () => {
  const [plain, indexed, vulnerable] = await Promise.all(
    [{}, ...WAYS].map((way) => stochastic(exchanger, way)),
  );
  expect([plain.insideSet, plain.linearPrograms]).toEqual([0, 0]);
  expect(indexed.insideSet / 10_000).toBeCloseTo((await solve(exchanger)).confidenceLevel, 1);
  expect(vulnerable.linearPrograms).toBeGreaterThan(0);
  expect(vulnerable.linearPrograms).toBeLessThan(100);
});

test.each([0, 12])(
  "a model too large to list, with its mean moved by %i, counts as one LP per sample does",
  async (move) => {
    const model = denseModel({ random: 4, recourse: 12, rows: 45 });
    for (const variable of model.random) variable.stdDev *= 5;
    model.random[0].mean = move;
    const system = compileModel(model);
    const frame = Frame.of(system.covariance);
    const sampler = new Sampler(3, frame, null, new Work(highs, Infinity, Infinity));
    const u = new Float64Array(4);
    let feasible = 0;
    for (let sample = 0; sample < 200; sample++) {
      sampler.next(u);
      const point = Array.from(frame.deviationOf(u), (value, j) => value + system.mean[j]);
      if ((await feasibility(model, { point })).feasible) feasible++;
    }
    const result = await stochastic(model, { samples: 200, seed: 3 });
    expect(result.value).toBe(feasible / 200);
    expect(result.value * (1 - result.value)).toBeGreaterThan(0.05);
    expect(result.linearPrograms).toBeGreaterThan(0);
    expect(result.linearPrograms).toBeLessThan(200);
  },
);

test("the interval covers the true value for about 95% of seeds", async () => {
  let covered = 0;
  for (let seed = 0; seed < 400; seed++) {
    const [lower, upper] = (await stochastic(line, { samples: 500, seed })).interval;
    if (lower <= PHI_1 && PHI_1 <= upper) covered++;
  }
  expect(covered / 400).toBeGreaterThan(0.92);
  expect(covered / 400).toBeLessThan(0.98);
});

test("the interval keeps a width when every sample is feasible", async () => {
  const { value, interval } = await stochastic({ ...line, constraints: ["x <= 100"] }, { samples: 100 });
  expect([value, interval[1]]).toEqual([1, 1]);
  expect(interval[0]).toBeCloseTo(0.963, 3);
});

test("the tolerance is in the constraints' units, and onlyPositive conditions", async () => {
  expect((await stochastic(line, { samples: 1e5, tolerance: 1 })).value).toBeCloseTo(PHI_2, 2);
  expect((await stochastic(line, { samples: 1e5, onlyPositive: true })).value).toBeCloseTo(2 * PHI_1 - 1, 2);
});

test("onlyPositive ends with an error when positive samples are too rare", async () => {
  const model = { ...line, random: [{ name: "x", mean: -9, stdDev: 1 }] };
  await expect(stochastic(model, { onlyPositive: true })).rejects.toMatchObject({
    code: "invalid",
    message: expect.stringMatching(/too rare.*only 0 of 200000 draws.*Raise the means/),
  });
});

test("the confidence level never exceeds the stochastic index beyond sampling error", async () => {
  let compared = 0;
  for (let seed = 1; seed <= 200; seed++) {
    const model = toModel({ ...smallModel(seed), uncertainty: { type: "ellipsoid" } });
    const { confidenceLevel } = await solve(model);
    if (confidenceLevel === null) continue;
    const { value } = await stochastic(model, { samples: 4000, seed });
    const error = Math.sqrt((confidenceLevel * (1 - confidenceLevel)) / 4000);
    expect(confidenceLevel, `seed ${seed}`).toBeLessThanOrEqual(value + 4 * error + 1 / 4000);
    compared++;
  }
  expect(compared).toBeGreaterThan(100);
});
