// Problem documents (RFC 9457): the one shape of every error that the API gives.
import type { Problem } from "../shared/api/client/protocol.ts";
import { type ErrorCode, FlexIndexError, type Issue } from "../shared/model/errors.ts";

/** Each way in which a request can fail, by HTTP status. */
export const PROBLEMS = {
  400: {
    title: "Bad Request",
    code: "unreadable",
    when: "The body cannot be read: it is empty, is broken JSON, or is not text in its charset.",
  },
  401: {
    title: "Unauthorized",
    code: "remote",
    when: "A request about jobs lacks the token, or has a wrong one.",
  },
  403: { title: "Forbidden", code: "remote", when: "This deployment takes no jobs." },
  404: { title: "Not Found", code: "remote", when: "There is no such route or job." },
  405: { title: "Method Not Allowed", code: "remote", when: "The route takes the method in `Allow`." },
  413: {
    title: "Content Too Large",
    code: "too-large",
    when: "The body or the model is past a limit, which is named.",
  },
  415: {
    title: "Unsupported Media Type",
    code: "unreadable",
    when: "The body is not `application/json` or `text/plain`, is compressed, or has an unknown charset.",
  },
  422: {
    title: "Unprocessable Content",
    code: "invalid",
    when: "The model is not valid, or an option is wrong or past its limit. With the code `solver`, HiGHS failed or ran out of memory.",
  },
  429: {
    title: "Too Many Requests",
    code: "remote",
    when: "This address made too many calls, or there is no room for another job, or for a large call beside one. `Retry-After` gives the seconds to wait.",
  },
  500: { title: "Internal Server Error", code: "remote", when: "A fault in FlexIndex itself." },
} as const satisfies Record<number, { title: string; code: ErrorCode; when: string }>;

export type ProblemStatus = keyof typeof PROBLEMS;

export const PROBLEM_TYPE = "application/problem+json";

/** A solver failure is 422 and not 5xx: the model is its cause, so the same request would fail again. */
const STATUS_OF: Record<ErrorCode, ProblemStatus> = {
  unreadable: 400,
  "too-large": 413,
  invalid: 422,
  solver: 422,
  remote: 500,
};

export function problem(
  status: ProblemStatus,
  cause: string | readonly Issue[],
  code: ErrorCode = PROBLEMS[status].code,
): Problem {
  const issues = typeof cause === "string" ? [{ message: cause }] : [...cause];
  const detail = issues.map((issue) => issue.message).join("\n");
  return { type: "about:blank", title: PROBLEMS[status].title, status, detail, code, issues };
}

/** A refusal that only HTTP has a status for. */
export class Refusal extends Error {
  readonly status: ProblemStatus;
  readonly headers: Record<string, string>;

  constructor(status: ProblemStatus, message: string, headers: Record<string, string> = {}) {
    super(message);
    this.status = status;
    this.headers = headers;
  }
}

/** The response for whatever a route threw. */
export function problemResponse(error: unknown): Response {
  const document = problemFor(error);
  const headers = { "Content-Type": PROBLEM_TYPE, ...(error instanceof Refusal && error.headers) };
  return new Response(JSON.stringify(document), { status: document.status, headers });
}

/** The document for whatever was thrown. */
export function problemFor(error: unknown): Problem {
  if (error instanceof Refusal) return problem(error.status, error.message);
  if (error instanceof FlexIndexError) return problem(STATUS_OF[error.code], error.issues, error.code);
  return problem(
    500,
    "FlexIndex failed on this request, through no fault of yours. Please report it, with the request.",
  );
}
