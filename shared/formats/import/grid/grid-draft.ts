import type { Draft } from "../draft.ts";
import type { Outages } from "../options.ts";
import { flowModel } from "./dc-flow.ts";
import { injectionNotes, injectionsOf, refuseTwoRoles } from "./injections.ts";
import type { Network } from "./network.ts";
import { outagesOf } from "./outages.ts";

export function draftOfNetwork(network: Network, outages?: Outages): Draft {
  const values = injectionsOf(network);
  return {
    candidates: {
      names: [...values.keys()],
      kind: "a load or a generator in service, such as `d[4]` for bus 4, or `g[2]` or `pmax[2]` for generator 2",
    },
    remedy:
      "Give a spread for all positive loads (--spread 0.1), a table of loads and generators (--random), or observed data (--data).",
    ownValue: (name) => values.get(name),
    toModel(random, notes) {
      const means = new Map(random.map(({ name, mean }) => [name, mean]));
      refuseTwoRoles(network, means);
      notes.push(...network.notes, ...injectionNotes(network, means));
      const model = flowModel(network, random, means, notes);
      return outages ? { ...model, scenarios: outagesOf(network, outages, means) } : model;
    },
  };
}
