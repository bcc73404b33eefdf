// A job pauses as it computes, so that its isolate can answer requests. Several at once would gain nothing on the
// isolate's one thread, and would add up their memory, so they take turns.

const POLL_MS = 20;
/** A holder that shows no sign of life for this many polls was ended by force, and will never give up its turn. */
const PATIENCE = 100;

let holder: { signs: number } | undefined;

/**
 * Runs `work` once no other is running in this isolate. It calls `alive` whenever it pauses. The wait polls, because
 * in a Worker one request must not wait on another's promise.
 */
export async function inTurn<Result>(work: (alive: () => void) => Promise<Result>): Promise<Result> {
  for (let silent = 0; holder && silent < PATIENCE; ) {
    const [watched, { signs }] = [holder, holder];
    await new Promise((resume) => setTimeout(resume, POLL_MS));
    silent = holder === watched && holder.signs === signs ? silent + 1 : 0;
  }
  const turn = { signs: 0 };
  holder = turn;
  try {
    return await work(() => turn.signs++);
  } finally {
    if (holder === turn) holder = undefined;
  }
}
