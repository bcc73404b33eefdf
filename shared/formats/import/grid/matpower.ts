// A MATPOWER case file, in version 1 or 2 of its format.
import { quote } from "../../../model/errors.ts";
import { numberAdvice } from "../../text/number.ts";
import { errorAt } from "../../text/place.ts";
import { listOf } from "../wording.ts";
import { CaseScript } from "./case-script.ts";

/** The columns that DC power flow uses, by their names and positions (from 1) in the format. */
const COLUMNS = {
  bus: { bus_i: 1, type: 2, Pd: 3, Gs: 5, Va: 9 },
  gen: { bus: 1, Pg: 2, status: 8, Pmax: 9, Pmin: 10 },
  branch: { fbus: 1, tbus: 2, x: 4, rateA: 6, ratio: 9, angle: 10, status: 11, angmin: 12, angmax: 13 },
} as const;
const MAY_BE_INFINITE = ["Pmax", "Pmin", "rateA", "angmin", "angmax"];
/** The results of a power flow, which few imports need. They are NaN where they are not numbers. */
const MAY_BE_UNKNOWN = ["Pg", "Va"];
/** Columns that a row may end before. They are then 0. */
const OPTIONAL = ["Va", "angmin", "angmax"];
/** Fields with which MATPOWER's extensions add flows or limits. */
const EXTENSIONS = ["dcline", "A", "if", "reserves", "softlims", "storage", "switch"];

/** A row of a matrix. `row` counts from 1, units that are out of service included. */
type Entry<Matrix extends keyof typeof COLUMNS> = Record<
  keyof (typeof COLUMNS)[Matrix] | "row" | "line",
  number
>;
export type Bus = Entry<"bus">;
export type Unit = Entry<"gen">;
export type Branch = Entry<"branch">;

export interface PowerCase {
  baseMVA: number;
  buses: Bus[];
  units: Unit[];
  branches: Branch[];
  notes: string[];
}

/** The columns of a branch in version 1. Any further ones hold the results of a solved case. */
const VERSION_1_BRANCH = 11;

/**
 * A case that does not state its version is told, as in MATPOWER, by generators of fewer than 21 columns. But branches of
 * 13 or 21 columns occur only in version 2.
 */
function isVersion1(text: string, script: CaseScript): boolean {
  const stated = /^[^%#\n]{0,200}?\bversion[ \t]*=[ \t]*['"]?([12])\b/m.exec(text)?.[1];
  if (stated && script.has("version")) return stated === "1";
  const [unit, branch] = ["gen", "branch"].map((matrix) => script.field(matrix)[0]?.cells.length ?? 0);
  return unit < 21 && branch !== 13 && branch < 21;
}

/** Reads no more than `width` columns. */
function entriesOf<Matrix extends keyof typeof COLUMNS>(
  script: CaseScript,
  matrix: Matrix,
  width = Infinity,
): Entry<Matrix>[] {
  const columns: [string, number][] = Object.entries(COLUMNS[matrix]);
  return script.field(matrix).map(({ cells, line }, index) => {
    const entry: Record<string, number> = { row: index + 1, line };
    for (const [name, position] of columns) {
      const cell = (position > width ? 0 : cells[position - 1]) ?? (OPTIONAL.includes(name) ? 0 : undefined);
      const place = `column ${position} (${name}) of \`mpc.${matrix}\``;
      if (cell === undefined) throw errorAt({ line }, `This row ends before ${place}. Give all the columns.`);
      if (typeof cell === "number" && (Number.isFinite(cell) || MAY_BE_INFINITE.includes(name)))
        entry[name] = cell;
      else if (MAY_BE_UNKNOWN.includes(name)) entry[name] = Number.NaN;
      else
        throw errorAt(
          { line },
          `${quote(`${cell}`)} in ${place} is not a number. ${numberAdvice(`${cell}`)}`,
        );
    }
    return entry as Entry<Matrix>;
  });
}

export function readMatpower(text: string): PowerCase {
  const script = new CaseScript(text);
  const buses = entriesOf(script, "bus");
  const units = entriesOf(script, "gen");
  const solved =
    isVersion1(text, script) && script.field("branch").some(({ cells }) => cells.length > VERSION_1_BRANCH);
  const branches = entriesOf(script, "branch", solved ? VERSION_1_BRANCH : Infinity);
  const baseMVA = script.field("baseMVA");
  if (!(baseMVA > 0 && baseMVA < Infinity)) {
    throw errorAt(
      { line: script.lineOf("baseMVA") },
      `\`mpc.baseMVA\` is ${baseMVA}. Write one positive number.`,
    );
  }
  const ignored = EXTENSIONS.filter((name) => script.has(name)).map((name) => `mpc.${name}`);
  const notes =
    ignored.length > 0 ? [`The flows and limits of ${listOf(ignored)} are not part of the model.`] : [];
  if (solved) {
    notes.push(
      "The case is read as version 1, whose branch columns 12 and 13 hold results. If they are angle limits, set `mpc.version = '2'`.",
    );
  }
  return { baseMVA, buses, units, branches, notes };
}
