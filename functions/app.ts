// The routes of the API.
import { type Context, Hono } from "hono";
import { cors } from "hono/cors";
import { CALL_NAMES, CALLS, type CallName } from "../shared/analyses/table.ts";
import { API_PREFIX } from "../shared/api/client/client.ts";
import { quote } from "../shared/model/errors.ts";
import { readBody } from "./body.ts";
import { compute, withOwnSolver } from "./compute.ts";
import { health } from "./health.ts";
import { EDGE_LIMITS } from "./limits.ts";
import { logFailure } from "./log.ts";
import { type Assets, missingPage } from "./missing.ts";
import { openApiDocument } from "./openapi.ts";
import { problemResponse, Refusal } from "./problem.ts";
import { checkRate, type RateLimiter } from "./rate-limit.ts";
import { readArguments } from "./request.ts";

interface Env {
  Bindings: { ASSETS?: Assets; RATE_LIMITER?: RateLimiter };
}

export const app = new Hono<Env>({ strict: false });

app.use((c, next) =>
  c.env.ASSETS && !/^\/api(?:\/|$)/.test(c.req.path) ? missingPage(c.req.raw, c.env.ASSETS) : next(),
);
app.use(
  cors({ allowMethods: ["GET", "HEAD", "POST"], exposeHeaders: ["Retry-After", "Allow"], maxAge: 86_400 }),
);
app.use(async (c, next) => {
  await next();
  // An answer quotes the caller's text, so no browser may take it for a page.
  c.res.headers.set("X-Content-Type-Options", "nosniff");
  c.res.headers.set("Content-Security-Policy", "default-src 'none'; frame-ancestors 'none'");
  c.res.headers.set("Cache-Control", "no-store");
});

function route(method: "GET" | "POST", name: string, answer: (c: Context<Env>) => Promise<object>): void {
  const path = `${API_PREFIX}/${name}`;
  app.on(method, path, async (c) => Response.json(await answer(c)));
  app.all(path, (c) => {
    const Allow = method === "GET" ? "GET, HEAD, OPTIONS" : "POST, OPTIONS";
    throw new Refusal(405, `${path} does not take ${quote(c.req.method)}. Use ${method}.`, { Allow });
  });
}

async function call(name: CallName, c: Context<Env>): Promise<object> {
  await checkRate(c.req.raw, c.env.RATE_LIMITER);
  const body = await readBody(c.req.raw);
  const { model, options } = readArguments(body);
  const result = await compute(name, model, options, EDGE_LIMITS);
  return { ...result, notes: [...body.notes, ...result.notes] };
}

let description: object | undefined;

for (const name of CALL_NAMES) route("POST", CALLS[name].route, (c) => call(name, c));
route("GET", "health", () => withOwnSolver(async (highs) => health((await highs()).version.string)));
route("GET", "openapi.json", async () => (description ??= openApiDocument()));

app.notFound((c) => {
  const routes = CALL_NAMES.map((name) => CALLS[name].route).join(", ");
  const remedy = `Post to ${API_PREFIX}/ and one of ${routes}. ${API_PREFIX}/openapi.json describes them.`;
  return problemResponse(new Refusal(404, `There is no route ${quote(c.req.path)}. ${remedy}`));
});
app.onError((error, c) => {
  if (!(error instanceof Refusal)) logFailure(`${c.req.method} ${c.req.path}`, error);
  return problemResponse(error);
});
