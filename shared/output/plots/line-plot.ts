import { listLabels } from "../../analyses/numbers.ts";
import type { SliceResult } from "../../analyses/slice/slice-schema.ts";
import { type Child, h, type Markup } from "../markup.ts";
import {
  axisTicks,
  canvas,
  DEFAULT_WIDTH,
  dot,
  line,
  type Point,
  round,
  scale,
  shorten,
  text,
} from "./canvas.ts";
import { describeSlice, markerOf, type SliceStyle, sidesOf } from "./slice-plot.ts";

const HEIGHT = 140;
const MARGIN = 14;
const BAND = { top: 20, middle: 60, bottom: 100 };

/** Draws a slice along its horizontal variable alone, for a model with one random variable. */
export function linePlot(slice: SliceResult, style: SliceStyle = {}): Markup {
  const { width = DEFAULT_WIDTH } = style;
  const [from, to] = slice.window.x;
  const x = scale(slice.window.x, [MARGIN, width - MARGIN]);
  const band = (className: string, points: Point[], height: number): Child => {
    if (points.length === 0) return null;
    const start = x(Math.max(from, Math.min(...points.map(([value]) => value))));
    const end = x(Math.min(to, Math.max(...points.map(([value]) => value))));
    return h("rect", {
      class: className,
      x: start,
      y: BAND.middle - height / 2,
      width: round(end - start),
      height,
    });
  };
  const marker = markerOf(slice, style);
  const height = BAND.bottom - BAND.top;

  return canvas(
    width,
    HEIGHT,
    describeSlice(slice, style, 1),
    band(
      "fx-outside",
      [
        [from, 0],
        [to, 0],
      ],
      height,
    ),
    slice.rings.map((ring) => band("fx-region", ring, height)),
    axisTicks(slice.window.x, width / 75).map(({ value, label }) => [
      line("fx-grid", [x(value), BAND.top], [x(value), BAND.bottom]),
      text("fx-tick", [x(value), BAND.bottom + 11], label),
    ]),
    band("fx-set", slice.set, height / 3),
    sidesOf(slice).map(({ points: [[value]], constraints }) => {
      const limiting =
        slice.criticalPoint && Math.abs(x(slice.criticalPoint[0]) - x(value)) < 0.5 ? " fx-limiting" : "";
      return [
        line(limiting ? "fx-edge fx-binding" : "fx-edge", [x(value), BAND.top], [x(value), BAND.bottom]),
        text(`fx-tag${limiting}`, [x(value), BAND.top - 10], listLabels(constraints)),
      ];
    }),
    dot("fx-mean", [x(slice.mean[0]), BAND.middle], 4),
    marker && dot("fx-marker", [x(marker.at[0]), BAND.middle], 5.5),
    text("fx-axis", [width / 2, HEIGHT - 8], shorten(slice.variables[0], width)),
  );
}
