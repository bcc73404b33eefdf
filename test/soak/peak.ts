// npm run bench:memory: the most memory that an isolate holds inside a call, and the call's CPU time. It tries each
// call on models at the API's limits, or on the files that are named, and then a job with requests beside it.
// `--only` takes a pattern for a row's title, and `--job-budget` the work of each job.
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { setTimeout } from "node:timers/promises";
import { parseArgs } from "node:util";
import { exampleRequest } from "../../functions/example-requests.ts";
import { importModel } from "../../shared/formats/import/import-model.ts";
import { parseModelText } from "../../shared/formats/text/parse.ts";
import { bundleWorker, startBareWorker } from "./bare.ts";
import { EXTREMES, wordyStudy } from "./extremes.ts";

const LIMIT_MB = 128;

const { values, positionals } = parseArgs({
  options: { only: { type: "string", default: "" }, "job-budget": { type: "string", default: "1e7" } },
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

const ask = (url: string, route: string, body?: object) =>
  fetch(`${url}/api/v1/${route}`, body && { method: "POST", body: JSON.stringify(body) }).then((response) =>
    response.json(),
  );

function outcomeOf(answer) {
  const starved = /memory/.test(answer.notes) ? ", for memory" : "";
  return answer.detail?.slice(0, 70) ?? `${answer.status ?? answer.stopped}${starved}`;
}

/** Runs a job. While it computes, small calls keep coming, and so does one large call, if that is given. */
async function withJob(url: string, [call, body], large?: [string, object]) {
  let job = await ask(url, "jobs", { call, ...body });
  if (!job.id) return outcomeOf(job);
  const { id } = job;
  while (job.status === "queued") job = await ask(url, `jobs/${id}`);
  const beside = large && ask(url, ...large);
  while (job.status === "running") {
    await Promise.all([ask(url, "center", exampleRequest("center")), ask(url, "health"), setTimeout(200)]);
    job = await ask(url, `jobs/${id}`);
  }
  const outcomes = [job.result ?? job.problem, await beside].filter(Boolean).map(outcomeOf);
  return outcomes.join("; ");
}

/** Each row's title, and what it asks of a Worker. */
function* rows(): Generator<[string, (url: string) => Promise<string>]> {
  const options = { budget: Number(values["job-budget"]) };
  for (const [name, make] of models) {
    for (const [call, request] of Object.entries(REQUESTS)) {
      if (call !== "scenarios" || make().scenarios)
        yield [`${name}: ${call}`, async (url) => outcomeOf(await ask(url, ...request(make())))];
    }
    yield [
      `${name}: a job of ellipsoid, and hyperbox beside it`,
      (url) =>
        withJob(url, ["solve", { ...REQUESTS.ellipsoid(make())[1], options }], REQUESTS.hyperbox(make())),
    ];
  }
  if (positionals.length === 0)
    yield [
      "a study with 100 MB of results: a job",
      (url) => withJob(url, ["scenarios", { model: wordyStudy(3000, 140) }]),
    ];
}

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
for (const [title, run] of rows()) {
  if (!new RegExp(values.only).test(title)) continue;
  const worker = await startBareWorker(config);
  const before = worker.cpu();
  const outcome = await run(worker.url).catch((error) => {
    process.exitCode = 1;
    return String(error);
  });
  await setTimeout(20);
  const seconds = (worker.cpu() - before) / 1000;
  const trace = await worker.stop();
  const [peak, live] = [peakOf(trace), liveOf(trace)];
  console.log(
    `| ${title} | ${outcome} | ${seconds.toFixed(1)} | ${peak.toFixed(0)} | ${live?.toFixed(0) ?? ""} |`,
  );
  if (!(peak < LIMIT_MB)) process.exitCode = 1;
}
