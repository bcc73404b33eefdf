import { execFile } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { sharedOrigin } from "../support/shared.ts";
import { ROOT } from "../support/worker.ts";
import { TOKEN, useJobWorker } from "./jobs-support.ts";

const api = useJobWorker();

/** The exit code, the start of each line, and all that was printed. */
const smoke = (args: string[], FLEXINDEX_TOKEN = "") =>
  new Promise((ended) => {
    const options = { cwd: ROOT, env: { ...process.env, FLEXINDEX_TOKEN } };
    execFile(process.execPath, ["test/soak/smoke.ts", ...args], options, (error, stdout, stderr) => {
      const verdicts = Array.from(stdout.matchAll(/^(\w+) +(\w+):/gm), ([, verdict, name]) => [
        name,
        verdict,
      ]);
      ended({ code: error?.code ?? 0, verdicts: Object.fromEntries(verdicts), text: stdout + stderr });
    });
  });

const ALL_OK = { health: "ok", solve: "ok", refusal: "ok", job: "ok", site: "ok", widget: "ok" };

test("a copy that takes jobs passes every check, given its token", async () => {
  expect(await smoke([api.url()], TOKEN)).toMatchObject({ code: 0, verdicts: ALL_OK });
  expect(await smoke([api.url()])).toMatchObject({
    code: 1,
    verdicts: { ...ALL_OK, job: "FAILED" },
    text: expect.stringContaining("Set FLEXINDEX_TOKEN"),
  });
});

test("a copy that takes no jobs passes without that check", async () => {
  expect(await smoke([await sharedOrigin()])).toMatchObject({
    code: 0,
    verdicts: { ...ALL_OK, job: "skipped" },
  });
});

test("a wrong index and a missing file of the widget each fail their check", async () => {
  const origin = await sharedOrigin();
  const faulty = createServer(async (request, response) => {
    const { url, method } = request;
    const body = method === "POST" ? Buffer.concat(await request.toArray()) : undefined;
    const answer = await fetch(origin + url.replace("/editor-", "/gone-"), { method, body });
    const headers = ["Content-Type", "Access-Control-Allow-Origin"].map((name) => [
      name,
      answer.headers.get(name) ?? "",
    ]);
    response.writeHead(answer.status, Object.fromEntries(headers));
    response.end((await answer.text()).replace('"index":4', '"index":5'));
  });
  await once(faulty.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void faulty.close());
  expect(await smoke([`http://127.0.0.1:${(faulty.address() as AddressInfo).port}`])).toMatchObject({
    code: 1,
    verdicts: { ...ALL_OK, solve: "FAILED", job: "skipped", widget: "FAILED" },
  });
});

test.each([[[]], [["flexindex"]]])(
  "with the arguments %j it asks for an address, and checks nothing",
  async (args) => {
    expect(await smoke(args)).toEqual({ code: 2, verdicts: {}, text: expect.stringContaining("Usage:") });
  },
);
