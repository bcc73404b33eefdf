// The nearest row [y, N] whose range holds y ± ‖N‖. `room` is what y leaves of the range on its nearer side, and `half`
// is half of the range. Entry 0 of each row is 0.

import { norm, type Vector } from "../../../numerics/dense.ts";
import { LAST_BITS } from "../../../numerics/tolerances.ts";

/** Overwrites N, and gives by how much it was shrunk. The later arguments serve the 1-norm. */
export type Shrink = typeof shrinkBox;

/** Shortens N by τ, where moving y by τ as well brings the row into its range: ‖N‖ − τ = min(room + τ, half). Gives τ. */
export function shrinkBall(row: Vector, room: number, half: number): number {
  const length = norm(row);
  if (length <= room) return 0;
  const next = Math.max(0, Math.min((length + room) / 2, half));
  for (let j = 0; j < row.length; j++) row[j] *= next / (length || 1);
  return next > 0 ? length - next : -room;
}

const positivePart = (value: number): number => (value + Math.abs(value)) / 2;

/**
 * The same for the 1-norm, where each entry gives up τ times its share. Newton's method finds τ, from a guess. On a face,
 * N has `side` times the `signs`, and the row has to be tight, so τ may be negative.
 */
export function shrinkBox(
  row: Vector,
  room: number,
  half: number,
  shares: Vector,
  signs: Vector | null,
  side: number,
  guess: number,
): number {
  const { length } = row;
  if (room === Infinity) return 0;
  if (signs) for (let j = 1; j < length; j++) row[j] = signs[j] === 0 ? -1e300 : side * signs[j] * row[j];
  let tau = guess;
  for (let pass = 0; pass < 30; pass++) {
    // Not destructured, or V8 would box each partial sum.
    let sum = 0;
    let slope = 0;
    for (let j = 1; j < length; j++) {
      const left = (signs ? row[j] : Math.abs(row[j])) - tau * shares[j];
      // Without a branch, which the processor could not predict.
      const counts = Number(left > 0);
      sum += counts * left;
      slope += counts * shares[j];
    }
    const next = Math.max(
      tau + (sum - room - tau) / (1 + slope),
      slope > 0 ? tau + (sum - half) / slope : -Infinity,
      signs ? -Infinity : 0,
    );
    const settled = Math.abs(next - tau) <= 1e-3 * Math.abs(next - guess) + LAST_BITS;
    tau = next;
    if (settled) break;
  }
  if (signs)
    for (let j = 1; j < length; j++) row[j] = side * signs[j] * positivePart(row[j] - tau * shares[j]);
  else if (tau > 0)
    for (let j = 1; j < length; j++) {
      const cut = tau * shares[j];
      row[j] = (Math.abs(row[j] - cut) - Math.abs(row[j] + cut)) / 2 + row[j];
    }
  return tau;
}
