import type { Bracket } from "../search/bracket.ts";
import { type Methods, search } from "../search/search.ts";
import { Halt, type Steps } from "../work.ts";
import type { WorkingLines } from "./working-lines.ts";

/** Up to this many entries in its dense rows, a large model also gets the dense methods. */
const AFFORDABLE = 700_000;
/** The sparse search first has this many units per entry to itself, within which it closes most models. */
const HEAD_START = 1.5;
/**
 * After that, the dense methods get these multiples of its work. They are the better ones for the ties of a box, and much
 * better where more than a share of all the lines bind, as over the periods of a store, unless the sparse search has
 * proven nearly all of the radius.
 */
const SHARE = { ball: 0.5, box: 4, crowded: 16 };
const CROWDED = 0.3;
const NEARLY_DONE = 0.97;

/** The dense methods' search of a large model, which takes turns with the sparse one. */
export class DenseTurns {
  readonly steps: Steps<void>;
  private readonly lines: WorkingLines;
  private readonly bracket: Bracket;
  /** The work up to which the sparse search has been matched. */
  private matched: number;
  private owed = 0;
  /** The last lower bound that the dense methods proved. */
  private proven = 0;

  constructor(lines: WorkingLines, bracket: Bracket, methods?: Methods) {
    const { b, n, k } = lines.rows.reduction;
    const entries = b.length * (n + k);
    this.lines = lines;
    this.bracket = bracket;
    this.matched = entries <= AFFORDABLE ? bracket.work.spent + HEAD_START * entries : Infinity;
    this.steps = (function* (): Steps<void> {
      lines.rows.fetchAll();
      yield* search(bracket, methods);
    })();
  }

  /** Takes what it is owed. A step that ends this search frees every LP made since its first, so none may be in use. */
  *take(): Steps<void> {
    const { bracket, lines } = this;
    const { work, outline, ranges, polyhedron } = lines.rows;
    if (work.spent <= this.matched) return;
    const crowded = lines.moves.size > CROWDED * (ranges.list.length - polyhedron.k);
    const nearlyDone = bracket.lower > Math.max(this.proven, NEARLY_DONE * bracket.upper);
    const before = bracket.lower;
    const until =
      work.spent +
      this.owed +
      SHARE[crowded && !nearlyDone ? "crowded" : outline.kind] * (work.spent - this.matched);
    try {
      for (this.matched = Infinity; work.spent < until && !bracket.closed; yield)
        if (this.steps.next().done) return;
    } catch (error) {
      if (error instanceof Halt) return;
      throw error;
    }
    if (bracket.lower > before) this.proven = bracket.lower;
    [this.owed, this.matched] = [until - work.spent, work.spent];
  }
}
