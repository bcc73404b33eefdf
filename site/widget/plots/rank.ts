import type { RankResult } from "../../../shared/analyses/results.ts";
import { h, type Markup } from "../markup.ts";
import { formatBound, formatNumber, nameConstraints } from "../numbers.ts";
import {
  axisTicks,
  CHARACTER_WIDTH,
  canvas,
  DEFAULT_WIDTH,
  line,
  listLabels,
  type Size,
  scale,
  text,
} from "./canvas.ts";

const AXIS_HEIGHT = 36;
const ROW = { least: 16, most: 48 };

/**
 * Draws a bar for the index of each level. The picture is as high as its bars need, within `height` if they fit.
 *
 * @example
 * toHtml(rankPlot(await rank(model)));
 */
export function rankPlot({ ranks }: RankResult, size: Size = {}): Markup {
  const { width = DEFAULT_WIDTH, height = Infinity } = size;
  const bars = ranks.map(({ index, bounds, activeConstraints }) => ({
    proven: index !== null,
    length: index ?? bounds?.lower ?? 0,
    value: index === null ? `≥ ${formatBound(bounds?.lower ?? 0, "lower")}` : formatNumber(index, 4),
    label: listLabels(activeConstraints) || "–",
    constraints: nameConstraints(activeConstraints),
  }));
  const row = Math.max(ROW.least, Math.min(ROW.most, Math.floor((height - AXIS_HEIGHT) / bars.length)));
  const bottom = row * bars.length;
  const left = 28 + CHARACTER_WIDTH * Math.max(1, ...bars.map(({ label }) => label.length));
  const right = width - 10 - CHARACTER_WIDTH * Math.max(1, ...bars.map(({ value }) => value.length));
  const longest = Math.max(0, ...bars.map(({ length }) => length)) || 1;
  const x = scale([0, longest], [left, right]);
  const thickness = Math.round(row * 0.6);

  return canvas(
    width,
    bottom + AXIS_HEIGHT,
    `The index at each level. ${bars.map(({ constraints, value }) => `${value} at ${constraints}`).join("; ")}.`,
    axisTicks([0, longest], (right - left) / 70).map(({ value, label }) => [
      line("fx-grid", [x(value), 0], [x(value), bottom]),
      text("fx-tick", [x(value), bottom + 11], label),
    ]),
    bars.map(({ proven, length, value, label }, level) => {
      const middle = row * (level + 0.5);
      const className = `fx-bar${level === 0 ? " fx-limiting" : ""}${proven ? "" : " fx-unproven"}`;
      const barWidth = Math.max(1, Math.round(x(length) - left));
      return [
        text("fx-tag", [left - 8, middle], label, "end"),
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
    text("fx-axis", [(left + right) / 2, bottom + AXIS_HEIGHT - 8], "Flexibility index"),
    bottom > 80 &&
      h("g", { transform: `translate(8 ${bottom / 2}) rotate(-90)` }, text("fx-axis", [0, 0], "Constraints")),
  );
}
