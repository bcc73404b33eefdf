import { describe, expect, test } from "vitest";
import { CALLS } from "../../shared/analyses/table.ts";
import { readRelaxations, writeRelaxations } from "../../shared/formats/text/lists.ts";
import {
  applyDesign,
  design,
  FlexibilityModel,
  parseModelText,
  solve,
  stochastic,
  tradeoff,
} from "../../shared/index.ts";
import { reportLines } from "../../shared/output/plain-text.ts";
import { writeDesign } from "../../site/widget/aids/write-design.ts";
import { loadModel } from "../support/cases.ts";

/** A demand of 80 ± 5, whose radius is measured in standard deviations. */
const plant = (...lines) => parseModelText(["random d mean 80 stdDev 5", ...lines].join("\n"));
const pairs = ({ points }) =>
  points.map(({ index, cost }) => [Number(index.toPrecision(9)), Number(cost.toPrecision(9))]);

describe("design", () => {
  test("starts from an infeasible mean, and gives round numbers where they are the answer", async () => {
    const model = plant("design x cost 3", "cap: d <= 70 + x");
    expect(await design(model, { index: 4 })).toMatchObject({
      status: "optimal",
      design: { x: 20 },
      cost: 60,
      index: 4,
      bounds: { lower: 60, upper: 60 },
      limits: [{ scenario: null, constraints: [{ constraint: 1, name: "cap", side: null }] }],
    });
    expect(await design(model, { index: 0 })).toMatchObject({ cost: 30, index: 0 });
    const poor = await design(model, { maxCost: 29 });
    expect(poor).toMatchObject({ status: "unreachable", design: null, index: null });
    expect(poor.notes[0]).toContain("One that costs 30 does.");
  });

  test("reaches a confidence level", async () => {
    const { design: chosen, confidenceLevel } = await design(plant("design x", "d <= 80 + x"), {
      confidence: 0.95,
    });
    expect(chosen.x).toBeCloseTo(5 * 1.959963984540054, 8);
    expect(confidenceLevel).toBeGreaterThanOrEqual(0.95);
  });

  test("buys nothing that is not needed, and reports the design's own index", async () => {
    const model = plant("design x", "d <= 100 + x", "d >= 50");
    expect(await design(model, { index: 1 })).toMatchObject({ cost: 0, index: 16 });
    const rich = await design(model, { maxCost: 1e9 });
    expect(rich).toMatchObject({ status: "optimal", cost: 10, index: 36 });
    expect(rich.notes[0]).toContain("not spent");
    expect(await design(model, { index: 36 })).toMatchObject({ status: "optimal", cost: 10 });
  });

  test("for an unreachable target, gives the highest index and what nothing helps", async () => {
    const result = await design(plant("design x", "d <= 100 + x", "d >= 50"), { index: 37 });
    expect(result).toMatchObject({ status: "unreachable", index: 36, cost: 10, activeConstraints: [2] });
    const torn = await design(plant("design x", "d <= 90 + x", "d >= 60 + x"), { index: 16 });
    expect(torn).toMatchObject({ status: "unreachable", index: 9, activeConstraints: [1, 2] });
    const never = await design(plant("design x upper 5", "d <= 70 + x"), { index: 1 });
    expect(never).toMatchObject({ status: "unreachable", design: null, activeConstraints: [1] });
  });

  test("chooses a variable that stands in an equality", async () => {
    const model = plant("recourse g", "design base cost 2", "base + g == d", "0 <= g <= 30");
    expect(await design(model, { index: 4 })).toMatchObject({ design: { base: 60 }, index: 4 });
    expect(await design(model, { maxCost: 500 })).toMatchObject({ design: { base: 65 }, index: 9 });
    const tied = plant("design a", "design b cost 5", "3 a + b == 10", "a <= 1", "d <= 80 + b");
    expect((await design(tied, { index: 1 })).design).toEqual({ a: 1, b: 7 });
  });

  test("gives values that meet a balance among themselves when the model is read again", async () => {
    const model = plant(
      "design a",
      "design b cost 5",
      "design c cost 7",
      "0.3 a + 0.7 b == 1.1 c + 0.1",
      "3 a == b",
      "d <= 80 + c",
    );
    for (const index of [0.7, 1.3, 2.9, 17]) {
      const result = await design(model, { index });
      expect([result.status, (await solve(applyDesign(model, result))).index]).toEqual([
        "optimal",
        expect.closeTo(index, 8),
      ]);
    }
  });

  test.each([
    ["a free variable", ["design x cost 0", "d <= 90 + x"], { maxCost: 1 }, /rises without end/],
    ["a free unit", ["design x cost 0 integer", "d <= 90 + x"], { maxCost: 1 }, /rises without end/],
    ["a saving", ["design x cost -1", "d <= 90 + x"], { index: 1 }, /falls without end/],
    ["no limit", ["design x", "x >= 2"], { maxCost: 5 }, /no constraint limits/],
    [
      "a clipped set",
      ["design x", "d >= 50 - x", "uncertainty pnorm 2 onlyPositive"],
      { maxCost: 60 },
      /no constraint limits/,
    ],
  ])("is unbounded for %s", async (_, lines, options, note) => {
    const { status, notes } = await design(plant(...lines), options);
    expect([status, notes[0]]).toEqual(["unbounded", expect.stringMatching(note)]);
  });

  test("holds a saving to what the constraints allow", async () => {
    expect(await design(plant("design sold cost -2", "d <= 100 - sold"), { index: 4 })).toMatchObject({
      cost: -20,
    });
  });

  test("takes whole units that meet the target exactly, and none that miss it by a hair", async () => {
    const model = plant("design n integer", "d <= 80 + 0.1 n");
    expect((await design(model, { index: (0.3 / 5) ** 2 })).design).toEqual({ n: 3 });
    expect((await design(model, { index: (0.3000001 / 5) ** 2 })).design).toEqual({ n: 4 });
    expect((await design(plant("design n integer", "d <= 80 + 1e9 n"), { index: 1 })).design).toEqual({
      n: 1,
    });
  });

  test("under any budget, gives only proven designs and true bounds, the same each time", async () => {
    const model = loadModel("design/ieee14-network");
    const statuses = new Set();
    for (const budget of [0, 300, 3000, 12_000, 20_000, 30_000, 50_000, 200_000]) {
      const result = await design(model, { index: 1.343, budget });
      statuses.add(result.status);
      expect(result.work).toBeLessThanOrEqual(budget);
      expect(result.bounds.lower ?? 0).toBeLessThanOrEqual(127.98396316);
      if (result.design)
        expect((await solve(applyDesign(model, result))).index).toBeGreaterThanOrEqual(1.343);
      const curve = await tradeoff(model, { maxCost: 150, budget, samples: 100 });
      expect(CALLS.tradeoff.result.parse(curve).work).toBeLessThanOrEqual(budget);
    }
    expect([...statuses]).toEqual(["limit", "optimal"]);
  });

  test("stops a hard search in whole units by counted work, with a design that works", async () => {
    const weights = Array.from({ length: 40 }, (_, j) => 1000 + ((j * j * 7919) % 997) + Math.sqrt(j + 2));
    const model = plant(
      ...weights.map((weight, j) => `design n${j} integer upper 1 cost ${weight}`),
      `d <= ${weights.map((weight, j) => `${weight / 300} n${j}`).join(" + ")}`,
    );
    const { status, bounds, index, cost } = await design(model, { index: 4, gap: 0, budget: 200_000 });
    expect(status).toBe("limit");
    expect(index).toBeGreaterThanOrEqual(4);
    expect(bounds).toEqual({ lower: expect.closeTo(27_000, 3), upper: cost });
  });

  test.each([
    [["design x", "d <= x"], {}, "There is no target"],
    [["design x", "d <= x"], { index: 1, maxCost: 2 }, "`index` and `maxCost` are targets"],
    [["design x", "d <= x"], { confidence: 1 }, "which no ellipsoid reaches"],
    [["design x", "d <= x", "uncertainty pnorm 1"], { confidence: 0.9 }, "needs the ellipsoid"],
    [["design x", "recourse g", "d g <= 90 + x"], { index: 1 }, /not linear|nonlinear/],
    [["d <= 90"], { index: 1 }, "no design variable"],
    [["design k value 2", "k d <= 200"], { index: 1 }, /Constraint 1 .* as a factor/],
    [["design k value 2", "d <= 200 / k"], { index: 1 }, /Constraint 1 .* as a divisor/],
  ])("refuses %j with %j", async (lines, options, message) => {
    await expect(design(plant(...lines), options)).rejects.toThrow(message);
    if (!options.confidence) await expect(tradeoff(plant(...lines), options)).rejects.toThrow(message);
  });

  test("takes a factor whose limits fix it", async () => {
    const model = plant("design k lower 2 upper 2 cost 5", "design x", "k d <= 160 + k x");
    expect(await design(model, { index: 4 })).toMatchObject({ design: { k: 2, x: 10 }, cost: 20 });
  });
});

describe("tradeoff", () => {
  const lines = ["design a upper 10", "design b cost 4", "d <= 75 + a + b"];

  test("lists the breakpoints, from the cheapest design with a feasible mean", async () => {
    const result = await tradeoff(plant(...lines), { maxCost: 50 });
    expect([result.between, pairs(result)]).toEqual([
      "linear",
      [
        [0, 5],
        [1, 10],
        [9, 50],
      ],
    ]);
  });

  test("ends at the index that is asked for where more costs nothing, and otherwise has no end", async () => {
    const model = plant("design free cost 0", "d <= 80 + free");
    expect((await tradeoff(model, { index: 4 })).points).toMatchObject([
      { cost: 0, design: { free: expect.closeTo(10, 4) } },
    ]);
    expect(await tradeoff(model, { maxCost: 4 })).toMatchObject({ status: "unbounded", points: [] });
  });

  test("lists each step in whole units", async () => {
    const model = plant("design a integer cost 2 upper 1", "design b integer cost 5", "d <= 80 + 5 a + 10 b");
    const result = await tradeoff(model, { index: 10 });
    expect([result.between, pairs(result)]).toEqual([
      "steps",
      [
        [0, 0],
        [1, 2],
        [4, 5],
        [9, 7],
        [16, 10],
      ],
    ]);
  });

  test("keeps the level stretch where a clipped box stops growing", async () => {
    const model = plant("design x", "d >= 60 - x", "d <= 200 + x", "uncertainty pnorm inf onlyPositive");
    expect(pairs(await tradeoff(model, { index: 200 }))).toEqual([
      [20, 0],
      [80, 60],
      [180, 60],
      [200, 80],
    ]);
  });

  test("gives each point the stochastic index of its design", async () => {
    const model = plant(...lines);
    const { points } = await tradeoff(model, { index: 4, samples: 500, seed: 3 });
    for (const point of points)
      expect(point.stochasticIndex).toBe(
        (await stochastic(applyDesign(model, point), { samples: 500, seed: 3 })).value,
      );
  });
});

describe("scenarios", () => {
  const model = {
    ...plant(
      "recourse p, q",
      "design x",
      "design y cost 3",
      "p + q == d",
      "first: 0 <= p <= 60 + x",
      "second: 0 <= q <= 60 + y",
    ),
    scenarios: [
      { name: "base" },
      { name: "first out", remove: ["first"], add: ["p == 0"], mean: { d: 70 } },
      { name: "second out", remove: ["second"], add: [{ name: "rest", expr: "0 <= q <= 5 + y/2" }] },
    ],
  };

  test("a design meets the target in each, and says which limit it", async () => {
    const result = await design(model, { index: 4 });
    expect(result).toMatchObject({ design: { x: 15, y: 20 }, index: 4, notes: [] });
    const limits = result.limits.map(({ scenario, constraints }) => [
      scenario,
      ...constraints.map(({ name }) => name),
    ]);
    expect(limits.sort()).toEqual([
      ["first out", "second"],
      ["second out", "first", "rest"],
    ]);
    expect(pairs(await tradeoff(model, { index: 4 }))).toEqual([
      [0, 40],
      [4, 75],
    ]);
  });

  test("one that no design mends is named", async () => {
    const scenarios = [...model.scenarios, { name: "dark", add: ["p + q == 0"] }];
    const { status, notes } = await design({ ...model, scenarios }, { index: 1 });
    expect([status, notes[0]]).toEqual(["unreachable", expect.stringContaining("scenario `dark`")]);
  });
});

describe("relax", () => {
  const text = `random d mean 80 stdDev 5
recourse f, extra[1]

balance: f == d
line reverse limit: -f <= -78  # both ways
line forward limit: { f: 1 } <= 84
pump: 88 >= d >= 75
-1 + 75 <= 2 d - 80 <= 96
`;
  const model = parseModelText(text);
  const made = async (...relax) =>
    (await design(model, { maxCost: 0, relax })).relaxed.map(({ name, cost, constraints }) =>
      [name, cost, ...constraints.map(({ constraint, side }) => `${constraint}${side ?? ""}`)].join(" "),
    );

  test("shares a variable between the two sides of one expression, unless they are told apart", async () => {
    expect(await made({ constraint: "line * limit", cost: 2 })).toEqual(["extra2[2] 2 2 3"]);
    expect(await made({ constraint: 2 }, { constraint: 3 })).toEqual(["extra2[2] 1 2 3"]);
    expect(await made({ constraint: "*" }, { constraint: "pump", side: "upper", cost: 7 })).toEqual([
      "extra2[2] 1 2 3",
      "extra2[4] 1 4lower",
      "extra2[4,upper] 7 4upper",
    ]);
  });

  test("gives a design that can be written into the model, and into its text", async () => {
    const result = await design(model, { index: 4, relax: [{ constraint: "*" }, { constraint: 5 }] });
    expect(result.design).toEqual({ "extra2[2]": 8, "extra2[4]": 5, "extra2[5]": 14 });
    expect((await solve(applyDesign(model, result))).index).toBe(4);
    const written = writeDesign(text, result);
    expect(parseModelText(written)).toEqual(applyDesign(model, result));
    expect(written).toContain("line reverse limit: -f <= -78 + extra2[2]  # both ways");
    const again = writeDesign(written, { ...result, design: { ...result.design, "extra2[4]": 6 } });
    expect(again).toBe(written.replace("value 5", "value 6"));
  });

  test.each([
    [{ constraint: "pumps" }, "Did you mean `pump`?"],
    [{ constraint: "valve *" }, "names no constraint"],
    [{ constraint: 9 }, "the model has 5"],
    [{ constraint: "balance" }, "only equalities"],
    [{ constraint: 3, side: "lower" }, "no lower side"],
    [{ constraint: 3, cost: -1 }, "at least 0"],
  ])("refuses %j", async (entry, message) => {
    await expect(made(entry)).rejects.toThrow(message);
  });

  test("has a spelling on one line", () => {
    const entries = [
      { constraint: "branch * limit", cost: 2 },
      { constraint: 5, side: "upper", cost: 3, upper: 40 },
      { constraint: "a=b, c" },
      { constraint: "7" },
    ];
    const line = "branch * limit=2, 5:upper=3:40, `a=b, c`, `7`";
    expect([readRelaxations(line), writeRelaxations(entries)]).toEqual([entries, line]);
    for (const wrong of ["=2", "a=x", "a=1:2:3", "a,,b"]) expect(readRelaxations(wrong)).toBeUndefined();
  });
});

test("the terminal lists only what changes", async () => {
  const model = plant("design x value 3", "design idle", "d <= 80 + x");
  const lines = reportLines(
    CALLS.design.report(await design(model, { index: 4 }), model, { index: 4 }),
    model,
    [],
  ).join("\n");
  expect(lines).toMatch(/^Least cost: 10 [\s\S]*x +3 +10 +7\n/);
  expect(lines).not.toContain("idle");
});

test("FlexibilityModel declares design variables, designs, and takes the design", async () => {
  const model = new FlexibilityModel();
  model.addRandom("d", { mean: 80, stdDev: 5 });
  const units = model.addDesign("n", { shape: [2], cost: [2, 5], upper: 1, integer: true });
  model.addDesign("k", { lower: 2, upper: 2, cost: 0 });
  model.addConstraint("k d <= 160 + 10 n[1] + 20 n[2]");
  model.setDesign((await model.design({ index: 2 })).design);
  expect(model.getDesign()).toEqual({ "n[1]": 0, "n[2]": 1, k: 2 });
  expect((await model.solve()).index).toBe(4);
  expect(model.getValue(units)).toEqual([0, 1]);
  expect((await model.tradeoff({ maxCost: 7 })).points).toHaveLength(4);
  expect(() => model.setDesign({ "n[1]": 2 })).toThrow("above its `upper`");
  expect(() => model.setDesign({ d: 2 })).toThrow("Name a design variable");
  expect(() => model.addDesign("d")).toThrow("already has");
  expect(FlexibilityModel.fromJSON(String(model)).toJSON()).toEqual(model.toJSON());
});
