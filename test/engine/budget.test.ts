import { afterEach, describe, expect, test, vi } from "vitest";
import { runCall } from "../../shared/analyses/run.ts";
import { CALL_NAMES, CALLS } from "../../shared/analyses/table.ts";
import { rank, solve, stochastic } from "../../shared/api/functions.ts";
import { NO_LIMITS } from "../../shared/model/size-limits.ts";
import { loadModel } from "../support/cases.ts";
import { highs } from "../support/engine.ts";
import { denseModel, hardModel } from "../support/hard.ts";
import { meshModel } from "../support/meshes.ts";

const host = { highs: async () => highs };

afterEach(() => vi.restoreAllMocks());

describe("with every clock frozen", () => {
  function freezeClocks() {
    vi.spyOn(performance, "now").mockReturnValue(1000);
    vi.spyOn(Date, "now").mockReturnValue(1000);
  }

  test("a hard model stops at its budget, with bounds that hold the true index", async () => {
    const model = denseModel({ random: 7, recourse: 12, rows: 45 });
    const { index, work } = await solve(model);
    freezeClocks();
    for (const budget of [0.3, 0.5, 0.8].map((share) => Math.round(share * work))) {
      const result = await solve(model, { budget });
      expect(result).toMatchObject({
        status: "limit",
        index: null,
        confidenceLevel: null,
        solutionTime: null,
      });
      expect(result.work).toBeLessThanOrEqual(budget);
      expect(result.bounds.lower).toBeGreaterThan(index / 2);
      expect(result.bounds.lower).toBeLessThanOrEqual(index);
      expect(result.bounds.upper).toBeGreaterThanOrEqual(index * (1 - 1e-9));
      expect(Object.keys(result.criticalPoint)).toHaveLength(19);
      expect(result.notes[0]).toMatch(/budget ran out/);
    }
  });

  test("the same request gives the same answer, whatever ran in between", async () => {
    freezeClocks();
    const first = await solve(hardModel(), { budget: 300_000 });
    await rank(loadModel("classic/ieee14-network"));
    expect(first.status).toBe("limit");
    expect(await solve(hardModel(), { budget: 300_000 })).toEqual(first);
  });
});

test.each(CALL_NAMES)("%s keeps within any budget, says so, and frees its programs", async (name) => {
  const created = [];
  const counting = { ...highs, createModel: () => created[created.push(highs.createModel()) - 1] };
  const model = { ...meshModel(9), scenarios: [{ name: "base" }, { name: "looser", remove: [1] }] };
  const needed = /design|tradeoff/.test(name) ? { maxCost: 5, relax: [{ constraint: 1 }] } : {};
  const call = (options) => runCall(name, model, { ...needed, ...options }, { highs: async () => counting });
  const { work } = await call({});
  for (const budget of [0, 1, ...[0.02, 0.1, 0.3, 0.6].map((share) => share * work)]) {
    const result = CALLS[name].result.parse(await call({ budget }));
    expect(result.work).toBeLessThanOrEqual(budget);
    if (budget <= 1) expect(result.status ?? result.stopped).toBe("limit");
    expect(/budget ran out/.test(result.notes.join())).toBe((result.status ?? result.stopped) === "limit");
  }
  expect(created.length).toBeGreaterThan(0);
  expect(created.filter((model) => !model.disposed)).toEqual([]);
});

test("sampling that runs out gives the estimate of the samples that it tested", async () => {
  const model = loadModel("classic/heat-exchanger");
  const cut = await stochastic(model, { samples: 1e9, budget: 5000 });
  expect(cut.status).toBe("limit");
  expect(cut.notes[1]).toBe(`Only ${cut.samples} of the 1000000000 samples were tested.`);
  expect((await stochastic(model, { samples: cut.samples })).value).toBe(cut.value);
});

test("a host's cap lowers the budget, and points to the command line", async () => {
  const result = await runCall(
    "solve",
    hardModel(),
    { budget: 1e12 },
    { ...host, limits: { ...NO_LIMITS, budget: 100_000 } },
  );
  expect(result.work).toBeLessThanOrEqual(100_000);
  expect(result.notes.at(-1)).toMatch(/capped at 100000 here. The command line/);
});

test("a host's memory limit ends a call before the matrix is made", async () => {
  const result = await runCall(
    "solve",
    meshModel(60),
    {},
    { ...host, limits: { ...NO_LIMITS, matrixEntries: 20_000 } },
  );
  expect(result).toMatchObject({ status: "limit", bounds: { lower: 0, upper: null } });
  expect(result.notes[0]).toMatch(/more memory/);
});

test("a loose gap ends sooner, and says that only the lower bound is safe", async () => {
  const model = denseModel({ random: 7, recourse: 12, rows: 45 });
  const [tight, loose] = [await solve(model), await solve(model, { gap: 0.3 })];
  expect(loose.work).toBeLessThan(tight.work);
  expect(loose.bounds.lower).toBeGreaterThanOrEqual(0.7 * loose.index);
  expect(loose.bounds.lower).toBeLessThanOrEqual(tight.index);
  expect(loose.notes).toEqual([expect.stringMatching(/Only the lower bound is proven safe/)]);
});

test("bounds are reported as they close, and a timer can cancel the call", async () => {
  const controller = new AbortController();
  const seen = [];
  const onProgress = ({ bounds }) => {
    if (bounds?.upper && seen.push(bounds) === 5) setTimeout(() => controller.abort(new Error("enough")));
  };
  await expect(solve(hardModel(), { signal: controller.signal, onProgress })).rejects.toThrow("enough");
  for (const [position, { lower, upper }] of seen.slice(1).entries()) {
    expect(lower).toBeGreaterThanOrEqual(seen[position].lower);
    expect(upper).toBeLessThanOrEqual(seen[position].upper);
  }
  expect(seen.at(-1).lower).toBeGreaterThan(seen[0].lower);
  expect((await solve(loadModel("classic/plane"))).status).toBe("optimal");
});
