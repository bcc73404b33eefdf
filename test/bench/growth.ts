// npm run bench:nonlinear
//
// How the work of a nonlinear proof grows from one to eight random variables. The baseline is the stochastic index of the
// same model from 10,000 samples, which proves nothing about the set.
import assert from "node:assert/strict";
import { solve, stochastic } from "../../shared/api/functions.ts";
import { boxed, reactor } from "../nonlinear/plants.ts";
import { assertExpected } from "../support/cases.ts";

/** A feed of at most 2 must give 1 after so many stages, each with an uncertain yield. */
function stages(count) {
  const random = Array.from({ length: count }, (_, j) => ({ name: `y${j}`, mean: 1, stdDev: 0.05 }));
  const product = random.map(({ name }) => name).join("*");
  return { random, recourse: ["feed"], constraints: [`${product}*feed == 1`, "0 <= feed <= 2"] };
}

/** The result of the second of two runs, and its CPU time in milliseconds. */
async function timed(run) {
  await run();
  const start = process.cpuUsage();
  const result = await run();
  return { ...result, time: process.cpuUsage(start).user / 1000 };
}

const figure = (value) => Number(value.toPrecision(2)).toLocaleString("en-US");
const printRow = (cells) => console.log(`| ${cells.join(" | ")} |`);
const HEADINGS = [
  "Stages, hyperbox",
  "Stages, ellipsoid",
  "Reactor, hyperbox",
  "Reactor, ellipsoid",
  "Its time (ms)",
  "Over the baseline",
];
printRow(["Random variables", ...HEADINGS]);
printRow(["--:", ...HEADINGS.map(() => "--:")]);

let before = [Infinity, Infinity];
for (let count = 1; count <= 8; count++) {
  // At the limit, all yields are equally low.
  const deviations = (1 - 0.5 ** (1 / count)) / 0.05;
  const simple = [await solve(boxed(stages(count))), await solve(stages(count))];
  for (const [p, index] of [deviations, count * deviations ** 2].entries())
    assertExpected(simple[p], { status: "optimal", boundsHold: index });
  const hard = [await solve(boxed(reactor(count))), await timed(() => solve(reactor(count)))];
  // One more uncertain value can only lower an index.
  assert.ok(hard.every(({ status, bounds }, p) => status === "optimal" && bounds.lower <= before[p]));
  before = hard.map(({ bounds }) => bounds.upper);
  const baseline = await timed(() => stochastic(reactor(count)));
  const { time } = hard[1];
  printRow([
    count,
    ...[...simple, ...hard].map(({ work }) => figure(work / 1000)),
    figure(time),
    figure(time / baseline.time),
  ]);
}
