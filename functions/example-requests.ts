// The example requests of the OpenAPI document. A test sends each of them to the Worker.
import { type CallName, rowOf } from "../shared/analyses/table.ts";
import type { Model } from "../shared/model/schema.ts";

/** A pump that must cover two uncertain demands. */
export const EXAMPLE_MODEL: Model = {
  random: [
    { name: "north", mean: 40, stdDev: 4 },
    { name: "south", mean: 30, stdDev: 3 },
  ],
  recourse: ["pump"],
  constraints: [
    { name: "supply", expr: "north + south <= pump" },
    { name: "capacity", expr: "20 <= pump <= 80" },
    { name: "north pipe", expr: "25 <= north <= 52" },
    { name: "south pipe", expr: "15 <= south <= 42" },
  ],
};

export function exampleRequest(name: CallName): { model: Model; options: object } {
  const { model, options } = rowOf(name).example;
  return { model: { ...EXAMPLE_MODEL, ...model }, options };
}
