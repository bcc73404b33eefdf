import { type ErrorCode, FlexIndexError, type Issue } from "../../model/errors.ts";

/**
 * A refusal from a deployed API. It has the `code` and the `issues` that the library would have thrown for the
 * same request, and adds what only HTTP knows.
 *
 * @example
 * try {
 *   await client.solve(model);
 * } catch (error) {
 *   if (error instanceof ApiError && error.status === 429) console.log(`Wait ${error.retryAfter} s.`);
 * }
 */
export class ApiError extends FlexIndexError {
  override readonly name: string = "ApiError";
  /** The HTTP status. */
  readonly status: number;
  /** The seconds to wait before the next call, or null if the API named none. */
  readonly retryAfter: number | null;

  constructor(code: ErrorCode, issues: string | readonly Issue[], response: Response) {
    super(code, issues);
    const wait = response.headers.get("Retry-After") ?? "";
    this.status = response.status;
    this.retryAfter = /^\d+$/.test(wait) ? Number(wait) : null;
  }
}
