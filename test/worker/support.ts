import { afterAll, beforeAll, expect } from "vitest";
import { type Problem, problemSchema } from "../../shared/api/client/protocol.ts";
import type { Model } from "../../shared/model/schema.ts";
import { loadModel } from "../support/cases.ts";
import { sharedOrigin } from "../support/shared.ts";
import { type RunningWorker, startWorker } from "../support/worker.ts";

export const HEAT_EXCHANGER: Model = loadModel("classic/heat-exchanger");

/** A Worker for the tests of one file. */
export function useWorker(...other: Parameters<typeof startWorker>) {
  let worker: RunningWorker;
  beforeAll(async () => {
    worker = await startWorker(...other);
  });
  afterAll(() => worker?.stop());
  return { ...requestsTo(() => worker.url), logs: () => worker.logs() };
}

/** The Worker that all files share, for tests that do not make it log. */
export function useSharedWorker() {
  let origin: string;
  beforeAll(async () => {
    origin = await sharedOrigin();
  });
  return requestsTo(() => origin);
}

/** Requests to the API at an origin, each with the headers `always`. */
export function requestsTo(url: () => string, always: Record<string, string> = {}) {
  const send = (route: string, init?: RequestInit) =>
    fetch(`${url()}/api/v1/${route}`, { ...init, headers: { ...always, ...init?.headers } });
  const postRaw = (body: BodyInit, headers: Record<string, string> = {}, route = "solve") =>
    send(route, {
      method: "POST",
      headers: { "Content-Type": "application/json", ...headers },
      body,
      duplex: "half",
    } as RequestInit);
  const post = (route: string, body: unknown) => postRaw(JSON.stringify(body), {}, route);
  return { send, postRaw, post, url };
}

export async function resultOf(pending: Promise<Response> | Response, status = 200) {
  const response = await pending;
  const result = await response.json();
  expect(response.status, JSON.stringify(result)).toBe(status);
  return result;
}

/**
 * A result as JSON carries it, without the times that differ from run to run. Node and workerd have different
 * versions of V8, whose `Math` functions change the last digits of a confidence level.
 */
export const untimed = (result: object) =>
  JSON.parse(JSON.stringify(result), (key, value) => {
    if (key !== "solutionTime") return key === "confidenceLevel" && value ? Math.fround(value) : value;
  });

/** Checks all that every refusal must have, and gives its document. */
export async function problemOf(pending: Promise<Response> | Response, status: number): Promise<Problem> {
  const response = await pending;
  const text = await response.text();
  expect(response.status, text).toBe(status);
  expect(response.headers.get("Content-Type")).toBe("application/problem+json");
  expect(response.headers.get("Access-Control-Allow-Origin")).toBe("*");
  expect(response.headers.get("X-Content-Type-Options")).toBe("nosniff");
  expect(text).not.toMatch(/\bat \S+ \(|\.[jt]s:\d|wasm:/);
  const problem = problemSchema.strict().parse(JSON.parse(text));
  expect(problem.status).toBe(status);
  expect(problem.detail).toBe(problem.issues.map((issue) => issue.message).join("\n"));
  return problem;
}
