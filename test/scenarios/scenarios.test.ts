import loadHighs from "highs";
import { expect, test } from "vitest";
import { drive } from "../../shared/analyses/drive.ts";
import { withPatience } from "../../shared/analyses/scenarios/patience.ts";
import { ScenarioStudy } from "../../shared/analyses/scenarios/scenario-study.ts";
import scenariosReport from "../../shared/analyses/scenarios/scenarios-report.ts";
import { solve as solveSteps } from "../../shared/analyses/solve/solve.ts";
import { FlexibilityModel } from "../../shared/api/builder/flexibility-model.ts";
import { scenarios, solve, stochastic } from "../../shared/api/functions.ts";
import { Work } from "../../shared/engine/core/work.ts";
import { compileModel } from "../../shared/model/system.ts";
import { loadModel } from "../support/cases.ts";
import { hardModel } from "../support/hard.ts";

const network = loadModel("scenarios/ieee14-network");
const pump = "random d mean 8 stdDev 1\nrecourse g\ng == d\npump: g <= 10\n";

/** The model as a person would edit it. A removed constraint becomes one that always holds, to keep the numbers. */
function edited({ scenarios: _, ...model }, { remove = [], add = [], mean = {} }) {
  return {
    ...model,
    random: model.random.map((one) => ({ ...one, mean: mean[one.name] ?? one.mean })),
    constraints: [...model.constraints.map((one, at) => (remove.includes(at + 1) ? "0 <= 1" : one)), ...add],
  };
}

test("each scenario equals `solve` and `stochastic` on the model edited by hand", async () => {
  const rewired = { name: "rewired", remove: [58], add: ["g[5] - a[9] <= 20", "a[9] <= 40"] };
  const model = { ...network, scenarios: [...network.scenarios, rewired] };
  const result = await scenarios(model, { samples: 200, seed: 3 });
  for (const [at, scenario] of model.scenarios.entries()) {
    const { status, index } = await solve(edited(model, scenario));
    const { value } = await stochastic(edited(model, scenario), { samples: 200, seed: 3 });
    const near = index === null ? null : expect.closeTo(index, 8);
    expect(result.scenarios[at]).toMatchObject({
      name: scenario.name,
      status,
      index: near,
      stochasticIndex: value,
    });
  }
});

test.each([{ samples: 50 }, { budget: 20_000 }])(
  "parts in any order, sent as JSON, give the call's result for %j",
  async (options) => {
    const [study, highs] = [new ScenarioStudy(network, options), await loadHighs()];
    const results = [];
    for (const part of JSON.parse(JSON.stringify(study.parts)).reverse()) {
      results.unshift(
        JSON.parse(JSON.stringify(await new ScenarioStudy(network, options).solve(part, highs))),
      );
    }
    expect(study.assemble(results, null)).toEqual({
      ...(await scenarios(network, options)),
      solutionTime: null,
    });
  },
);

test.each([
  ["", " probability 0.1", 0.9],
  [" probability 0.3", " probability 0.1", 0.75],
  ["", "", null],
])("weighs the scenarios 'on%s' and 'off%s'", async (on, off, expected) => {
  const text = `${pump}scenario on${on}\n remove pump\nscenario off${off}\n add g <= 0`;
  expect((await scenarios(text, { samples: 100 })).expected).toBe(expected);
});

test("the report puts an infeasible mean first, ties in the model's order, and no limit last", async () => {
  const model = FlexibilityModel.fromJSON(pump);
  model.addScenario({ name: "free", remove: ["pump"] });
  model.addScenario({ name: "base" });
  model.addScenario({ name: "worn", add: [{ name: "wear", expr: "g <= 9" }] });
  model.addScenario({ name: "peak", mean: { d: 9 } });
  expect(() => model.addScenario({ name: "base" })).toThrow(/Two scenarios/);
  expect(() => model.addScenario({ name: "odd", remove: [7] })).toThrow(/the model has 2/);
  const before = scenariosReport(await model.scenarios(), model.toJSON());
  expect(before).toMatchObject({ value: "worn", outcome: "answered" });
  expect(before.blocks[1]).toMatchObject({ rows: [{ constraint: 3, name: "wear" }] });

  model.addScenario({ name: "off", add: ["g == 0"] });
  const { blocks, picture, outcome } = scenariosReport(await model.scenarios(), model.toJSON());
  const order = ["off", "worn", "peak", "base", "free"];
  expect(blocks[0]).toMatchObject({ rows: order.map((name) => expect.arrayContaining([name])) });
  expect(picture).toMatchObject({ bars: ["infeasible", "1", "1", "4"].map((value) => ({ value })) });
  expect(outcome).toBe("negative");
});

test("a search that has run out of patience ends with bounds that are close and checked", async () => {
  const work = new Work(await loadHighs(), Infinity, Infinity);
  const steps = withPatience(solveSteps(compileModel(hardModel()), {}, work), work, { work: 1e5, gap: 0.9 });
  const { status, bounds, criticalPoint } = await drive(work.scoped(steps), work, {});
  expect(status).toBe("limit");
  expect(bounds.lower).toBeGreaterThan(0.1 * bounds.upper);
  expect(criticalPoint).not.toBeNull();
});

test("other calls use the model as written and say so, and this one needs scenarios", async () => {
  const { index, notes } = await solve(`${pump}scenario worn\n add g <= 9`);
  expect([index, notes]).toEqual([4, [expect.stringMatching(/as written.*scenarios/)]]);
  await expect(scenarios(pump)).rejects.toThrow(/no scenarios.*--outages/);
});
