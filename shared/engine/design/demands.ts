// The cuts as rows of an LP, and the units in which that LP is well scaled. Constraints come in any units, so what a unit
// of money buys can differ by many orders of magnitude between two design variables.
import type { Choice } from "../../model/design-variables.ts";
import { dot, type Vector, vector } from "../math/dense.ts";
import { support } from "../sets/body.ts";
import type { Cut } from "./variant.ts";

/** The values that each design variable may take. */
export interface Range {
  lower: Vector;
  upper: Vector;
}

/** gain·design − slope·radius ≥ need. `size` is that of its terms. */
export interface Demand {
  gain: Vector;
  slope: number;
  need: number;
  size: number;
}

/** No unit makes an entry of the LP larger than this, if that can be helped. */
const LARGEST_ENTRY = 1e4;

function median(values: number[]): number | undefined {
  const sizes = values.filter((value) => value > 0 && value < Infinity);
  return sizes.sort((a, b) => a - b)[sizes.length >> 1];
}

/** About the radius at which the set crosses a cut: the usual one, and the largest. */
export function radiiOf(cuts: readonly Cut[]): { usual: number; largest: number } {
  const radii = cuts
    .map(({ body, normal, slack, size }) => Math.max(Math.abs(slack), 1e-3 * size) / body.gauge(normal))
    .filter(Number.isFinite);
  return {
    usual: median(radii) ?? 1,
    largest: radii.reduce((most, radius) => Math.max(most, radius), 0) || 1,
  };
}

/** The largest number of which each whole unit's weight is a multiple; 0 if there is none, or another variable counts. */
export function stepOf(weights: Vector, choices: readonly Choice[]): number {
  if (weights.some((weight, j) => weight !== 0 && !choices[j].integer)) return 0;
  const sizes = weights.map(Math.abs);
  const largest = sizes.reduce((most, size) => Math.max(most, size), 0);
  let step = largest;
  for (let size of sizes)
    while (size > 1e-7 * largest) [step, size] = [size, Math.abs(step - size * Math.round(step / size))];
  step = largest / Math.round(largest / step);
  return sizes.every((size) => Math.abs(size - step * Math.round(size / step)) <= 1e-12 * size) ? step : 0;
}

/** A cut at one radius. */
export function demandAt(
  { body, normal, slack, gain, pad, size: terms }: Cut,
  radius: number,
  choices: readonly Choice[],
): Demand {
  const reach = support(body, normal, radius);
  const size = Math.abs(slack) + reach + 1e-4 * terms;
  const need = reach - slack + pad;
  // Whole units can only meet a need that is a multiple of their step, which spares most of the branching.
  const step = stepOf(gain, choices);
  return { gain, slope: 0, need: step ? step * Math.ceil((need - 1e-11 * size) / step) : need, size };
}

/** A cut at any radius, by its tangent at one. `unit` is the size of the radius. */
export function demandAround(
  { body, normal, slack, gain, pad, size }: Cut,
  radius: number,
  unit: number,
): Demand {
  const { offset, slope } = body.tangent(normal, radius);
  return {
    gain,
    slope,
    need: offset - slack + pad,
    size: Math.abs(slack) + offset + slope * unit + 1e-4 * size,
  };
}

/** What it costs to meet one demand alone, starting from the cheapest design and buying the best value first. */
function costOf(
  { gain, slope, need }: Demand,
  radius: number,
  costs: Vector,
  { lower, upper }: Range,
): number {
  let [missing, cost] = [need + slope * radius - dot(gain, lower), 0];
  if (!(missing > 0)) return 0;
  const helpers = [...gain.keys()].filter((j) => gain[j] > 0);
  for (const j of helpers.sort((a, b) => costs[a] / gain[a] - costs[b] / gain[b])) {
    const amount = Math.min(missing / gain[j], upper[j] - lower[j]);
    cost += Math.abs(costs[j]) * amount;
    missing -= gain[j] * amount;
    if (amount < upper[j] - lower[j]) break;
  }
  return cost;
}

/**
 * A unit for each design variable, and one for money. A variable's unit about meets a demand, unless that would cost far
 * more than is at stake: `purse` if it is known, or else what the dearest demand costs at `radius`.
 */
export function unitsOf(
  demands: Demand[],
  radius: number,
  costs: Vector,
  range: Range,
  purse: number,
): { units: Vector; money: number } {
  const natural = vector(costs.length, (j) => {
    const amounts = demands.map(({ gain, size }) => size / Math.abs(gain[j])).filter((amount) => amount > 0);
    const least = amounts.reduce((a, b) => Math.min(a, b), Infinity);
    return Math.min(median(amounts) ?? Infinity, LARGEST_ENTRY ** 2 * least);
  });
  const money =
    (purse < Infinity && purse) ||
    demands.reduce((most, demand) => Math.max(most, costOf(demand, radius, costs, range)), 0) ||
    (median(Array.from(costs, (cost, j) => Math.abs(cost) * natural[j])) ?? 1);
  const units = natural.map((unit, j) => {
    const affordable = money / Math.abs(costs[j]);
    if (unit === Infinity) return affordable < Infinity ? affordable : 1;
    // With no purse, a dear variable may yet be the only way, and its entries must not vanish.
    return Math.min(
      unit,
      purse < Infinity ? affordable : Math.max(LARGEST_ENTRY * affordable, unit / LARGEST_ENTRY ** 2),
    );
  });
  for (const demand of demands)
    demand.size ||= median(Array.from(demand.gain, (gain, j) => Math.abs(gain) * units[j])) ?? 1;
  return { units, money };
}
