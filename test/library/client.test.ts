import { expect, test } from "vitest";
import { EXAMPLE_MODEL, exampleRequest } from "../../functions/examples.ts";
import { EDGE_LIMITS } from "../../functions/limits.ts";
import { CALL_NAMES } from "../../shared/analyses/table.ts";
import * as exported from "../../shared/index.ts";
import { useWorker } from "../worker/support.ts";

const library = { ...exported };
const { ApiError, createClient } = library;
const api = useWorker();
const ORIGIN = "https://example.org";
const untimed = (result: object) =>
  JSON.parse(JSON.stringify(result, (key, value) => (key === "solutionTime" ? undefined : value)));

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
