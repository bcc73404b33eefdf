import { expect, test } from "vitest";
import { EDGE_LIMITS } from "../../functions/limits.ts";
import { CALLS } from "../../shared/analyses/table.ts";
import { assertExpected, loadChecks } from "../support/cases.ts";
import { checked as library } from "./checked.ts";
import * as plants from "./plants.ts";
import { boxed } from "./plants.ts";

test.each(loadChecks("nonlinear"))("$title", async ({ call, model, options, expect: expected }) => {
  const result = await library[call](model, { ...options, budget: EDGE_LIMITS.budget });
  assertExpected(CALLS[call].result.strict().parse(result), expected);
  expect(result.status).toBe(call === "solve" ? "optimal" : "complete");
  expect(result.undecided ?? 0).toBe(0);
  if (model.random.length <= 2 && model.recourse.length <= 1) expect(result.work).toBeLessThan(100_000);
});

test.each([
  ["a reactor with a cooler", boxed(plants.reactor(6)), 3.15167, [6, 7, 13]],
  ["Williams and Otto's reactor", boxed(plants.williamsOtto), 2.90693, [9, 13, 14]],
  ["two tanks", plants.twoTanks, 9.68168, [5]],
  ["a power flow", plants.powerFlow, 37.3667, [7, 14, 15]],
  ["a loop of pipes", boxed(plants.pipeLoop), 4.07166, [10, 11]],
  ["a flash drum", plants.flash, 15.6984, [13, 16]],
  ["a pool", plants.pooling, 16.1354, [6, 7, 8, 12]],
])("%s takes under a fifth of an API call", async (_, model, index, activeConstraints) => {
  const result = await library.solve(model, { budget: EDGE_LIMITS.budget / 5 });
  assertExpected(result, { status: "optimal", index, tolerance: 1e-4 });
  expect(result.activeConstraints).toEqual(activeConstraints);
});
