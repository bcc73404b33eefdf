// npm run bench:cores -- [CASE.m] [--runs N]
//
// Times `flexindex scenarios` on one core and on two, as whole processes, and checks that their results are equal.
// With a MATPOWER case the scenarios are its branch outages; without, outages of the IEEE-14 network.
// Compiling the engine takes a few seconds of CPU, which a lone thread gets for free on the other core. So the study
// has to last half a minute or more to show how the solving itself scales.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { availableParallelism } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { loadModel } from "../support/cases.ts";

const TARGET = 1.6;
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: "string", default: "3" } },
});
assert.ok(availableParallelism() >= 2, "This needs two cores.");

/** Each two lines of the IEEE-14 network out together. */
function doubleOutages() {
  const lines = Array.from({ length: 20 }, (_, at) => `a[${at + 1}]`);
  const pairs = lines.flatMap((first, at) => lines.slice(at + 1).map((second) => [first, second]));
  const scenarios = pairs.map((pair) => ({ name: pair.join(" "), add: pair.map((line) => `${line} == 0`) }));
  return JSON.stringify({ ...loadModel("classic/ieee14-network"), scenarios });
}

const [grid] = positionals;
const input = grid ? "" : doubleOutages();
const source = grid
  ? [
      resolve(process.env.INIT_CWD ?? ".", grid),
      "--spread",
      "0.1",
      "--set",
      "hyperbox",
      "--outages",
      "branches",
    ]
  : ["--samples", "250000"];

function run(cores) {
  const command = [
    join(import.meta.dirname, "../../dist/cli.js"),
    "scenarios",
    ...source,
    "--json",
    "--cores",
    `${cores}`,
  ];
  const start = performance.now();
  const output = execFileSync(process.execPath, command, { input, stdio: "pipe", maxBuffer: 2 ** 28 });
  return {
    seconds: (performance.now() - start) / 1000,
    result: { ...JSON.parse(String(output)), solutionTime: null },
  };
}

// The two take turns, so that a busy spell of the machine slows both.
const rounds = Array.from({ length: Number(values.runs) }, () => [run(1), run(2)]);
for (const [one, two] of rounds) assert.deepEqual(two.result, one.result);
const [one, two] = [0, 1].map(
  (side) => rounds.map((round) => round[side].seconds).sort((a, b) => a - b)[rounds.length >> 1],
);
const { length } = rounds[0][0].result.scenarios;
console.log("| Work | One core (s) | Two cores (s) | Speed-up | Target |\n| --- | --- | --- | --- | --- |");
const work = `${length} scenarios of ${grid?.replace(/.*[\\/]/, "") ?? "ieee14-network"}`;
const verdict = `${TARGET}: ${one / two >= TARGET ? "met" : "MISSED"}`;
console.log(`| ${[work, one.toFixed(1), two.toFixed(1), (one / two).toFixed(2), verdict].join(" | ")} |`);
