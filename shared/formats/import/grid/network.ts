// The part of a case that is in service, and how it hangs together.
import { errorAt } from "../../text/place.ts";
import { counted, listOf } from "../wording.ts";
import type { Bus, PowerCase } from "./matpower.ts";

const REFERENCE = 3;
const ISOLATED = 4;

export interface Network extends PowerCase {
  islands: Bus[][];
  /** One bus of each island, whose angle is held at zero. */
  references: Bus[];
  /** The other reference buses. Each is held at its `Va`, here in degrees from that of the first in its island. */
  held: Bus[];
}

function indexBuses(buses: Bus[]): Map<number, Bus> {
  const byNumber = new Map<number, Bus>();
  for (const bus of buses) {
    const { bus_i: number, line } = bus;
    if (!Number.isSafeInteger(number) || number < 0) {
      throw errorAt({ line }, `${number} is not a bus number. Use a positive whole number.`, "invalid");
    }
    if (byNumber.has(number))
      throw errorAt({ line }, `Bus ${number} is listed twice. Renumber one.`, "invalid");
    byNumber.set(number, bus);
  }
  return byNumber;
}

function islandsOf({ buses, branches }: PowerCase): Bus[][] {
  const nodes = new Map(buses.map((bus) => [bus.bus_i, { bus, neighbours: [] as number[] }]));
  for (const { fbus, tbus } of branches) {
    nodes.get(fbus)?.neighbours.push(tbus);
    nodes.get(tbus)?.neighbours.push(fbus);
  }
  const islands: Bus[][] = [];
  for (const start of nodes.keys()) {
    const island: Bus[] = [];
    const queue = [start];
    for (const number of queue) {
      const node = nodes.get(number);
      if (!node) continue;
      nodes.delete(number);
      island.push(node.bus);
      for (const neighbour of node.neighbours) queue.push(neighbour);
    }
    if (island.length > 0) islands.push(island);
  }
  return islands;
}

/** As in MATPOWER, an isolated bus (type 4) takes its load, its units and its branches out of service. */
function inService(whole: PowerCase): PowerCase {
  const byNumber = indexBuses(whole.buses);
  const live = (line: number, ...numbers: number[]): boolean =>
    numbers.every((number) => {
      const bus = byNumber.get(number);
      if (!bus)
        throw errorAt(
          { line },
          `Bus ${number} is not in \`mpc.bus\`. Add it, or correct the number.`,
          "invalid",
        );
      return bus.type !== ISOLATED;
    });
  const buses = whole.buses.filter(({ type }) => type !== ISOLATED);
  const units = whole.units.filter(({ status, line, bus }) => status > 0 && live(line, bus));
  const branches = whole.branches.filter(
    ({ status, line, fbus, tbus }) => status > 0 && live(line, fbus, tbus),
  );
  const out = [
    counted(whole.buses.length - buses.length, "isolated bus", "isolated buses"),
    counted(whole.units.length - units.length, "generator"),
    counted(whole.branches.length - branches.length, "branch", "branches"),
  ].filter((count) => !count.startsWith("0"));
  const notes =
    out.length > 0 ? [...whole.notes, `Out of service, and left out: ${out.join(", ")}.`] : whole.notes;
  return { ...whole, buses, units, branches, notes };
}

export function networkOf(whole: PowerCase): Network {
  const live = inService(whole);
  const islands = islandsOf(live);
  const supplied = new Set(live.units.map(({ bus }) => bus));
  for (const island of islands) {
    const load = island.find(({ Pd, Gs }) => Pd + Gs !== 0);
    if (!load || island.some(({ bus_i }) => supplied.has(bus_i))) continue;
    const cause = `Bus ${load.bus_i} has a load, but no branch in service leads from it to a generator.`;
    throw errorAt({ line: load.line }, `${cause} Connect it, or make it isolated (type 4).`, "invalid");
  }
  const references = islands.map((island) => island.find(({ type }) => type === REFERENCE) ?? island[0]);
  const held = islands.flatMap((island, at) =>
    island
      .filter((bus) => bus.type === REFERENCE && bus !== references[at])
      .map((bus) => ({ ...bus, Va: bus.Va - references[at].Va })),
  );
  const unknown = held.find(({ Va }) => Number.isNaN(Va));
  if (unknown) {
    throw errorAt(
      { line: unknown.line },
      "An island has several reference buses, and not each has a number for its angle Va. Give them one.",
    );
  }
  const names = listOf(references.map(({ bus_i }) => `bus ${bus_i}`));
  const notes = [...live.notes];
  if (islands.length > 1)
    notes.push(`The grid has ${islands.length} islands, with angles measured from ${names}.`);
  if (held.length > 0) {
    notes.push(
      "An island has several reference buses. As in MATPOWER, each is held at its angle Va, which restricts " +
        "the flow between them. To free one, give it type 2.",
    );
  }
  return { ...live, notes, islands, references, held };
}
