import { didYouMean } from "../model/names.ts";
import { nameOf, type Row } from "../model/rows.ts";
import type { System } from "../model/system.ts";
import { badEntry, rowsByKey } from "./given-options.ts";
import type { SolveOptions } from "./solve/solve-schema.ts";

/** The system without the inequalities that the option `inactive` lists. The others keep their numbers. */
export function withoutInactive(system: System, inactive: SolveOptions["inactive"] = []): System {
  if (inactive.length === 0) return system;
  const { constraints } = system.model;
  const byKey = rowsByKey(system);
  const dropped = new Set<Row>();
  for (const entry of new Set(inactive)) {
    const [key, side] = typeof entry === "object" ? [entry.constraint, entry.side] : [entry, null];
    const refuse = (fault: string): never => {
      throw badEntry("inactive", inactive.indexOf(entry), key, fault);
    };
    const rows = byKey.get(key) ?? [];
    if (rows.length === 0 && typeof key === "string") {
      const names = constraints.flatMap((constraint) => nameOf(constraint) ?? []);
      refuse(
        `which names no constraint.${didYouMean(key, names) || " Give a constraint's name or its number."}`,
      );
    }
    if (rows.length === 0)
      refuse(`but the model has ${constraints.length}. Number them from 1, equalities included.`);
    if (rows[0].equality)
      refuse("which is an equality. Only inequalities can be left out; remove it from the model instead.");
    if (side && !rows[0].side) refuse("with a side, but it is not a range. Give its number alone.");
    for (const row of rows) if (!row.equality && (!side || row.side === side)) dropped.add(row);
  }
  return { ...system, rows: system.rows.filter((row) => !dropped.has(row)) };
}
