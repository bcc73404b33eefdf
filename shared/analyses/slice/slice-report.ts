import type { Model } from "../../model/schema.ts";
import { formatNumber } from "../numbers.ts";
import { type Report, setName } from "../report.ts";
import type { SliceResult } from "./slice-schema.ts";

export default function sliceReport(result: SliceResult, model: Model): Report {
  const { status, variables, held, region, rings, edges, set, scale, mean, criticalPoint } = result;
  const pair = (point: number[]): string => `(${point.map((value) => formatNumber(value)).join(", ")})`;
  const lines = [`Mean: ${pair(mean)}`];
  if (criticalPoint) lines.push(`Critical point: ${pair(criticalPoint)}`);
  if (scale !== null)
    lines.push(
      `Set: ${setName(model)} of size ${formatNumber(scale)}; the JSON has its ${set.length} points`,
    );
  if (region.length === 0) {
    const why =
      status === "limit" ? "No feasible point was found so far" : "The feasible region misses this slice";
    lines.push(`${why}, within the window.`);
  }
  if (rings.length > 1)
    lines.push(
      `The region has ${status === "limit" ? "at least " : ""}${rings.length} outlines, of parts and of holes. The JSON has them all.`,
    );
  const sides = edges.map(({ from, to, constraints }) => [pair(from), pair(to), constraints.join(", ")]);
  const corners = "Corners of the feasible region, within the window";
  return {
    unfinished: status === "limit" ? "the outline or the set is not complete." : undefined,
    label: "Slice",
    value: variables.join(" and "),
    heading: `Slice on ${variables.join(" and ")}`,
    lines,
    outcome: status === "limit" ? "limit" : "answered",
    blocks: [
      { kind: "table", title: "Held at", columns: ["Variable", "Value"], rows: Object.entries(held) },
      { kind: "table", title: corners, columns: variables, rows: region },
      { kind: "table", title: "Its sides", columns: ["From", "To", "Constraints"], rows: sides },
    ],
  };
}
