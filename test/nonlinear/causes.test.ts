// A call that stops early says why before anything else, and only a lack of budget gets the advice to raise it.
import { expect, test } from "vitest";
import { EDGE_LIMITS } from "../../functions/limits.ts";
import { runHere } from "../../shared/analyses/run.ts";
import { CALLS } from "../../shared/analyses/table.ts";
import { reportLines } from "../../shared/output/plain-text.ts";
import { reportMarkup } from "../../site/widget/report-markup.ts";
import { small } from "./small.ts";

const pole = small({ t: 0, u: 0 }, "1/(t*t - 2t + 1) >= -1; t <= 5", {
  uncertainty: { type: "hyperbox", negative: [1, 0], positive: [1, 0] },
});
const endless = small({ t: 1 }, "t^2 - 2t + 5 >= 0");
const inScenarios = (model) => ({ ...model, scenarios: [{ name: "base" }] });

async function viewsOf(name, model, options) {
  const result = await runHere(name, model, options, EDGE_LIMITS);
  const report = CALLS[name].report(result, model, options);
  expect(report.outcome).toBe("limit");
  const views = [
    reportLines(report, model, result.notes).join("\n"),
    JSON.stringify(reportMarkup(report, result.notes)),
  ];
  return { notes: result.notes, views };
}

test.each([
  ["solve", "No proof could be finished near", pole, {}],
  [
    "solve",
    "No proof could be finished near",
    small({ t: 0 }, "0 <= z <= 1; 1/(t*t - 2t + 1) >= -z; t <= 5"),
    {},
  ],
  ["solve", "No limit was found", endless, {}],
  ["rank", "No proof could be finished near", pole, {}],
  ["rank", "No limit was found", endless, {}],
  ["scenarios", "No proof could be finished", inScenarios(pole), {}],
  ["scenarios", "No limit was found", inScenarios(endless), {}],
  [
    "slice",
    "No proof could be finished near",
    pole,
    { at: "critical", scale: 0.5, window: { x: [-1, 0.5], y: [-1, 1] } },
  ],
  ["flexibilityTest", "Chi is too close to 0", small({ t: 0.1 }, "exp(t) <= exp(0.7)"), { scale: 0.6 }],
])("%s: %s", async (name, cause, model, options) => {
  const { notes, views } = await viewsOf(name, model, options);
  expect(notes[0]).toContain(cause);
  for (const view of views) {
    expect(view).toContain(cause);
    expect(view).not.toMatch(/budget|no cap/);
  }
});

test.each(["solve", "rank", "scenarios", "slice", "stochastic", "feasibility", "flexibilityTest"])(
  "%s gives a lack of budget first, with advice",
  async (name) => {
    const model = inScenarios({
      ...pole,
      covariance: [
        [1, 0],
        [0, 1],
      ],
    });
    const { notes, views } = await viewsOf(name, model, { budget: 0 });
    expect(notes[0]).toContain("The budget ran out");
    expect(views[0]).toMatch(/The budget ran out first.*\nRaise --budget[\s\S]*Note:/);
    expect(views[1]).toMatch(/The budget ran out first.*no cap on work.*in no constraint/);
  },
);
