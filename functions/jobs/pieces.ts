// Texts of any length in SQLite, whose rows on Cloudflare hold 2 MB at most.
import type { SqlStorage } from "cloudflare:workers";

const PIECE_BYTES = 512 * 1024;

/** The texts of each job, by name. */
export class Pieces {
  readonly #sql: SqlStorage;

  constructor(sql: SqlStorage) {
    this.#sql = sql;
    sql.exec(`CREATE TABLE IF NOT EXISTS pieces (
      job TEXT, name TEXT, start INTEGER, bytes BLOB, PRIMARY KEY (job, name, start))`);
  }

  /** Stores a text under a name that the job has not used. */
  write(job: string, name: string, text: string): void {
    const bytes = new TextEncoder().encode(text);
    for (let start = 0; start < bytes.length; start += PIECE_BYTES) {
      const piece = bytes.slice(start, start + PIECE_BYTES).buffer;
      this.#sql.exec("INSERT INTO pieces VALUES (?, ?, ?, ?)", job, name, start, piece);
    }
  }

  read(job: string, name: string): string {
    const query = "SELECT bytes FROM pieces WHERE job = ? AND name = ? ORDER BY start";
    const decoder = new TextDecoder();
    return this.#sql
      .exec<{ bytes: ArrayBuffer }>(query, job, name)
      .toArray()
      .map(({ bytes }) => decoder.decode(bytes, { stream: true }))
      .join("");
  }

  delete(job: string): void {
    this.#sql.exec("DELETE FROM pieces WHERE job = ?", job);
  }
}
