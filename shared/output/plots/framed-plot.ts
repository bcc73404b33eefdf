import type { SliceResult } from "../../analyses/slice/slice-schema.ts";
import type { Markup } from "../markup.ts";
import { DEFAULT_HEIGHT, DEFAULT_WIDTH, type Point } from "./canvas.ts";
import { markerOf, type SliceStyle, slicePlot } from "./slice-plot.ts";

/** About what the axes' labels take of a picture's width and height. */
const LABELS: Point = [57, 42];
/** The most that one side of the drawn window may be longer than the other. */
const MOST_STRETCH = 1.75;

/**
 * Draws a slice in a box of any shape. The slice's window is meant for a square, so the shorter side shows less of
 * it, and a round set stays round. The set and the points are never cut off.
 */
export function framedPlot(slice: SliceResult, style: SliceStyle): Markup {
  const { width = DEFAULT_WIDTH, height = DEFAULT_HEIGHT } = style;
  const room = [width - LABELS[0], height - LABELS[1]];
  const sides = room.map((side, axis) => Math.floor(Math.min(side, MOST_STRETCH * room[1 - axis])));
  const points = [...slice.set, slice.mean, markerOf(slice, style)?.at ?? slice.mean];
  const [x, y] = [slice.window.x, slice.window.y].map(([from, to], axis): Point => {
    const share = slice.set.length > 0 ? sides[axis] / Math.max(...sides) : 1;
    const cut = ((to - from) * (1 - share)) / 2;
    const margin = (to - from) * 0.05;
    const values = points.map((point) => point[axis]);
    return [
      Math.max(from, Math.min(from + cut, Math.min(...values) - margin)),
      Math.min(to, Math.max(to - cut, Math.max(...values) + margin)),
    ];
  });
  return slicePlot(
    { ...slice, window: { x, y } },
    { ...style, width: sides[0] + LABELS[0], height: sides[1] + LABELS[1] },
  );
}
