// The real Worker, with routes added. They come first, because the router is sealed by the warm-up.
import "./probe-routes.ts";

export { default, JobStore, JobWorkflow } from "../../functions/worker.ts";
