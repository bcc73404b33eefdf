// Solves the model on standard input in a fresh process, and prints the memory that it took, in bytes.
import { readFileSync } from "node:fs";
import loadHighs from "highs";
import { runCall } from "../../shared/analyses/run.ts";

const { call, model, options } = JSON.parse(readFileSync(0, "utf8"));
const highs = await loadHighs();
const heap = () => process.memoryUsage().heapUsed + process.memoryUsage().arrayBuffers;
globalThis.gc();
const before = heap();
let [peak, resident] = [before, 0];
// The call pauses about every 50 ms, and each pause is a sample. Garbage that is not yet collected counts.
const sample = () => {
  peak = Math.max(peak, heap());
  // Not `maxRSS`, which a process inherits from its parent.
  resident = Math.max(resident, process.memoryUsage.rss());
};
await runCall(call, model, { ...options, onProgress: sample }, { highs: async () => highs });
sample();
console.log(
  JSON.stringify({
    javascript: peak - before,
    wasm: highs.memoryBytes,
    process: resident,
  }),
);
