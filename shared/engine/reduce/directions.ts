import type { SparseRow } from "../../model/rows.ts";
import { type Vector, vector } from "../numerics/dense.ts";

type Sparse = Pick<SparseRow, "columns" | "values">;

/** Entries that differ by this share are equal, as they are when one vector was computed from the other. */
const ROUNDING = 2e-15;

/** Its entry at its lowest position. */
function leadOf({ columns, values }: Sparse): number {
  let first = 0;
  for (let p = 1; p < columns.length; p++) if (columns[p] < columns[first]) first = p;
  return values[first] ?? 1;
}

/** A sum of positive terms, in single precision, is the same for multiples whatever their order and their rounding. */
function hashOf({ columns, values }: Sparse, lead: number): number {
  let hash = 0;
  for (let p = 0; p < columns.length; p++)
    hash += (Math.sqrt(2 + columns[p]) + (values[p] / lead > 0 ? 0 : 0.3)) * Math.abs(values[p] / lead);
  return Math.fround(hash);
}

function isMultiple({ columns, values }: Sparse, lead: number, other: Sparse, otherLead: number): boolean {
  if (columns.length !== other.columns.length) return false;
  let places: Map<number, number> | undefined;
  return columns.every((column, p) => {
    if (column !== other.columns[p]) places ??= new Map(other.columns.map((at, q) => [at, q]));
    const share = values[p] / lead;
    const otherShare = other.values[places ? (places.get(column) ?? -1) : p] / otherLead;
    return Math.abs(share - otherShare) <= ROUNDING * Math.abs(share);
  });
}

/** For each sparse vector, the first one that it is a multiple of, and the factor that tells it from its other multiples. */
export function directionsOf(vectors: readonly Sparse[]): { leader: Int32Array; factor: Vector } {
  const factor = vector(vectors.length, (i) => leadOf(vectors[i]));
  const hash = factor.map((lead, i) => hashOf(vectors[i], lead));
  const leader = new Int32Array(vectors.length).map((_, i) => i);
  const leaders: number[] = [];
  for (const i of leader.toSorted((a, b) => hash[a] - hash[b] || a - b)) {
    if (hash[leaders[0]] !== hash[i]) leaders.length = 0;
    leader[i] =
      leaders.find((other) => isMultiple(vectors[i], factor[i], vectors[other], factor[other])) ?? i;
    if (leader[i] === i) leaders.push(i);
  }
  return { leader, factor };
}
