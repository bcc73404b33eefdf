// Takes methods away from the linear engine, and keeps a record of what each does.
import { METHODS } from "../../shared/engine/linear/method-table.ts";

export const NAMES = METHODS.map(({ name }) => name);
/** These prepare the others, and cannot be left out. */
export const STARTS = ["first-limits", "least-squares"];

/** Leaves out some methods, until the function that it gives is called. */
export function leaveOut(names) {
  const unknown = names.find((name) => !NAMES.includes(name));
  if (unknown !== undefined)
    throw new Error(`No method is named "${unknown}". There are ${NAMES.join(", ")}.`);
  const all = [...METHODS];
  METHODS.splice(0, all.length, ...all.filter(({ name }) => !names.includes(name)));
  return () => METHODS.splice(0, METHODS.length, ...all);
}

/** From now on, adds up by name each method's work, its runs, and its wins: the searches that it ended. */
export function watchMethods() {
  const record = new Map();
  for (const method of METHODS) {
    const { name, run } = method;
    method.run = function* (search) {
      const { bracket } = search;
      const own = record.get(name) ?? { work: 0, runs: 0, wins: 0 };
      record.set(name, own);
      own.runs++;
      for (const steps = run(search); ; yield) {
        const before = bracket.work.spent;
        try {
          if (steps.next().done) return;
        } finally {
          own.work += bracket.work.spent - before;
          if (bracket.closed) own.wins++;
        }
      }
    };
  }
  return record;
}
