import { describe, expect, test } from "vitest";
import * as library from "../../shared/api/functions.ts";
import { compileModel } from "../../shared/model/system.ts";
import { assertClose, assertExpected, loadChecks, loadModel } from "../support/cases.ts";
import { pointFault, runTrial, trialOf } from "./trial.ts";

const { feasibility, flexibilityTest, solve, stochastic } = library;

test.each(loadChecks("degenerate"))("$title", async ({ call, model, options, expect }) => {
  // biome-ignore lint/performance/noDynamicNamespaceImportAccess: a check names its function.
  assertExpected(await library[call](model, options), expect);
});

test("the critical point of a result that ran out of budget satisfies every constraint", async () => {
  const model = loadModel("degenerate/critical-point-outside");
  const { rows, names } = compileModel(model);
  const plain = rows.map(({ columns, values, rhs, equality }) => ({
    terms: Object.fromEntries(columns.map((column, p) => [names[column], values[p]])),
    sense: equality ? "==" : "<=",
    rhs,
  }));
  const result = await solve(model, { budget: 600_000 });
  expect(pointFault(plain, result)).toBeNull();
  expect(result.criticalPoint.x27).toBeGreaterThanOrEqual(0);
});

test("sampling accepts points at which inequalities imply an equality, by either method", async () => {
  const model = loadModel("degenerate/stochastic-hidden-equality");
  for (const useVulnerabilityModel of [false, true])
    expect((await stochastic(model, { samples: 400, tolerance: 0, useVulnerabilityModel })).value).toBe(
      0.5875,
    );
});

describe("sums of equalities that were rounded", () => {
  const model = loadModel("degenerate/rounded-equalities");
  const named = ({ notes }) =>
    notes.flatMap((note) => note.match(/nearly dependent: constraint (\d+)/)?.[1] ?? []).sort();

  test("are solved as typed, and named", async () => {
    const result = await solve(model);
    assertExpected(result, { status: "optimal", index: 23.02 });
    // Constraint 63 kept all its digits, so it is an exact sum.
    expect(named(result)).toEqual(["62", "64"]);
    expect(named(await feasibility(model))).toEqual(["62", "64"]);
    expect(named(await flexibilityTest(model))).toEqual(["62", "64"]);
  });

  test("are the only cause of that note", async () => {
    const result = await solve({ ...model, constraints: model.constraints.slice(0, -3) });
    assertClose(result.index, 62.7967, "index", 1e-5);
    expect(named(result)).toEqual([]);
  });

  test("are named when only a constant was rounded, which makes the mean infeasible", async () => {
    const result = await solve({
      random: [{ name: "d", mean: 1, stdDev: 1 }],
      recourse: ["x", "y"],
      constraints: ["x == d + 0.3333333", "y == 2.3333333", "x + y == d + 2.66667", "x <= 9"],
    });
    expect(result.status).toBe("infeasible-mean");
    expect(result.notes.at(-1)).toMatch(
      /constraint 3 \(`x \+ y == d \+ 2.66667`\) is almost, but not quite, a combination of 1 and 2/,
    );
  });
});

describe("a plant in disguise keeps its index, at a critical point that is feasible and tight", () => {
  test.each([0, 1, 2, 3])("in batch %i", async (batch) => {
    for (let seed = 40 * batch + 1; seed <= 40 * batch + 40; seed++) {
      const { result, fault } = await runTrial(trialOf(seed));
      expect([fault, result.status], `seed ${seed}`).toEqual([null, expect.not.stringMatching("limit")]);
    }
  });

  test.each([
    [636, "a pin shares rows with a split equality"],
    [995, "the LP's circuit lacks a row of tiny weight"],
    [1559, "a listing meets rounding that it cannot judge"],
    [1991, "a bound of 1e9 limits"],
    [2256, "sparse pivots hide a control"],
    [4336, "a control moves the near rows only faintly"],
    [5919, "a pin leaves a normal of pure rounding"],
    [10703, "the recourse at the critical point needs a row of tiny weight"],
    [15756, "a probe meets a sum of dependent rows"],
    [17323, "a variable must grow a millionfold to gain the last digits"],
    [5088, "a gauge has only far bounds"],
  ])("for seed %i, where %s", async (seed) => {
    const { result, fault } = await runTrial(trialOf(seed));
    expect([fault, result.status]).toEqual([null, "optimal"]);
  });

  test("and one that nothing limits is unbounded, whatever an LP's tolerance leaves", async () => {
    expect(await runTrial(trialOf(4355))).toMatchObject({ fault: null, result: { status: "unbounded" } });
  });
});
