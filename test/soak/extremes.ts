// Models that are as large as the API's limits allow, each in another way.
import { BODY_LIMITS, EDGE_LIMITS } from "../../functions/limits.ts";
import { formatModelText } from "../../shared/formats/text/format.ts";
import { denseModel } from "../support/hard.ts";
import { meshModel } from "../support/meshes.ts";

const { random, variables, constraints, terms } = EDGE_LIMITS;
const many = (length, make) => Array.from({ length: Math.floor(length) }, (_, at) => make(at));

const dense = (random, recourse) =>
  denseModel({ random, recourse, rows: Math.floor(terms / (random + recourse)) });

/** A grid with the most variables, of which a bus has 3⅚. Loads past the most random variables are fixed. */
function grid() {
  const model = meshModel(Math.floor((6 * variables) / 23) - 1);
  const fixed = new Map(model.random.splice(random).map(({ name, mean }) => [name, mean]));
  return {
    ...model,
    constraints: model.constraints.map((one) => one.replace(/d\[\d+]/, (name) => fixed.get(name) ?? name)),
  };
}

/** The most ranges, each on a few of the most variables, with no equality to remove any. */
function scattered() {
  const recourse = many(variables - random, (at) => `z${at}`);
  const controlsOf = (row) =>
    many(terms / constraints - 1, (at) => recourse[(row * (2 * at + 1) * 7 + at) % recourse.length]);
  return {
    random: many(random, (at) => ({ name: `t${at}`, mean: 0, stdDev: 1 })),
    recourse,
    constraints: many(
      constraints,
      (row) => `-${5 + (row % 7)} <= t${row % random} + ${controlsOf(row).join(" - ")} <= 6`,
    ),
  };
}

/** The largest covariance that a body holds. It is singular, which makes it the dearest to factor. */
function correlated() {
  const size = Math.min(random, Math.floor(Math.sqrt(BODY_LIMITS.jsonValues - 40_000)));
  const model = denseModel({ random: size, recourse: 10, rows: 60 });
  return {
    ...model,
    random: model.random.map(({ name, mean }) => ({ name, mean })),
    covariance: many(size, (i) => many(size, (j) => 1 + Number(i >> 1 === j >> 1))),
  };
}

/** The most terms, in constraints that each have a product and a function of their own. */
function nonlinear() {
  const model = scattered();
  const { recourse } = model;
  const rows = many(Math.min(constraints, terms / 6), (row) => {
    const [t, z] = [`t${row % random}`, recourse[row % recourse.length]];
    return `${t} * ${z} + exp(${t} / ${2 + (row % 11)}) <= 9`;
  });
  return { ...model, constraints: rows };
}

/** A study that is quick to solve, and in which each scenario's result has 250 bytes for each of its controls. */
export function wordyStudy(scenarios, controls) {
  const names = many(controls, (at) => `${"z".repeat(240)}${at}`);
  return {
    random: [{ name: "t", mean: 0, stdDev: 1 }],
    recourse: names,
    constraints: [
      "t <= 9",
      { terms: Object.fromEntries(names.map((name) => [name, 1])), sense: "<=", rhs: 1 },
    ],
    scenarios: many(scenarios, (at) => ({ name: `s${at}`, add: [`t <= ${2 + ((at + 5) % 7)}`] })),
  };
}

export const EXTREMES = {
  grid,
  "grid as text": () => formatModelText(grid()),
  "grid with scenarios": () => ({
    ...grid(),
    scenarios: many(EDGE_LIMITS.scenarios, (at) => ({ name: `${at + 1} out`, remove: [at + 1] })),
  }),
  scattered,
  "dense, most random": () => dense(random, 10),
  "dense, square": () => dense(Math.floor(Math.sqrt(terms) / 4), Math.floor(Math.sqrt(terms) / 4)),
  "dense, most rows": () => dense(Math.ceil(terms / constraints / 2) + 3, Math.ceil(terms / constraints / 2)),
  "dense, most rows to branch on": () => dense(8, 4),
  "dense, most rows to split the set on": () => denseModel({ random: 14, recourse: 8, rows: 2400 }),
  "dense, thin": () => dense(2, 2),
  correlated,
  nonlinear,
};
