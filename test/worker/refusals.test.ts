import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { BODY_LIMITS, EDGE_LIMITS } from "../../functions/limits.ts";
import { sharedLogs } from "../support/shared.ts";
import { HEAT_EXCHANGER as model, problemOf, resultOf, useSharedWorker } from "./support.ts";

const api = useSharedWorker();
const request = JSON.stringify({ model });
const many = <T>(length: number, item: (at: number) => T) => Array.from({ length }, (_, at) => item(at));

describe("400", () => {
  test.each<[string, BodyInit, RegExp]>([
    ["an empty body", "", /body is empty/],
    ["broken JSON", '{\n"model": {,}}', /^Line 2, column 11:/],
    ["JSON that is cut short", request.slice(0, -20), /JSON/],
    ["a field that is given twice", `{"model": 1, ${request.slice(1)}`, /`model` is given twice/],
    ["a file that is not text", gzipSync(request), /gzip/],
  ])("%s", async (_, body, words) => {
    expect(await problemOf(api.postRaw(body), 400)).toMatchObject({
      code: "unreadable",
      detail: expect.stringMatching(words),
    });
  });

  test("bytes that are not in their declared charset", async () => {
    const headers = { "Content-Type": "application/json; charset=utf-8" };
    const { detail } = await problemOf(api.postRaw(Buffer.from('{"é":1}', "latin1"), headers), 400);
    expect(detail).toContain("not valid `utf-8`");
  });
});

test("404 lists the routes", async () => {
  expect((await problemOf(api.post("flexibilityTest", { model }), 404)).detail).toContain("flexibility-test");
  await problemOf(fetch(`${api.url()}/api/v2/solve`), 404);
});

test.each([
  ["GET", "solve", "POST, OPTIONS"],
  ["DELETE", "rank", "POST, OPTIONS"],
  ["POST", "health", "GET, HEAD, OPTIONS"],
])("405 for %s %s", async (method, route, allowed) => {
  const response = await api.send(route, { method });
  expect(response.headers.get("Allow")).toBe(allowed);
  expect((await problemOf(response, 405)).detail).toContain(`\`${method}\``);
});

describe("a refusal for size names the limit", () => {
  const spaces = (count: number) => Buffer.alloc(count, " ");
  const arrays = `[${"[],".repeat(BODY_LIMITS.jsonContainers)}[]]`;

  test.each<[string, string, () => BodyInit]>([
    ["a long body", "bodyBytes", () => spaces(BODY_LIMITS.bodyBytes + 1)],
    ["a very long body", "bodyBytes", () => spaces(10 * BODY_LIMITS.bodyBytes)],
    ["a long body with no length", "bodyBytes", () => ReadableStream.from(many(80, () => spaces(65_536)))],
    ["deep nesting", "jsonDepth", () => "[".repeat(1_000_000)],
    ["many tiny arrays", "jsonContainers", () => `{"model":${arrays}}`],
    ["the same inside a string", "jsonContainers", () => JSON.stringify({ model: arrays })],
    ["many numbers", "jsonValues", () => `{"model":[${"0,".repeat(BODY_LIMITS.jsonValues)}0]}`],
    ["many lines", "textLines", () => JSON.stringify({ model: "a\n".repeat(BODY_LIMITS.textLines + 1) })],
    ["many words", "textWords", () => JSON.stringify({ model: "a,".repeat(BODY_LIMITS.textWords + 1) })],
  ])("%s", async (_, limit, body) => {
    const problem = await problemOf(api.postRaw(body()), 413);
    expect(problem).toMatchObject({ code: "too-large", detail: expect.stringContaining(`\`${limit}\``) });
    await resultOf(api.post("solve", { model }));
  });

  const past = (limit: keyof typeof EDGE_LIMITS) => EDGE_LIMITS[limit] + 1;
  test.each([
    ["random", "solve", { random: many(past("random"), (at) => ({ name: `r${at}`, mean: 0 })) }, {}, 413],
    ["variables", "solve", { state: many(past("variables"), (at) => `s${at}`) }, {}, 413],
    ["constraints", "solve", { constraints: many(past("constraints"), () => "x <= 1") }, {}, 413],
    ["terms", "solve", { constraints: [`${"x+".repeat(EDGE_LIMITS.terms)}x <= 1`] }, {}, 413],
    ["samples", "stochastic", {}, { samples: past("samples") }, 422],
    ["ranks", "rank", {}, { maxRanks: past("ranks") }, 422],
  ] as const)("too many %s", async (limit, route, change, options, status) => {
    const { detail } = await problemOf(api.post(route, { model: { ...model, ...change }, options }), status);
    expect(detail.replaceAll(",", "")).toContain(String(EDGE_LIMITS[limit]));
  });

  test("but a body at the limit is read, and brackets in a string are not counted", async () => {
    const body = JSON.stringify({ model: { ...model, description: '\\"[{'.repeat(100_000) } });
    expect((await resultOf(api.postRaw(body.padEnd(BODY_LIMITS.bodyBytes)))).status).toBe("optimal");
  });
});

test.each([
  [{ "Content-Type": "application/x-www-form-urlencoded" }, "`Content-Type: application/json`"],
  [{ "Content-Type": "application/xml" }, "`application/xml`"],
  [{ "Content-Type": "application/json; charset=klingon" }, "`klingon`"],
  [{ "Content-Encoding": "br" }, "uncompressed"],
])("415 for %j", async (headers, words) => {
  expect((await problemOf(api.postRaw(request, headers), 415)).detail).toContain(words);
});

test.each([
  ["a bare model", model, ["model"], '`{ "model": <your model> }`'],
  ["no model", {}, ["model"], "has no `model`"],
  ["an array", [], [], "not a JSON object"],
  ["null", null, [], "not a JSON object"],
  ["an option beside the model", { model, gap: 0 }, ["gap"], "Move it into `options`"],
  ["a set beside the model", { model, uncertainty: {} }, ["uncertainty"], "Move it into `model`"],
  ["an unknown field", { model, opts: {} }, ["opts"], "only fields are `model` and `options`"],
  ["a wrong option", { model, options: { gap: "small" } }, ["options", "gap"], "gap"],
  [
    "an undeclared name",
    { model: { ...model, constraints: ["Qx <= 1"] } },
    ["model", "constraints", 0],
    "`Qx`",
  ],
])("422 for %s", async (_, body, path, words) => {
  const problem = await problemOf(api.post("solve", body), 422);
  expect(problem).toMatchObject({
    code: "invalid",
    issues: [{ path, message: expect.stringContaining(words) }],
  });
});

test("422 for a great many faults lists only the first", async () => {
  const covariance = [many(BODY_LIMITS.jsonValues - 100, () => "")];
  const { issues } = await problemOf(api.post("solve", { model: { ...model, covariance } }), 422);
  expect(issues[0].path).toEqual(["model", "covariance", 0, 0]);
  expect(issues.length).toBeLessThanOrEqual(10);
});

test("no refusal is logged", async () => {
  await problemOf(api.post("solve", { model: "secret <= 1" }), 422);
  expect(await sharedLogs()).toEqual([]);
});
