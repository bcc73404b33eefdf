// npm run bench:plants -- [COUNT] [FIRST SEED]
//
// Solves the medium cases and seeded plants on the API's budget, checks the known answers, and prints what is proven.
// The ratio of time to work shows whether the work is counted fairly.
import { solve } from "../../shared/api/functions.ts";
import { assertExpected, loadChecks } from "../support/cases.ts";
import { plantModel, plantRecipe } from "../support/plants.ts";

const [count = 196, first = 3000] = process.argv.slice(2).map(Number);
const BUDGET = 5e6;

const printRow = (cells) => console.log(`| ${cells.join(" | ")} |`);
const total = (runs, field) => runs.reduce((sum, run) => sum + run[field], 0);

async function run(title, model) {
  const started = process.cpuUsage();
  const result = await solve(model, { budget: BUDGET });
  const { status, bounds, work } = result;
  const gap = status === "limit" ? 1 - bounds.lower / (bounds.upper ?? Infinity) : 0;
  if (status === "limit") console.error(`${title}: open by ${(100 * gap).toPrecision(2)}%`);
  return { result, work, gap, proven: +(status !== "limit"), time: process.cpuUsage(started).user };
}

function summarise(title, runs) {
  const works = runs.map(({ work }) => work).sort((a, b) => a - b);
  printRow([
    title,
    `${total(runs, "proven")} of ${runs.length}`,
    runs.filter(({ result }) => result.checked === "rule").length,
    `${(100 * Math.max(...runs.map(({ gap }) => gap))).toFixed(1)}%`,
    Math.round(works[runs.length >> 1] / 1000),
    (total(runs, "time") / total(runs, "work")).toFixed(2),
  ]);
}

const HEADINGS = [
  "Models",
  "Proven",
  "Checked by a rule",
  "Widest gap",
  "Median work (1000s)",
  "µs per unit",
];
printRow(HEADINGS);
printRow(HEADINGS.map(() => "---"));

const cases = [];
for (const { name, model, expect } of loadChecks("medium")) {
  cases.push(await run(name, model));
  assertExpected(cases.at(-1).result, expect);
}
summarise("The medium cases", cases);

const recipes = Array.from({ length: count }, (_, position) => plantRecipe(first + position));
const all = [];
for (const [kind, ofKind] of Map.groupBy(recipes, (recipe) => recipe.kind)) {
  const runs = [];
  for (const recipe of ofKind) runs.push(await run(Object.values(recipe).join(", "), plantModel(recipe)));
  summarise(kind, runs);
  all.push(...runs);
}
summarise("All plants", all);
