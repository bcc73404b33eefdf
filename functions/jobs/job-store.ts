// The one Durable Object that holds every job: its state, its request, its finished parts and its result.
// Workflows run the jobs, and pass nothing but ids. Each change here is safe to repeat, as a retried step will.
// A result may be larger than an RPC message or an isolate, so it comes in passages of JSON and leaves as a stream.
import { DurableObject, type DurableObjectState } from "cloudflare:workers";
import type { Job, JobProgress } from "../../shared/api/client/job.ts";
import type { Bindings } from "../bindings.ts";
import { JOB_LIMITS } from "../limits.ts";
import { type Assignment, activeIn, startParts, stopParts, wakeParts } from "./lanes.ts";
import { jsonAround, Pieces } from "./pieces.ts";
import { gaveUp } from "./setbacks.ts";

/** How a job is cut up. `total` is what its progress counts. */
export interface Plan {
  parts: number;
  total: number;
}

interface Row extends Plan {
  id: string;
  call: string;
  status: Job["status"];
  /** What a running part last reported, as JSON. */
  latest: string | null;
  expires: number;
}

const UNFINISHED = "status IN ('queued', 'running')";
const CHECK_EVERY_MS = 60_000;
/** The start of the name of each passage of a job's result, or of its problem. */
const OUTCOME = "outcome";

export class JobStore extends DurableObject<Bindings> {
  readonly #pieces = new Pieces(this.ctx.storage.sql);

  constructor(ctx: DurableObjectState, env: Bindings) {
    super(ctx, env);
    this.#query(`CREATE TABLE IF NOT EXISTS jobs (
      id TEXT PRIMARY KEY, call TEXT, status TEXT, parts INTEGER, total INTEGER, latest TEXT, expires INTEGER)`);
    this.#query(
      "CREATE TABLE IF NOT EXISTS parts (job TEXT, part INTEGER, done INTEGER, PRIMARY KEY (job, part))",
    );
    // This may be a restart, which the lanes have to be woken from.
    if (this.#jobs(UNFINISHED).length > 0) void ctx.storage.setAlarm(Date.now());
  }

  /** Stores a request and starts its first part. Gives the job, or the limit that leaves no room for it. */
  async create(call: string, request: string, { parts, total }: Plan): Promise<Job | "running" | "kept"> {
    const now = Date.now();
    if (this.#jobs(`${UNFINISHED} AND expires > ?`, now).length >= JOB_LIMITS.running) return "running";
    if (this.#jobs("status != 'cancelled' AND expires > ?", now).length >= JOB_LIMITS.kept) return "kept";
    const id = crypto.randomUUID();
    const expires = now + JOB_LIMITS.hours * 3_600_000;
    this.ctx.storage.transactionSync(() => {
      this.#query("INSERT INTO jobs VALUES (?, ?, 'queued', ?, ?, NULL, ?)", id, call, parts, total, expires);
      this.#pieces.write(id, "request", request);
    });
    const job = this.#describe({ id, call, status: "queued", parts, total, latest: null, expires });
    await this.ctx.storage.setAlarm(now + CHECK_EVERY_MS);
    try {
      await startParts(this.env.JOBS, [{ job: id, parts, part: 0 }]);
    } catch (error) {
      this.#forget(id);
      throw error;
    }
    return job;
  }

  /** The job, as the bytes of its JSON. */
  view(id: string): ReadableStream<Uint8Array> | null {
    const [row] = this.#jobs("id = ? AND expires > ?", id, Date.now());
    if (!row) return null;
    const chunks = this.#spell(row);
    return new ReadableStream({
      type: "bytes",
      pull(controller): void {
        const { done, value } = chunks.next();
        if (!done) controller.enqueue(value);
        else {
          controller.close();
          controller.byobRequest?.respond(0);
        }
      },
    });
  }

  /** Stops a job, and deletes all but the fact that it was cancelled. */
  async cancel(id: string): Promise<ReadableStream<Uint8Array> | null> {
    const unfinished = this.#unfinished(id);
    this.#close(id, "cancelled");
    if (unfinished) await stopParts(this.env.JOBS, this.#active(unfinished));
    return this.view(id);
  }

  /** The request, for a part that is still to be computed. Otherwise, why there is nothing to do. */
  begin(id: string, part: number): { request: string } | "ended" | "saved" {
    if (!this.#unfinished(id)) return "ended";
    if (this.#isSaved(id, part)) return "saved";
    this.#query("UPDATE jobs SET status = 'running' WHERE id = ? AND status = 'queued'", id);
    return { request: this.#pieces.read(id, "request") };
  }

  /** Takes a running part's progress, and says whether the job is still wanted. */
  report(id: string, latest: Pick<JobProgress, "work" | "bounds">): boolean {
    const row = this.#unfinished(id);
    // Of several parts, no one speaks for the job.
    if (row?.parts === 1) this.#query("UPDATE jobs SET latest = ? WHERE id = ?", JSON.stringify(latest), id);
    return row !== undefined;
  }

  /** Keeps a passage of the result, whose JSON is all of them in the order of their positions. */
  keep(id: string, position: number, passage: string): void {
    if (this.#unfinished(id))
      this.#pieces.write(id, `${OUTCOME} ${String(position).padStart(9, "0")}`, passage);
  }

  /** Notes that a part is finished, which adds `done` to the job's progress, and keeps what the merge needs of it. */
  save(id: string, part: number, done: number, summary: string): void {
    if (!this.#unfinished(id) || this.#isSaved(id, part)) return;
    this.ctx.storage.transactionSync(() => {
      this.#query("INSERT INTO parts VALUES (?, ?, ?)", id, part, done);
      this.#pieces.write(id, `part ${part}`, summary);
    });
  }

  /** The summaries of the parts that left one, once all parts are finished and until the job ends. */
  summaries(id: string): string[] | null {
    const parts = this.#saved(id);
    if (parts.length !== this.#unfinished(id)?.parts) return null;
    return parts.map((part) => this.#pieces.read(id, `part ${part}`)).filter(Boolean);
  }

  /** The request, until the job ends. */
  request(id: string): string | null {
    return this.#unfinished(id) ? this.#pieces.read(id, "request") : null;
  }

  /** Ends a job whose result has all its passages. Only the first ending counts. */
  complete(id: string): void {
    if (this.#unfinished(id)) this.#close(id, "complete");
  }

  /** Ends a job with its problem, as JSON. */
  fail(id: string, problem: string): void {
    if (!this.#unfinished(id)) return;
    this.ctx.storage.transactionSync(() => {
      this.#close(id, "failed");
      this.#pieces.write(id, OUTCOME, problem);
    });
  }

  /** Deletes the jobs that have expired, and sees that the others are still being worked on. */
  async alarm(): Promise<void> {
    for (const { id } of this.#jobs("expires <= ?", Date.now())) this.#forget(id);
    const unfinished = this.#jobs(UNFINISHED);
    const expiries = this.#jobs("TRUE ORDER BY expires LIMIT 1").map(({ expires }) => expires);
    const times = unfinished.length > 0 ? [Date.now() + CHECK_EVERY_MS, ...expiries] : expiries;
    if (times.length > 0) await this.ctx.storage.setAlarm(Math.min(...times));
    for (const row of unfinished) {
      if (!(await wakeParts(this.env.JOBS, this.#active(row)))) this.fail(row.id, gaveUp(row.id));
    }
  }

  /** A job, but for its result or its problem. */
  #describe({ id, call, status, total, latest, expires }: Row): Job {
    const [{ done }] = this.#query<{ done: number }>(
      "SELECT TOTAL(done) AS done FROM parts WHERE job = ?",
      id,
    );
    return {
      id,
      call,
      status,
      progress: { done, total, ...JSON.parse(latest ?? "{}") },
      result: null,
      problem: null,
      expires: new Date(expires).toISOString(),
    };
  }

  *#spell(row: Row): Generator<Uint8Array<ArrayBuffer>> {
    const { id, status } = row;
    const encode = (text: string): Uint8Array<ArrayBuffer> => new TextEncoder().encode(text);
    const job = this.#describe(row);
    if (status !== "complete" && status !== "failed") {
      yield encode(JSON.stringify(job));
      return;
    }
    const [before, after] = jsonAround(job, status === "complete" ? "result" : "problem");
    yield encode(before);
    yield* this.#pieces.chain(id, OUTCOME);
    if (this.#jobs("id = ? AND status = ?", id, status).length === 0)
      throw new Error("The job was deleted while it was read.");
    yield encode(after);
  }

  /** Deletes a job's texts, but for a result. Its counts stay, to say how far it came. */
  #close(id: string, status: Job["status"]): void {
    this.#pieces.delete(id, status === "complete" ? OUTCOME : undefined);
    this.#query("UPDATE jobs SET status = ?, latest = NULL WHERE id = ?", status, id);
  }

  #forget(id: string): void {
    this.#pieces.delete(id);
    this.#query("DELETE FROM parts WHERE job = ?", id);
    this.#query("DELETE FROM jobs WHERE id = ?", id);
  }

  #saved(id: string): number[] {
    const rows = this.#query<{ part: number }>("SELECT part FROM parts WHERE job = ? ORDER BY part", id);
    return rows.map(({ part }) => part);
  }

  #active({ id, parts }: Row): Assignment[] {
    return activeIn(id, parts, new Set(this.#saved(id)));
  }

  #isSaved(id: string, part: number): boolean {
    return this.#query("SELECT 1 FROM parts WHERE job = ? AND part = ?", id, part).length > 0;
  }

  #unfinished(id: string): Row | undefined {
    return this.#jobs(`id = ? AND ${UNFINISHED} AND expires > ?`, id, Date.now())[0];
  }

  #jobs(condition: string, ...values: (string | number)[]): Row[] {
    return this.#query(`SELECT * FROM jobs WHERE ${condition}`, ...values);
  }

  #query<Result>(query: string, ...values: (string | number)[]): Result[] {
    return this.ctx.storage.sql.exec<Result>(query, ...values).toArray();
  }
}
