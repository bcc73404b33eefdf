// Starts the real Worker, with the real wrangler.toml, in workerd on a free port of 127.0.0.1.
import { join } from "node:path";
import type { Unstable_RawConfig } from "wrangler";

export const ROOT = join(import.meta.dirname, "../..");

export interface RunningWorker {
  /** The origin, with no trailing slash. */
  url: string;
  /** Everything that the Worker has logged. */
  logs: () => string[];
  stop: () => Promise<void>;
}

/** Serves the API, and whatever site/dist holds. With `other`, serves a Worker of that configuration instead. */
export async function startWorker(other?: Unstable_RawConfig): Promise<RunningWorker> {
  process.loadEnvFile(join(ROOT, "offline.env"));
  // It takes a second to load, which a file that needs only `ROOT` should not pay.
  const { createTestHarness, unstable_readConfig } = await import("wrangler");
  const configPath = join(ROOT, "wrangler.toml");
  const { compatibility_date } = unstable_readConfig({ config: configPath });
  const worker = other ? { config: { name: "other", compatibility_date, ...other } } : { configPath };
  const harness = createTestHarness({ root: ROOT, workers: [worker] });
  const { url } = await harness.listen();
  return {
    url: url.origin,
    logs: () => harness.getLogs().map((log) => log.message),
    stop: () => harness.close(),
  };
}
