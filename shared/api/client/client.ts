// A typed client for a deployed API, made from the table of calls.
import type {
  CenterOptions,
  FeasibilityOptions,
  FlexibilityTestOptions,
  RankOptions,
  SliceOptions,
  SolveOptions,
  StochasticOptions,
} from "../../analyses/options.ts";
import type {
  CenterResult,
  FeasibilityResult,
  FlexibilityTestResult,
  RankResult,
  SliceResult,
  SolveResult,
  StochasticResult,
} from "../../analyses/results.ts";
import { CALL_NAMES, CALLS } from "../../analyses/table.ts";
import { FlexIndexError, quote } from "../../model/errors.ts";
import type { Model } from "../../model/schema.ts";
import { ApiError } from "./error.ts";
import { API_PREFIX, type Health, problemSchema } from "./protocol.ts";

/** How a client makes its requests. */
export interface ClientOptions {
  /** Used in place of the global `fetch`, such as that of a service binding. */
  fetch?: (url: string, init: RequestInit) => Promise<Response>;
  /** Sent with every request, such as the token of a gateway in front of the API. */
  headers?: Record<string, string>;
}

/** What every call of a client takes beside its own options. */
export interface RequestControl {
  /** Cancels the request, which then rejects with the signal's reason. */
  signal?: AbortSignal;
}

/** The library's calls, answered by a deployed API. The options and the results are the same. */
export interface Client {
  /** Finds the flexibility index and the constraints that limit it. */
  solve(model: Model | string, options?: SolveOptions & RequestControl): Promise<SolveResult>;
  /** Ranks the inequalities by how much they limit flexibility. */
  rank(model: Model | string, options?: RankOptions & RequestControl): Promise<RankResult>;
  /** Estimates the probability of feasible operation by sampling. */
  stochastic(model: Model | string, options?: StochasticOptions & RequestControl): Promise<StochasticResult>;
  /** Checks whether the mean, or another point, is feasible. */
  feasibility(
    model: Model | string,
    options?: FeasibilityOptions & RequestControl,
  ): Promise<FeasibilityResult>;
  /** Finds the feasible or the analytic center of the region. */
  center(model: Model | string, options?: CenterOptions & RequestControl): Promise<CenterResult>;
  /** Tests whether a set of a given size is feasible throughout. */
  flexibilityTest(
    model: Model | string,
    options?: FlexibilityTestOptions & RequestControl,
  ): Promise<FlexibilityTestResult>;
  /** Outlines the region and the set on two random variables. */
  slice(model: Model | string, options?: SliceOptions & RequestControl): Promise<SliceResult>;
  /** Gets the versions and the limits of the deployment. */
  health(options?: RequestControl): Promise<Health>;
}

/**
 * Makes a client for the API at an origin. A refusal throws an `ApiError`; an API that cannot be reached, a
 * `FlexIndexError` with the code `remote`.
 *
 * @example
 * const client = createClient("http://127.0.0.1:8787");
 * const { index } = await client.solve(model, { signal: AbortSignal.timeout(30_000) });
 */
export function createClient(origin: string | URL, options: ClientOptions = {}): Client {
  const base = baseOf(String(origin));

  async function request(route: string, signal?: AbortSignal, body?: object): Promise<unknown> {
    const url = `${base}/${route}`;
    const headers = new Headers(options.headers);
    if (body) headers.set("Content-Type", "application/json");
    const init = { method: body ? "POST" : "GET", headers, body: body && JSON.stringify(body), signal };
    let response: Response;
    let text: string;
    try {
      response = await (options.fetch ?? fetch)(url, init);
      text = await response.text();
    } catch (cause) {
      signal?.throwIfAborted();
      throw new FlexIndexError("remote", `${url} could not be reached. Check the address and the network.`, {
        cause,
      });
    }
    return readAnswer(url, response, text);
  }

  const calls = CALL_NAMES.map((name) => [
    name,
    // JSON leaves out an `onProgress` that was meant for the library, as it does any function.
    (model: Model | string, { signal, ...rest }: RequestControl = {}): Promise<unknown> =>
      request(CALLS[name].route, signal, { model, options: rest }),
  ]);
  return {
    ...Object.fromEntries(calls),
    health: (control?: RequestControl) => request("health", control?.signal),
  } as Client;
}

function baseOf(origin: string): string {
  if (!/^https?:\/\//i.test(origin) || !URL.canParse(origin)) {
    throw new FlexIndexError(
      "invalid",
      `${quote(origin)} is not the address of an API. Write it like \`https://example.org\`.`,
    );
  }
  const url = new URL(origin);
  const path = url.pathname.replace(/\/$/, "");
  return url.origin + (path.endsWith(API_PREFIX) ? path : path + API_PREFIX);
}

function readAnswer(url: string, response: Response, text: string): unknown {
  let answer: unknown;
  try {
    answer = JSON.parse(text);
  } catch {
    // A gateway's error page, which is reported below.
  }
  if (response.ok && typeof answer === "object" && answer && ("notes" in answer || "versions" in answer))
    return answer;
  const { data: problem } = problemSchema.safeParse(answer);
  if (problem) throw new ApiError(problem.code, problem.issues, response);
  const message = `${url} answered with status ${response.status}, but not as a FlexIndex API does. Check the address.`;
  throw new ApiError("remote", message, response);
}
