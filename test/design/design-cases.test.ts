import assert from "node:assert/strict";
import { test } from "vitest";
import { CALLS } from "../../shared/analyses/table.ts";
import { applyDesign, design, solve, tradeoff } from "../../shared/index.ts";
import { assertClose, assertExpected, loadChecks } from "../support/cases.ts";

test.each(["design", "charges"].flatMap(loadChecks))("$title", async ({ call, model, options, expect }) => {
  const result = CALLS[call].result.strict().parse(await { design, tradeoff }[call](model, options));
  assertExpected(result, expect, model);
  for (const chosen of result.points ?? [result]) {
    const { index } = await solve(applyDesign(model, chosen));
    assertClose(chosen.index, index, "the design's own index");
    assert.ok(index >= (expect.indexAtLeast ?? 0), `the design solves to ${index}`);
    assert.ok(chosen.cost <= (options.maxCost ?? Infinity), `the design costs ${chosen.cost}`);
  }
});
