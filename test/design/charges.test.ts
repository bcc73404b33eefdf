import { describe, expect, test } from "vitest";
import { applyDesign, design, parseModelText, solve, tradeoff } from "../../shared/index.ts";
import { answersOf } from "./charge-trial.ts";

/** A demand of 1, which grows by 0.1 for each unit of the index. */
const plant = (...lines) =>
  parseModelText(
    ["random d mean 1", "uncertainty hyperbox", "  negative 0", "  positive 0.1", ...lines].join("\n"),
  );
const close = (value) => expect.closeTo(value, 5 - Math.log10(Math.abs(value)));

test.each([
  ["plants", 30],
  ["grids", 1],
])("seeded %s with fixed charges agree with enumeration", { timeout: 60_000 }, async (family, count) => {
  const answers = [];
  for (let seed = 1; seed <= count; seed++)
    for await (const answer of answersOf(family, seed)) answers.push(answer);
  expect(answers.flatMap(({ fault }) => fault ?? [])).toEqual([]);
  expect(answers).toHaveLength(3 * count);
});

test("seeds at the edge of precision agree too", { timeout: 60_000 }, async () => {
  for (const seed of [3009460, 4946, 5287, 5432, 1009059, 2001206, 2004618])
    for await (const { fault } of answersOf("plants", seed)) expect(fault).toBeUndefined();
});

describe.each([1e3, 1e7, 1e10])("with an M of %d", (M) => {
  const built = (name, cost) => `design ${name} cost ${cost} upper 1 integer`;

  test("a constant beside the M keeps its digits", async () => {
    const model = plant(
      "recourse x",
      built("closed", -5),
      "design size cost 100",
      `x <= 1.1000001 + ${M}*(1 - closed)`,
      "d <= x <= size",
    );
    expect(await design(model, { index: 1.000001 })).toMatchObject({
      status: "optimal",
      design: { closed: 1 },
    });
    expect(await design(model, { index: 1.000002 })).toMatchObject({
      status: "optimal",
      design: { closed: 0 },
    });
  });

  test("the limits name the capacity of a plant that is built, and the M of one that is not", async () => {
    const model = plant(
      "recourse x, y",
      built("a", 10),
      built("b", 100),
      "x <= 30",
      `x <= ${M}*a`,
      "y <= 90",
      `y <= ${M}*b`,
      "x + y >= d",
    );
    expect(await design(model, { maxCost: 10 })).toMatchObject({ index: 290, activeConstraints: [1, 4, 5] });
    expect(await design(model, { maxCost: 100 })).toMatchObject({ index: 890, activeConstraints: [2, 3, 5] });
    expect(await design(model, { index: 1190 })).toMatchObject({ status: "optimal", cost: 110 });
    expect(await design(model, { index: 1191 })).toMatchObject({
      status: "unreachable",
      index: 1190,
      activeConstraints: [1, 3, 5],
    });
  });

  test("a curve is linear only while its whole units stay the same", async () => {
    const sized = ["design size cost 10", built("small", 2), `size <= ${M}*small`];
    const model = plant(...sized, built("large", 20), "d <= size + 5*large");
    expect(await tradeoff(model, { index: 5 })).toMatchObject({
      between: "linear",
      points: [{ cost: 12 }, { cost: 17 }],
    });
    expect(await tradeoff(model, { index: 20 })).toMatchObject({ status: "optimal", between: "bounded" });
  });
});

test("twelve plants with capacities do not take a cut for each choice of their rows", async () => {
  const all = Array.from({ length: 12 }, (_, p) => p);
  const model = plant(
    `recourse ${all.map((p) => `x${p}`).join(", ")}`,
    ...all.flatMap((p) => [
      `design b${p} cost ${10 + p} upper 1 integer`,
      `x${p} <= 1`,
      `x${p} <= 1e9*b${p}`,
    ]),
    `${all.map((p) => `x${p}`).join(" + ")} >= d`,
  );
  expect(await design(model, { index: 45, budget: 20_000 })).toMatchObject({ status: "optimal", cost: 75 });
});

describe("a limit that is far but finite", () => {
  test("is found where every cost is positive", async () => {
    const model = plant(
      "recourse x, y",
      "design a cost 0.01 integer",
      "design size cost 0.0001",
      "design b cost 2 integer",
      "0 <= x <= size",
      "size <= 999999*a",
      "0 <= y <= 999999*b",
      "y >= 0.7 - 1e7*(1 - b)",
      "x + y >= d",
    );
    const result = await design(model, { maxCost: 3e9 });
    expect(result).toMatchObject({
      status: "optimal",
      index: close((10 * 3e9 * 999999) / 100.0099),
      notes: [],
    });
    expect((await solve(applyDesign(model, result))).index).toEqual(close(result.index));
  });

  test("ends a rise that costs nothing, and a fall in the cost", async () => {
    const lines = ["recourse x", "d <= x <= 1e12"];
    const rise = await design(plant(...lines, "design size cost 0", "x <= size"), { maxCost: 1 });
    expect(rise).toMatchObject({ status: "optimal", index: close(1e13) });
    const fall = await design(plant(...lines, "design sold cost -1", "sold <= x"), { index: 1 });
    expect(fall).toMatchObject({ status: "optimal", cost: -1e12 });
  });
});

describe("scenarios that only move a mean", () => {
  const withMeans = (model, count) => ({
    ...model,
    scenarios: Array.from({ length: count }, (_, at) => ({
      name: `hour ${at}`,
      mean: { d: 1 + (at + 1) / count },
    })),
  });

  test.each([
    ["optimal", 2.2, ["design size", "d <= size"]],
    ["unreachable", 2.1, ["design size", "d <= size", "size <= 2.1"]],
  ])("take work in proportion to their number, when the answer is %s", async (status, cost, lines) => {
    for (const count of [100, 800]) {
      const result = await design(withMeans(plant(...lines), count), {
        index: 2,
        budget: 10_000 + 400 * count,
      });
      expect(result).toMatchObject({ status, cost: close(cost) });
      expect(result.limits.map(({ scenario }) => scenario)).not.toEqual([]);
    }
  });
});
