// A job pauses as it computes, so that its isolate can answer requests. Two large calls at once would gain nothing on
// the isolate's one thread, and would add up their memory, so they take turns. Every wait here polls, because in a
// Worker one request must not wait on another's promise.

const POLL_MS = 20;
/** Whoever shows no sign of life for this many polls was ended by force, and will never give way. */
const PATIENCE = 100;

interface Claim {
  /** Whoever has waited since an earlier time goes first. */
  since: number;
  /** The longest that it waits. */
  mostMs?: number;
  /** What it holds in memory meanwhile. */
  weight?: number;
}

interface Place extends Claim {
  signs: number;
}

let holder: Place | undefined;
/** Those who wait, in order. */
const line: Place[] = [];

const pause = (polls: number): Promise<void> => new Promise((resume) => setTimeout(resume, polls * POLL_MS));

function leave(place: Place): void {
  if (holder === place) holder = undefined;
  if (line.includes(place)) line.splice(line.indexOf(place), 1);
}

/** Waits until another shows a sign of life or leaves, or else takes its place away. */
async function watch(other: Place): Promise<void> {
  const { signs } = other;
  for (let silent = 0; other.signs === signs && (other === holder || line.includes(other)); silent++) {
    if (silent < PATIENCE) await pause(1);
    else leave(other);
  }
}

/** Whether a call that is still alive has the turn. */
export async function isTurnTaken(): Promise<boolean> {
  if (holder) await watch(holder);
  return holder !== undefined;
}

export function weightInLine(): number {
  return line.reduce((sum, { weight = 0 }) => sum + weight, 0);
}

/** Runs `work` once no other is running in this isolate, and none is ahead. Gives null if that takes too long. */
export async function inTurn<Result>(claim: Claim, work: () => Promise<Result>): Promise<Result | null> {
  const place: Place = { ...claim, signs: 0 };
  const deadline = Date.now() + (claim.mostMs ?? Infinity);
  line.splice(line.findLastIndex(({ since }) => since <= claim.since) + 1, 0, place);
  // A timer ends with its request, also where that runs no `finally`.
  const pulse = setInterval(() => place.signs++, POLL_MS);
  try {
    for (let ahead = holder ?? line[0]; ahead && ahead !== place; ahead = holder ?? line[0]) {
      if (Date.now() >= deadline) return null;
      await watch(ahead);
    }
    leave(place);
    holder = place;
    return await work();
  } finally {
    clearInterval(pulse);
    leave(place);
  }
}
