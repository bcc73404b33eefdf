import { expect, test } from "vitest";
import { EXAMPLE_MODEL, exampleRequest } from "../../functions/example-requests.ts";
import { EDGE_LIMITS } from "../../functions/limits.ts";
import { CALL_NAMES } from "../../shared/analyses/table.ts";
import * as exported from "../../shared/index.ts";
import { untimed, useSharedWorker } from "../worker/support.ts";

const library = { ...exported };
const { ApiError, createClient } = library;
const api = useSharedWorker();
const ORIGIN = "https://example.org";

test.each(CALL_NAMES)("%s gives the library's result", async (name) => {
  const { model, options } = exampleRequest(name);
  const remote = await createClient(api.url())[name](model, options);
  expect(untimed(remote)).toEqual(untimed(await library[name](model, options)));
});

test.each(["", "/", "/api/v1", "/api/v1/"])("health, at an origin that ends in '%s'", async (end) => {
  expect((await createClient(api.url() + end).health()).limits).toMatchObject(EDGE_LIMITS);
});

test("a refusal has the code and the issues that the library throws", async () => {
  const model = { ...EXAMPLE_MODEL, constraints: ["pmp <= 1"] };
  const local = await library.solve(model).catch((error) => error);
  const remote = await createClient(api.url())
    .solve(model)
    .catch((error) => error);
  expect(remote).toBeInstanceOf(ApiError);
  expect(remote).toMatchObject({
    code: "invalid",
    status: 422,
    retryAfter: null,
    issues: local.issues,
    message: local.message,
  });
});

test.each([200, 429, 502])("a gateway's page with status %i is an error", async (status) => {
  const fetch = async () => new Response("<html>", { status, headers: { "Retry-After": "7" } });
  await expect(createClient(ORIGIN, { fetch }).solve(EXAMPLE_MODEL)).rejects.toMatchObject({
    code: "remote",
    status,
    retryAfter: 7,
  });
});

test.each([
  ["error code: 1102", 503, /^Error 1102: Cloudflare ended the call.*CPU time.*command line/],
  [
    '<h1><span class="cf-error-type">Error</span>\n<span class="cf-error-code">1102</span></h1>',
    503,
    /CPU time/,
  ],
  ['{"title":"Access denied","detail":"Blocked.","error_code":1010}', 403, /User-Agent/],
  ["<title>Error 1027</title>", 429, /midnight UTC/],
  ["<p>Error 1999, after 1102 requests</p>", 500, /not as a FlexIndex API does/],
])("Cloudflare's page %# is explained, and no other", async (page, status, message) => {
  const fetch = async () => new Response(page, { status });
  await expect(createClient(ORIGIN, { fetch }).solve(EXAMPLE_MODEL)).rejects.toMatchObject({
    code: "remote",
    status,
    message: expect.stringMatching(message),
  });
});

test("a deployment with no token takes no jobs, whatever is sent", async () => {
  for (const token of [undefined, "undefined"]) {
    await expect(createClient(api.url(), { token }).startJob("solve", EXAMPLE_MODEL)).rejects.toMatchObject({
      status: 403,
      message: expect.stringContaining("takes no jobs"),
    });
  }
});

test("a token that no header can hold is refused, and not quoted", () => {
  expect(() => createClient(ORIGIN, { token: "sec\nret" })).toThrow(/^The token has a character[^\n]*$/);
});

test("a job is followed through a lost connection and a gateway's error, but not a refusal", async () => {
  const job = (status, result) => Response.json({ status, result, progress: { done: 0, total: 1 } });
  const answers = [
    job("running"),
    undefined,
    new Response("", { status: 502 }),
    job("complete", { index: 2 }),
  ];
  answers.push(new Response("", { status: 404 }));
  const client = createClient(ORIGIN, {
    fetch: async () => answers.shift() ?? Promise.reject(new TypeError()),
  });
  expect(await client.followJob("1")).toEqual({ index: 2 });
  await expect(client.followJob("1")).rejects.toMatchObject({ status: 404 });
});

test("a network failure names the address, after a request with the client's headers", async () => {
  let token: string | null = null;
  const fetch = async (_: string, init: RequestInit) => {
    token = new Headers(init.headers).get("Authorization");
    throw new TypeError("fetch failed");
  };
  await expect(
    createClient(ORIGIN, { fetch, headers: { Authorization: "x" } }).rank(EXAMPLE_MODEL),
  ).rejects.toMatchObject({
    code: "remote",
    message: expect.stringContaining(`${ORIGIN}/api/v1/rank could not be reached`),
  });
  expect(token).toBe("x");
});

test("a cancelled call rejects with the signal's reason", async () => {
  const reason = new Error("enough");
  await expect(
    createClient(api.url()).solve(EXAMPLE_MODEL, { signal: AbortSignal.abort(reason) }),
  ).rejects.toBe(reason);
});

test("an origin without a scheme is refused at once", () => {
  expect(() => createClient("localhost:8787")).toThrow("Write it like `https://example.org`");
});
