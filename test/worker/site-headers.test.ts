// These read the built site, which `npm test` builds first.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/worker.ts";
import { useSharedWorker } from "./support.ts";

const api = useSharedWorker();

async function headersOf(path: string, status = 200) {
  const response = await fetch(api.url() + path);
  await response.arrayBuffer();
  expect(response.status, path).toBe(status);
  return Object.fromEntries(response.headers);
}

test.each([
  ["/", 200],
  ["/playground/", 200],
  ["/no-such-page/", 404],
])("%s cannot be framed or load another host's code", async (path, status) => {
  const headers = await headersOf(path, status);
  expect(headers).toMatchObject({ "x-content-type-options": "nosniff", "x-frame-options": "SAMEORIGIN" });
  expect(headers["content-security-policy"]).toMatch(/^default-src 'self';.*frame-ancestors 'self'/);
});

test.each(["/embed", "/embed/"])("%s can be framed, and runs no inline script", async (path) => {
  const headers = await headersOf(path);
  expect(headers).not.toHaveProperty("x-frame-options");
  expect(headers["content-security-policy"]).toMatch(/^default-src 'self';/);
  expect(headers["content-security-policy"]).not.toMatch(/frame-ancestors|script-src/);
});

test("any origin may load the widget, its chunks and the example models", async () => {
  const chunks = readdirSync(join(ROOT, "site/dist/widget")).map((name) => `/widget/${name}`);
  for (const path of ["/widget.js", ...chunks, "/models/plane.json"]) {
    expect((await headersOf(path))["access-control-allow-origin"], path).toBe("*");
  }
});

test.each(["_astro", "widget"])(
  "a file under /%s/ is kept for a year, and a 404 there not at all",
  async (folder) => {
    const [file] = readdirSync(join(ROOT, "site/dist", folder));
    expect((await headersOf(`/${folder}/${file}`))["cache-control"]).toContain("max-age=31536000");
    expect(await headersOf(`/${folder}/gone.js`, 404)).toMatchObject({
      "cache-control": "no-store",
      "content-type": expect.stringContaining("text/html"),
    });
  },
);
