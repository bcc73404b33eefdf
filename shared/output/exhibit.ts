// A picture with all that a reader needs who has not seen the report: the meaning of each mark, and the constraints' names.
import { formatNumber, listLabels } from "../analyses/numbers.ts";
import type { Picture } from "../analyses/report.ts";
import type { SliceResult } from "../analyses/slice/slice-schema.ts";
import { nameOf, textOf } from "../model/rows.ts";
import type { Model } from "../model/schema.ts";
import type { Markup } from "./markup.ts";
import { barsPlot } from "./plots/bars-plot.ts";
import type { Size } from "./plots/canvas.ts";
import { curvePlot } from "./plots/curve-plot.ts";
import { framedPlot } from "./plots/framed-plot.ts";
import { INEXACT, sliceKeys } from "./plots/legend.ts";
import { linePlot } from "./plots/line-plot.ts";
import { sharePlot } from "./plots/share-plot.ts";
import { type SliceStyle, sidesOf } from "./plots/slice-plot.ts";

export interface Key {
  /** A number stands for itself. */
  shape: "box" | "dot" | "line" | number;
  className: string;
  label: string;
}

export interface Exhibit {
  draw(size: Size): Markup;
  /** Of the picture as drawn, which may have had no room for a label. */
  keys(plot: Markup): Key[];
  warning?: string;
  footnote?: string;
}

/** Held values are listed up to this many. */
const MOST_HELD = 6;

const key = (shape: Key["shape"], classes: string, label: string): Key => ({
  shape,
  className: classes.replace(/\w+/g, "fx-$&"),
  label,
});

function tagsIn({ attributes, children }: Markup): (Markup | string)[] {
  if (`${attributes.class}`.startsWith("fx-tag")) return children;
  return children.flatMap((child) => (typeof child === "string" ? [] : tagsIn(child)));
}

/** The names of the constraints in some labels. A long label shows only its first two, so the rest come last. */
function constraintKeys(labels: number[][], { constraints }: Model): Key[] {
  const shown = labels.flatMap((list) => (list.length > 3 ? list.slice(0, 2) : list)).sort((a, b) => a - b);
  return [...new Set([...shown, ...labels.flat()])].map((number) =>
    key(number, "tag", nameOf(constraints[number - 1]) ?? textOf(constraints[number - 1])),
  );
}

export function sliceExhibit(slice: SliceResult, style: SliceStyle, model: Model): Exhibit {
  const plot = model.random.length === 1 ? linePlot : framedPlot;
  const held = Object.entries(slice.held).map(([name, value]) => `${name} = ${formatNumber(value)}`);
  const values = held.length > MOST_HELD ? "" : `: ${held.join(", ")}`;
  return {
    draw: (size) => plot(slice, { ...style, ...size }),
    keys: (drawn) => [
      ...sliceKeys(slice, {
        ...style,
        setLabel: style.setLabel?.replace("Size", "Set of size") ?? "Uncertainty set",
      }).map(([kind, label]) =>
        kind === "region" ? key("box", "region edge", label) : key("dot", kind, label),
      ),
      ...(slice.criticalPoint ? [key("line", "binding", "Limiting constraint")] : []),
      ...constraintKeys(
        sidesOf(slice)
          .map(({ constraints }) => constraints)
          .filter((list) => tagsIn(drawn).includes(listLabels(list))),
        model,
      ),
    ],
    warning: slice.status === "limit" ? INEXACT : undefined,
    footnote:
      held.length > 0
        ? `The other random variables are held${style.heldAt ? ` at the ${style.heldAt}` : ""}${values}.`
        : undefined,
  };
}

export function chartExhibit(picture: Exclude<Picture, { kind: "slice" }>, model: Model): Exhibit {
  if (picture.kind === "share") {
    const keys = [key("dot", "served", "Feasible"), key("dot", "failed", "Infeasible")];
    return { draw: (size) => sharePlot(picture.share, size), keys: () => keys };
  }
  if (picture.kind === "curve") {
    const keys = [key("line", "curve", picture.axes[1]), key("dot", "bar", "A design")];
    return { draw: (size) => curvePlot(picture, -1, size), keys: () => keys };
  }
  const [first, ...others] = picture.bars;
  return {
    draw: (size) => barsPlot(picture, size),
    keys: () => [
      ...(first.length > 0 ? [key("box", "bar limiting", "Most limiting")] : []),
      ...(others.some(({ unproven, length }) => length > 0 && !unproven) ? [key("box", "bar", "Index")] : []),
      ...(picture.bars.some(({ unproven }) => unproven)
        ? [key("box", "bar unproven", "Lower bound only")]
        : []),
      ...constraintKeys(
        picture.bars.map(({ constraints = [] }) => constraints),
        model,
      ),
    ],
  };
}
