// The real Worker, for a workerd that has no Workflows. A stand-in starts each instance here, and runs its steps once.
import { WorkerEntrypoint } from "cloudflare:workers";
import { JobWorkflow } from "../worker/probe.ts";

export { default, JobStore, JobWorkflow } from "../worker/probe.ts";

export class Workflows extends WorkerEntrypoint {
  createBatch({ instances }) {
    const step = { do: (_name, _config, work) => work() };
    for (const { params } of instances)
      this.ctx.waitUntil(new JobWorkflow(this.ctx, this.env).run({ payload: params }, step));
    return { errors: [] };
  }
}
