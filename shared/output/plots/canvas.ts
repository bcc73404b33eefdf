import { formatNumber } from "../../analyses/numbers.ts";
import { type Child, h, type Markup } from "../markup.ts";
import { paint } from "./paint.ts";

export type Point = [number, number];
export type Scale = (value: number) => number;

/** A picture's size in CSS pixels. Its text is 11 px high at that size. */
export interface Size {
  width?: number;
  height?: number;
}

export const DEFAULT_WIDTH = 420;
export const DEFAULT_HEIGHT = 300;
/** A generous width of one character of a label, since nothing can be measured without a DOM. */
export const CHARACTER_WIDTH = 7;

export function round(pixels: number): number {
  return Math.round(pixels * 100) / 100;
}

/** Maps one interval onto another. */
export function scale([from, to]: Point, [start, end]: Point): Scale {
  return (value) => round(start + ((value - from) / (to - from || 1)) * (end - start));
}

/** About `count` round values in an interval, with just enough digits to tell them apart. */
export function axisTicks([from, to]: Point, count: number): { value: number; label: string }[] {
  if (!(to > from)) return [];
  const rough = (to - from) / Math.max(2, count);
  const power = 10 ** Math.floor(Math.log10(rough));
  // The nearest of 1, 2, 5 and 10 on a logarithmic scale, where the square roots of these lie halfway.
  const step = power * [1, 2, 5, 10][[2, 10, 50].filter((square) => (rough / power) ** 2 >= square).length];
  const first = Math.ceil(from / step - 1e-9);
  const digits = Math.min(15, Math.ceil(Math.log10(Math.max(-from, to) / step)) + 2);
  return Array.from({ length: Math.floor(to / step + 1e-9) - first + 1 }, (_, at) => {
    const value = (first + at) * step;
    return { value, label: formatNumber(value, Math.max(1, digits)) };
  });
}

/** Cuts a label short so that it fits a width. */
export function shorten(label: string, pixels: number): string {
  const characters = [...label];
  const room = Math.max(4, Math.floor(pixels / CHARACTER_WIDTH));
  return characters.length > room ? `${characters.slice(0, room - 1).join("")}…` : label;
}

export function line(className: string, [x1, y1]: Point, [x2, y2]: Point): Markup {
  return h("line", { class: className, x1, y1, x2, y2 });
}

export function text(className: string, [x, y]: Point, label: string, anchor = "middle"): Markup {
  return h(
    "text",
    { class: className, x: round(x), y: round(y), dy: "0.35em", "text-anchor": anchor },
    label,
  );
}

export function dot(className: string, [cx, cy]: Point, r: number): Markup {
  return h("circle", { class: className, cx, cy, r });
}

/** The outer element of a picture, with what a screen reader says of it. */
export function canvas(width: number, height: number, description: string, ...children: Child[]): Markup {
  const viewBox = `0 0 ${width} ${height}`;
  return paint(
    h("svg", { class: "fx-plot", viewBox, width, height, role: "img", "aria-label": description }, children),
  );
}

interface Axes {
  /** The width and height of the box between the axes. */
  box: Point;
  /** A point's position in the box. */
  place: (point: Point) => Point;
  grid: Child;
  /** The box with this content, its ticks and its labels. */
  around: (...content: Child[]) => Child;
}

/** Two labelled axes that fill a picture. */
export function axes(window: { x: Point; y: Point }, names: string[], width: number, height: number): Axes {
  const top = 6;
  const boxHeight = height - top - 36;
  const yTicks = axisTicks(window.y, boxHeight / 55);
  const left = 26 + CHARACTER_WIDTH * Math.max(1, ...yTicks.map(({ label }) => label.length));
  const boxWidth = width - left - 10;
  const xTicks = axisTicks(window.x, boxWidth / 75);
  const x = scale(window.x, [0, boxWidth]);
  const y = scale(window.y, [boxHeight, 0]);
  const frame = { x: left, y: top, width: boxWidth, height: boxHeight };
  return {
    box: [boxWidth, boxHeight],
    place: (point) => [x(point[0]), y(point[1])],
    grid: [
      xTicks.map(({ value }) => line("fx-grid", [x(value), 0], [x(value), boxHeight])),
      yTicks.map(({ value }) => line("fx-grid", [0, y(value)], [boxWidth, y(value)])),
    ],
    around: (...content) => [
      h("rect", { class: "fx-outside", ...frame }),
      // An inner svg clips to the axes without an id, which several pictures on one page could not share.
      h("svg", { role: "none", ...frame }, content),
      xTicks.map(({ value, label }) => text("fx-tick", [left + x(value), top + boxHeight + 11], label)),
      yTicks.map(({ value, label }) => text("fx-tick", [left - 6, top + y(value)], label, "end")),
      text("fx-axis", [left + boxWidth / 2, height - 8], shorten(names[0], boxWidth)),
      upright(top + boxHeight / 2, shorten(names[1], boxHeight)),
    ],
  };
}

/** The name of a vertical axis, centred on a height. */
export function upright(middle: number, label: string): Markup {
  return h("g", { transform: `translate(8 ${round(middle)}) rotate(-90)` }, text("fx-axis", [0, 0], label));
}
