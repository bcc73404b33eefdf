// npm run bench -- [FOLDER] [--runs N]
//
// Times the library and its baselines in one process on one HiGHS instance, checks every answer, and prints medians.
// FOLDER holds more cases, in the format of test/cases, whose `solve` checks are timed against the 1-norm baseline,
// and whose `design` checks of grids against one solve.
import { execFileSync } from "node:child_process";
import { cpus } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import loadHighs from "highs";
import { runCall } from "../../shared/analyses/run.ts";
import { compileModel } from "../../shared/model/system.ts";
import { assertClose, assertExpected, loadChecks } from "../support/cases.ts";
import { axisPrograms, bigM, programPerSample } from "./baselines.ts";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: "string", default: "15" } },
});
const highs = await loadHighs();
const call = (name, model, options) => runCall(name, model, options, { highs: async () => highs });

/** Work that has taken this many milliseconds in all is not repeated further. */
const ENOUGH = 8000;
const WARM_UP = 300;

/** The median time of some work, in milliseconds, after a warm-up, and its result. */
async function measure(work) {
  const once = async () => {
    const start = performance.now();
    return { result: await work(), time: performance.now() - start };
  };
  const total = (runs) => runs.reduce((sum, { time }) => sum + time, 0);
  const warmUp = [await once()];
  if (total(warmUp) > ENOUGH) return warmUp[0];
  while (total(warmUp) < WARM_UP) warmUp.push(await once());
  const runs = [];
  while (runs.length < Number(values.runs) && (runs.length < 3 || total(runs) < ENOUGH))
    runs.push(await once());
  return runs.sort((a, b) => a.time - b.time)[runs.length >> 1];
}

function memoryOf(request) {
  const script = join(import.meta.dirname, "memory.ts");
  return JSON.parse(
    execFileSync(process.execPath, ["--expose-gc", script], { input: JSON.stringify(request) }),
  );
}

const figure = (value) => Number(value.toPrecision(3)).toLocaleString("en-US");
const printRow = (cells) => console.log(`| ${cells.join(" | ")} |`);

/** Times a check, checks its answer, and prints it beside its baseline. `target` is the least speed-up wanted. */
async function compare(check, baseline, target) {
  const { name, model, options, expect } = check;
  const { result, time } = await measure(() => call(check.call, model, options));
  assertExpected(result, expect);
  const memory = memoryOf(check);
  const speedUp = baseline / time;
  const { type = "ellipsoid", p } = model.uncertainty ?? {};
  printRow([
    `${name}, ${{ solve: p ? `${p}-norm` : type, design: `design, ${type}` }[check.call] ?? `${figure(options.samples)} samples`}`,
    figure(time),
    figure(baseline),
    figure(speedUp),
    target ? `${target}: ${speedUp >= target ? "met" : "MISSED"}` : "",
    figure(result.work / 1000),
    ...[memory.javascript, memory.wasm, memory.process].map((bytes) => Math.ceil(bytes / 1e6)),
  ]);
}

console.log(
  `Node ${process.version}, HiGHS ${highs.version.string}, ${cpus().length} cores of ${cpus()[0].model}\n`,
);
const HEADINGS = [
  "Work",
  "Time (ms)",
  "Baseline (ms)",
  "Speed-up",
  "Target",
  "Work (1000s)",
  "Peak JS (MB)",
  "WASM (MB)",
  "Process (MB)",
];
printRow(HEADINGS);
printRow(HEADINGS.map(() => "---"));

const classic = loadChecks("classic");
const findCheck = (name, type) =>
  classic.find((check) => check.name === name && check.model.uncertainty?.type === type);
for (const [name, target] of [
  ["heat-exchanger", 20],
  ["ieee14-network", 1000],
]) {
  const box = findCheck(name, "hyperbox");
  const system = compileModel(box.model);
  const baseline = await measure(() => bigM(highs, system));
  assertClose(baseline.result, box.expect.index, "the big-M index", 1e-4);
  for (const check of [box, findCheck(name, "ellipsoid")]) await compare(check, baseline.time, target);
}

// The baseline takes the first samples of the million, and its time is scaled up.
const [SAMPLES, BASELINE_SAMPLES] = [1_000_000, 10_000];
const sampling = classic.find((check) => check.name === "ieee14-network" && check.call === "stochastic");
const network = compileModel(sampling.model);
const perSample = await measure(() => programPerSample(highs, network, BASELINE_SAMPLES, 1));
const same = await call("stochastic", sampling.model, { samples: BASELINE_SAMPLES, seed: 1 });
assertClose(same.value, perSample.result, "the estimate from the baseline's samples");
await compare(
  { ...sampling, options: { samples: SAMPLES, seed: 1 } },
  (perSample.time * SAMPLES) / BASELINE_SAMPLES,
  50,
);

const TARGETS = { case118: 0.1, case300: 0.1 };
const more = positionals.flatMap((folder) => loadChecks(resolve(process.env.INIT_CWD ?? ".", folder)));
for (const [name, checks] of Map.groupBy(
  more.filter((check) => check.call === "solve"),
  (check) => check.name,
)) {
  const system = compileModel(checks[0].model);
  const baseline = await measure(() => axisPrograms(highs, system));
  const diamond = checks.find(({ model }) => model.uncertainty?.p === 1 && !model.uncertainty.onlyPositive);
  if (diamond?.expect.index ?? diamond?.expect.indexBetween) {
    assertClose(
      baseline.result,
      diamond.expect.index ?? diamond.expect.indexBetween[1],
      "the baseline's 1-norm index",
    );
  }
  for (const check of checks)
    await compare(check, baseline.time, check.model.uncertainty?.p ? undefined : TARGETS[name]);
}

// A design is timed against one solve of the same model, and may take 50 times as long.
for (const check of more.filter(({ call, expect }) => call === "design" && expect.tolerance)) {
  const baseline = await measure(() => call("solve", check.model, {}));
  await compare(check, baseline.time, check.name === "case118" ? 1 / 50 : undefined);
}
