// Who may use jobs.
import { timingSafeEqual } from "hono/utils/buffer";
import type { Bindings } from "../bindings.ts";
import { Refusal } from "../problem-documents.ts";

/** Refuses a request that lacks the deployment's token, and every request where there is none. */
export async function checkToken(request: Request, { JOBS_TOKEN, JOBS_OPEN }: Bindings): Promise<void> {
  // A secret that was piped in may end in a line break, which no header can hold.
  const token = JOBS_TOKEN?.trim();
  if (!token) {
    if (JOBS_OPEN === "true") return;
    throw new Refusal(
      403,
      "This deployment takes no jobs, because its secret `JOBS_TOKEN` is not set. Post to the call's own route, or use the `flexindex` command line or library.",
    );
  }
  const given = /^Bearer +(.+)$/i.exec(request.headers.get("Authorization") ?? "")?.[1];
  if (given !== undefined && (await timingSafeEqual(token, given))) return;
  const fault = given === undefined ? "Jobs need a token" : "The token is wrong";
  throw new Refusal(
    401,
    `${fault}. Send the deployment's \`JOBS_TOKEN\` in the header \`Authorization: Bearer <token>\`.`,
    { "WWW-Authenticate": "Bearer" },
  );
}
