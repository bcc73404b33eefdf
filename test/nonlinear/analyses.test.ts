import { describe, expect, test } from "vitest";
import { EDGE_LIMITS } from "../../functions/limits.ts";
import { runHere } from "../../shared/analyses/run.ts";
import { CALL_NAMES, CALLS, rowOf } from "../../shared/analyses/table.ts";
import { FlexibilityModel } from "../../shared/index.ts";
import { assertClose, loadModel } from "../support/cases.ts";
import { checked as library } from "./checked.ts";
import { small } from "./small.ts";

const { design, feasibility, flexibilityTest, rank, scenarios, slice, solve, stochastic } = library;
const [yields, island, reactor, branches] = [
  "uncertain-yield",
  "island",
  "reactor-cooler",
  "two-branches",
].map((name) => loadModel(`nonlinear/${name}`));
const NORMAL = { covariance: [[1]], uncertainty: undefined };

describe("solve", () => {
  test("gives a critical point on the boundary, and sensitivities that a relaxation bears out", async () => {
    const { index, criticalPoint: at, sensitivities, confidenceLevel } = await solve(yields);
    assertClose(at.yield * at.grade * 150, at.demand);
    const relaxed = await solve({ ...yields, constraints: [yields.constraints[0], "0 <= feed <= 150.01"] });
    expect(sensitivities).toMatchObject([{ constraint: 2, side: "upper" }]);
    assertClose(sensitivities[0].value, (relaxed.index - index) / 0.01, "the sensitivity", 1e-3);
    expect(confidenceLevel).toBeCloseTo(0.9645, 3);
  });

  test("under any budget gives bounds that hold, the same each time", async () => {
    const { work } = await solve(reactor);
    for (const share of [0, 0.02, 0.1, 0.3, 0.6, 0.9, 0.99]) {
      const budget = Math.floor(share * work);
      const { solutionTime, ...result } = await solve(reactor, { budget });
      expect([result.status, result.index]).toEqual(["limit", null]);
      expect(result.work).toBeLessThanOrEqual(budget);
      expect(result.bounds.lower).toBeLessThanOrEqual(0.9833360856);
      expect(result.bounds.upper ?? 1).toBeGreaterThanOrEqual(0.9833360856);
      expect(await solve(reactor, { budget })).toMatchObject(result);
    }
  });

  test("says what backs its lower bound, and estimates the index only when it stops early", async () => {
    const whole = await solve(yields);
    expect(whole).toMatchObject({ checked: "intervals", estimate: null });
    expect(await solve(yields, { budget: 0 })).toMatchObject({ checked: null, estimate: null });
    const model = FlexibilityModel.fromJSON(yields);
    await model.solve({ budget: 0.8 * whole.work });
    const { result } = model.getData();
    expect(result).toMatchObject({ status: "limit", checked: "intervals" });
    assertClose(result.estimate, 8.576389214);
    expect(CALLS.solve.report(result, yields, {}).blocks[0].lines.join(" ")).toMatch(
      /Estimate: 8.57639, which is not proven.*interval arithmetic/,
    );
    const { ranks } = await rank(island);
    expect(ranks.map(({ checked }) => checked)).toEqual(["intervals", expect.stringMatching(/rule|probes/)]);
  });

  test("closes the gap that is asked for, reports progress, and can be cancelled", async () => {
    const { bounds } = await solve(yields, { gap: 1e-8 });
    expect(bounds.upper - bounds.lower).toBeLessThan(1e-8 * bounds.upper);
    const stop = new AbortController();
    await expect(
      solve(reactor, { signal: stop.signal, onProgress: () => stop.abort("enough") }),
    ).rejects.toBe("enough");
  });

  test("names every constraint that an infeasible mean needs, on all branches", async () => {
    const { status, notes } = await solve(small({ t: 0 }, "z^2 >= 4; z <= t + 1; -1.5 <= z <= 9; t <= 7"));
    expect([status, notes[0]]).toEqual([
      "infeasible-mean",
      expect.stringMatching(/1 \(.*\), 2 \(.*\) and 3 \(/),
    ]);
  });

  test("counts a variable as used that occurs only in a product", async () => {
    expect((await solve(yields)).notes).toEqual([]);
  });
});

test("rank drops each limit in turn, and the linear engine takes over when it can", async () => {
  const { ranks, stopped } = await rank(island);
  expect([stopped, ranks.map(({ activeConstraints }) => activeConstraints)]).toEqual([
    "unbounded",
    [[1], [2]],
  ]);
  expect(ranks[1].bounds).toEqual({ lower: 40.5, upper: 40.5 });
  const levels = (await rank(yields)).ranks.map(({ index }) => index);
  for (const [level, index] of [8.576389214, (80 / 6) ** 2, 256].entries()) assertClose(levels[level], index);
});

test("rank goes on after it has dropped the bounds of a variable", async () => {
  const fold = await rank(loadModel("nonlinear/fold"));
  expect([fold.stopped, fold.ranks.map(({ index }) => index)]).toEqual(["unbounded", [4.048, 8.125]]);
  const cubic = await rank(small({ t: 0 }, "z^3 - 3z >= t; -1 <= z <= 3"));
  expect([cubic.stopped, cubic.ranks.map(({ index }) => index)]).toEqual(["unbounded", [18]]);
  // Here a larger z soon does harm, so dropping its bound gains little.
  const { ranks } = await rank(small({ t: 0 }, "8z - z^2 >= t; 0 <= z <= 3; t >= -99"), {
    inactive: [{ constraint: 2, side: "upper" }],
  });
  expect(ranks[0].index).toBe(16);
});

describe("feasibility", () => {
  test("finds the least psi on another branch than the nearest", async () => {
    const { feasible, psi, point } = await feasibility(loadModel("nonlinear/quartic"), { point: [65] });
    expect([feasible, psi < -1, point.z > 5]).toEqual([true, true, true]);
  });

  test("proves a point infeasible, and takes an undefined one for infeasible", async () => {
    const outside = await feasibility(branches, { point: [6] });
    expect(outside).toMatchObject({
      feasible: false,
      conflict: [{ constraint: 2 }, { constraint: 3, side: "upper" }],
    });
    // (z − 6)² − 6.25 = z − 3.
    assertClose(outside.psi, 3.5 - Math.sqrt(9.5));
    expect(await feasibility(small({ t: 1 }, "log(t) <= 4"), { point: [-1] })).toMatchObject({
      feasible: false,
      psi: null,
    });
  });
});

test.each([
  ["t^2 <= 4", 1, true, 0],
  ["t^2 <= 4", 1.5, false, 2.25],
  ["t^2 <= z <= t^2; z <= 9", 1, true, 0],
  ["sqrt(t) <= 4", 2, false, null],
  ["z == exp(t)", 2, true, null],
])("the test of %s at the size %d passes: %s", async (constraints, scale, passed, chi) => {
  expect(await flexibilityTest(small({ t: 1 }, constraints), { scale })).toMatchObject({
    status: "complete",
    passed,
    chi,
  });
});

describe("stochastic", () => {
  test("gives one estimate under every option, and counts undefined points as infeasible", async () => {
    const model = small({ t: 1 }, "z == log(t); z <= 5", NORMAL);
    const known = await stochastic(
      { ...model, recourse: [], constraints: ["t >= 0"] },
      { samples: 2000, tolerance: 0 },
    );
    for (const options of [
      {},
      { useFlexibilityIndex: true },
      { useVulnerabilityModel: true },
      { tolerance: 0 },
    ])
      expect(await stochastic(model, { samples: 2000, ...options })).toMatchObject({
        value: known.value,
        undecided: 0,
      });
  });

  test("says how many samples it could not decide, and widens the interval by them", async () => {
    // A double root can be found, but no sign change proves it.
    const { value, undecided, interval, notes } = await stochastic(
      small({ t: 0 }, "(z - t)^2 == 0; t <= 0", NORMAL),
      { samples: 100 },
    );
    expect([value, notes[0]]).toEqual([0, expect.stringContaining(`${undecided} of the samples`)]);
    expect(undecided).toBeGreaterThan(30);
    expect(interval[1]).toBeGreaterThan(undecided / 100);
  });
});

describe("slice", () => {
  const area = (ring) =>
    ring.reduce(
      (sum, [x, y], p) => sum + x * ring.at(p + 1 - ring.length)[1] - y * ring.at(p + 1 - ring.length)[0],
      0,
    ) / 2;

  test("finds a hole far smaller than its grid", async () => {
    const { rings, region, edges, notes } = await slice(island, { window: { x: [-5, 8], y: [-5, 8] } });
    expect([rings.length, rings[0], notes]).toEqual([2, region, []]);
    assertClose(area(region), 13 ** 2 - 7 ** 2 / 2, "the area", 1e-4);
    assertClose(-area(rings[1]), Math.PI * 1e-4, "the hole", 0.01);
    for (const [x, y] of rings[1]) assertClose(Math.hypot(x - 1.2, y - 0.7), 0.01, "the radius", 1e-4);
    expect(new Set(edges.map(({ constraints }) => `${constraints}`))).toEqual(new Set(["1", "2"]));
  });

  test("draws the parts that branches of the recourse serve", async () => {
    const model = small({ t: 2, u: 0 }, "z^2 == 4; (t - z)^2 + u^2 <= 1 + z/4; -3 <= z <= 3");
    const { rings, status } = await slice(model, { window: { x: [-4, 4], y: [-2, 2] } });
    expect([status, rings.length]).toEqual(["complete", 2]);
    for (const [part, share] of [1.5, 0.5].entries())
      assertClose(area(rings[part]), share * Math.PI, "the area", 0.005);
  });

  test("keeps a rough outline when the budget runs out", async () => {
    const { work } = await slice(yields, { scale: 9 });
    const { status, region, notes } = await slice(yields, { scale: 9, budget: work / 2 });
    expect([status, region.length > 4, notes[1]]).toEqual(["limit", true, expect.stringContaining("rough")]);
  });
});

test("scenarios may be nonlinear where the model is not", async () => {
  const model = {
    ...small({ t: 1 }, "t <= 9"),
    scenarios: [{ name: "base" }, { name: "curved", add: ["t^2 <= 9"] }],
  };
  expect((await scenarios(model)).scenarios.map(({ index }) => index)).toEqual([8, 2]);
  await expect(design(model, { index: 9, relax: [{ constraint: 1 }] })).rejects.toThrow("is not linear");
});

describe("refusals", () => {
  test.each(CALL_NAMES.filter((name) => !rowOf(name).nonlinear))(
    "%s is for linear models only",
    async (name) => {
      await expect(library[name](yields)).rejects.toThrow(
        `Constraint 1 (\`yield*grade*feed == demand\`) is not linear, and \`${name}\` is for`,
      );
    },
  );

  test("so is the state-space form", () => {
    expect(() => FlexibilityModel.fromJSON(yields).getStateSpace()).toThrow("is not linear");
  });

  test.each([
    [
      "exp(z) >= t",
      "`z` has no finite range, which every recourse and state variable of a nonlinear model needs. Give it an upper bound",
    ],
    ["sin(z) <= t", "Give it bounds, as in `-1000 <= z <= 1000`."],
    ["t <= 5; log(t - 2) <= 1", "Constraint 2 (`log(t - 2) <= 1`) is undefined at the mean"],
    ["z/(t - 2) <= 1; 0 <= z <= 1", "is undefined at the mean"],
    ["exp(1000 t) <= 1", "overflows at the mean"],
  ])("%s", async (constraints, message) => {
    await expect(solve(small({ t: 2 }, constraints))).rejects.toMatchObject({
      code: "invalid",
      message: expect.stringContaining(message),
    });
  });

  test("a set that would not fit in the API's memory", async () => {
    const random = Array.from({ length: EDGE_LIMITS.random }, (_, j) => ({
      name: `t${j}`,
      mean: 1,
      stdDev: 1,
    }));
    await expect(
      runHere("solve", { random, constraints: ["t0*t1 <= 9"] }, {}, EDGE_LIMITS),
    ).rejects.toMatchObject({ code: "too-large" });
  });

  test("a fault in the text form has its line", async () => {
    const text = "random t mean 0 stdDev 1\nrecourse z\nsin(z) <= t";
    await expect(solve(text)).rejects.toMatchObject({ issues: [{ line: 2 }] });
  });
});
