// One scenario for each branch or generator that can go out of service.
import { inWords } from "../../../model/errors.ts";
import type { Scenario } from "../../../model/schema.ts";
import type { Outages } from "../options.ts";
import { bridgesOf } from "./bridges.ts";
import { balances, branchConstraints, branchName, flow, unitLimits, unitName } from "./dc-flow.ts";
import { type Means, megawatts, output, supplyOf } from "./injections.ts";
import type { Bus, Unit } from "./matpower.ts";
import type { Network } from "./network.ts";

function splitNote(side: Bus[], { units }: Network, means: Means): string {
  const numbers = new Set(side.map(({ bus_i }) => bus_i));
  const { demand, most } = supplyOf(
    side,
    units.filter(({ bus }) => numbers.has(bus)),
    means,
  );
  const buses = `${side.length > 1 ? "buses" : "bus"} ${inWords([...numbers].map(String), 5)}`;
  const load = demand === 0 ? "no load" : `a mean load of ${megawatts(demand)}`;
  const capacity =
    most === Infinity
      ? "unlimited capacity"
      : most === 0
        ? "no capacity"
        : `a capacity of ${megawatts(most)}`;
  return `This outage splits the grid. It cuts off ${buses}, with ${load} and ${capacity}.`;
}

/** An open branch carries nothing, and no longer ties the angles at its ends. */
function branchOutages(network: Network, means: Means): Scenario[] {
  const bridges = bridgesOf(network);
  return network.branches.map((branch) => {
    const side = bridges.get(branch)?.();
    return {
      name: `${branchName(branch)} out`,
      remove: branchConstraints(branch, network.baseMVA).map(({ name }) => name),
      add: [`${flow(branch)} == 0`],
      ...(side && { note: splitNote(side, network, means) }),
    };
  });
}

function unitOutage(unit: Unit, network: Network, means: Means): Scenario {
  const name = `${unitName(unit)} out`;
  if (!means.has(output(unit))) {
    return {
      name,
      remove: unitLimits(unit, means).map((limit) => limit.name),
      add: [`${output(unit)} == 0`],
    };
  }
  // A random output cannot be set to 0, so its bus gets a balance without it.
  const buses = network.buses.filter(({ bus_i }) => bus_i === unit.bus);
  const units = network.units.filter((other) => other !== unit);
  return { name, remove: [`bus ${unit.bus} balance`], add: balances({ ...network, buses, units }, means) };
}

/** The case as it is, and then each element in service, in the file's order: generators come before branches. */
export function outagesOf(network: Network, which: Outages, means: Means): Scenario[] {
  return [
    { name: "base" },
    ...(which === "branches" ? [] : network.units.map((unit) => unitOutage(unit, network, means))),
    ...(which === "generators" ? [] : branchOutages(network, means)),
  ];
}
