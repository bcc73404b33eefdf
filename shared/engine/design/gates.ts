// `x <= M*built` beside `x <= 40` says x ≤ 40·built. A circuit holds only one of the two rows, so n such plants would take up
// to 2ⁿ cuts where one will do.
import type { Choice } from "../../model/design-variables.ts";
import { addToGroup } from "../../model/groups.ts";
import type { Row } from "../../model/rows.ts";
import type { System } from "../../model/system.ts";

/** Two rows that limit one expression: `shut` while a whole variable is at one end of its range, and `open` otherwise. */
export interface Gate {
  variable: number;
  shutAt: number;
  shut: Row;
  open: Row;
}

/** What stands in for a row of a gate: its other terms are at most rhs + gain·(variable − shutAt). */
export interface GatedRow {
  gate: Gate;
  rhs: number;
  gain: number;
}

/** The rows that are part of a gate. `rhsAt` reads a row's constant with one design variable set and the others at 0. */
export function gatedRows(
  { rows, mean }: System,
  choices: readonly Choice[],
  rhsAt: (row: Row, variable: number, value: number) => number,
): Map<Row, GatedRow> {
  const isWhole = (column: number): boolean => choices[column - mean.length]?.integer;
  const groups = new Map<string, { row: Row; unit: number; wholes: number[] }[]>();
  for (const row of rows) {
    const { columns, values } = row;
    const places = [...columns.keys()].sort((p, q) => columns[p] - columns[q]);
    const others = places.filter((p) => !isWhole(columns[p]));
    if (row.equality || others.length === 0) continue;
    const unit = Math.abs(values[others[0]]);
    const key = others.map((p) => `${columns[p]}:${(values[p] / unit).toPrecision(14)}`).join();
    addToGroup(groups, key, { row, unit, wholes: places.filter((p) => isWhole(columns[p])) });
  }
  const gated = new Map<Row, GatedRow>();
  for (const group of groups.values()) {
    const [cap] = group
      .filter(({ wholes }) => wholes.length === 0)
      .sort((a, b) => a.row.rhs / a.unit - b.row.rhs / b.unit);
    for (const { row, unit, wholes } of cap ? group.filter(({ wholes }) => wholes.length === 1) : []) {
      const variable = row.columns[wholes[0]] - mean.length;
      const bigM = -row.values[wholes[0]];
      const [lower, upper] = [Math.ceil(choices[variable].lower), Math.floor(choices[variable].upper)];
      const gate = { variable, shutAt: bigM > 0 ? lower : upper, shut: row, open: cap.row };
      if (gate.shutAt === Infinity) continue;
      const rhs = rhsAt(row, variable, gate.shutAt);
      const room = (cap.row.rhs * unit) / cap.unit - rhs;
      if (!(room > 0 && room < Math.abs(bigM))) continue;
      const gain = Math.sign(bigM) * room;
      gated.set(row, { gate, rhs, gain });
      // From a second unit on, the cap would be the tighter.
      const factor = cap.unit / unit;
      if (upper - lower === 1) gated.set(cap.row, { gate, rhs: factor * rhs, gain: factor * gain });
    }
  }
  return gated;
}
