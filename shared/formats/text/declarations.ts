import { quote } from "../../model/errors.ts";
import type { DesignVariable, RandomVariable, Uncertainty } from "../../model/schema.ts";
import { hasSides } from "../../model/set-traits.ts";
import type { Cursor } from "./cursor.ts";
import { errorAt } from "./place.ts";

const RANDOM_ADVICE = "Declare each on its own line, as in `random T mean 620 stdDev 3`.";
const DESIGN_ADVICE =
  "Declare each on its own line, as in `design extra cost 3 lower 0 upper 50 integer value 0`.";
const SET_ADVICE =
  "Write `uncertainty ellipsoid`, `uncertainty pnorm 1` (or 2, or inf), " +
  "`uncertainty hyperbox negative 1 2 positive 3 4`, or the same with `budget gamma 1.5` for `hyperbox`, and add `onlyPositive` if you want it.";

/** Gives the fields of a variable one by one, each with the cursor before its value. */
function* fieldsOf<Field extends string>(
  cursor: Cursor,
  name: string,
  known: Field[],
  advice: string,
): Generator<Field> {
  const seen = new Set<Field>();
  while (!cursor.done) {
    cursor.sign(",");
    const { place } = cursor;
    const field = cursor.word(...known);
    if (!field)
      throw cursor.expected(`${known.slice(0, -1).map(quote).join(", ")} or \`${known.at(-1)}\``, advice);
    if (seen.has(field)) throw errorAt(place, `${quote(name)} has its \`${field}\` twice. Keep one.`);
    seen.add(field);
    cursor.sign("=");
    yield field;
  }
}

/** Reads what follows `random`. */
export function readRandom(cursor: Cursor): RandomVariable {
  const name = cursor.name();
  const fields: { mean?: number; stdDev?: number } = {};
  for (const field of fieldsOf(cursor, name, ["mean", "stdDev"], RANDOM_ADVICE))
    fields[field] = cursor.number();
  if (fields.mean === undefined) throw cursor.expected("`mean`", RANDOM_ADVICE);
  return { name, mean: fields.mean, ...fields };
}

/** Reads what follows `design`. */
export function readDesign(cursor: Cursor): DesignVariable {
  const variable: DesignVariable = { name: cursor.name() };
  for (const field of fieldsOf(
    cursor,
    variable.name,
    ["cost", "lower", "upper", "integer", "value"],
    DESIGN_ADVICE,
  )) {
    if (field === "integer") variable.integer = cursor.word("true", "false") !== "false";
    else variable[field] = cursor.number();
  }
  return variable;
}

/** Reads what follows `uncertainty`. Its deviations may follow on later lines. */
export function readUncertainty(cursor: Cursor): Uncertainty {
  const type = cursor.word("ellipsoid", "hyperbox", "pnorm", "budget");
  if (!type) throw cursor.expected("the name of a set", SET_ADVICE);
  const sets: Record<typeof type, () => Uncertainty> = {
    ellipsoid: () => ({ type: "ellipsoid" }),
    hyperbox: () => ({ type: "hyperbox", negative: [], positive: [] }),
    pnorm() {
      const p = cursor.word("1", "2", "inf");
      if (!p) throw cursor.expected("1, 2 or inf", SET_ADVICE);
      return { type: "pnorm", p: p === "inf" ? p : p === "1" ? 1 : 2 };
    },
    budget() {
      if (!cursor.word("gamma")) throw cursor.expected("`gamma` and a number", SET_ADVICE);
      return { type: "budget", negative: [], positive: [], gamma: cursor.number() };
    },
  };
  const set = sets[type]();
  readSetFields(cursor, set);
  return set;
}

/** Reads `negative ...`, `positive ...` and `onlyPositive` into a set. A repeated list goes on where it stopped. */
export function readSetFields(cursor: Cursor, set: Uncertainty): void {
  while (!cursor.done) {
    if (cursor.word("onlyPositive")) {
      set.onlyPositive = cursor.word("true", "false") !== "false";
      continue;
    }
    const side = hasSides(set) && cursor.word("negative", "positive");
    if (!side) throw cursor.expected("the end of the line", SET_ADVICE);
    cursor.sign(":");
    for (const value of cursor.numbers()) set[side].push(value);
  }
}
