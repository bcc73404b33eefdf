// The budget set, against LPs along the rays to all its vertices.
import { expect, test } from "vitest";
import { design, flexibilityTest, slice, solve, stochastic } from "../../shared/api/functions.ts";
import { formatModelText } from "../../shared/formats/text/format.ts";
import { parseModelText } from "../../shared/formats/text/parse.ts";
import { assertClose, assertExpected, loadChecks } from "../support/cases.ts";
import { highs, solveWith } from "../support/engine.ts";
import { denseModel } from "../support/hard.ts";
import { networkModel, withRays } from "../support/networks.ts";
import { plantModel } from "../support/plants.ts";

function withBudget(model, gamma, more = {}) {
  const negative = model.random.map(({ stdDev = 1 }, j) => (stdDev * (j % 4)) / 2);
  const positive = model.random.map(({ stdDev = 1 }, j) => stdDev * (1 + (j % 3) / 2));
  return { ...model, uncertainty: { type: "budget", negative, positive, gamma, ...more } };
}

/** Some deviations are whole, and one more takes what is left of the budget. */
function* verticesOf({ negative, positive, gamma }, from = 0, partial = true, point = negative.map(() => 0)) {
  if (gamma <= 1e-12 || from === point.length) return yield point;
  yield* verticesOf({ negative, positive, gamma }, from + 1, partial, point);
  for (const share of [gamma >= 1 && 1, partial && gamma % 1].filter(Boolean))
    for (const width of [-negative[from], positive[from]])
      yield* verticesOf(
        { negative, positive, gamma: gamma - share },
        from + 1,
        partial && share === 1,
        point.with(from, share * width),
      );
}

const byVertices = (model) =>
  withRays(highs, model, (distance) =>
    Math.min(...[...verticesOf(model.uncertainty)].filter((ray) => ray.some(Boolean)).map(distance)),
  );

test.each(loadChecks("budget"))("$title", async ({ model, expect }) =>
  assertExpected(await solve(model), expect),
);

test.each([0.5, 1, 2, 2.5, 5])(
  "with gamma %d, each method finds the index of the worst vertex",
  async (gamma) => {
    for (const seed of [1, 2]) {
      const model = withBudget(denseModel({ random: 5, recourse: 3, rows: 14, seed }), gamma);
      const index = byVertices(model);
      for (const methods of [["list"], ["subsets"], ["normals", "pieces"]])
        assertExpected(await solveWith(methods, model), { status: "optimal", index });
    }
  },
);

test.each([
  ["a store", plantModel({ kind: "storage", size: 12, seed: 1 }), 2],
  ["a supply chain", plantModel({ kind: "supply", size: 12, seed: 2 }), 1.5],
  ["a large network, one load at a time,", networkModel({ buses: 240, random: 6, seed: 4, rating: 130 }), 1],
])("%s has the index of its worst vertex", async (_, plant, gamma) => {
  const model = withBudget(plant, gamma);
  assertExpected(await solve(model, { budget: 5e6 }), { status: "optimal", index: byVertices(model) });
});

test("a large network gets close bounds around the index of its worst vertex", async () => {
  const model = withBudget(networkModel({ buses: 240, random: 4, seed: 4, rating: 130 }), 2);
  const { status, bounds } = await solve(model, { gap: 0.01, budget: 2e6 });
  const index = byVertices(model);
  expect(status).toBe("optimal");
  expect(bounds.lower).toBeLessThan(index * (1 + 1e-8));
  expect(bounds.upper).toBeGreaterThan(index * (1 - 1e-8));
});

const sum = {
  random: ["a", "b", "c"].map((name, j) => ({ name, mean: [1, 10, 10][j], stdDev: 1 })),
  constraints: ["a + b + c >= 9"],
  uncertainty: { type: "budget", negative: [4, 2, 1], positive: [1, 1, 1], gamma: 1.5 },
};

test("a floor leaves its share of the budget to the other variables, in both engines", async () => {
  const clipped = { ...sum, uncertainty: { ...sum.uncertainty, onlyPositive: true } };
  for (const constraints of [sum.constraints, ["(a + b + c)^3 >= 729"]]) {
    const tolerance = 2e-4;
    // Without the floor, 4δ + 2·δ/2 = 12. With it, a takes 1/4 of the budget: 1 + 2δ + (δ/2 − 1/4) = 12.
    assertExpected(await solve({ ...sum, constraints }), { status: "optimal", index: 2.4, tolerance });
    assertExpected(await solve({ ...clipped, constraints }), { status: "optimal", index: 4.5, tolerance });
  }
});

test("blind to the list, floors give the listed index", async () => {
  for (const seed of [1, 2, 3, 4, 5, 6]) {
    const model = withBudget(denseModel({ random: 5, recourse: 3, rows: 14, seed }), [1, 2.5][seed % 2], {
      onlyPositive: true,
    });
    for (const [j, variable] of model.random.entries()) variable.mean = j / 2;
    const { status, index } = await solveWith(["list"], model);
    assertExpected(await solveWith(["pieces", "normals", "corners"], model), { status, index });
  }
});

test("a product of yields is worst where the budget is spread", async () => {
  const model = {
    random: ["a", "b"].map((name) => ({ name, mean: 1 })),
    constraints: ["a * b <= 4"],
    uncertainty: { type: "budget", negative: [1, 1], positive: [1, 1], gamma: 1.5 },
  };
  assertExpected(await solve(model), { status: "optimal", index: 4 / 3, tolerance: 2e-4 });
});

test("the other analyses take it", async () => {
  assertClose((await flexibilityTest(sum, { scale: 3 })).chi, 3, "chi");
  const roomy = { ...sum, design: [{ name: "extra", cost: 2 }], constraints: ["a + b + c + extra >= 9"] };
  assertClose((await design(roomy, { index: 3 })).cost, 6, "the cost", 1e-5);
  const wide = { ...sum, random: sum.random.map((variable) => ({ ...variable, stdDev: 4 })) };
  const [plain, screened] = await Promise.all(
    [false, true].map((useFlexibilityIndex) =>
      stochastic(wide, { samples: 2000, seed: 1, useFlexibilityIndex }),
    ),
  );
  expect(screened.value).toBe(plain.value);
  const { set } = await slice(sum);
  const corners = set.map(([a, b]) =>
    [(a - 1) / 2.4, (b - 10) / 2.4].map((value) => Math.round(1e6 * value) / 1e6),
  );
  expect(corners).toEqual([
    [1, 0.5],
    [0.5, 1],
    [-2, 1],
    [-4, 0.5],
    [-4, -1],
    [-2, -2],
    [0.5, -2],
    [1, -1],
  ]);
});

test("it has a spelling in the text form, and a wrong one gets a remedy", async () => {
  const text = formatModelText(sum);
  expect(text).toContain("uncertainty budget gamma 1.5\n  negative 4 2 1");
  expect(parseModelText(text).uncertainty).toEqual(sum.uncertainty);
  expect(() => parseModelText(text.replace(" gamma 1.5", ""))).toThrow(
    /`gamma` and a number.*budget gamma 1.5/s,
  );
  await expect(solve({ ...sum, uncertainty: { ...sum.uncertainty, gamma: 0 } })).rejects.toThrow(/gamma/);
  await expect(solve({ ...sum, uncertainty: { ...sum.uncertainty, negative: [1] } })).rejects.toThrow(
    "The budget set has 1 `negative` deviations for 3",
  );
});
