import { expect, test } from "vitest";
import { readModel } from "../../shared/api/builder/model-draft.ts";
import { parseModelText } from "../../shared/formats/text/parse.ts";
import { inScenario } from "../../shared/model/scenario.ts";
import { NO_LIMITS } from "../../shared/model/size-limits.ts";
import { compileModel } from "../../shared/model/system.ts";

// The scenarios start on line 6.
const plant = "random d mean 8 stdDev 1\nrecourse g, add\nbalance: g == d\nthe pump: 0 <= g <= 10\ng <= 20\n";

test("reads scenarios as people type them", () => {
  const { scenarios, constraints } = parseModelText(`${plant}scenario base
Scenario pump 2 out, probability = 0.01  # rare
  remove the pump, 1 3, \`7\`
  add spare: g <= 5
  add -g <= 0
mean: d = 4
note The spare is small.
add + g <= 30`);
  expect(scenarios).toEqual([
    { name: "base" },
    {
      name: "pump 2 out",
      probability: 0.01,
      comment: "rare",
      remove: ["the pump", 1, 3, "7"],
      add: [{ name: "spare", expr: "g <= 5" }, "-g <= 0"],
      mean: { d: 4 },
      note: "The spare is small.",
    },
  ]);
  expect(constraints.at(-1)).toBe("add + g <= 30");
});

test("a text from before there were scenarios keeps its meaning", () => {
  const model = parseModelText('random d mean 1\nscenario + d <= 4\nscenario: "d <= 4"\n  add limit: d <= 3');
  expect(model.scenarios).toBeUndefined();
  expect(model.constraints).toHaveLength(3);
});

test("a scenario's constraints keep their numbers, and those that it adds follow", () => {
  const system = compileModel(
    parseModelText(`${plant}scenario s\n remove balance, 2\n add g >= d\n mean d 9`),
  );
  const changed = inScenario(system, system.scenarios[0]);
  expect(changed.rows.map(({ constraint }) => constraint)).toEqual([3, 4]);
  expect([changed.mean[0], system.mean[0], system.rows.length]).toEqual([9, 8, 4]);
});

test.each([
  ["scenario s", /^Line 7: Two scenarios are named `s`/],
  [" remove 4", /^Line 7: The scenario `s` removes constraint 4, but the model has 3/],
  [" remove balanse", /^Line 7: .*names no constraint. Did you mean `balance`/],
  [" add gg <= 1", /^Line 7: In the scenario `s`, added constraint 1 uses `gg`, which is not declared/],
  [" mean g 3", /^Line 7: .*mean of `g`, which is not a random variable/],
  [" mean d -3\nuncertainty ellipsoid onlyPositive", /^Line 7: .*non-negative mean/],
  [" g <= 5", /^Line 7, column 2: This line is indented under a scenario/],
  ["scenario t probability 2", /^Line 7: .*probability` is 2/],
])("refuses %j", (lines, message) => {
  expect(() => readModel(`${plant}scenario s\n${lines}`)).toThrow(message);
});

test.each([
  [{ scenarios: 1 }, /2 scenarios/],
  [{ constraints: 4 }, /5 constraints/],
  [{ terms: 5 }, /add more terms/],
])("counts scenarios against the limits %j", (limits, message) => {
  const model = parseModelText(`${plant}scenario s\n add g <= 1\nscenario t\n add g <= 2`);
  expect(() => compileModel(model, { ...NO_LIMITS, ...limits })).toThrow(message);
});
