// What the parts of the benchmark share: its flags, its clock, one instance of HiGHS, and its tables.
import { execFileSync } from "node:child_process";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { buildSync } from "esbuild";
import loadHighs from "highs";
import { runCall } from "../../shared/analyses/run.ts";
import { leaveOut, watchMethods } from "../support/methods.ts";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    runs: { type: "string", default: "9" },
    only: { type: "string", default: "" },
    cpu: { type: "boolean" },
    without: { type: "string", multiple: true, default: [] },
    draws: { type: "string", default: "0" },
    seeds: { type: "string", default: "56" },
    first: { type: "string", default: "7000" },
  },
});

export const flags = values;
leaveOut(values.without);
/** What each method has done, by its name. */
export const record = watchMethods();

export const folders = positionals.map((folder) => resolve(process.env.INIT_CWD ?? ".", folder));
export const isWanted = (label) => new RegExp(values.only).test(label);

export const highs = await loadHighs();
export const call = (name, model, options) => runCall(name, model, options, { highs: async () => highs });

function now() {
  if (!values.cpu) return performance.now();
  const { user, system } = process.threadCpuUsage();
  return (user + system) / 1000;
}

/** The time of some work, in milliseconds, and its result. */
export async function once(work) {
  const start = now();
  return { result: await work(), time: now() - start };
}

/** Work that has taken this many milliseconds in all is not repeated further. */
const ENOUGH = 1000;
const WARM_UP = 200;
/** Quick work needs many calls before the compiler has settled on it. */
const QUICK = 25;
const QUICK_WARM_UP = 2000;

/** The same for the median run, after a warm-up. */
export async function measure(work) {
  const total = (runs) => runs.reduce((sum, { time }) => sum + time, 0);
  const warmUp = [await once(work)];
  if (total(warmUp) > ENOUGH) return warmUp[0];
  while (total(warmUp) < (warmUp.at(-1).time < QUICK ? QUICK_WARM_UP : WARM_UP))
    warmUp.push(await once(work));
  const runs = [];
  while (runs.length < Number(values.runs) && total(runs) < ENOUGH) runs.push(await once(work));
  return runs.sort((a, b) => a.time - b.time)[runs.length >> 1];
}

// It is bundled as the package is, since Node's own stripping of types takes as much memory as a large proof.
const script = join(import.meta.dirname, "../../node_modules/.cache/flexindex-bench/memory.mjs");
buildSync({
  entryPoints: [join(import.meta.dirname, "memory.ts")],
  outfile: script,
  bundle: true,
  platform: "node",
  format: "esm",
  packages: "external",
});

/** The peaks of JavaScript, of HiGHS and of the whole process for one call, in MB. */
export function memoryOf(request) {
  const bytes = JSON.parse(
    execFileSync(process.execPath, ["--expose-gc", script], { input: JSON.stringify(request) }),
  );
  return [bytes.javascript, bytes.wasm, bytes.process].map((count) => Math.ceil(count / 1e6));
}

export const MEMORY_HEADINGS = ["Peak JS (MB)", "WASM (MB)", "Process (MB)"];
export const figure = (value) =>
  Number(value.toPrecision(3)).toLocaleString("en-US", { maximumSignificantDigits: 3 });
export const verdict = (target, met) => `${target}: ${met ? "met" : "MISSED"}`;

/** Gives a function that prints a row, and the headings before the first. */
export function table(headings) {
  let lines = ["", headings, headings.map(() => "---")];
  return (cells) => {
    for (const line of [...lines, cells]) console.log(line && `| ${line.join(" | ")} |`);
    lines = [];
  };
}

/** Prints each method's work and wins: the searches that it ended. */
export function printMethods() {
  const printRow = table(["Method", "Runs", "Wins", "Work (1000s)"]);
  for (const [name, { runs, wins, work }] of record) printRow([name, runs, wins, figure(work / 1000)]);
}
