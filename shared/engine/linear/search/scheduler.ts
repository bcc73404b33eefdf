import { Halt, type Steps } from "../../core/work.ts";
import type { Bracket } from "./bracket.ts";

/** What the methods of one search have in common. */
export interface Shared {
  bracket: Bracket;
  /** Why methods have given up, in that order. */
  halts: Halt[];
}

/** How a method has fared: its own work so far, and whether it proved the present lower bound. */
export interface Standing {
  spent: number;
  leads: boolean;
}

/** A way to narrow a bracket. It may also leave something in the search for others to build on. */
export interface Method<Search extends Shared> {
  name: string;
  /** Whether it can serve the search as that stands. If not, it is asked again whenever another method ends. */
  accepts(search: Search): boolean;
  /** Its share of the work, relative to the others. With Infinity it runs to its end before they go on. */
  share(search: Search, standing: Standing): number;
  /** It starts once a method with a share of 1 would have had this much work. */
  delay?(search: Search): number;
  run(search: Search): Steps<void>;
}

interface Entrant<Search extends Shared> {
  method: Method<Search>;
  steps: Steps<void>;
  spent: number;
  /** The time of its next turn, which runs on by its work over its share. */
  due: number;
}

/** Gives methods turns, in proportion to their shares of the work, until the bracket closes. Halts if all give up. */
export function* schedule<Search extends Shared>(methods: Method<Search>[], search: Search): Steps<void> {
  const { bracket, halts } = search;
  const { work } = bracket;
  const waiting = new Set(methods);
  const running = new Set<Entrant<Search>>();
  const admit = (now: number): void => {
    for (const method of bracket.closed ? [] : waiting) {
      if (!method.accepts(search)) continue;
      waiting.delete(method);
      running.add({ method, steps: method.run(search), spent: 0, due: now + (method.delay?.(search) ?? 0) });
    }
  };
  let leader: Entrant<Search> | undefined;
  for (admit(0); !bracket.closed; yield) {
    if (running.size === 0)
      throw halts.find(({ reason }) => reason === "budget") ?? halts.at(-1) ?? new Halt("precision");
    const next = [...running].reduce((a, b) => (b.due < a.due ? b : a));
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
    next.due +=
      (work.spent - before) / next.method.share(search, { spent: next.spent, leads: next === leader });
    if (done && running.delete(next)) admit(next.due);
  }
}
