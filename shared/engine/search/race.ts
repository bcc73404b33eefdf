import { Halt, type Steps } from "../work.ts";
import type { Bracket } from "./bracket.ts";

export interface Entrant {
  steps: Steps<void>;
  /** Its share of the work, relative to the others. It may depend on its own, and on whether it proved the lower bound. */
  share: number | ((spent: number, leads: boolean) => number);
  /** It starts once a method with a share of 1 has had this much work. */
  delay?: number;
}

/** Gives methods turns, in proportion to their shares of the work, until the bracket closes or all have given up. */
export function* race(entrants: Entrant[], bracket: Bracket): Steps<void> {
  const { work } = bracket;
  const running = entrants.map((entrant) => ({ ...entrant, used: entrant.delay ?? 0, spent: 0 }));
  const halts: Halt[] = [];
  let leader: Entrant | undefined;
  while (!bracket.closed) {
    if (running.length === 0)
      throw halts.find(({ reason }) => reason === "budget") ?? halts.at(-1) ?? new Halt("precision");
    const next = running.reduce((a, b) => (b.used < a.used ? b : a));
    const [before, lower] = [work.spent, bracket.lower];
    let done = true;
    try {
      done = next.steps.next().done ?? false;
    } catch (error) {
      if (!(error instanceof Halt)) throw error;
      halts.push(error);
    }
    if (bracket.lower > lower) leader = next;
    next.spent += work.spent - before;
    next.used +=
      (work.spent - before) /
      (typeof next.share === "number" ? next.share : next.share(next.spent, next === leader));
    if (done) running.splice(running.indexOf(next), 1);
    yield;
  }
}
