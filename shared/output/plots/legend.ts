import type { SliceResult } from "../../analyses/slice/slice-schema.ts";
import { h, type Markup } from "../markup.ts";
import { markerOf, type SliceStyle } from "./slice-plot.ts";

export const INEXACT = "Unfinished: this picture may be inexact.";

/** The marks of a slice's picture, each with its meaning. */
export function sliceKeys(slice: SliceResult, style: SliceStyle): string[][] {
  const marker = markerOf(slice, style);
  return [
    ["region", slice.region.length > 0 ? "Feasible" : "Feasible (none here)"],
    ...(slice.set.length > 0 ? [["set", style.setLabel ?? "Set"]] : []),
    ["mean", style.projected ? "Mean, projected" : "Mean"],
    ...(marker ? [["marker", marker.label]] : []),
  ];
}

/** The same, as an HTML list. */
export function sliceLegend(slice: SliceResult, style: SliceStyle = {}): Markup {
  const items = sliceKeys(slice, style).map(([kind, label]) => h("li", { class: `fx-key-${kind}` }, label));
  return h("ul", { class: "fx-legend" }, items);
}
