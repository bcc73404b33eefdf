// npm run bench:first-call: the CPU time of an isolate's first call, against the 10 ms of Cloudflare's free plan.
// With no arguments it measures each example model; otherwise the live examples that are named, or `all` of them.
import assert from "node:assert/strict";
import { setTimeout } from "node:timers/promises";
import { parseArgs } from "node:util";
import { median } from "d3-array";
import { CALLS } from "../../shared/analyses/table.ts";
import { formatModelText } from "../../shared/formats/text/format.ts";
import { EXAMPLES } from "../../site/examples/examples.ts";
import { MODELS } from "../../site/examples/models.ts";
import { bundleWorker, startBareWorker } from "./bare.ts";

const { values, positionals } = parseArgs({
  options: { runs: { type: "string", default: "5" } },
  allowPositionals: true,
});
const requests = positionals.length
  ? Object.entries(EXAMPLES).filter(([name]) => positionals.includes(name) || positionals.includes("all"))
  : Object.entries(MODELS).map(([name, { model }]) => [name, { call: "solve", model }]);
const config = bundleWorker();

async function measure({ call, model, options }) {
  const worker = await startBareWorker(config);
  // The widget sends the text form, which takes longer to read than JSON.
  const init = { method: "POST", body: JSON.stringify({ model: formatModelText(model), options }) };
  async function timed() {
    const before = worker.cpu();
    const response = await fetch(`${worker.url}/api/v1/${CALLS[call].route}`, init);
    assert.equal(response.status, 200, await response.text());
    // The kernel adds up a thread's time when it goes to sleep.
    await setTimeout(20);
    return worker.cpu() - before;
  }
  try {
    await setTimeout(50);
    const [startUp, first, second] = [worker.cpu(), await timed(), await timed()];
    await (await fetch(`${worker.url}/api/v1/probe/abandon`)).text();
    await setTimeout(20);
    return [startUp, first, second, await timed()];
  } finally {
    await worker.stop();
  }
}

console.log(`Milliseconds of CPU, the median of ${values.runs} processes.\n`);
console.log(
  "| Example | Start-up | First call | Second call | After an ended call |\n| --- | --: | --: | --: | --: |",
);
for (const [name, request] of requests) {
  const runs: number[][] = [];
  while (runs.length < Number(values.runs)) runs.push(await measure(request));
  const medians = runs[0].map((_, column) => median(runs, (run) => run[column])?.toFixed(1));
  console.log(`| ${[name, ...medians].join(" | ")} |`);
}
