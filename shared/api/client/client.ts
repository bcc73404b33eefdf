// A typed client for a deployed API, made from the table of calls.
import { ROUTES } from "../../analyses/menu.data.ts";
import type { CallName, OptionsOf, ResultOf } from "../../analyses/table.ts";
import { FlexIndexError, quote } from "../../model/errors.ts";
import type { Model } from "../../model/schema.ts";
import { ApiError } from "./error.ts";
import { explainErrorPage } from "./error-pages.ts";
import { follow } from "./follow.ts";
import type { FollowControl, Job } from "./job.ts";
import type { Health, Problem } from "./protocol.ts";

export const API_PREFIX = "/api/v1";

/** How a client makes its requests. */
export interface ClientOptions {
  /** Used in place of the global `fetch`, such as that of a service binding. */
  fetch?: (url: string, init: RequestInit) => Promise<Response>;
  /** Sent with every request, such as the token of a gateway in front of the API. */
  headers?: Record<string, string>;
  /** The deployment's `JOBS_TOKEN`, which is sent with requests about jobs. */
  token?: string;
}

/** What every call of a client takes beside its own options. */
export interface RequestControl {
  /** Cancels the request, which then rejects with the signal's reason. */
  signal?: AbortSignal;
}

type Calls = {
  [Name in CallName]: (
    model: Model | string,
    options?: OptionsOf<Name> & RequestControl,
  ) => Promise<ResultOf<Name>>;
};

/** The library's calls, answered by a deployed API. The options and the results are the same. */
export interface Client extends Calls {
  /** Gets the versions and the limits of the deployment. */
  health(options?: RequestControl): Promise<Health>;
  /**
   * Starts a call as a job, which has a budget of minutes. A wrong model is refused here.
   *
   * @example
   * const job = await client.startJob("solve", model);
   * const { index } = await client.followJob(job);
   */
  startJob<Name extends CallName>(
    call: Name,
    model: Model | string,
    options?: OptionsOf<Name> & RequestControl,
  ): Promise<Job<ResultOf<Name>>>;
  /** Gets a job, or the job of an id, as it is now. */
  getJob<Result>(job: Job<Result> | string, options?: RequestControl): Promise<Job<Result>>;
  /** Waits for a job's result. It throws if the job fails or is cancelled, or the server is silent for a minute. */
  followJob<Result>(job: Job<Result> | string, options?: FollowControl): Promise<Result>;
  /** Cancels a job, and deletes its model and its results. On Cloudflare, the operator can recover them for 30 days. */
  cancelJob(job: Job | string, options?: RequestControl): Promise<Job>;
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
  const token = options.token?.trim();
  // `Headers` would refuse it too, with an error that quotes it.
  if (token && /[^ -~]/.test(token))
    throw new FlexIndexError("invalid", "The token has a character that no header can hold. Copy it again.");

  async function request(
    method: string,
    route: string,
    signal?: AbortSignal,
    body?: object,
  ): Promise<unknown> {
    const url = `${base}/${route}`;
    const headers = new Headers(options.headers);
    if (body) headers.set("Content-Type", "application/json");
    if (token && route.startsWith("jobs")) headers.set("Authorization", `Bearer ${token}`);
    const init = { method, headers, body: body && JSON.stringify(body), signal };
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

  const calls = Object.entries(ROUTES).map(([name, route]) => [
    name,
    // JSON leaves out an `onProgress` that was meant for the library, as it does any function.
    (model: Model | string, { signal, ...rest }: RequestControl = {}): Promise<unknown> =>
      request("POST", route, signal, { model, options: rest }),
  ]);
  const onJob = (method: string, job: Job | string, control?: RequestControl): Promise<Job> =>
    request(
      method,
      `jobs/${encodeURIComponent(typeof job === "string" ? job : job.id)}`,
      control?.signal,
    ) as Promise<Job>;
  return {
    ...Object.fromEntries(calls),
    health: (control?: RequestControl) => request("GET", "health", control?.signal),
    startJob: (name: CallName, model: Model | string, { signal, ...rest }: RequestControl = {}) =>
      request("POST", "jobs", signal, { call: ROUTES[name] ?? name, model, options: rest }),
    getJob: (job: Job | string, control?: RequestControl) => onJob("GET", job, control),
    followJob: (job: Job | string, control: FollowControl = {}) =>
      follow(() => onJob("GET", job, control), control),
    cancelJob: (job: Job | string, control?: RequestControl) => onJob("DELETE", job, control),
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

function isProblem(answer: unknown): answer is Problem {
  const { code, issues } = Object(answer);
  const codes: Problem["code"][] = ["unreadable", "invalid", "too-large", "solver", "remote"];
  return (
    codes.includes(code) && Array.isArray(issues) && issues.every((one) => typeof one?.message === "string")
  );
}

function readAnswer(url: string, response: Response, text: string): unknown {
  let answer: unknown;
  try {
    answer = JSON.parse(text);
  } catch {
    // A gateway's error page, which is reported below.
  }
  // A result, the health of the API, or a job.
  if (response.ok && ["notes", "versions", "progress"].some((field) => field in Object(answer)))
    return answer;
  if (isProblem(answer)) throw new ApiError(answer.code, answer.issues, response);
  const message = `${url} answered with status ${response.status}, but not as a FlexIndex API does. Check the address.`;
  throw new ApiError("remote", explainErrorPage(text) ?? message, response);
}
