// What test files share: the built site, and one Worker that serves it. Each starts when a file first asks for it.
import { execFile } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { promisify } from "node:util";
import type { TestProject } from "vitest/node";
import { ROOT, type RunningWorker, startWorker } from "./worker.ts";

async function buildSite() {
  const building = promisify(execFile)(process.execPath, ["site/build.ts", "--if-stale"], { cwd: ROOT });
  await building.catch(({ stdout, stderr }) => Promise.reject(new Error(stdout.slice(-2000) + stderr)));
}

/** Vitest's global setup. It answers the questions of shared.ts. */
export async function setup(project: TestProject) {
  let site: Promise<void> | undefined;
  let worker: Promise<RunningWorker> | undefined;
  const built = () => (site ??= buildSite());
  const running = () => (worker ??= built().then(() => startWorker()));
  const answers = {
    "/site": () => built().then(() => null),
    "/origin": async () => (await running()).url,
    "/logs": async () => (await running()).logs(),
  };
  const server = createServer(({ url }, response) => {
    answers[url]()
      .then(
        (value) => ({ value }),
        (error) => ({ error: String(error) }),
      )
      .then((answer) => response.end(JSON.stringify(answer)));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  project.provide("desk", `http://127.0.0.1:${(server.address() as AddressInfo).port}`);
  return async () => {
    server.close();
    await worker?.then(
      ({ stop }) => stop(),
      () => {},
    );
  };
}
