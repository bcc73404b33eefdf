// The Worker's entry. Cloudflare serves the site's files itself, and sends here only /api/* and what it has no file for.
import wasm from "../node_modules/highs/build/highs.wasm";
import { configureSolver } from "../shared/engine/numerics/lp/runtime.ts";
import { app } from "./app.ts";
import { SOLVER_MEMORY_BYTES } from "./limits.ts";
import { warmUp } from "./warm-up.ts";

configureSolver({ wasm, maxMemoryBytes: SOLVER_MEMORY_BYTES });
await warmUp();

export { JobStore } from "./jobs/job-store.ts";
export { JobWorkflow } from "./jobs/job-workflow.ts";
export default app;
