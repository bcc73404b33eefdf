// The whole proof of a rule: given how far each row moves under it, an LP finds the recourse at the mean, and the radius
// is then read off that recourse, whatever the LP's accuracy was.
import { type Vector, vector } from "../../numerics/dense.ts";

/** What an LP makes of the room that a radius leaves the rows. */
export interface Outcome {
  /** The load of a recourse that fits, less each row's tolerance; null if there is none. */
  load: Vector | null;
  /** The radius to try next, such as that at which the rows in the way run out of room. */
  next: number;
}

const ATTEMPTS = 20;
/** Each attempt steps back by at least this share, and by four times more than the last, to get clear of rounding. */
const LEAST_STEP = 1e-12;

/** The largest radius up to `most` at which a load leaves every row its movement. */
function servedBy(load: Vector, room: Vector, slope: Vector, most: number): number {
  let [least, served] = [0, most];
  for (let i = 0; i < load.length; i++) {
    const left = room[i] - load[i];
    if (slope[i] > 0) served = Math.min(served, left / slope[i]);
    else if (!(left >= 0)) least = Math.max(least, slope[i] < 0 ? left / slope[i] : Infinity);
  }
  return served >= least ? served : 0;
}

/** The largest radius up to `most` for which a recourse z gives radius·slope + Bz ≤ room, or the first that is `enough`. */
export function servedRadius(
  { room, slope, most }: { room: Vector; slope: Vector; most: number },
  solve: (room: Vector, radius: number, attempt: number) => Outcome,
  enough: (served: number, radius: number) => boolean = () => true,
): number {
  let served = 0;
  for (let attempt = 0, radius = most; attempt < ATTEMPTS && radius > served; attempt++) {
    const { load, next } = solve(
      vector(room.length, (i) => room[i] - radius * slope[i]),
      radius,
      attempt,
    );
    if (load) served = Math.max(served, servedBy(load, room, slope, radius));
    if (load && enough(served, radius)) break;
    radius = Math.min(next, radius * (1 - LEAST_STEP * 4 ** attempt));
  }
  return served;
}
