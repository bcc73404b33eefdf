import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { describe, expect, test } from "vitest";
import { runHere } from "../../shared/analyses/run.ts";
import { CALL_NAMES, CALLS } from "../../shared/analyses/table.ts";
import { parseModelText } from "../../shared/formats/text/parse.ts";
import { chartExhibit, sliceExhibit } from "../../shared/output/exhibit.ts";
import { COLOURS, pictureFile } from "../../shared/output/picture-file.ts";
import { reportLines } from "../../shared/output/plain-text.ts";
import { tablesOf } from "../../shared/output/result-tables.ts";
import { bestPair, sliceOf, subjectOf } from "../../shared/output/slices.ts";
import { toCsv } from "../../shared/output/to-csv.ts";
import { sample } from "../import/support.ts";

const FORMULA = '=cmd|"<x>"\u0007';
const MODEL = {
  random: [
    { name: "a", mean: 1, stdDev: 0.3 },
    { name: "b", mean: 1, stdDev: 0.7 },
  ],
  constraints: [{ name: FORMULA, expr: "a + b <= 4" }, "-a <= 1", "-b <= 3"],
  scenarios: [{ name: "base" }, { name: "+hot", mean: { a: 9 } }],
};
const relax = [{ constraint: 1 }];
const OPTIONS = {
  design: { index: 9, relax },
  tradeoff: { index: 9, relax },
  feasibility: { point: { a: 9 } },
  flexibilityTest: { scale: 9 },
};

async function answer(name, model = MODEL, options = OPTIONS[name] ?? {}) {
  const result = await runHere(name, model, options);
  return { result, report: CALLS[name].report(result, model, options) };
}

function numbersIn(value) {
  return value && typeof value === "object" ? Object.values(value).flatMap(numbersIn) : [value];
}

describe.each(CALL_NAMES)("%s", (name) => {
  test("has tables with the result's own digits, in which a name is never a formula", async () => {
    const { result } = await answer(name);
    const given = new Set(numbersIn([result, MODEL]).flatMap((value) => [value, Number(value) + 0]));
    for (const [table, { cells }] of Object.entries(tablesOf(name))) {
      const [header, ...rows] = parse(toCsv(cells(result, MODEL)));
      expect(header).toContain("status");
      if (table !== "held") expect(rows.length, table).toBeGreaterThan(0);
      for (const cell of rows.flat()) {
        if (Number.isNaN(Number(cell))) expect(cell).toMatch(/^['\p{L}]|^\d+(, \d+)*$/u);
        else if (cell.includes(".")) expect(given, table).toContain(Number(cell));
      }
    }
  });

  test.skipIf(name === "design")("has a picture that needs nothing from outside its file", async () => {
    const { result, report } = await answer(name);
    const { picture } = report;
    const sliced = () => {
      const subject = subjectOf(picture, MODEL);
      return sliceOf(subject, bestPair(subject), (model, options) => runHere("slice", model, options));
    };
    const exhibit =
      picture && picture.kind !== "slice"
        ? chartExhibit(picture, MODEL)
        : sliceExhibit(...(picture ? await sliced() : [result, {}]), MODEL);
    const { svg, width, height } = pictureFile(report, exhibit);
    expect([width, height]).toEqual([1280, 720]);
    expect(svg).toContain(`<title>${report.heading}</title>`);
    expect(svg.match(/<svg/g)).toHaveLength(1);
    expect(svg).not.toMatch(/var\(|<style|<x>|undefined|NaN|[^\n\P{Cc}]/u);
    for (const [shape] of svg.matchAll(/<(?:text|line|circle|poly\w+) [^>]*>/g))
      expect(shape).toMatch(/(fill|stroke)="#|fill-opacity="0"/);
  });
});

test("a file's colours are the widget's light ones", () => {
  const tokens = readFileSync(new URL("../../site/widget/styles/tokens.css", import.meta.url), "utf8");
  const { "region-fill": _, ...own } = COLOURS;
  for (const [name, colour] of Object.entries(own))
    expect(tokens).toContain(`--flexindex-${name}, light-dark(${colour},`);
});

describe("what is unfinished says so first", () => {
  const network = parseModelText(sample("../models/ieee14-network.json"));
  test("a ranking counts only the levels that it has found", async () => {
    const { result } = await answer("rank");
    const budget = result.ranks[0].work + result.ranks[1].work + 0.5 * result.ranks[2].work;
    expect((await answer("rank", MODEL, { budget })).report.value).toMatch(/^At least [123] level/);
  });

  test.each([
    ["rank", network, { budget: 0 }, "Undecided"],
    ["stochastic", MODEL, { samples: 1e6, budget: 2000 }, /%$/],
    ["tradeoff", MODEL, { ...OPTIONS.tradeoff, samples: 1e6, budget: 1e5 }, "At least 2 points"],
    ["scenarios", MODEL, { budget: 0 }, /./],
    ["slice", network, { budget: 0 }, /./],
  ])("%s %#", async (name, model, options, value) => {
    const { result, report } = await answer(name, model, options);
    expect(report.value).toMatch(value);
    expect(reportLines(report, model, result.notes)[0]).toMatch(/^Unfinished: \w.*\.$/);
    if (report.picture)
      expect(pictureFile(report, chartExhibit(report.picture, model)).svg).toContain(">Unfinished: ");
  });
});

test("a whole report cuts no row and no name", async () => {
  const scenarios = Array.from({ length: 30 }, (_, at) => ({ name: `${"long ".repeat(20)}${at}` }));
  const model = { ...MODEL, scenarios };
  const { report } = await answer("scenarios", model);
  expect(reportLines(report, model, []).join("\n")).toContain("... and 5 more, which --csv and --json list");
  expect(reportLines(report, model, [], true).join("\n")).toContain(scenarios[29].name);
});
