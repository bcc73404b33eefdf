import type { Problem } from "../../shared/api/client/protocol.ts";
import { FlexIndexError } from "../../shared/model/errors.ts";
import { loadAids } from "./chunks.ts";
import { inTime } from "./deadline.ts";

/** The reason of a signal that the reader aborted, where otherwise a newer request did. */
export const CANCELLED = "cancelled";

/** Answers a call. It may say how far it has come, in a few words. */
export type Ask = (
  route: string,
  request: { model: unknown; options: object },
  signal: AbortSignal,
  say?: (state: string) => void,
) => Promise<unknown>;

const refused = (problem: Problem): Error => Object.assign(new Error(problem.detail), { problem });

/** The problem document of anything that was thrown. Its `status` is 0 if no server answered. */
export function problemOf(error: unknown, status = 0): Problem {
  if (error instanceof Error && "problem" in error) return error.problem as Problem;
  // Each bundle has its own copy of the class.
  const { code, message, issues } =
    (error as Error)?.name === "FlexIndexError"
      ? (error as FlexIndexError)
      : new FlexIndexError("remote", String(error));
  const title = code === "remote" ? "Request failed" : "Invalid input";
  return { type: "about:blank", title, status, detail: message, code, issues: [...issues] };
}

function plainRefusal({ status, headers }: Response): FlexIndexError {
  if (status === 413) {
    return new FlexIndexError(
      "too-large",
      "The model is too large for this server. The command line has no size limit.",
    );
  }
  const seconds = Number(headers.get("Retry-After"));
  const message =
    status === 429
      ? `The server has had too many requests from your network. Try again in ${seconds > 1 ? `${seconds} seconds` : "a moment"}.`
      : `The server gave no result (HTTP ${status}). Try again later.`;
  return new FlexIndexError("remote", message);
}

/** Posts one call, and gives its result. `problemOf` describes whatever it throws. */
async function post(api: string, route: string, request: object, signal: AbortSignal): Promise<unknown> {
  const headers = { "Content-Type": "application/json" };
  const response = await fetch(`${api}/api/v1/${route}`, {
    method: "POST",
    headers,
    body: JSON.stringify(request),
    signal,
  }).catch(() => {
    // Cloudflare's error pages have no CORS headers, so another site cannot tell them from a lost connection.
    const hidden =
      new URL(api, location.href).origin === location.origin ? "" : ", or its host ended the call";
    throw new FlexIndexError(
      "remote",
      `The server could not be reached${hidden}. Check your connection, then solve again.`,
    );
  });
  // A proxy or a captive portal may answer in the API's place, with any status and any body.
  const text = await response.text().catch(() => "");
  const body = await new Response(text).json().catch(() => null);
  signal.throwIfAborted();
  if (response.ok && Array.isArray(body?.notes)) return body;
  const numbered = !Array.isArray(body?.issues) && /\b1\d{3}\b/.test(text);
  const meaning = numbered && (await loadAids().catch(() => undefined))?.explainErrorPage(text);
  if (meaning) throw refused(problemOf(new FlexIndexError("remote", meaning), response.status));
  const plain = problemOf(plainRefusal(response), response.status);
  const documented = !response.ok && typeof body?.detail === "string";
  throw refused(documented ? { ...plain, issues: [], ...body } : plain);
}

/** Asks the API at an origin, and gives each call so many seconds. */
export function askApi(api: string, seconds: number): Ask {
  return (route, request, signal) =>
    inTime(seconds, "The server's answer", (either) => post(api, route, request, either), signal);
}
