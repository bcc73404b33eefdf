// What the Worker and its client agree on, beside the table of calls.
import { z } from "zod";
import type { Issue } from "../../model/errors.ts";

/** The versions and the limits of a deployed API. */
export interface Health {
  status: "ok";
  /** The versions of the package, the solver, the routes and the model format. */
  versions: { flexindex: string; highs: string; api: number; model: number };
  /** Each limit by name, such as `constraints` or `bodyBytes`. */
  limits: Record<string, number>;
}

const issueSchema = z
  .object({
    message: z.string().describe("Names the place, the cause and the remedy."),
    path: z
      .array(z.union([z.string(), z.int()]))
      .optional()
      .describe("Where in the request. Array positions count from 0."),
    line: z.int().optional().describe("The line of a text input, from 1."),
    column: z.int().optional().describe("From 1: in the line, or else in the expression at `path`."),
  })
  .meta({ id: "Issue" }) satisfies z.ZodType<Issue>;

export const problemSchema = z
  .object({
    type: z.string().describe("Always `about:blank`: `status` and `code` tell the kinds apart."),
    title: z.string(),
    status: z.int(),
    detail: z.string().describe("The message of each issue, one to a line."),
    code: z
      .enum(["unreadable", "invalid", "too-large", "solver", "remote"])
      .describe("The `code` of the library's error for the same fault."),
    issues: z.array(issueSchema),
  })
  .meta({ id: "Problem" });

/** What the API says of a request that it refused, or of a job that failed (RFC 9457). */
export type Problem = z.infer<typeof problemSchema>;
