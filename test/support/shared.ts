// How a test file gets what desk.ts keeps for all of them.
import { once } from "node:events";
import { get } from "node:http";
import { json } from "node:stream/consumers";
import { inject } from "vitest";

async function ask(question: string) {
  // `fetch` gives up after five minutes, which a build on a slow machine can take.
  const [response] = await once(get(`${inject("desk")}/${question}`, { agent: false }), "response");
  const { value, error } = await json(response);
  if (error) throw new Error(`The site or its Worker did not start.\n${error}`);
  return value;
}

/** Waits until site/dist is up to date. */
export const siteBuilt = (): Promise<null> => ask("site");

/** The origin of the Worker that test files share. One that makes it log, or stops it, needs `startWorker`. */
export const sharedOrigin = (): Promise<string> => ask("origin");

/** Everything that this Worker has logged. */
export const sharedLogs = (): Promise<string[]> => ask("logs");
