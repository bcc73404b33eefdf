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

/** Pyomo and JuMP replace each sign that the LP format forbids: `fs.flow[-1]` is `fs_flow(_1)` and `fs.flow__1_`. */
function withoutSigns(name: string): string {
  return canonicalName(name).replace(/[^\p{L}\p{M}\p{N}]/gu, "_");
}

/** Ever looser ways to compare names. The first that finds anything decides. */
const KEYS: ((name: string) => string)[] = [
  canonicalName,
  withoutSigns,
  withoutBrackets,
  (name) => withoutBrackets(name).toLowerCase(),
  (name) => withoutSigns(name).split("_").filter(Boolean).join("_").toLowerCase(),
];

/** Pyomo writes the constraint `demand` as the row `c_l_demand_`, or with `c_u_`, `c_e_`, `r_l_` or `r_u_`. */
const PYOMO_ROW = /^(?:c_[elu]|r_[lu])_(.+)_$/;

/** The names that a table may use. */
export interface Vocabulary {
  names: readonly string[];
  /** The names of rows. Each counts only where no other name fits as well. */
  rows?: readonly string[];
  /** What the names are, for messages: "a column of the LP file". */
  kind: string;
}

/** Gives the names that fit a spelling. Its table is built on first use, since most spellings are exact. */
type Matcher = (spelling: string) => string[] | undefined;

function matcher(
  names: readonly string[],
  keyOf: (name: string) => string,
  alias = (name: string) => name,
): Matcher {
  let groups: Map<string, string[]> | undefined;
  return (spelling) => {
    if (!groups) {
      groups = new Map();
      for (const name of names) addToGroup(groups, keyOf(alias(name)), name);
      groups.delete("");
    }
    return groups.size > 0 ? groups.get(keyOf(spelling)) : undefined;
  };
}

/** Finds the variable that a cell of a table means. */
export class NameIndex {
  /** All the names, with those of rows last. */
  readonly names: readonly string[];
  readonly rows: ReadonlySet<string>;
  readonly kind: string;
  private readonly matchers: Matcher[];
  private readonly respelled: [written: string, name: string][] = [];

  constructor({ names, rows = [], kind }: Vocabulary) {
    this.names = [...names, ...rows];
    this.rows = new Set(rows);
    this.kind = kind;
    this.matchers = [
      ...KEYS.flatMap((keyOf) => [matcher(names, keyOf), matcher(rows, keyOf)]),
      ...KEYS.map((keyOf) => matcher(rows, keyOf, (row) => PYOMO_ROW.exec(row)?.[1] ?? "")),
    ];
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
      for (const match of this.matchers) {
        const found = match(spelling);
        if (found) return found;
      }
    }
    return [];
  }
}
