// What the soak sends, and what must come back.
import assert from "node:assert/strict";
import { BODY_LIMITS, EDGE_LIMITS } from "../../functions/limits.ts";
import { CALLS } from "../../shared/analyses/table.ts";
import { formatModelText } from "../../shared/formats/text/format.ts";
import { assertExpected, loadChecks, loadModel } from "../support/cases.ts";

export interface Exchange {
  title: string;
  route: string;
  init: RequestInit;
  status: number;
  /** Throws if the body of the answer is wrong. */
  check: (answer: Record<string, unknown>) => void;
}

const post = (body: BodyInit, type = "application/json") => ({
  method: "POST",
  headers: { "Content-Type": type },
  body,
});

/** Every check of the classic and the edge cases: as JSON, and in the text form as UTF-16. */
export const GOOD: Exchange[] = [...loadChecks("classic"), ...loadChecks("edge")].flatMap(
  ({ title, call, model, options, expect }) =>
    [
      JSON.stringify({ model, options }),
      Buffer.from(`\uFEFF${JSON.stringify({ model: formatModelText(model), options })}`, "utf16le"),
    ].map((body) => ({
      title,
      route: CALLS[call]?.route ?? call,
      init: post(body),
      status: 200,
      check: (answer) => assertExpected(answer, expect),
    })),
);

const model = loadModel("classic/heat-exchanger");
const changed = (change: object, options = {}) =>
  post(JSON.stringify({ model: { ...model, ...change }, options }));

const REFUSALS: [status: number, title: string, init: RequestInit, route?: string][] = [
  [400, "an empty body", post("")],
  [400, "JSON that is cut short", post(JSON.stringify({ model }).slice(0, 200))],
  [400, "bytes that are not text", post(Uint8Array.from({ length: 256 }, (_, at) => at))],
  [400, "prose", post("What is the index?", "text/plain")],
  [404, "an unknown route", changed({}), "solver"],
  [405, "the wrong method", { method: "GET" }],
  [413, "a long body", post(" ".repeat(BODY_LIMITS.bodyBytes + 1))],
  [413, "deep JSON", post("[".repeat(100_000))],
  [413, "tiny arrays", post(`[${"[],".repeat(100_000)}[]]`)],
  [413, "too many constraints", changed({ constraints: Array(EDGE_LIMITS.constraints + 1).fill("x <= 1") })],
  [422, "too many samples", changed({}, { samples: 1e9 }), "stochastic"],
  [415, "a form", post("model=1", "application/x-www-form-urlencoded")],
  [422, "a bare model", post(JSON.stringify(model))],
  [422, "an undeclared name", changed({ constraints: ["Qx <= 1"] })],
  [422, "a product of unbounded variables", changed({ constraints: ["Qc * x <= 1"] })],
  [422, "a covariance of the wrong size", changed({ covariance: [[1]] })],
  [422, "an unknown option", changed({}, { sample: 5 }), "stochastic"],
];

export const BAD: Exchange[] = REFUSALS.map(([status, title, init, route = "solve"]) => ({
  title,
  route,
  init,
  status,
  check: (answer) => assert.ok(answer.status === status && answer.detail, "not a problem document"),
}));
