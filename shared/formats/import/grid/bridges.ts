// The branches whose loss splits a grid, by one depth-first walk (Tarjan).
import { addToGroup } from "../../../model/groups.ts";
import type { Branch, Bus } from "./matpower.ts";
import type { Network } from "./network.ts";

interface Visit {
  /** Its place in the order of the walk. What the walk reaches from it comes right after. */
  order: number;
  /** The earliest place that it, or what is reached from it, has another branch to. */
  earliest: number;
  by: Branch | undefined;
  waiting: Branch[];
  bus: number;
}

/** For each such branch, a function that gives the buses on its smaller side. */
export function bridgesOf({ islands, branches }: Network): Map<Branch, () => Bus[]> {
  const attached = new Map<number, Branch[]>();
  for (const branch of branches)
    for (const bus of [branch.fbus, branch.tbus]) addToGroup(attached, bus, branch);
  const bridges = new Map<Branch, () => Bus[]>();
  for (const island of islands) {
    const visits = new Map<number, Visit>();
    const path: Visit[] = [];
    const enter = (bus: number, by?: Branch): void => {
      const visit = { order: visits.size, earliest: visits.size, by, waiting: attached.get(bus) ?? [], bus };
      visits.set(bus, visit);
      path.push(visit);
    };
    const smallerSide = (from: number, to: number) => (): Bus[] =>
      island.filter(({ bus_i }) => {
        const order = visits.get(bus_i)?.order ?? 0;
        return (from <= order && order < to) === 2 * (to - from) <= island.length;
      });
    enter(island[0].bus_i);
    for (let here = path.at(-1); here; here = path.at(-1)) {
      const branch = here.waiting.pop();
      if (branch) {
        const other = branch.fbus === here.bus ? branch.tbus : branch.fbus;
        const seen = visits.get(other);
        if (!seen) enter(other, branch);
        else if (branch !== here.by) here.earliest = Math.min(here.earliest, seen.order);
        continue;
      }
      path.pop();
      const parent = path.at(-1);
      if (parent) parent.earliest = Math.min(parent.earliest, here.earliest);
      if (here.by && here.earliest === here.order) bridges.set(here.by, smallerSide(here.order, visits.size));
    }
  }
  return bridges;
}
