// The Worker's bundle alone in a workerd process, with none of Wrangler's proxies, so that the process' CPU time is
// the Worker's. It reads /proc, and so needs Linux.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { unstable_readConfig } from "wrangler";
import { ROOT } from "../support/worker.ts";

/** Bundles the Worker with its probe as a deployment would, and gives a configuration for workerd. */
export function bundleWorker(v8Flags: string[] = []): string {
  process.loadEnvFile(join(ROOT, "offline.env"));
  mkdirSync(join(ROOT, "site/dist"), { recursive: true });
  const folder = mkdtempSync(join(tmpdir(), "flexindex-bundle-"));
  process.on("exit", () => rmSync(folder, { recursive: true }));
  const wrangler = ["node_modules/wrangler/bin/wrangler.js", "deploy", "test/soak/bare-entry.ts"];
  execFileSync(process.execPath, [...wrangler, "--dry-run", "--outdir", folder], { cwd: ROOT });
  const wasm = readdirSync(folder)
    .filter((name) => name.endsWith(".wasm"))
    .map((name) => `(name = "${name}", wasm = embed "${name}")`);
  const { compatibility_date } = unstable_readConfig({ config: join(ROOT, "wrangler.toml") });
  const config = join(folder, "config.capnp");
  writeFileSync(
    config,
    `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (
      services = [(name = "main", worker = (
        compatibilityDate = "${compatibility_date}",
        modules = [(name = "main.js", esModule = embed "bare-entry.js"), ${wasm.join(", ")}],
        durableObjectNamespaces = [(className = "JobStore", uniqueKey = "jobs", enableSql = true)],
        durableObjectStorage = (localDisk = "store"),
        bindings = [
          (name = "JOB_STORE", durableObjectNamespace = "JobStore"),
          (name = "JOBS", service = (name = "main", entrypoint = "Workflows")),
          (name = "JOBS_OPEN", text = "true")])),
        (name = "store", disk = (writable = true))],
      v8Flags = ${JSON.stringify(v8Flags)},
      sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")]);`,
  );
  return config;
}

/** A fresh process, whose isolate has run its start-up and no request. */
export async function startBareWorker(config: string) {
  const store = mkdtempSync(join(dirname(config), "store-"));
  const args = ["serve", config, "--control-fd=3", `--directory-path=store=${store}`];
  const workerd = spawn(join(ROOT, "node_modules/workerd/bin/workerd"), args, {
    stdio: ["ignore", "pipe", "pipe", "pipe"],
  });
  const output: Buffer[] = [];
  for (const stream of [workerd.stdout, workerd.stderr]) stream?.on("data", (text) => output.push(text));
  const exited = once(workerd, "close");
  const [listening] = await Promise.race([once(workerd.stdio[3] as NodeJS.EventEmitter, "data"), exited]);
  if (!Buffer.isBuffer(listening)) throw new Error(`workerd did not start.\n${output.join("")}`);
  const proc = (file: string) => readFileSync(`/proc/${workerd.pid}/${file}`, "utf8");
  return {
    url: `http://127.0.0.1:${JSON.parse(String(listening)).port}`,
    /** Milliseconds that the thread which runs the isolate has been on a core. */
    cpu: () => Number.parseInt(proc("schedstat"), 10) / 1e6,
    /** Gives all that the process printed. */
    async stop() {
      workerd.kill();
      await exited;
      return output.join("");
    },
  };
}
