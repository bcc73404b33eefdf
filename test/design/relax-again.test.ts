// `relax` on a model that holds an earlier design.
import { expect, test } from "vitest";
import { applyDesign, design, parseModelText, solve, tradeoff } from "../../shared/index.ts";
import { MODELS } from "../../site/examples/models.ts";

const network = MODELS["three-node"].model;
const lines = { constraint: "line *", cost: 1 };
const generator = { constraint: "generator max", cost: 2 };
const written = async (relax) => applyDesign(network, await design(network, { index: 12, relax }));

/** Four standard deviations of the total demand, and of each line's, less what the network has to spare. */
const [GENERATOR, LINES] = [4 * 280 ** 0.5 - 30, 4 * 80 ** 0.5 - 35 + 4 * 120 ** 0.5 - 40];

test.each([
  ["given again", { ...generator, upper: 30 }],
  ["left out", { constraint: "generator max" }],
])("a limit holds when it is %s", async (_, entry) => {
  const model = await written([lines, { ...generator, upper: 30 }]);
  const result = await design(model, { index: 16, relax: [lines, entry] });
  expect(result).toMatchObject({ status: "unreachable", index: expect.closeTo(60 ** 2 / 280, 4) });
  expect(result.notes.join()).not.toContain("not the model's");
  expect((await tradeoff(model, { index: 16, relax: [lines, entry] })).status).toBe("unreachable");
});

test("a new cost replaces the old one, with a note, and is written in", async () => {
  const model = await written([lines, generator]);
  const result = await design(model, { index: 16, relax: [lines, { ...generator, cost: 10 }] });
  expect(result.cost).toBeCloseTo(10 * GENERATOR + LINES, 3);
  expect(result.notes.at(-1)).toMatch(/`extra\[6\]` are those given in `relax`/);
  const again = applyDesign(model, result);
  expect([again.constraints[5], again.design[0].cost]).toEqual([model.constraints[5], 10]);
  expect((await solve(again)).index).toBeCloseTo(16, 4);
});

test("a limit below the written value takes its place", async () => {
  const model = await written([generator]);
  for (const upper of [10, 0]) {
    const { index } = await design(model, { index: 12, relax: [{ ...generator, upper }] });
    expect(index).toBeCloseTo((30 + upper) ** 2 / 280, 4);
  }
});

test("each side of a range keeps its own variable, after the constraints are renumbered", async () => {
  const model = parseModelText(`random d mean 80 stdDev 5
    design extra[1] cost 3
    design extra[1,upper] cost 7
    d >= 0
    pump: -extra[1] + 75 <= d <= 85 + extra[1,upper]`);
  const { cost, design: values } = await design(model, { index: 4, relax: [{ constraint: "pump" }] });
  expect([cost, Object.keys(values)]).toEqual([expect.closeTo(50), ["extra[1]", "extra[1,upper]"]]);
});
