import type { SliceResult } from "../../analyses/slice/slice-schema.ts";
import { h, type Markup } from "../markup.ts";
import { markerOf, type SliceStyle } from "./slice-plot.ts";

/** The key to a slice's picture, as an HTML list. */
export function sliceLegend(slice: SliceResult, style: SliceStyle = {}): Markup {
  const marker = markerOf(slice, style);
  const key = (kind: string, label: string): Markup => h("li", { class: `fx-key-${kind}` }, label);
  return h(
    "ul",
    { class: "fx-legend" },
    key("region", slice.region.length > 0 ? "Feasible" : "Feasible (none here)"),
    slice.set.length > 0 && key("set", style.setLabel ?? "Set"),
    key("mean", style.projected ? "Mean, projected" : "Mean"),
    marker && key("marker", marker.label),
  );
}
