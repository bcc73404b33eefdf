// Texts of any length in SQLite, whose rows on Cloudflare hold 2 MB at most.
import type { SqlStorage } from "cloudflare:workers";

const PIECE_BYTES = 512 * 1024;

/** The JSON of an object before the value of one of its fields, and after it. No inner object may have that field. */
export function jsonAround<Whole>(whole: Whole, field: keyof Whole & string): [string, string] {
  // Inside a string, the quotes would be escaped.
  const [before, after] = JSON.stringify({ ...whole, [field]: null }).split(`"${field}":null`);
  return [`${before}"${field}":`, after];
}

/** The texts of each job, by name. */
export class Pieces {
  readonly #sql: SqlStorage;

  constructor(sql: SqlStorage) {
    this.#sql = sql;
    sql.exec(`CREATE TABLE IF NOT EXISTS pieces (
      job TEXT, name TEXT, start INTEGER, bytes BLOB, PRIMARY KEY (job, name, start))`);
  }

  /** Stores a text, in place of any that has its name. */
  write(job: string, name: string, text: string): void {
    this.#sql.exec("DELETE FROM pieces WHERE job = ? AND name = ?", job, name);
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

  /** The bytes of the texts whose names start with `prefix`, in the order of the names. One piece is held at a time. */
  *chain(job: string, prefix: string): Generator<Uint8Array<ArrayBuffer>> {
    const query = `SELECT name, start, bytes FROM pieces WHERE job = ? AND (name, start) > (?, ?)
      ORDER BY name, start LIMIT 1`;
    for (let last = { name: prefix, start: -1 }; ; ) {
      const [piece] = this.#sql
        .exec<typeof last & { bytes: ArrayBuffer }>(query, job, last.name, last.start)
        .toArray();
      if (!piece?.name.startsWith(prefix)) return;
      last = piece;
      yield new Uint8Array(piece.bytes);
    }
  }

  /** Deletes a job's texts, but for those whose names start with `spared`. */
  delete(job: string, spared?: string): void {
    this.#sql.exec("DELETE FROM pieces WHERE job = ? AND name NOT LIKE ?", job, spared ? `${spared}%` : "");
  }
}
