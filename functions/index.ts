// The Worker's entry. Cloudflare serves the site's files itself, and sends only /api/* here.
import wasm from "../node_modules/highs/build/highs.wasm";
import { configureSolver } from "../shared/engine/lp/runtime.ts";
import { app } from "./app.ts";
import { SOLVER_MEMORY_BYTES } from "./limits.ts";

configureSolver({ wasm, maxMemoryBytes: SOLVER_MEMORY_BYTES });

export default app;
