import { describe, expect, test } from "vitest";
import { EDGE_LIMITS } from "../../functions/limits.ts";
import { openApiDocument } from "../../functions/openapi.ts";
import manifest from "../../package.json" with { type: "json" };
import { CALL_NAMES, CALLS } from "../../shared/analyses/table.ts";
import { assertExpected, loadChecks } from "../support/cases.ts";
import { HEAT_EXCHANGER as model, resultOf, useSharedWorker } from "./support.ts";

const api = useSharedWorker();

describe("the classic cases", () => {
  for (const { title, call, model, options, expect: expected } of loadChecks("classic")) {
    test(title, async () => {
      const { route, result: schema } =
        CALLS[call] ?? Object.values(CALLS).find(({ route }) => route === call);
      const result = await resultOf(api.post(route, { model, options }));
      assertExpected(schema.strict().parse(result), expected);
    });
  }
});

test("a budget past the limit is lowered, with a note", async () => {
  const { status, notes } = await resultOf(api.post("solve", { model, options: { budget: 1e12 } }));
  expect(status).toBe("optimal");
  expect(notes.join()).toContain("budget");
});

test("options may be null, as the OpenAPI document says", async () => {
  expect((await resultOf(api.post("solve", { model, options: null }))).status).toBe("optimal");
});

test("concurrent calls each get their own answer", async () => {
  const means = Array.from({ length: 24 }, (_, at) => 313 - at / 10);
  const requests = means.map((mean) => ({
    model: { ...model, random: model.random.with(3, { name: "T[4]", mean }) },
  }));
  const indexOf = async (request: object) => (await resultOf(api.post("solve", request))).index;
  const together = await Promise.all(requests.map(indexOf));
  expect(new Set(together).size).toBe(means.length);
  for (const [at, request] of requests.entries()) expect(await indexOf(request)).toBe(together[at]);
});

test("health gives the versions and the limits", async () => {
  expect(await resultOf(api.send("health"))).toMatchObject({
    status: "ok",
    versions: { flexindex: manifest.version, highs: expect.stringMatching(/^1\.\d+\.\d+$/) },
    limits: EDGE_LIMITS,
  });
  expect((await api.send("health/", { method: "HEAD" })).status).toBe(200);
});

test("any origin passes the preflight, and may read the answer", async () => {
  const Origin = "https://example.org";
  const preflight = await api.send("solve", {
    method: "OPTIONS",
    headers: {
      Origin,
      "Access-Control-Request-Method": "POST",
      "Access-Control-Request-Headers": "content-type",
    },
  });
  expect(preflight.status).toBe(204);
  expect(Object.fromEntries(preflight.headers)).toMatchObject({
    "access-control-allow-origin": "*",
    "access-control-allow-methods": expect.stringContaining("POST"),
    "access-control-allow-headers": "content-type",
  });
  const answer = await api.postRaw(JSON.stringify({ model }), { Origin });
  expect(answer.headers.get("Access-Control-Allow-Origin")).toBe("*");
});

describe("the OpenAPI document", () => {
  const text = JSON.stringify(openApiDocument());
  const document = JSON.parse(text);

  test("is served, and has every schema that it refers to", async () => {
    expect(await resultOf(api.send("openapi.json"))).toEqual(document);
    const references = Array.from(text.matchAll(/"#\/components\/schemas\/(\w+)"/g), ([, name]) => name);
    expect(new Set(references)).toEqual(new Set(Object.keys(document.components.schemas)));
    expect(references).toEqual(expect.arrayContaining(["Model", "Problem", "SolveOptions", "SolveResult"]));
  });

  test.each(CALL_NAMES)("describes %s, with an example that works", async (name) => {
    const { route, result } = CALLS[name];
    const { requestBody, responses } = document.paths[`/api/v1/${route}`].post;
    expect(Object.keys(responses)).toEqual(["200", "400", "413", "415", "422", "429", "500"]);
    expect(requestBody.content["application/json"].schema.properties.options.anyOf).toContainEqual({
      type: "null",
    });
    const answer = await resultOf(api.post(route, requestBody.content["application/json"].example));
    expect(result.strict().parse(answer)).toEqual(answer);
    expect(answer.status ?? answer.stopped).toMatch(/^(optimal|complete|max-ranks)$/);
  });
});
