import { describe, expect, test } from "vitest";
import { boundsText } from "../../shared/analyses/numbers.ts";
import { HALT_NOTES } from "../../shared/analyses/report.ts";
import { runCall } from "../../shared/analyses/run.ts";
import { CALLS } from "../../shared/analyses/table.ts";
import { ProgressLine } from "../../shared/cli/progress.ts";
import { withSet } from "../../shared/cli/set-flags.ts";
import { inactive, point, proportion } from "../../shared/cli/values.ts";
import { withHighs } from "../../shared/engine/numerics/lp/runtime.ts";
import { readSource } from "../../shared/formats/import/source.ts";
import { parseModelText } from "../../shared/formats/text/parse.ts";
import { reportLines } from "../../shared/output/plain-text.ts";
import { sample } from "../import/support.ts";

const plant = sample("plant.txt");
const plane = sample("../models/plane.json");
const network = sample("../models/ieee14-network.json");
const one = (constraints) => `random d mean 1 stdDev 1\nrecourse g\n${constraints}`;

test.each([
  [
    "solve",
    plant,
    {},
    "answered",
    /index: 6.25 \(ellipsoid\)\n.*within 2.5 standard.*square of that distance[\s\S]*pump range \(upper side\)[\s\S]*inflow +15 +10/,
  ],
  ["solve", one("d <= g"), {}, "answered", /index: unbounded/],
  ["solve", one("cap: d <= 0"), {}, "negative", /mean itself is infeasible[\s\S]*Note: .*cap/],
  ["solve", one("d <= 1"), {}, "answered", /index: 0 .*\nThe mean is on the boundary/],
  ["solve", network, { budget: 0 }, "limit", /index: (at least|between)/],
  ["rank", plane, {}, "answered", /Rank 1: index 3.57143[\s\S]*capacity[\s\S]*Rank 4[\s\S]*is complete/],
  ["rank", one("d <= 0"), {}, "negative", /mean itself is infeasible/],
  ["rank", network, { budget: 0 }, "limit", /not complete/],
  ["stochastic", one("d <= 100"), {}, "answered", /index: 1\n100% of 10,000 Gaussian samples/],
  ["stochastic", network, { budget: 0 }, "limit", /not complete/],
  ["feasibility", one("cap: d <= 3"), {}, "answered", /Feasible: yes\npsi: -2 /],
  ["feasibility", one("cap: d <= 0"), {}, "negative", /Feasible: no[\s\S]*conflict[\s\S]*1 {2}cap/],
  ["center", one("0 <= d <= 4"), {}, "answered", /slack: 2[\s\S]*d +2 +1/],
  ["center", one("d <= 4"), {}, "negative", /none, because the slacks grow/],
  ["center", one("d <= 0\nd >= 1"), {}, "negative", /no point is feasible/],
  ["flexibilityTest", one("cap: d <= 3"), {}, "answered", /passed.*\nchi: -1 [\s\S]*1 {2}cap/],
  ["flexibilityTest", one("d <= 3"), { scale: 9 }, "negative", /failed.*\nchi: 1 [\s\S]*1 {2}d <= 3/],
  ["flexibilityTest", network, { budget: 0 }, "limit", /undecided/],
  ["slice", plane, {}, "answered", /Slice on x and y\nMean: \(4, 5\)[\s\S]*Corners[\s\S]*Its sides/],
])("report %#, of %s", async (name, text, options, outcome, words) => {
  const model = parseModelText(text);
  const result = await withHighs((highs) => runCall(name, model, options, { highs }));
  const report = CALLS[name].report(result, model, options);
  const written = reportLines(report, model, result.notes).join("\n");
  expect(report.outcome).toBe(outcome);
  expect(written).toMatch(words);
  expect(written).not.toMatch(/null|undefined|NaN/);
});

test("a call that stopped for lack of precision is not told to raise its budget", () => {
  const notes = [HALT_NOTES.precision];
  const bounds = { lower: 1, upper: 2 };
  const result = { status: "limit", index: null, bounds, criticalPoint: null, sensitivities: [], notes };
  const model = parseModelText(plant);
  const written = reportLines(CALLS.solve.report(result, model, {}), model, notes).join("\n");
  expect(written).toMatch(/between 1 and 2[\s\S]*precision/);
  expect(written).not.toContain("budget");
});

test("printed bounds are rounded outward", () => {
  expect(boundsText({ lower: 1.9999999, upper: 2.0000001 })).toBe("between 1.99999 and 2.00001");
  expect(boundsText({ lower: -2.0000001, upper: null })).toBe("at least -2.00001");
  expect(boundsText({ lower: 0, upper: 0.5 })).toBe("between 0 and 0.5");
});

test("progress keeps the last bounds, for a cancelled call", () => {
  const progress = new ProgressLine({ isTTY: false }, "index");
  progress.update({ work: 1, bounds: { lower: 2, upper: 3 } });
  progress.update({ work: 2 });
  expect(progress.summary).toBe("index between 2 and 3");
});

test("a share may be a percentage", () => {
  expect(["99.9%", "0.95"].map(proportion)).toEqual([0.999, 0.95]);
  expect(() => proportion("most%")).toThrow(/not a number/);
});

test("lists keep the commas of names", () => {
  expect(point("y[1,2]=3, `a,b`=-1", undefined)).toEqual({ "y[1,2]": 3, "a,b": -1 });
  expect(inactive("cap(1,2),`4`,5:upper", [3])).toEqual([
    3,
    "cap(1,2)",
    "4",
    { constraint: 5, side: "upper" },
  ]);
});

describe("the set's flags", () => {
  const setOf = (text, flags) => withSet(readSource(text, {}), flags).uncertainty;
  const two = "random a mean 1\nrandom b mean 1\ncovariance\n4 1\n1 9\n";
  const box = `${two}uncertainty hyperbox onlyPositive negative 5 6 positive 7 8`;

  test.each([
    [two, { set: "inf-norm" }, { type: "pnorm", p: "inf" }],
    [two, { onlyPositive: true }, { type: "ellipsoid", onlyPositive: true }],
    [two, { set: "hyperbox" }, { type: "hyperbox", negative: [2, 3], positive: [2, 3] }],
    [two, { deviation: [4], positive: [0, 1] }, { type: "hyperbox", negative: [4, 4], positive: [0, 1] }],
    [box, { negative: [1] }, { type: "hyperbox", negative: [1, 1], positive: [7, 8], onlyPositive: true }],
    [box, { set: "ellipsoid", onlyPositive: false }, { type: "ellipsoid", onlyPositive: false }],
  ])("choice %#", (text, flags, expected) => {
    expect(setOf(text, flags)).toEqual(expected);
  });

  test.each([
    [two, { deviation: [1, 2, 3] }, /3 numbers for 2 random variables/],
    [two, { set: "1-norm", deviation: [1] }, /not the 1-norm/],
    ["random a mean 1", { negative: [1] }, /no positive deviations/],
  ])("refusal %#", (text, flags, message) => {
    expect(() => setOf(text, flags)).toThrow(message);
  });
});
