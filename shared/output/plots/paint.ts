// How each class of a picture looks. These are attributes and not a style sheet, because a file has to carry them
// and presentation programs ignore style sheets. A page defines the colours, and a file has them written in.
import type { Attributes, Markup } from "../markup.ts";

const [TEXT, MUTED, ACCENT, REGION, CRITICAL] = ["text", "muted", "accent", "region", "critical"].map(
  (name) => `var(--fx-${name})`,
);
const LABEL = { fill: TEXT, "font-size": 12 };
const stroke = (colour: string, width: number): Attributes => ({
  stroke: colour,
  "stroke-width": width,
  "stroke-linecap": "round",
  "stroke-linejoin": "round",
});

/** By class, without its `fx-`. */
const PAINT: Record<string, Attributes> = {
  outside: { fill: "var(--fx-surface)", stroke: "var(--fx-border)" },
  region: { fill: "var(--fx-region-fill)" },
  grid: { stroke: TEXT, "stroke-opacity": 0.08 },
  set: { fill: ACCENT, "fill-opacity": 0.24, ...stroke(ACCENT, 1.5) },
  edge: stroke(REGION, 1.5),
  ray: { stroke: TEXT, "stroke-opacity": 0.55, "stroke-dasharray": "3 3" },
  curve: { fill: "none", ...stroke(ACCENT, 2) },
  target: { "fill-opacity": 0, cursor: "pointer" },
  mean: { fill: TEXT },
  marker: { fill: CRITICAL, ...stroke("var(--fx-background)", 2) },
  tick: { fill: MUTED },
  axis: LABEL,
  value: LABEL,
  tag: { fill: MUTED, "font-weight": "bold" },
  bar: { fill: ACCENT },
  limiting: { fill: CRITICAL },
  binding: stroke(CRITICAL, 2.25),
  failed: { fill: CRITICAL },
  unproven: { "fill-opacity": 0.4 },
  served: { fill: REGION, "fill-opacity": 0.4 },
};

/** Gives an element, and all that is in it, the looks of its classes. A later class wins. */
export function paint(node: Markup): Markup {
  for (const name of `${node.attributes.class}`.split(" "))
    Object.assign(node.attributes, PAINT[name.slice(3)]);
  for (const child of node.children) if (typeof child !== "string") paint(child);
  return node;
}
