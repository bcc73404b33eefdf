import { expect, test } from "vitest";
import { EDGE_LIMITS } from "../../functions/limits.ts";
import { CALLS } from "../../shared/analyses/table.ts";
import * as library from "../../shared/api/functions.ts";
import { assertExpected, loadChecks } from "../support/cases.ts";

test.each(loadChecks("nonlinear"))("$title", async ({ call, model, options, expect: expected }) => {
  // biome-ignore lint/performance/noDynamicNamespaceImportAccess: a check names its function.
  const result = await library[call](model, { ...options, budget: EDGE_LIMITS.budget });
  assertExpected(CALLS[call].result.strict().parse(result), expected);
  expect(result.status).toBe(call === "solve" ? "optimal" : "complete");
  expect(result.undecided ?? 0).toBe(0);
  if (model.random.length <= 2 && model.recourse.length <= 1) expect(result.work).toBeLessThan(100_000);
});
