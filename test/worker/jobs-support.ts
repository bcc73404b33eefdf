// A Worker with the bindings of wrangler.toml, whose storage outlives a restart.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, vi } from "vitest";
import { unstable_startWorker } from "wrangler";
import { ROOT } from "../support/worker.ts";
import { requestsTo, resultOf } from "./support.ts";

export const TOKEN = "a token for the tests";
const PATIENCE = { timeout: 60_000, interval: 50 };

/** Waits until a check passes. */
export const eventually = <Result>(check: () => Result) => vi.waitFor(check, PATIENCE);

/** The Worker of jobs-probe.ts for the tests of one file. Its requests carry the token. */
export function useJobWorker() {
  const persist = mkdtempSync(join(tmpdir(), "flexindex-jobs-"));
  const logs: string[] = [];
  let worker: Awaited<ReturnType<typeof unstable_startWorker>>;
  let url: string;

  async function start() {
    worker = await unstable_startWorker({
      config: join(ROOT, "wrangler.toml"),
      entrypoint: join(ROOT, "test/worker/jobs-probe.ts"),
      bindings: { JOBS_TOKEN: { type: "plain_text", value: TOKEN } },
      dev: {
        server: { hostname: "127.0.0.1", port: 0 },
        inspector: false,
        watch: false,
        persist,
        logLevel: "none",
        structuredLogsHandler: ({ message }) => logs.push(message),
      },
    });
    url = (await worker.url).origin;
  }

  const requests = requestsTo(() => url, { Authorization: `Bearer ${TOKEN}` });
  const probe = (route: string, init?: RequestInit) => resultOf(requests.send(`probe/${route}`, init));
  const mishaps = (byStep: object) => probe("mishaps", { method: "POST", body: JSON.stringify(byStep) });
  const get = (id: string) => resultOf(requests.send(`jobs/${id}`));

  beforeAll(start);
  afterEach(() => mishaps({}));
  afterAll(async () => {
    await worker?.dispose();
    rmSync(persist, { recursive: true });
  });

  return {
    ...requests,
    probe,
    mishaps,
    get,
    logs: () => logs,
    start: async (request: object): Promise<string> =>
      (await resultOf(requests.post("jobs", request), 202)).id,
    cancel: (id: string) => resultOf(requests.send(`jobs/${id}`, { method: "DELETE" })),
    /** The job, once it has ended. */
    ended: (id: string) =>
      vi.waitUntil(async () => {
        const job = await get(id);
        return !["queued", "running"].includes(job.status) && job;
      }, PATIENCE),
    /** The name of each step of a job, as often as it was tried. */
    steps: (id: string) =>
      logs.filter((line) => line.startsWith(id)).map((line) => line.slice(id.length + 1)),
    async restart() {
      await worker.dispose();
      await start();
    },
  };
}
