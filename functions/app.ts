// The routes of the API.
import { type Context, Hono } from "hono";
import { cors } from "hono/cors";
import { CALL_NAMES, CALLS, type CallName } from "../shared/analyses/table.ts";
import { API_PREFIX } from "../shared/api/client/client.ts";
import { quote } from "../shared/model/errors.ts";
import type { Bindings } from "./bindings.ts";
import { borrowingSolver, withOwnSolver } from "./compute.ts";
import { health } from "./health.ts";
import { onJob, startJob } from "./jobs/job-routes.ts";
import { isTurnTaken } from "./jobs/turns.ts";
import { EDGE_LIMITS } from "./limits.ts";
import { logFailure } from "./log.ts";
import { missingPage } from "./missing.ts";
import { openApiDocument } from "./openapi.ts";
import { problemResponse, Refusal } from "./problem-documents.ts";
import { checkRate } from "./rate-limit.ts";
import { readArguments } from "./request.ts";
import { readBody } from "./request-body.ts";
import { withRoomFor } from "./room.ts";

interface Env {
  Bindings: Bindings;
}

export const app = new Hono<Env>({ strict: false });

app.use((c, next) =>
  c.env.ASSETS && !/^\/api(?:\/|$)/.test(c.req.path) ? missingPage(c.req.raw, c.env.ASSETS) : next(),
);
app.use(
  cors({
    allowMethods: ["GET", "HEAD", "POST", "DELETE"],
    exposeHeaders: ["Retry-After", "Allow", "Location"],
    maxAge: 86_400,
  }),
);
app.use(async (c, next) => {
  await next();
  // An answer quotes the caller's text, so no browser may take it for a page.
  c.res.headers.set("X-Content-Type-Options", "nosniff");
  c.res.headers.set("Content-Security-Policy", "default-src 'none'; frame-ancestors 'none'");
  c.res.headers.set("Cache-Control", "no-store");
});

type Answer = (c: Context<Env>) => Promise<object>;

/** Adds a path's methods. Each gives a document, or a whole response. */
function route(name: string, answers: { GET?: Answer; POST?: Answer; DELETE?: Answer }): void {
  const path = `${API_PREFIX}/${name}`;
  for (const [method, answer] of Object.entries(answers)) {
    app.on(method, path, async (c) => {
      const document = await answer(c);
      return document instanceof Response ? document : Response.json(document);
    });
  }
  const methods = Object.keys(answers);
  const Allow = [...methods, "OPTIONS"].join(", ").replace("GET", "GET, HEAD");
  app.all(path, (c) => {
    const fault = `${path.replace(":id", "{id}")} does not take ${quote(c.req.method)}.`;
    throw new Refusal(405, `${fault} Use ${methods.join(" or ")}.`, { Allow });
  });
}

async function call(name: CallName, c: Context<Env>): Promise<object> {
  await checkRate(c.req.raw, c.env.RATE_LIMITER);
  const body = await readBody(c.req.raw);
  const result = await withRoomFor(body, (compute) => {
    const { model, options } = readArguments(body);
    return compute(name, model, options, EDGE_LIMITS);
  });
  return { ...result, notes: [...body.notes, ...result.notes] };
}

let description: object | undefined;

for (const name of CALL_NAMES) route(CALLS[name].route, { POST: (c) => call(name, c) });
route("jobs", { POST: (c) => startJob(c.req.raw, c.env) });
route("jobs/:id", {
  GET: (c) => onJob("view", c.req.param("id") ?? "", c.req.raw, c.env),
  DELETE: (c) => onJob("cancel", c.req.param("id") ?? "", c.req.raw, c.env),
});
route("health", {
  async GET() {
    const withSolver = (await isTurnTaken()) ? borrowingSolver : withOwnSolver;
    return withSolver(async (highs) => health((await highs()).version.string));
  },
});
route("openapi.json", { GET: async () => (description ??= openApiDocument()) });

app.notFound((c) => {
  const routes = CALL_NAMES.map((name) => CALLS[name].route).join(", ");
  const remedy = `Post to ${API_PREFIX}/ and one of ${routes}. ${API_PREFIX}/openapi.json describes them.`;
  return problemResponse(new Refusal(404, `There is no route ${quote(c.req.path)}. ${remedy}`));
});
app.onError((error, c) => {
  if (!(error instanceof Refusal)) logFailure(`${c.req.method} ${c.req.path}`, error);
  return problemResponse(error);
});
