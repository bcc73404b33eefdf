// The real Worker for the tests of jobs. Its Workflow enforces the platform's 1 MiB limits, which a local runtime does
// not, logs each step that it runs and its instance, and can be made to fail or stall. Its store can be looked into and made older.
import type { WorkflowStep } from "cloudflare:workers";
import { Hono } from "hono";
import { borrowingSolver } from "../../functions/compute.ts";
import { inTurn } from "../../functions/jobs/turns.ts";
import worker, { JobStore as Store, JobWorkflow as Workflow } from "../../functions/worker.ts";

function within1MiB<Value>(what: string, value: Value): Value {
  if (new Blob([JSON.stringify(value) ?? ""]).size > 2 ** 20) throw new Error(`${what} is over 1 MiB.`);
  return value;
}

/** What befalls the steps of a name, in every job: so many failures, or a stall before or after the work. */
const mishaps = new Map<string, { fail?: number; stall?: "before" | "after" }>();

async function stall(name: string, when: string) {
  while (mishaps.get(name)?.stall === when) await new Promise((resume) => setTimeout(resume, 50));
}

let longestWaitMs: number | undefined;
let holding = false;
let solvers = 0;
WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
  construct(Instance, given) {
    solvers++;
    return Reflect.construct(Instance, given);
  },
});

export class JobWorkflow extends Workflow {
  override async run(event, real: WorkflowStep) {
    const { job } = within1MiB("A payload", event.payload);
    this.longestWaitMs = longestWaitMs ?? this.longestWaitMs;
    const step: WorkflowStep = {
      do: (name, config, work) =>
        real.do(name, { ...config, retries: { ...config.retries, delay: "0.01 seconds" } }, async () => {
          console.log(`${job} ${name}`);
          console.log(`instance ${event.instanceId} ${name}`);
          const mishap = mishaps.get(name);
          if (mishap?.fail && mishap.fail--) throw new Error("The platform failed.");
          await stall(name, "before");
          const result = within1MiB("A step's result", await work());
          if (result === true) console.log(`done ${job} ${name}`);
          await stall(name, "after");
          return result;
        }),
    };
    return within1MiB("An instance's output", await super.run(event, step));
  }
}

export class JobStore extends Store {
  /** The size of each piece that is stored for a job. */
  pieces(job: string) {
    const rows = this.ctx.storage.sql.exec("SELECT length(bytes) AS size FROM pieces WHERE job = ?", job);
    return rows.toArray().map(({ size }) => size);
  }

  /** Puts a text in place of the request of each job that is waiting. */
  spoil(text: string) {
    const bytes = new TextEncoder().encode(text).buffer;
    this.ctx.storage.sql.exec("UPDATE pieces SET bytes = ? WHERE name = 'request'", bytes);
    return null;
  }

  /** Adds jobs that have ended. */
  fill(count: string) {
    const add = "INSERT INTO jobs (id, status, expires) VALUES (?, 'complete', ?)";
    for (let at = 0; at < Number(count); at++) this.ctx.storage.sql.exec(add, at, Date.now() + 60_000);
    return null;
  }

  /** Lets hours pass for every job, and has the alarm ring. */
  async age(hours: string) {
    this.ctx.storage.sql.exec("UPDATE jobs SET expires = expires - ?", Number(hours) * 3_600_000);
    await this.ctx.storage.setAlarm(Date.now());
    return null;
  }
}

export default new Hono()
  .post("/api/v1/probe/mishaps", async (c) => {
    mishaps.clear();
    for (const [name, mishap] of Object.entries(await c.req.json())) mishaps.set(name, mishap);
    return c.json(null);
  })
  // Holds the turn until it is given up, as a long step does. Meanwhile a step waits for a fifth of a second at most.
  .post("/api/v1/probe/turn", async (c) => {
    [holding, longestWaitMs] = [true, 200];
    await inTurn({ since: 0 }, async () => {
      console.log("The turn is held.");
      while (holding) await new Promise((resume) => setTimeout(resume, 20));
    });
    return c.json(null);
  })
  .delete("/api/v1/probe/turn", (c) => {
    [holding, longestWaitMs] = [false, undefined];
    return c.json(null);
  })
  // Leaves what a step leaves when Cloudflare ends it for CPU time: a turn that is never given up.
  .get("/api/v1/probe/abandon-turn", async (c) => {
    await new Promise((held) => inTurn({ since: 0 }, () => new Promise(() => held(null))));
    return c.json(null);
  })
  .get("/api/v1/probe/spoil-solver", async (c) => {
    const failing = borrowingSolver(async (highs) => {
      await highs();
      throw new WebAssembly.RuntimeError("Aborted");
    });
    return c.json(await failing.catch(({ code }) => code));
  })
  .get("/api/v1/probe/solvers", (c) => c.json(solvers))
  .get("/api/v1/probe/store/:method/:value", async ({ env, req, json }) =>
    json(await env.JOB_STORE.getByName("jobs")[req.param("method")](req.param("value"))),
  )
  .on(["GET", "DELETE"], "/api/v1/probe/instance/:id", async ({ env, req, json }) => {
    const instance = await env.JOBS.get(req.param("id"));
    if (req.method === "DELETE") await instance.terminate();
    return json((await instance.status()).status);
  })
  .all("*", (c) => worker.fetch(c.req.raw, c.env));
