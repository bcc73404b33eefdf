// One Worker for all the test files that only send it requests. It starts when the first of them asks for it.
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import type { TestProject } from "vitest/node";
import { type RunningWorker, startWorker } from "./worker.ts";

/** Vitest's global setup. It serves the Worker's origin, which `sharedOrigin` fetches. */
export async function setup(project: TestProject) {
  let worker: Promise<RunningWorker> | undefined;
  const server = createServer((_, response) => {
    worker ??= startWorker();
    worker.then(
      ({ url }) => response.end(url),
      (error) => response.writeHead(500).end(String(error)),
    );
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  project.provide("workerDesk", `http://127.0.0.1:${(server.address() as AddressInfo).port}`);
  return async () => {
    server.close();
    await worker?.then(({ stop }) => stop());
  };
}
