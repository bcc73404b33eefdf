import { inject } from "vitest";

/** The origin of the Worker that test files share. One that reads its log, or stops it, needs `startWorker`. */
export async function sharedOrigin(): Promise<string> {
  const response = await fetch(inject("workerDesk"));
  if (!response.ok) throw new Error(`The Worker did not start: ${await response.text()}`);
  return response.text();
}
