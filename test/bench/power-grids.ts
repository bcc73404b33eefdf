// MATPOWER cases with `--spread 0.1`, timed in units of one cold LP of the same grid on its rows as written.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { importModel } from "../../shared/formats/import/import-model.ts";
import { compileModel } from "../../shared/model/system.ts";
import { assertClose } from "../support/cases.ts";
import { dice } from "../support/small-models.ts";
import { programAtMean, programPerSample } from "./baselines.ts";
import {
  call,
  figure,
  flags,
  highs,
  isWanted,
  MEMORY_HEADINGS,
  measure,
  memoryOf,
  once,
  table,
  verdict,
} from "./timing.ts";

/** Ranges that hold the index of the hyperbox and of the ellipsoid, for cases of PGLib-OPF v23.07, from a separate program. */
const KNOWN = {
  500: { hyperbox: [1.9369], ellipsoid: [199.0616] },
  588: { hyperbox: [3.018138], ellipsoid: [23.15668] },
  793: { hyperbox: [3.815513], ellipsoid: [20.69614] },
  1354: { hyperbox: [1.191994], ellipsoid: [5.685903] },
  1888: { hyperbox: [2.858003], ellipsoid: [40.14403] },
  2000: { hyperbox: [2.586, 2.6397], ellipsoid: [205.7, 214.27] },
  2383: { hyperbox: [0.5017503], ellipsoid: [0.2517534] },
  6468: { hyperbox: [1.3268, 1.375], ellipsoid: [4.012628] },
};
/** These are asked for a gap of 1% only. */
export const HARD = new Set([2000, 6468]);
const BUDGET = 10e6;
const SAMPLES = 10_000;
const BASELINE_SAMPLES = 30;

/** A factor between 0.2 and 1.8 without a pattern. */
const unevenly = (j, side) => 1 + 0.8 * Math.sin(side + j * j);

function inBox(model, ...factors) {
  const [negative, positive] = factors.map((factor) =>
    model.random.map(({ stdDev }, j) => stdDev * factor(j)),
  );
  return { ...model, uncertainty: { type: "hyperbox", negative, positive } };
}

export function setsOf(model) {
  return {
    hyperbox: inBox(
      model,
      () => 1,
      () => 1,
    ),
    ellipsoid: model,
    "uneven hyperbox": inBox(
      model,
      (j) => unevenly(j, 1),
      (j) => unevenly(j, 3),
    ),
    "uneven ellipsoid": {
      ...model,
      random: model.random.map((variable, j) => ({ ...variable, stdDev: variable.stdDev * unevenly(j, 1) })),
    },
  };
}

/** The time of the first of some growing budgets that returns bounds within a factor of two. */
async function timeToFactorOfTwo(model, whole) {
  for (let budget = 1e5; budget < whole.result.work; budget *= 1.25) {
    const { result, time } = await once(() => call("solve", model, { budget: Math.round(budget) }));
    if (result.bounds.upper && result.bounds.upper <= 2 * result.bounds.lower) return time;
  }
  return whole.time;
}

const printSolve = table([
  "Grid",
  "LP (ms)",
  "Status",
  "Checked",
  "Upper bound",
  "Gap",
  "Time (ms)",
  "LPs",
  "LPs to a factor of 2",
  "Target",
  "Work (1000s)",
  ...MEMORY_HEADINGS,
]);
const printSamples = table([
  "Grid",
  "Time (ms)",
  "A warm LP each (ms)",
  "Speed-up",
  "Target",
  "Work (1000s)",
]);

async function timeSolve({ label, buses, set, model }, unit) {
  const hard = HARD.has(buses);
  const options = { budget: BUDGET, ...(hard && { gap: 0.01 }) };
  const whole = await measure(() => call("solve", model, options));
  const { status, bounds, work } = whole.result;
  const [least, most = least] = KNOWN[buses]?.[set] ?? [0, Infinity];
  assert.ok(
    bounds.upper >= least * (1 - 1e-6) && bounds.lower <= most * (1 + 1e-6),
    `${label} gives ${JSON.stringify(bounds)}`,
  );
  const programs = whole.time / unit;
  const early = programs > 10 && !hard ? (await timeToFactorOfTwo(model, whole)) / unit : programs;
  const memory = memoryOf({ call: "solve", model, options });
  const targets = hard
    ? [verdict(300, status === "optimal" && programs <= 300)]
    : [
        verdict(100, status === "optimal" && programs <= 100),
        verdict(10, early <= 10),
        verdict("300 MB", memory[2] <= 300),
      ];
  const gap = (1 - bounds.lower / bounds.upper).toExponential(0);
  printSolve([
    label,
    figure(unit),
    status,
    whole.result.checked,
    bounds.upper.toPrecision(7),
    gap,
    figure(whole.time),
    figure(programs),
    hard ? "" : figure(early),
    KNOWN[buses] ? targets.join(", ") : "",
    figure(work / 1000),
    ...memory,
  ]);
}

async function timeSamples({ label, buses, model }, system, unit) {
  const baseline = await once(() => programPerSample(highs, system, BASELINE_SAMPLES + 1, 1));
  const same = await call("stochastic", model, { samples: BASELINE_SAMPLES + 1, seed: 1 });
  assertClose(same.value, baseline.result, "the estimate from the baseline's samples");
  const { result, time } = await measure(() => call("stochastic", model, { samples: SAMPLES, seed: 1 }));
  const warm = ((baseline.time - unit) * SAMPLES) / BASELINE_SAMPLES;
  return [
    label,
    figure(time),
    figure(warm),
    figure(warm / time),
    buses === 2383 ? verdict(20, warm / time >= 20) : "",
    figure(result.work / 1000),
  ];
}

const printDraws = table([
  "Grid",
  "Draws",
  "Within 100 LPs",
  "Within 300",
  "Widest gap then",
  "Work (1000s)",
]);

/** Boxes whose sides are each 0.2 to 1.8 times as long, each stopped after the time of 300 LPs. */
async function timeDraws({ label, buses, model }, unit) {
  const runs = [];
  for (let draw = 0; draw < Number(flags.draws); draw++) {
    const { roll } = dice(buses * 10_000 + Number(flags.first) + draw);
    const factor = () => roll(200, 1800) / 1000;
    // A unit of work is about a microsecond.
    const { result, time } = await once(() =>
      call("solve", inBox(model, factor, factor), { budget: Math.round(300e3 * unit) }),
    );
    runs.push({ ...result, programs: result.status === "optimal" ? time / unit : Infinity });
  }
  const within = (most) => runs.filter(({ programs }) => programs <= most).length;
  const gap = Math.max(...runs.map(({ bounds }) => 1 - bounds.lower / bounds.upper));
  return [
    label,
    runs.length,
    within(100),
    within(300),
    gap.toExponential(0),
    runs.map(({ work }) => figure(work / 1000)).join("; "),
  ];
}

/** The MATPOWER cases in some folders, smallest first. */
export function gridsIn(folders) {
  return folders
    .flatMap((folder) =>
      readdirSync(folder).map((name) => ({
        file: join(folder, name),
        buses: Number(/case(\d+)(?!.*__).*\.m$/.exec(name)?.[1]),
      })),
    )
    .filter(({ buses }) => buses > 0)
    .sort((a, b) => a.buses - b.buses);
}

export const modelIn = (file) => importModel(readFileSync(file), { fileName: file, spread: 0.1 }).model;

export async function timePowerGrids(folders) {
  const [sampled, drawn] = [[], []];
  for (const { file, buses } of gridsIn(folders)) {
    const sets = [
      "hyperbox",
      "ellipsoid",
      ...(KNOWN[buses] && !HARD.has(buses) ? ["uneven hyperbox", "uneven ellipsoid"] : []),
    ];
    const kinds = [
      ...sets,
      ...([300, 2383].includes(buses) ? ["samples"] : []),
      ...(sets.length > 2 && flags.draws > 0 ? ["draws"] : []),
    ];
    const wanted = kinds
      .map((set) => ({ set, buses, label: `${buses} buses, ${set}` }))
      .filter(({ label }) => isWanted(label));
    if (wanted.length === 0) continue;
    const model = modelIn(file);
    const system = compileModel(model);
    const { time: unit } = await measure(() => programAtMean(highs, system));
    const models = setsOf(model);
    for (const row of wanted) {
      if (row.set === "samples") sampled.push(await timeSamples({ ...row, model }, system, unit));
      else if (row.set === "draws") drawn.push(await timeDraws({ ...row, model }, unit));
      else await timeSolve({ ...row, model: models[row.set] }, unit);
    }
  }
  for (const row of sampled) printSamples(row);
  for (const row of drawn) printDraws(row);
}
