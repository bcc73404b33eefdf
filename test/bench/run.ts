// npm run bench -- [FOLDER...] [--only PATTERN] [--runs N] [--cpu] [--without METHOD] [--draws N] [--first SEED]
//
// Times the library and its baselines in one process on one HiGHS instance, checks every answer, and prints medians.
// A FOLDER holds MATPOWER cases, or more cases in the format of test/cases, whose `solve` checks are timed against the
// 1-norm baseline, and whose `design` checks of grids against one solve. `--only` keeps the rows whose label matches.
// `--cpu` reads the thread's CPU time and not the clock, for a machine that is busy. `--without` leaves one of the
// linear engine's methods out. The last table gives each method's work and wins. `--draws` solves so many
// seeded uneven hyperboxes on each grid of 500 buses or more.
import { cpus } from "node:os";
import { compileModel } from "../../shared/model/system.ts";
import { assertClose, assertExpected, loadChecks } from "../support/cases.ts";
import { axisPrograms, bigM, programPerSample } from "./baselines.ts";
import { timePowerGrids } from "./power-grids.ts";
import {
  call,
  figure,
  folders,
  highs,
  isWanted,
  MEMORY_HEADINGS,
  measure,
  memoryOf,
  printMethods,
  table,
  verdict,
} from "./timing.ts";

const printRow = table([
  "Work",
  "Time (ms)",
  "Baseline (ms)",
  "Speed-up",
  "Target",
  "Work (1000s)",
  ...MEMORY_HEADINGS,
]);

function labelOf({ name, call, model, options }) {
  const { type = "ellipsoid", p } = model.uncertainty ?? {};
  const what = { solve: p ? `${p}-norm` : type, design: `design, ${type}` }[call];
  return `${name}, ${what ?? `${figure(options.samples)} samples`}`;
}

/** Times some checks, checks their answers, and prints them beside a baseline. `targetOf` gives the least speed-up wanted. */
async function compare(checks, timeBaseline, targetOf) {
  const wanted = checks.filter((check) => isWanted(labelOf(check)));
  const baseline = wanted.length > 0 && (await timeBaseline());
  for (const check of wanted) {
    const { result, time } = await measure(() => call(check.call, check.model, check.options));
    assertExpected(result, check.expect);
    const [speedUp, target] = [baseline / time, targetOf(check)];
    printRow([
      labelOf(check),
      ...[time, baseline, speedUp].map(figure),
      target ? verdict(target, speedUp >= target) : "",
      figure(result.work / 1000),
      ...memoryOf(check),
    ]);
  }
}

console.log(
  `Node ${process.version}, HiGHS ${highs.version.string}, ${cpus().length} cores of ${cpus()[0].model}`,
);

const classic = loadChecks("classic");
const findCheck = (name, type) =>
  classic.find((check) => check.name === name && check.model.uncertainty?.type === type);
for (const [name, target] of [
  ["heat-exchanger", 20],
  ["ieee14-network", 1000],
]) {
  const box = findCheck(name, "hyperbox");
  const system = compileModel(box.model);
  const timeBigM = async () => {
    const { result, time } = await measure(() => bigM(highs, system));
    assertClose(result, box.expect.index, "the big-M index", 1e-4);
    return time;
  };
  await compare([box, findCheck(name, "ellipsoid")], timeBigM, () => target);
}

// The baseline takes the first samples of the million, and its time is scaled up.
const [SAMPLES, BASELINE_SAMPLES] = [1_000_000, 10_000];
const sampling = classic.find((check) => check.name === "ieee14-network" && check.call === "stochastic");
async function timeSampling() {
  const network = compileModel(sampling.model);
  const { result, time } = await measure(() => programPerSample(highs, network, BASELINE_SAMPLES, 1));
  const same = await call("stochastic", sampling.model, { samples: BASELINE_SAMPLES, seed: 1 });
  assertClose(same.value, result, "the estimate from the baseline's samples");
  return (time * SAMPLES) / BASELINE_SAMPLES;
}
await compare([{ ...sampling, options: { samples: SAMPLES, seed: 1 } }], timeSampling, () => 50);

const TARGETS = { case118: 0.1, case300: 0.1 };
const more = folders.flatMap((folder) => loadChecks(folder));
for (const [name, checks] of Map.groupBy(
  more.filter((check) => check.call === "solve"),
  (check) => check.name,
)) {
  const timeAxes = async () => {
    const system = compileModel(checks[0].model);
    const { result, time } = await measure(() => axisPrograms(highs, system));
    const diamond = checks.find(({ model }) => model.uncertainty?.p === 1 && !model.uncertainty.onlyPositive);
    const index = diamond?.expect.index ?? diamond?.expect.indexBetween?.[1];
    if (index) assertClose(result, index, "the baseline's 1-norm index");
    return time;
  };
  await compare(checks, timeAxes, ({ model }) => (model.uncertainty?.p ? undefined : TARGETS[name]));
}

// A design is timed against one solve of the same model, and may take 50 times as long.
for (const check of more.filter(({ call, expect }) => call === "design" && expect.tolerance)) {
  const timeSolve = async () => (await measure(() => call("solve", check.model, {}))).time;
  await compare([check], timeSolve, ({ name }) => (name === "case118" ? 1 / 50 : undefined));
}

await timePowerGrids(folders);
printMethods();
