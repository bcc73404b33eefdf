import type { Curve } from "../../analyses/report.ts";
import { h, type Markup } from "../markup.ts";
import { axes, canvas, DEFAULT_HEIGHT, DEFAULT_WIDTH, dot, type Point, type Size } from "./canvas.ts";

/** From zero, or the least value if that is negative, to just past the greatest. */
function span(values: number[]): Point {
  const [low, high] = [Math.min(0, ...values), Math.max(0, ...values)];
  const margin = (high - low || 1) * 0.05;
  return [low - margin, high + margin];
}

/** Draws a line and its points, of which one is selected. Each point's position is in its `data-point`. */
export function curvePlot(curve: Curve, selected: number, size: Size): Markup {
  const { width = DEFAULT_WIDTH, height = DEFAULT_HEIGHT } = size;
  const { points, path = points.map(({ at }) => at) } = curve;
  const window = { x: span(path.map(([x]) => x)), y: span(path.map(([, y]) => y)) };
  const { place, grid, around } = axes(window, curve.axes, width, height);
  return canvas(
    width,
    height,
    `${curve.axes[1]} against ${curve.axes[0]}, at ${points.length} points.`,
    around(
      grid,
      h("polyline", { class: "fx-curve", points: path.map(place).join(" ") }),
      points.map(({ at }, index) =>
        h(
          "g",
          { "data-point": index },
          dot("fx-target", place(at), 12),
          index === selected ? dot("fx-marker", place(at), 6.5) : dot("fx-bar", place(at), 3.5),
        ),
      ),
    ),
  );
}
