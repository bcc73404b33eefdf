import { expect, test } from "vitest";
import scenariosReport from "../../shared/analyses/scenarios/scenarios-report.ts";
import { scenarios, solve } from "../../shared/api/functions.ts";
import { parseModelText } from "../../shared/formats/text/parse.ts";

// A town has 20 units of 5 and two lines from outside. The units are numbered first, as in an imported grid.
const units = Array.from({ length: 20 }, (_, at) => `g${at + 1}`);
const town = `random d mean 130 stdDev 10
recourse ${units.join(", ")}
state north, south
${units.map((unit) => `${unit} max: ${unit} <= 5`).join("\n")}
north line: north <= 40
south line: south <= 20
balance: ${units.join(" + ")} + north + south == d
scenario base
scenario north out
  remove north line
  add north == 0
scenario south derated
  add derating: south <= 10
`;

test("a scenario's result is whole, and names the lines before the units that are merely full", async () => {
  const [base, out] = (await scenarios(town)).scenarios;
  const { index, criticalPoint, sensitivities } = await solve(town);
  expect(index).toBeCloseTo(9);
  expect(base.criticalPoint).toEqual(criticalPoint);
  expect(base.sensitivities).toMatchObject([...sensitivities.slice(20), ...sensitivities.slice(0, 20)]);
  expect(out.conflict.map(({ name, kind }) => `${kind} ${name}`)).toEqual([
    "inequality south line",
    ...units.map((unit) => `control ${unit} max`),
    "equality balance",
    "equality north == 0",
  ]);
  expect(out.notes[0]).toMatch(/^At the mean, 23 constraints .* among them constraints 22 \(`south line`\)/);
});

test("the table names what sets each scenario apart first, and a row opens to the rest", async () => {
  const [table] = scenariosReport(await scenarios(town), parseModelText(town)).blocks;
  expect(table.rows).toEqual([
    ["north out", "infeasible mean", "south line; and 20 more"],
    ["south derated", expect.closeTo(4), "derating; north line; and 20 more"],
    ["base", expect.closeTo(9), "north line; south line; and 20 more"],
  ]);
  expect(table.opens.map(({ value }) => value)).toEqual(["Infeasible mean", "4", "9"]);
  expect(table.opens[0].blocks[0].rows).toHaveLength(23);
});

test("a unit that the scenario itself limits comes before the lines that limit every scenario", async () => {
  const text = `${town}scenario worn\n add wear: g7 <= 4`;
  const [table] = scenariosReport(await scenarios(text), parseModelText(text)).blocks;
  expect(table.rows.find(([name]) => name === "worn")[2]).toMatch(/^wear; .*line; .*line; and 19 more$/);
});

test("many infeasible scenarios share one bar", async () => {
  const text = town + [1, 2, 3].map((at) => `scenario peak ${at}\n mean d ${200 * at}\n`).join("");
  const { picture } = scenariosReport(await scenarios(text), parseModelText(text));
  expect(picture.bars.map(({ label, value }) => `${label}: ${value}`)).toEqual([
    "4 scenarios: infeasible",
    "south derated: 4",
    "base: 9",
  ]);
});

test("a study that was cut short says so, and does not pass its count for the whole", async () => {
  const whole = await scenarios(town);
  const undecided = { status: "limit", index: null, bounds: { lower: 0, upper: null }, sensitivities: [] };
  const cut = {
    ...whole,
    status: "limit",
    scenarios: whole.scenarios.with(0, { ...whole.scenarios[0], ...undecided }),
  };
  expect(scenariosReport(cut, parseModelText(town))).toMatchObject({
    unfinished: "1 of the 3 scenarios did not finish.",
    label: "Worst scenario so far",
    lines: ["The mean itself is infeasible in at least 1 of 3 scenarios.", "It may be in 1 more."],
  });
});

test("an estimate from fewer samples than were asked for says so", async () => {
  const options = { samples: 1_000_000, budget: 60_000 };
  const report = scenariosReport(await scenarios(town, options), parseModelText(town), options);
  expect(report.unfinished).toBe("3 of the 3 scenarios did not finish.");
  for (const row of report.blocks[0].rows) expect(row[2]).toMatch(/% of only [\d,]+$/);
});
