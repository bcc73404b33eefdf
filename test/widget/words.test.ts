// A page's messages name what the page has, and its fields take what its results show.
import { describe, expect, test } from "vitest";
import { HALT_NOTES } from "../../shared/analyses/report.ts";
import { CALLS } from "../../shared/analyses/table.ts";
import { parseShare } from "../../shared/formats/text/number.ts";
import * as exported from "../../shared/index.ts";
import { MODELS } from "../../site/examples/models.ts";
import { pageWords } from "../../site/widget/aids/page-words.ts";
import { caseFile, sample } from "../import/support.ts";
import { demand } from "./models.ts";
import { open, press } from "./playground.ts";
import {
  answer,
  choose,
  chosen,
  enter,
  events,
  field,
  modelText,
  settled,
  shown,
  solver,
  useStage,
} from "./stage.ts";

const library = { ...exported };
const stage = useStage();
const PRIVATE =
  /--[a-z]|options\.|`model\.|`(budget|gap|scale|index|confidence|maxCost|relax|onlyPositive|scenarios|center|solve|side|decimal)`/;
const DESIGN = `${demand(90)}design more\ndemand <= 85 + more\n`;

/** The error of a call, or else its notes. */
async function said(call: () => unknown): Promise<string[]> {
  try {
    return (await call()).notes;
  } catch (error) {
    return error.message.split("\n");
  }
}

function expectReworded(messages: string[], analysis?: string) {
  expect(messages.join("\n")).toMatch(PRIVATE);
  for (const message of messages) expect(pageWords(message, analysis)).not.toMatch(PRIVATE);
}

describe("the library's words are put in the page's", () => {
  test.each([
    ["solve", demand(70), {}],
    ["solve", `${demand(90)}scenario peak`, {}],
    ["solve", demand(90).replace("5", "-5"), {}],
    ["solve", `${demand(90).replace("80", "-1")}uncertainty ellipsoid onlyPositive`, {}],
    ["solve", demand(900).replace("80", "1").replace("900", "3\ndemand >= -0.5"), {}],
    ["center", demand(90), {}],
    ["center", `${demand(90)}demand^2 <= 9000`, {}],
    ["stochastic", demand(90).replace("80", "1"), { onlyPositive: true, samples: 100 }],
    ["rank", demand(90), { maxRanks: 0 }],
    ["stochastic", `${demand(90)}uncertainty ellipsoid onlyPositive`, { samples: 10 }],
    ["stochastic", demand(90).replace("80", "-80"), { onlyPositive: true }],
    ["feasibility", demand(90), { point: { x: 1 } }],
    ["flexibilityTest", demand(90), { scale: -1 }],
    ["scenarios", demand(90), {}],
    ["design", DESIGN, { index: 1, maxCost: 2 }],
    ["design", DESIGN, { maxCost: 1000 }],
    ["design", DESIGN, { confidence: 1 }],
    ["design", `${DESIGN}uncertainty pnorm 1`, { confidence: 0.9 }],
    ["design", DESIGN, { index: 1, relax: [{ constraint: 1, side: "lower" }] }],
    ["design", DESIGN, { index: 1, relax: [{ constraint: 1, cost: -1 }] }],
    ["design", demand(90), { index: 1 }],
    [
      "tradeoff",
      DESIGN.replace("design more", "design more cost 0").replace("90", "90 + more"),
      { maxCost: 1 },
    ],
  ])("for %s: %#", async (name, text, options) =>
    expectReworded(await said(() => library[name](text, options)), CALLS[name].route),
  );

  test.each([
    [sample("coast.m"), {}],
    [sample("coast.m"), { spread: 0.1, relaxIntegers: true }],
    [caseFile("units.lp"), {}],
    [caseFile("units.lp"), { spread: 0.1 }],
    [caseFile("units.lp"), { outages: "all" }],
    [caseFile("units.lp"), { random: caseFile("demand.csv") }],
    [demand(90), { data: 'demand\n"1,234"\n"1,250"\n"1,300"\n' }],
  ])("for an import: %#", async (content, options) =>
    expectReworded(await said(() => library.importModel(content, options))),
  );

  test("for each cause of an early stop", () => expectReworded(Object.values(HALT_NOTES)));

  test("but the user's names stay", async () => {
    const [message] = await said(() => library.solve(`${demand(90)}budget: scale <= 1`));
    expect(pageWords(message)).toMatch(/`budget`.*`scale`/);
  });
});

test("a share may be a percentage", () => {
  expect(["10%", "99.9 %", "0.1", "0%", "%", "1%%", "1,5%"].map(parseShare)).toEqual([
    0.1,
    0.999,
    0.1,
    0,
    undefined,
    undefined,
    undefined,
  ]);
  expect(library.parseModelText("scenario peak probability 2.5%").scenarios[0].probability).toBe(0.025);
});

test("the widget words errors and notes for the page, and gives programs the API's own", async () => {
  const page = await stage.embed(
    solver(`${DESIGN}uncertainty ellipsoid onlyPositive`, 'auto analyses="stochastic design"'),
  );
  await settled(page);
  expect(await shown(page)).toContain("Tick Non-negative");
  await enter(page, "Samples", "0.5");
  expect(await shown(page)).toMatch(/\nSamples is 0\.5\. Give a whole number/);
  expect(await page.getByRole("status").textContent()).toMatch(/^Check the input\. Samples is 0\.5/);
  expect((await events(page, "error"))[0].detail).toContain("`options.samples`");
});

test("a confidence level is taken and shown as a percentage", async () => {
  const page = await stage.embed(solver(DESIGN, `analyses=design options='{"confidence":0.9}'`));
  expect(await field(page, "or confidence").inputValue()).toBe("90%");
  await enter(page, "or confidence", "95");
  expect(await shown(page)).toContain("Did you mean 95%?");
  await enter(page, "or confidence", "95%");
  expect((await events(page, "result"))[0].confidenceLevel).toBeCloseTo(0.95, 6);
});

test.each(["three-node", "plane", "ieee14-network"])(
  "a design of %s opens on a target, and says which",
  async (name) => {
    const page = await stage.embed(solver(MODELS[name].model, 'auto analyses="solve design tradeoff"'));
    await settled(page);
    const [{ index }] = await events(page, "result");
    await choose(page, "Analysis", "Design");
    expect(await shown(page)).toMatch(/No target was given, so it is an index of [\d.]+, against/);
    await choose(page, "Analysis", "Cost against index");
    const [, design, curve] = await events(page, "result", 3);
    expect([design.status, design.cost > 0, design.index / index]).toEqual([
      "optimal",
      true,
      expect.closeTo(1.5, 0.5),
    ]);
    expect(curve.points.at(-1).cost).toBeCloseTo(design.cost, 3);
    expect(await events(page, "error", 0)).toEqual([]);
  },
);

test("the import asks about a spread of 10, takes 10%, and opens on the outages, which the next model has not", async () => {
  const page = await stage.open(`${stage.url}/playground/`);
  await settled(page);
  const failure = async (spread: string) => {
    await page.getByLabel("Spread").fill(spread);
    await press(page, "Import");
    return page.locator("#import-failure p").innerText();
  };
  await open(page, "coast.m", sample("coast.m"));
  expect(await failure("")).toContain("Give a spread for all positive loads (such as 10%), a table");
  expect(await failure("10")).toMatch(/Did you mean a spread of 10%\?.*1000%/);
  await page.getByLabel("Spread").fill("10%");
  await page.getByText("Outages of a grid").click();
  await page.getByLabel("A scenario for each outage of").selectOption("branches");
  await press(page, "Import");
  await events(page, "result", 2);
  expect(library.parseModelText(await modelText(page)).random).toEqual(
    library.importModel(sample("coast.m"), { spread: 0.1 }).model.random,
  );
  expect(await chosen(page, "Analysis")).toBe("scenarios");
  await choose(page, "Example or draft", "Two-variable plane");
  expect(await answer(page)).toBe("3.57143");
});
