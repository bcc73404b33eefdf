// What may be random in a grid, and what to tell the user about the choice.
import { FlexIndexError, inWords, quote } from "../../../model/errors.ts";
import { addToGroup } from "../../../model/groups.ts";
import type { RandomVariable } from "../../../model/schema.ts";
import { tidy } from "../nonzero-sum.ts";
import { listOf } from "../wording.ts";
import type { Bus, Unit } from "./matpower.ts";
import type { Network } from "./network.ts";

export const load = ({ bus_i }: Bus): string => `d[${bus_i}]`;
export const output = ({ row }: Unit): string => `g[${row}]`;
export const available = ({ row }: Unit): string => `pmax[${row}]`;

/** The mean of each random variable, by name. */
export type Means = ReadonlyMap<string, number>;

export const megawatts = (value: number): string => `${Number(value.toPrecision(6))} MW`;

/** Each name that a table may make random, with the case's own value. */
export function injectionsOf({ buses, units }: Network): Map<string, number> {
  return new Map([
    ...buses.map((bus) => [load(bus), bus.Pd] as const),
    ...units.map((unit) => [output(unit), unit.Pg] as const),
    ...units.map((unit) => [available(unit), unit.Pmax] as const),
  ]);
}

/** Each positive load as a random variable, whose standard deviation is `spread` times its mean. */
export function spreadLoads({ buses }: Network, spread: number): RandomVariable[] {
  return buses
    .filter(({ Pd }) => Pd > 0)
    .map((bus) => ({ name: load(bus), mean: bus.Pd, stdDev: tidy(spread * bus.Pd) }));
}

export function refuseTwoRoles({ units }: Network, means: Means): void {
  const unit = units.find((one) => means.has(output(one)) && means.has(available(one)));
  if (!unit) return;
  const remedy = `Keep ${quote(output(unit))} if its output must be taken, or ${quote(available(unit))} if it can be curtailed.`;
  throw new FlexIndexError("invalid", `Generator ${unit.row} is random in two ways. ${remedy}`);
}

function tableNotes({ buses, units }: Network, means: Means): string[] {
  const replaced = buses
    .filter((bus) => bus.Pd !== 0 && (means.get(load(bus)) ?? bus.Pd) !== bus.Pd)
    .map(
      (bus) =>
        `${megawatts(bus.Pd)} at bus ${bus.bus_i} by a mean of ${megawatts(means.get(load(bus)) ?? 0)}`,
    );
  const taken = units.map(output).filter((name) => means.has(name));
  const stiff = units.filter((unit) => means.has(available(unit)) && unit.Pmin > 0).map(output);
  const notes: string[] = [];
  if (replaced.length > 0) {
    notes.push(`The table replaces the case's load, and does not add to it: ${inWords(replaced, 5)}.`);
  }
  if (taken.length > 0)
    notes.push(`The output of ${listOf(taken)} must be taken, so Pmin and Pmax are dropped.`);
  if (stiff.length > 0) {
    notes.push(
      `Curtailment of ${listOf(stiff)} stops at a Pmin above 0. Set that to 0 to allow any curtailment.`,
    );
  }
  return notes;
}

/** The mean load of some buses, and the least and the most that some generators give. */
export function supplyOf(
  buses: Bus[],
  units: Unit[],
  means: Means,
): Record<"demand" | "least" | "most", number> {
  const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
  return {
    demand: sum(buses.map((bus) => (means.get(load(bus)) ?? bus.Pd) + bus.Gs)),
    least: sum(units.map((unit) => means.get(output(unit)) ?? unit.Pmin)),
    most: sum(units.map((unit) => means.get(output(unit)) ?? means.get(available(unit)) ?? unit.Pmax)),
  };
}

/** Says where no dispatch can meet the mean load, whatever the branches carry. */
function supplyNotes({ islands, units }: Network, means: Means): string[] {
  const unitsAt = new Map<number, Unit[]>();
  for (const unit of units) addToGroup(unitsAt, unit.bus, unit);
  return islands.flatMap((island) => {
    const { demand, least, most } = supplyOf(
      island,
      island.flatMap(({ bus_i }) => unitsAt.get(bus_i) ?? []),
      means,
    );
    const place = islands.length > 1 ? ` in the island of bus ${island[0].bus_i}` : "";
    const start = `The mean load${place}, ${megawatts(demand)},`;
    const rounding = 1e-9 * Math.abs(demand);
    if (demand > most + rounding) {
      return `${start} exceeds the generators' capacity of ${megawatts(most)} by ${megawatts(demand - most)}.`;
    }
    return demand < least - rounding
      ? `${start} is below the generators' least output of ${megawatts(least)}.`
      : [];
  });
}

export function injectionNotes(network: Network, means: Means): string[] {
  return [...tableNotes(network, means), ...supplyNotes(network, means)];
}
