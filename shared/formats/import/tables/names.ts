import { FlexIndexError, quote } from "../../../model/errors.ts";
import { addToGroup } from "../../../model/groups.ts";
import { canonicalName, didYouMean } from "../../../model/names.ts";
import { listOf } from "../wording.ts";

/** A heading without its unit: "mean (MW)" is "mean". */
export function withoutUnit(heading: string): string {
  return heading.replace(/\s[[(][^[(]*[\])]$/, "").trimEnd();
}

/** `T[1,2]` is `T(1_2)` in a file of Pyomo's, and `T_1,2_` in one of JuMP's. */
function withoutBrackets(name: string): string {
  return canonicalName(name)
    .replace(/[[\](),_\s]+/g, "_")
    .replace(/_$/, "");
}

/** Ever looser ways to compare names. The first that finds anything decides. */
const KEYS: ((name: string) => string)[] = [
  canonicalName,
  withoutBrackets,
  (name) => withoutBrackets(name).toLowerCase(),
];

/** Finds the variable that a cell of a table means. */
export class NameIndex {
  readonly names: readonly string[];
  /** What the names are, for messages: "a column of the LP file". */
  readonly kind: string;
  private readonly byKey: Map<string, string[]>[];
  private readonly respelled: [written: string, name: string][] = [];

  constructor(names: readonly string[], kind: string) {
    this.names = names;
    this.kind = kind;
    this.byKey = KEYS.map((keyOf) => {
      const groups = new Map<string, string[]>();
      for (const name of names) addToGroup(groups, keyOf(name), name);
      return groups;
    });
  }

  has(written: string): boolean {
    return this.matches(written).length > 0;
  }

  /** The name that `written` stands for, or undefined. */
  find(written: string): string | undefined {
    const [name, ...others] = this.matches(written);
    if (others.length > 0) {
      const cause = `${quote(written)} is ambiguous: it fits ${listOf([name, ...others])}.`;
      throw new FlexIndexError("invalid", `${cause} Spell it exactly like one of them.`);
    }
    if (name !== undefined && canonicalName(name) !== canonicalName(written))
      this.respelled.push([written, name]);
    return name;
  }

  /** The remedy for a name that is not found. */
  advice(written: string): string {
    return didYouMean(written, this.names).trim() || `The names there are ${listOf(this.names) || "none"}.`;
  }

  /** Tells which names were matched though they are spelled differently. */
  notes(): string[] {
    if (this.respelled.length === 0) return [];
    const [written, names] = [0, 1].map((side) => listOf(this.respelled.map((pair) => pair[side])));
    return [`The table's ${written} ${this.respelled.length > 1 ? "are" : "is"} taken for ${names}.`];
  }

  private matches(written: string): string[] {
    for (const spelling of written ? [written, withoutUnit(written)] : []) {
      for (const [level, keyOf] of KEYS.entries()) {
        const found = this.byKey[level].get(keyOf(spelling));
        if (found) return found;
      }
    }
    return [];
  }
}
