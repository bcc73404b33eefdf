import { describe, test } from "vitest";
import { CALLS } from "../../shared/analyses/table.ts";
import * as library from "../../shared/api/functions.ts";
import { assertExpected, loadChecks } from "../support/cases.ts";

describe.each(["classic", "edge", "scenarios"])("the %s cases, through the library", (folder) => {
  test.each(loadChecks(folder))("$title", async ({ call, model, options, expect }) => {
    // biome-ignore lint/performance/noDynamicNamespaceImportAccess: a check names its function.
    const result = await library[call](model, options);
    assertExpected(CALLS[call].result.strict().parse(result), expect);
  });
});
