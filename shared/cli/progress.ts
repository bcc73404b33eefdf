import { progressText } from "../analyses/numbers.ts";
import type { Progress } from "../engine/core/control.ts";

/** Quick calls show nothing, and a terminal is redrawn no faster than it can be read. */
const QUIET_MS = 400;
const REDRAW_MS = 100;
const CLEAR_LINE = "\r\u001b[K";

/** One line on a terminal, which shows the bounds as they close. Elsewhere it only remembers them. */
export class ProgressLine {
  private readonly started = performance.now();
  private nextDraw = this.started + QUIET_MS;
  private drawn = false;
  private latest: Progress = { work: 0 };
  private readonly stream: NodeJS.WriteStream;
  private readonly quantity: string;

  constructor(stream: NodeJS.WriteStream, quantity: string) {
    this.stream = stream;
    this.quantity = quantity;
  }

  /** The last report in words, or "" if it held nothing. */
  get summary(): string {
    return progressText(this.latest, this.quantity);
  }

  update(progress: Progress): void {
    // A report of work alone leaves what is known as it was.
    if (progress.bounds || progress.done !== undefined) this.latest = progress;
    const now = performance.now();
    if (!this.stream.isTTY || process.env.TERM === "dumb" || now < this.nextDraw) return;
    this.nextDraw = now + REDRAW_MS;
    this.drawn = true;
    const text = `${((now - this.started) / 1000).toFixed(1)} s  ${this.summary || "working"}`;
    this.stream.write(CLEAR_LINE + text.slice(0, (this.stream.columns || 80) - 1));
  }

  clear(): void {
    if (this.drawn) this.stream.write(CLEAR_LINE);
    this.drawn = false;
  }
}
