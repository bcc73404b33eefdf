// The OpenAPI document, made from the schemas that validate requests. It loads in Node, without the solver.
import { OpenAPIHono, type RouteConfig } from "@hono/zod-openapi";
import { z } from "zod";
import { CALL_NAMES, CALLS, type CallName } from "../shared/analyses/table.ts";
import { API_PREFIX } from "../shared/api/client/client.ts";
import { problemSchema } from "../shared/api/client/protocol.ts";
import { modelSchema } from "../shared/model/schema.ts";
import { exampleRequest } from "./example-requests.ts";
import { healthSchema, STATED_LIMITS, VERSION } from "./health.ts";
import { callSchema, jobSchema } from "./jobs/job-schema.ts";
import { PROBLEM_TYPE, PROBLEMS, type ProblemStatus } from "./problem-documents.ts";

const DESCRIPTION = [
  "Post a model, and get its flexibility in the same request. A call needs no key, keeps nothing, and answers any origin. Longer work runs as a job, which needs the deployment's token.",
  "An outcome, such as an infeasible mean or a budget that ran out, is a `status` in a result with HTTP 200.",
  "## Bodies",
  'Send `{ "model": ..., "options": ... }` as `application/json`. `model` is a JSON model, or a string in the text form. A `text/plain` body is a model in the text form, with default options. A body may be UTF-8, UTF-16 or Windows-1252, or name another `charset` in its `Content-Type`.',
  "## Limits",
  "The library and the command line have only the limits on parentheses and names.",
  table(
    ["Limit", "Value", "Counts"],
    Object.entries(STATED_LIMITS).map(([key, [value, meaning]]) => [
      `\`${key}\``,
      value.toLocaleString("en-US"),
      meaning,
    ]),
  ),
  "## Errors",
  `An error is \`${PROBLEM_TYPE}\` (RFC 9457). Its \`detail\` names the place, the cause and the remedy.`,
  table(
    ["Status", "`code`", "When"],
    Object.entries(PROBLEMS).map(([status, { code, when }]) => [status, `\`${code}\``, when]),
  ),
].join("\n\n");

function table(header: string[], rows: string[][]): string {
  return [header, header.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

const modelText = z.string().describe("A model in the text form.");
const anyModel = z.union([modelSchema, modelText]);

/** What any request with a model may be refused with. */
const REFUSALS = [400, 413, 415, 422, 429, 500] as const;

function describeProblems(statuses: readonly ProblemStatus[]): RouteConfig["responses"] {
  return Object.fromEntries(statuses.map((status) => [status, describeProblem(status)]));
}

function describeProblem(status: ProblemStatus): RouteConfig["responses"][string] {
  return {
    description: PROBLEMS[status].when,
    content: { [PROBLEM_TYPE]: { schema: problemSchema } },
    ...(status === 429 && { headers: z.object({ "Retry-After": z.int().describe("Seconds to wait.") }) }),
  };
}

/** A body in JSON, or in one of the `other` types. */
function requestOf(fields: z.ZodRawShape, example: object, other = {}): RouteConfig["request"] {
  const json = { schema: z.strictObject(fields), example };
  return { body: { required: true, content: { "application/json": json, ...other } } };
}

function callRoute(name: CallName): RouteConfig {
  const { route, summary, options, result } = CALLS[name];
  const fields = { model: anyModel, options: z.union([options, z.null()]).optional() };
  return {
    method: "post",
    path: `${API_PREFIX}/${route}`,
    operationId: name,
    summary,
    tags: ["Analyses"],
    request: requestOf(fields, exampleRequest(name), { "text/plain": { schema: modelText } }),
    responses: {
      200: { description: "The result.", content: { "application/json": { schema: result } } },
      ...describeProblems(REFUSALS),
    },
  };
}

function jobRoutes(): RouteConfig[] {
  const content = { "application/json": { schema: jobSchema } };
  const common = { tags: ["Jobs"], security: [{ token: [] }] };
  const options = z
    .union([z.looseObject({}), z.null()])
    .optional()
    .describe("The call's own options.");
  const example = { call: "rank", ...exampleRequest("rank") };
  const start: RouteConfig = {
    ...common,
    method: "post",
    path: `${API_PREFIX}/jobs`,
    operationId: "startJob",
    summary: "Start any call as a job",
    request: requestOf({ call: callSchema, model: anyModel, options }, example),
    responses: {
      202: {
        description: "The job, which is queued.",
        headers: z.object({ Location: z.string().describe("The path of the job.") }),
        content,
      },
      ...describeProblems([401, 403, ...REFUSALS]),
    },
  };
  const onJob = (method: "get" | "delete", operationId: string, summary: string): RouteConfig => ({
    ...common,
    method,
    path: `${API_PREFIX}/jobs/{id}`,
    operationId,
    summary,
    request: { params: z.object({ id: z.string() }) },
    responses: { 200: { description: "The job.", content }, ...describeProblems([401, 403, 404, 429, 500]) },
  });
  return [
    start,
    onJob("get", "getJob", "Get a job's progress, and in the end its result"),
    {
      ...onJob("delete", "cancelJob", "Cancel a job, and delete its model and results"),
      description: "On Cloudflare, the server's operator can still recover them for 30 days.",
    },
  ];
}

function serviceRoute(path: string, operationId: string, summary: string, schema: z.ZodType): RouteConfig {
  return {
    method: "get",
    path: `${API_PREFIX}/${path}`,
    operationId,
    summary,
    tags: ["Service"],
    responses: {
      200: { description: "The document.", content: { "application/json": { schema } } },
      500: describeProblem(500),
    },
  };
}

/** The OpenAPI 3.1 description of every route. */
export function openApiDocument(): ReturnType<OpenAPIHono["getOpenAPI31Document"]> {
  const api = new OpenAPIHono();
  const routes = [
    ...CALL_NAMES.map(callRoute),
    ...jobRoutes(),
    serviceRoute("health", "health", "Get the versions and the limits", healthSchema),
    serviceRoute("openapi.json", "openapi", "Get this description of the API", z.looseObject({})),
  ];
  for (const route of routes) api.openAPIRegistry.registerPath(route);
  api.openAPIRegistry.registerComponent("securitySchemes", "token", {
    type: "http",
    scheme: "bearer",
    description: "The deployment's secret `JOBS_TOKEN`. A local server needs none.",
  });
  return api.getOpenAPI31Document({
    openapi: "3.1.0",
    info: {
      title: "FlexIndex API",
      version: VERSION,
      description: DESCRIPTION,
      license: { name: "MIT", url: "https://opensource.org/license/mit" },
    },
    servers: [{ url: "/" }],
    security: [],
    tags: [
      { name: "Analyses", description: "Each takes a model and options, and gives the library's result." },
      { name: "Jobs", description: "Any analysis in the background, with a budget of minutes." },
      { name: "Service", description: "What this deployment is and accepts." },
    ],
  });
}
