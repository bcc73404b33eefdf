// npm run bench:memory: the most memory that an isolate holds inside a call, and the call's CPU time. It tries each
// call on models at the API's limits, or on the files that are named. `--only` takes a pattern for a row's title.
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { setTimeout } from "node:timers/promises";
import { parseArgs } from "node:util";
import { importModel } from "../../shared/formats/import/import-model.ts";
import { parseModelText } from "../../shared/formats/text/parse.ts";
import { bundleWorker, startBareWorker } from "./bare.ts";
import { EXTREMES } from "./extremes.ts";

const LIMIT_MB = 128;

const { values, positionals } = parseArgs({
  options: { only: { type: "string", default: "" } },
  allowPositionals: true,
});
const read = (file) => importModel(readFileSync(file, "utf8"), { spread: 0.1 }).model;
const models = positionals.length
  ? positionals.map((file) => [basename(file), () => read(file)])
  : Object.entries(EXTREMES);

function withBox(given) {
  const model = typeof given === "string" ? parseModelText(given) : given;
  const sides = model.random.map(({ stdDev }) => stdDev ?? 1);
  return { ...model, uncertainty: { type: "hyperbox", negative: sides, positive: sides } };
}

const REQUESTS = {
  ellipsoid: (model) => [
    "solve",
    { model: typeof model === "string" ? model : { ...model, uncertainty: undefined } },
  ],
  hyperbox: (model) => ["solve", { model: withBox(model) }],
  rank: (model) => ["rank", { model }],
  stochastic: (model) => ["stochastic", { model, options: { samples: 1_000_000 } }],
  center: (model) => ["center", { model, options: { center: "analytic" } }],
  test: (model) => ["flexibility-test", { model }],
  slice: (model) => ["slice", { model }],
  scenarios: (model) => ["scenarios", { model }],
  design: (model) => ["design", { model, options: { maxCost: 1, relax: [{ constraint: 1 }] } }],
};

/**
 * V8 prints the heap's size before and after each collection, which happens many times inside a call, and then what
 * it holds outside the heap: typed arrays and HiGHS. This is their largest sum, in megabytes, garbage included.
 */
function peakOf(trace: string) {
  const collections = trace.matchAll(
    /([\d.]+) \([\d.]+\) -> [\d.]+ .*?External memory reported: +(\d+) KB/gs,
  );
  return Math.max(
    ...Array.from(collections, ([, heap, outside]) => (Number(heap) + outside / 1024) * 1.048576),
  );
}

/** The same for what is left after each full collection; null if there was none. */
function liveOf(trace: string) {
  const collections = trace.matchAll(/Mark-Compact.*? -> ([\d.]+) .*?External memory reported: +(\d+) KB/gs);
  const sums = Array.from(collections, ([, heap, outside]) => (Number(heap) + outside / 1024) * 1.048576);
  return sums.length > 0 ? Math.max(...sums) : null;
}

// Left alone, a local V8 sizes its heap for gigabytes, and lets far more garbage pile up.
const config = bundleWorker([`--max-heap-size=${LIMIT_MB}`, "--trace-gc", "--trace-gc-verbose"]);
console.log(
  "| Model and call | Outcome | CPU (s) | Peak (MB) | Without garbage |\n| --- | --- | --: | --: | --: |",
);
for (const [name, make] of models) {
  for (const [call, request] of Object.entries(REQUESTS)) {
    const title = `${name}: ${call}`;
    if (!new RegExp(values.only).test(title)) continue;
    const [route, body] = request(make());
    if (route === "scenarios" && !body.model.scenarios) continue;
    const worker = await startBareWorker(config);
    const before = worker.cpu();
    const answer = await fetch(`${worker.url}/api/v1/${route}`, {
      method: "POST",
      body: JSON.stringify(body),
    })
      .then((response) => response.json())
      .catch((error) => ({ detail: String(error) }));
    await setTimeout(20);
    const seconds = (worker.cpu() - before) / 1000;
    const trace = await worker.stop();
    const [peak, live] = [peakOf(trace), liveOf(trace)];
    const starved = /memory/.test(answer.notes) ? ", for memory" : "";
    const outcome = answer.detail?.slice(0, 70) ?? `${answer.status ?? answer.stopped}${starved}`;
    console.log(
      `| ${title} | ${outcome} | ${seconds.toFixed(1)} | ${peak.toFixed(0)} | ${live?.toFixed(0) ?? ""} |`,
    );
    if (!(peak < LIMIT_MB)) process.exitCode = 1;
  }
}
