// One seeded trial: a plant in disguise goes to `solve`, and the answer is judged by rays through the clean plant.
import { solve } from "../../shared/api/functions.ts";
import { highs } from "../support/engine.ts";
import { DISGUISES } from "./disguises.ts";
import { chance, KINDS, list } from "./kinds.ts";
import { distanceByProgram, exactDistance } from "./rays.ts";

const TOLERANCE = 1e-6;

export function trialOf(seed) {
  const luck = chance(seed);
  const kind = Object.keys(KINDS)[seed % 4];
  const clean = KINDS[kind](luck);
  const n = clean.random.length;
  const deviations = () => clean.random.map(({ stdDev }) => stdDev * luck.pick([0.5, 1, 2]));
  const box = { type: "hyperbox", negative: deviations(), positive: deviations() };
  const uncertainty = luck.pick([
    { type: "pnorm", p: 1 },
    { type: "ellipsoid" },
    n <= 4 ? box : { type: "pnorm", p: 1 },
  ]);
  const chosen = luck.some(Object.keys(DISGUISES), luck.pick([1, 1, 2, 3, 4, 6]));
  // Far bounds would give a limit to a plant that has none, or none nearby.
  const open = raysOf(clean, uncertainty).every((ray) => !(distanceByProgram(highs, clean, ray) < 1e5));
  const disguises = Object.keys(DISGUISES).filter(
    (name) => chosen.includes(name) && !(open && /1e9/.test(name)),
  );
  let [plant, bounded] = [clean, clean];
  for (const name of disguises) {
    const { length } = plant.rows;
    plant = DISGUISES[name](plant, luck);
    // A long chain of small coefficients can make a bound of 1e9 bind, so the exact reference has those bounds too.
    const isClean = ({ terms }) => [...clean.recourse, ...clean.state].includes(Object.keys(terms)[0]);
    if (/1e9/.test(name))
      bounded = { ...clean, rows: [...clean.rows, ...plant.rows.slice(length).filter(isClean)] };
  }
  const roles = luck.roll(0, 1) ? plant : { recourse: [...plant.recourse, ...plant.state], state: [] };
  const constraints = luck
    .some(plant.rows, plant.rows.length)
    .map(({ terms, sense, rhs }) => ({ terms, sense, rhs }));
  const model = {
    random: plant.random,
    recourse: roles.recourse,
    state: roles.state,
    constraints,
    uncertainty,
  };
  return { kind, disguises, clean, bounded, model };
}

/** The corners of the set of radius 1; for the ellipsoid, the ends of its axes. */
function raysOf({ random }, { type, negative, positive }) {
  if (type === "hyperbox")
    return list(2 ** random.length, (mask) =>
      random.map((_, j) => (mask & (1 << j) ? positive[j] : -negative[j])),
    );
  return random.flatMap(({ stdDev }, axis) =>
    [1, -1].map((sign) =>
      random.map((_, j) => (j === axis ? sign * (type === "ellipsoid" ? stdDev : 1) : 0)),
    ),
  );
}

/** What is wrong with a critical point: a row that it breaks, or an active one that it leaves slack. */
export function pointFault(rows, { criticalPoint, activeConstraints }) {
  for (const [i, { terms, sense, rhs }] of rows.entries()) {
    const parts = Object.entries(terms).map(([name, value]) => value * criticalPoint[name]);
    const excess = (sense === ">=" ? -1 : 1) * parts.reduce((sum, part) => sum + part, -rhs);
    const least = 1e-9 * Math.max(...Object.values(terms).map(Math.abs));
    const allowed = 1e-7 * parts.reduce((sum, part) => sum + Math.abs(part), Math.abs(rhs)) + least;
    if ((sense === "==" ? Math.abs(excess) : excess) > allowed) return `row ${i + 1} is broken by ${excess}`;
    if (activeConstraints.includes(i + 1) && -excess > 10 * allowed + 1e3 * least)
      return `active row ${i + 1} is slack by ${-excess}`;
  }
  return null;
}

function valueFault({ clean, model }, { status, bounds, criticalPoint }, distance) {
  const distances = raysOf(clean, model.uncertainty).map(distance);
  let most = Math.min(...distances);
  if (most < 0)
    return ["infeasible-mean", "limit"].includes(status) && !bounds?.lower ? null : "the mean is infeasible";
  if (status === "infeasible-mean") return "the mean is feasible";
  if (status === "unbounded") return most === Infinity ? null : `the radius is at most ${most}`;
  let least = most;
  const exponent = model.uncertainty.type === "ellipsoid" ? 2 : 1;
  const [lower, upper] = [bounds.lower, bounds.upper ?? Infinity].map((bound) => bound ** (1 / exponent));
  if (exponent === 2) {
    // The ellipsoid holds the hull of the axes' ends, and its own critical point must lie on the boundary.
    least =
      1 / Math.hypot(...clean.random.map((_, j) => 1 / Math.min(distances[2 * j], distances[2 * j + 1])));
    if (criticalPoint && upper > 0) {
      const share = distance(clean.random.map(({ name, mean }) => criticalPoint[name] - mean));
      most = Math.min(most, share * upper);
      if (!(share < 1 + TOLERANCE)) return `the region goes on beyond the critical point, by ${share}`;
    }
  }
  const holds = lower <= most * (1 + TOLERANCE) + 1e-9 && upper >= least * (1 - TOLERANCE) - 1e-9;
  const closed = status === "limit" || upper <= most * (1 + 2 * TOLERANCE) + 1e-9;
  return holds && closed ? null : `the radius is in [${least}, ${most}], not [${lower}, ${upper}]`;
}

/** The result of a trial, and what is wrong with it. Where HiGHS disagrees with it, exact arithmetic decides. */
export async function runTrial(trial, solver = solve) {
  const result = await solver(trial.model, { budget: 5e6 });
  const disputed = valueFault(trial, result, (ray) => distanceByProgram(highs, trial.clean, ray)) !== null;
  const fault =
    (disputed ? valueFault(trial, result, (ray) => exactDistance(trial.bounded, ray)) : null) ??
    (result.criticalPoint && pointFault(trial.model.constraints, result));
  return { result, disputed, fault };
}
