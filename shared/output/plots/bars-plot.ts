import { nameConstraints } from "../../analyses/numbers.ts";
import type { Bars } from "../../analyses/report.ts";
import { h, type Markup } from "../markup.ts";
import {
  axisTicks,
  CHARACTER_WIDTH,
  canvas,
  DEFAULT_WIDTH,
  line,
  type Size,
  scale,
  shorten,
  text,
  upright,
} from "./canvas.ts";

const AXIS_HEIGHT = 36;
const ROW = { least: 14, most: 48 };
const MOST_BARS = 20;

const casesIn = (bars: Bars["bars"]): number => bars.reduce((sum, { count = 1 }) => sum + count, 0);

/** Draws as many of the bars as fit, and says if those are not all. The picture is as high as they need. */
export function barsPlot(
  { axes, bars: all }: Bars,
  { width = DEFAULT_WIDTH, height = Infinity }: Size,
): Markup {
  const bars = all.slice(0, Math.max(1, Math.min(MOST_BARS, Math.floor((height - AXIS_HEIGHT) / ROW.least))));
  const caption =
    bars.length < all.length ? `${axes[0]}, the first ${casesIn(bars)} of ${casesIn(all)}` : axes[0];
  const labels = bars.map(({ label }) => shorten(label, 0.45 * width));
  const row = Math.max(ROW.least, Math.min(ROW.most, Math.floor((height - AXIS_HEIGHT) / bars.length)));
  const bottom = row * bars.length;
  const left = 28 + CHARACTER_WIDTH * Math.max(1, ...labels.map((label) => label.length));
  const right = width - 10 - CHARACTER_WIDTH * Math.max(1, ...bars.map(({ value }) => value.length));
  const longest = Math.max(0, ...bars.map(({ length }) => length)) || 1;
  const x = scale([0, longest], [left, right]);
  const thickness = Math.round(row * 0.6);

  return canvas(
    width,
    bottom + AXIS_HEIGHT,
    `${caption}: ${bars.map(({ label, constraints, value }) => `${value} at ${constraints ? nameConstraints(constraints) : label}`).join("; ")}.`,
    axisTicks([0, longest], (right - left) / 70).map(({ value, label }) => [
      line("fx-grid", [x(value), 0], [x(value), bottom]),
      text("fx-tick", [x(value), bottom + 11], label),
    ]),
    bars.map(({ unproven, length, value }, level) => {
      const middle = row * (level + 0.5);
      const className = `fx-bar${level === 0 ? " fx-limiting" : ""}${unproven ? " fx-unproven" : ""}`;
      const barWidth = Math.max(1, Math.round(x(length) - left));
      return [
        text("fx-tag", [left - 8, middle], labels[level], "end"),
        h("rect", {
          class: className,
          x: left,
          y: middle - thickness / 2,
          width: barWidth,
          height: thickness,
          rx: 3,
        }),
        text("fx-value", [x(length) + 6, middle], value, "start"),
      ];
    }),
    text("fx-axis", [(left + right) / 2, bottom + AXIS_HEIGHT - 8], caption),
    bottom > 80 && upright(bottom / 2, axes[1]),
  );
}
