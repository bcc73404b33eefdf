// `--api URL`: a server computes the call, as a job.
import { Option } from "commander";
import type { CallName, ResultOf } from "../analyses/table.ts";
import { createClient } from "../api/client/client.ts";
import { ApiError } from "../api/client/error.ts";
import type { JobProgress } from "../api/client/job.ts";
import type { Control } from "../engine/core/control.ts";
import { FlexIndexError } from "../model/errors.ts";
import type { Model } from "../model/schema.ts";
import { Stop } from "./exit.ts";
import { noteLines, print } from "./output.ts";

/** A variable and not a flag, which other users of the machine and the shell's history would see. */
const TOKEN = "FLEXINDEX_TOKEN";
const CLEAN_UP_MS = 10_000;

export function apiFlag(): Option {
  return new Option(
    "--api <url>",
    `Have the server at this address compute it, as a job. ${TOKEN} holds its token.`,
  );
}

/** Runs a call as a job, and deletes the job once it has ended or the signal has cancelled it. */
export async function callAsJob(
  api: string,
  name: CallName,
  model: Model,
  options: object,
  { signal, onProgress }: Control,
): Promise<ResultOf<CallName>> {
  const client = clientOf(api);
  // With no signal: a job that was cut off as it started could not be cancelled.
  const job = await client.startJob(name, model, options).catch(explainToken);
  const report = ({ done, total, work = 0, bounds }: JobProgress): void =>
    onProgress?.({ work, bounds, ...(total > 1 && { done, total }) });
  try {
    return await client.followJob(job, { signal, onProgress: report });
  } finally {
    await client.cancelJob(job, { signal: AbortSignal.timeout(CLEAN_UP_MS) }).catch(() => {
      print(process.stderr, noteLines([`Job ${job.id} could not be deleted. It expires at ${job.expires}.`]));
    });
  }
}

function clientOf(api: string): ReturnType<typeof createClient> {
  try {
    return createClient(api, { token: process.env[TOKEN] });
  } catch (error) {
    throw error instanceof FlexIndexError ? new Stop("usage", error.message) : error;
  }
}

function explainToken(error: unknown): never {
  if (!(error instanceof ApiError && error.status === 401)) throw error;
  const fault = process.env[TOKEN] ? "refused the token" : "takes jobs only with a token";
  throw new Stop(
    "failure",
    `The server ${fault}. Set the environment variable ${TOKEN} to its \`JOBS_TOKEN\`.`,
  );
}
