import { addToGroup } from "../../model/groups.ts";

/** The first of some sparse vectors that are multiples of each other. */
export interface Direction {
  positions: readonly number[];
  values: readonly number[];
  /** Its entry at its lowest position. */
  lead: number;
}

/** Entries that differ by this share are equal, as they are when one vector was computed from the other. */
const ROUNDING = 2e-15;

function isMultiple({ positions, values, lead }: Direction, other: Direction): boolean {
  if (positions.length !== other.positions.length) return false;
  let places: Map<number, number> | undefined;
  return positions.every((position, p) => {
    if (position !== other.positions[p]) places ??= new Map(other.positions.map((at, q) => [at, q]));
    const share = values[p] / lead;
    return (
      Math.abs(share - other.values[places ? (places.get(position) ?? -1) : p] / other.lead) <=
      ROUNDING * Math.abs(share)
    );
  });
}

/** Sorts sparse vectors by their direction. */
export class Directions {
  private readonly known = new Map<number, Direction[]>();

  /** The direction that a vector shares with all its multiples, and the factor that tells it from them. */
  of(positions: readonly number[], values: readonly number[]): { key: Direction; factor: number } {
    let first = 0;
    for (let p = 1; p < positions.length; p++) if (positions[p] < positions[first]) first = p;
    const own = { positions, values, lead: values[first] ?? 1 };
    // A sum of positive terms, in single precision, is the same for multiples whatever their order and their rounding.
    let hash = 0;
    for (let p = 0; p < positions.length; p++)
      hash +=
        (Math.sqrt(2 + positions[p]) + (values[p] / own.lead > 0 ? 0 : 0.3)) * Math.abs(values[p] / own.lead);
    const key = this.known.get(Math.fround(hash))?.find((other) => isMultiple(own, other));
    if (!key) addToGroup(this.known, Math.fround(hash), own);
    return { key: key ?? own, factor: own.lead };
  }
}
