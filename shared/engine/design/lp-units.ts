// The units in which the master's LP is well scaled. Constraints come in any units, so what a unit of money buys can differ
// by many orders of magnitude between two design variables.
import { type Vector, vector } from "../numerics/dense.ts";
import { type Demand, type Range, surplusAt } from "./demands.ts";
import type { Cut } from "./variant.ts";

/** No unit makes an entry of the LP larger than this, if that can be helped. */
const LARGEST_ENTRY = 1e4;

function median(values: number[]): number | undefined {
  const sizes = values.filter((value) => value > 0 && value < Infinity);
  return sizes.sort((a, b) => a - b)[sizes.length >> 1];
}

/** About the radius at which the set crosses a cut: the least, the usual one, and the largest. */
export function radiiOf(cuts: readonly Cut[]): { least: number; usual: number; largest: number } {
  const radii = cuts
    .map(({ body, normal, slack, size }) => Math.max(Math.abs(slack), 1e-3 * size) / body.gauge(normal))
    .filter(Number.isFinite);
  return {
    least: radii.reduce((least, radius) => Math.min(least, radius || Infinity), median(radii) ?? 1),
    usual: median(radii) ?? 1,
    largest: radii.reduce((most, radius) => Math.max(most, radius), 0) || 1,
  };
}

/** What it costs to meet one demand alone, starting from the cheapest design and buying the best value first. */
function costOf(demand: Demand, costs: Vector, { lower, upper }: Range): number {
  const { gain } = demand;
  const start = lower.with(
    costs.length,
    upper[costs.length] < Infinity ? upper[costs.length] : lower[costs.length],
  );
  let [missing, cost] = [-surplusAt(demand, start).surplus, 0];
  if (!(missing > 0)) return 0;
  const helpers = [...costs.keys()].filter((j) => gain[j] > 0);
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
 * more than is at stake: `purse` if it is known, or else what the dearest demand costs.
 */
export function unitsOf(
  demands: readonly Demand[],
  costs: Vector,
  range: Range,
  purse: number,
): { units: Vector; money: number } {
  const natural = vector(costs.length, (j) => {
    const amounts = demands
      .map(({ gain, scale }) => scale / Math.abs(gain[j]))
      .filter((amount) => amount > 0);
    const least = amounts.reduce((a, b) => Math.min(a, b), Infinity);
    return Math.min(median(amounts) ?? Infinity, LARGEST_ENTRY ** 2 * least);
  });
  const money =
    (purse < Infinity && purse) ||
    demands.reduce((most, demand) => Math.max(most, costOf(demand, costs, range)), 0) ||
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
  return { units, money };
}

/** What a demand is divided by in the LP. */
export function divisorOf({ gain, scale }: Demand, units: Vector): number {
  return scale || (median(Array.from(units, (unit, j) => Math.abs(gain[j]) * unit)) ?? 1);
}
