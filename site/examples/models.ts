// The models of the manual and the playground. Their numbers come from the examples of FlexibilityAnalysis.jl
// (Pulsipher and Zavala) and from Grossmann and Floudas (1987), unless a description says otherwise; the names of the constraints are ours.
import type { Model } from "../../shared/model/schema.ts";
import exchangerFlow from "./models/exchanger-flow.json" with { type: "json" };
import heatExchanger from "./models/heat-exchanger.json" with { type: "json" };
import heatExchangerBalances from "./models/heat-exchanger-balances.json" with { type: "json" };
import ieee14Network from "./models/ieee14-network.json" with { type: "json" };
import oneParameter from "./models/one-parameter.json" with { type: "json" };
import plane from "./models/plane.json" with { type: "json" };
import reactorCooler from "./models/reactor-cooler.json" with { type: "json" };
import threeNode from "./models/three-node.json" with { type: "json" };

/** Each model by the name of its file, which the site serves as `/models/<name>.json`. */
export const MODELS = {
  "heat-exchanger": { title: "Heat exchanger network", model: heatExchanger as Model },
  plane: { title: "Two-variable plane", model: plane as Model },
  "three-node": { title: "Three-node network", model: threeNode as Model },
  "ieee14-network": { title: "IEEE-14 network", model: ieee14Network as Model },
  "heat-exchanger-balances": { title: "Heat exchanger with balances", model: heatExchangerBalances as Model },
  "one-parameter": { title: "One parameter", model: oneParameter as Model },
  "exchanger-flow": { title: "Exchanger with an uncertain flow", model: exchangerFlow as Model },
  "reactor-cooler": { title: "Reactor with a cooler", model: reactorCooler as Model },
} as const;

export type ModelName = keyof typeof MODELS;
