// Changes to a plant that must keep its index. New coefficients are computed in floating point, as a user's program would.
import { list, row } from "./kinds.ts";

const variablesOf = ({ recourse, state }) => [...recourse, ...state];
const times = ({ terms }, factor) => Object.entries(terms).map(([name, value]) => [name, factor * value]);
const adding = (plant, rows, recourse = []) => ({
  ...plant,
  recourse: [...plant.recourse, ...recourse],
  rows: [...plant.rows, ...rows],
});

/** A sum of terms, of which those that cancel are left out, as anyone who writes down an overall balance does. */
function collected(pairs, sense, rhs) {
  const { terms } = row(pairs, sense, rhs);
  const sizes = row(pairs.map(([name, value]) => [name, Math.abs(value)])).terms;
  return row(
    Object.entries(terms).filter(([name, value]) => Math.abs(value) > 1e-14 * sizes[name]),
    sense,
    rhs,
  );
}

/** In the order in which they are applied. */
export const DISGUISES = {
  "a free gauge"(plant, { roll, some, decades }) {
    if (plant.rows.some(({ gauge }) => gauge))
      return { ...plant, rows: plant.rows.filter(({ gauge }) => !gauge) };
    // Some variables are measured from a level that nothing fixes.
    const shifts = new Map(some(variablesOf(plant), roll(2, 6)).map((name) => [name, decades(-1, 1)]));
    const rows = plant.rows.map((old) => {
      const pairs = times(old, 1);
      const level = pairs.flatMap(([name, value]) =>
        shifts.has(name) ? [["level", value * shifts.get(name)]] : [],
      );
      return collected([...pairs, ...level], old.sense, old.rhs);
    });
    return adding({ ...plant, rows }, [], ["level"]);
  },

  "a shut unit"(plant, { roll, some, decades }) {
    const names = list(roll(2, 4), (j) => `shut${j}`);
    const rows = [...plant.rows];
    const joints = [...rows.keys()].filter((i) => Object.keys(rows[i].terms).length > 1);
    for (const name of names)
      for (const i of some(joints, 2))
        rows[i] = { ...rows[i], terms: { ...rows[i].terms, [name]: decades(-1, 1) } };
    // In a unit of three streams each is at least the one before, so that no bound shows that it is shut.
    const before = (j) => (names.length === 3 && j > 0 ? [[names[j - 1], -1]] : []);
    const floors = names.map((name, j) => row([[name, 1], ...before(j)], ">=", 0));
    const capacity = row(
      names.map((name) => [name, decades(-2, 2)]),
      "<=",
      0,
    );
    return adding({ ...plant, rows }, [...floors, capacity], names);
  },

  "sums of equalities"(plant, { roll, some, decades }) {
    const equalities = plant.rows.filter(({ sense }) => sense === "==");
    const sums = list(equalities.length > 1 ? roll(1, 3) : 0, (position) => {
      const overall = position === 0 && roll(0, 1);
      const parts = overall ? equalities : some(equalities, roll(2, 8));
      const weights = parts.map(() => (overall ? 1 : decades(-1, 1)));
      const rhs = parts.reduce((sum, part, p) => sum + weights[p] * part.rhs, 0);
      return collected(
        parts.flatMap((part, p) => times(part, weights[p])),
        "==",
        rhs,
      );
    });
    return adding(plant, sums);
  },

  "bounds of 1e9"(plant, { roll, some }) {
    const names = variablesOf(plant);
    const bounded = roll(0, 1) ? names : some(names, roll(1, names.length));
    return adding(
      plant,
      bounded.flatMap((name) => [row([[name, 1]], ">=", -1e9), row([[name, 1]], "<=", 1e9)]),
    );
  },

  "split equalities"(plant, { roll, decades }) {
    const rows = plant.rows.flatMap((old) => {
      if (old.sense !== "==" || roll(0, 2) === 0) return [old];
      const factor = roll(0, 1) ? 1 : decades(-2, 2);
      return [{ ...old, sense: "<=" }, row(times(old, factor), ">=", factor * old.rhs)];
    });
    return { ...plant, rows };
  },

  "other units"(plant, { roll, decades }) {
    const unit = () => (roll(0, 1) ? 1 : decades(-3, 3));
    const units = new Map(variablesOf(plant).map((name) => [name, unit()]));
    const rows = plant.rows.map((old) => {
      const factor = unit();
      const pairs = times(old, factor).map(([name, value]) => [name, value * (units.get(name) ?? 1)]);
      return row(pairs, old.sense, factor * old.rhs);
    });
    return { ...plant, rows };
  },
};
