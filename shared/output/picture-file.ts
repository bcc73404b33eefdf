// A result's picture as an SVG file that stands alone on a slide: 16 by 9, with the answer above it and a key beside it.
import { type Report, unfinishedLine } from "../analyses/report.ts";
import { escapeUnprintable } from "../model/quoted.ts";
import type { Exhibit, Key } from "./exhibit.ts";
import { type Attributes, type Child, h, type Markup, toHtml } from "./markup.ts";
import { dot, line, shorten, text } from "./plots/canvas.ts";
import { paint } from "./plots/paint.ts";

/** In the units of the plots, whose 11 px labels are then 14 pt on a slide. */
const PAGE = { width: 768, height: 432, margin: 20, line: 16 };
const KEY_WIDTH = 240;
/** The file's own size is that of a slide. */
const ZOOM = 1280 / PAGE.width;
/** Running text is narrower than the digits and capitals that `CHARACTER_WIDTH` allows for. */
const LETTER_WIDTH = 6.4;
const FONT = "Arial, Helvetica, 'Liberation Sans', sans-serif";

/** The light colours of the widget. */
export const COLOURS: Record<string, string> = {
  background: "#ffffff",
  surface: "#f6f8fa",
  text: "#1b2330",
  muted: "#566173",
  border: "#d8dee7",
  accent: "#2457c5",
  region: "#0b7362",
  critical: "#b8400c",
  "region-fill": "#ddebe9",
};

/** Breaks a text at spaces, into lines that fit a width. */
function wrap(words: string, pixels: number): string[] {
  const room = Math.floor(pixels / LETTER_WIDTH);
  return words.match(new RegExp(`\\S.{0,${room - 1}}(?=\\s|$)|\\S{1,${room}}`, "gsu")) ?? [];
}

function swatch({ shape, className }: Key): Markup {
  if (typeof shape === "number") return text(className, [10, 0], String(shape));
  if (shape === "line") return line(className, [3, 0], [17, 0]);
  if (shape === "dot") return dot(className, [10, 0], 5);
  return h("rect", { class: className, x: 4, y: -6, width: 12, height: 12, rx: 2 });
}

/** The key, as far as it fits a height. */
function keyOf(keys: Key[], height: number): Child {
  let y = 12;
  return keys.map((key, at) => {
    if (y === Infinity) return null;
    const lines = wrap(shorten(key.label, 3 * KEY_WIDTH), KEY_WIDTH - 28);
    const top = y;
    y += lines.length * 14 + 6;
    if (y > height - 14 && at < keys.length - 1) {
      y = Infinity;
      return text("fx-tick", [28, top], `and ${keys.length - at} more`, "start");
    }
    return h(
      "g",
      { transform: `translate(0 ${top})` },
      swatch(key),
      lines.map((part, row) => text("fx-value", [28, 14 * row], part, "start")),
    );
  });
}

/** Takes out what only a browser understands: variables, and one `svg` inside another. */
function plain({ tag, attributes, children }: Markup): Markup {
  const inner = children.map((child) => (typeof child === "string" ? child : plain(child)));
  if (tag === "svg") {
    const { x = 0, y = 0, width, height, role } = attributes;
    const clip = role === "none" && h("clipPath", { id: "axes" }, h("rect", { width, height }));
    return h(
      "g",
      { transform: `translate(${x} ${y})` },
      clip,
      h("g", { "clip-path": clip ? "url(#axes)" : undefined }, inner),
    );
  }
  const written: Attributes = {};
  for (const [name, value] of Object.entries(attributes)) {
    const colour = /^var\(--fx-(.+)\)$/.exec(`${value}`)?.[1];
    if (value !== "") written[name] = colour ? COLOURS[colour] : value;
  }
  return h(tag, written, inner);
}

export interface PictureFile {
  svg: string;
  width: number;
  height: number;
}

function place(x: number, y: number, content: Child): Markup {
  return plain(paint(h("g", { transform: `translate(${Math.round(x)} ${Math.round(y)})` }, content)));
}

/** What is unfinished, the answer and its meaning, with the height that they take. */
function titleOf(report: Report, warning: string | undefined, width: number): [Markup[], number] {
  const { outcome, heading, lines, figures = [] } = report;
  const meaning = [...lines, ...figures].map((one) => one.replace(/[^.]$/, "$&.")).join(" ");
  const paragraphs = [
    [outcome === "limit" ? unfinishedLine(report) : (warning ?? ""), "fx-tag fx-limiting", 12, 1.15],
    [heading, "fx-tag fx-value", 18, 1.8],
    [meaning, "fx-tick", 12, 1],
  ] as const;
  let bottom = 0;
  const rows = paragraphs.flatMap(([words, className, size, breadth]) =>
    wrap(words, width / breadth).map((row) => {
      const node = paint(text(className, [0, bottom + size * 0.7], row, "start"));
      node.attributes["font-size"] = size;
      bottom += size * 1.4;
      return plain(node);
    }),
  );
  return [rows, Math.round(bottom)];
}

export function pictureFile(report: Report, exhibit: Exhibit): PictureFile {
  const { width, margin } = PAGE;
  const inside = width - 2 * margin;
  const [title, titleHeight] = titleOf(report, exhibit.warning, inside);
  const foot = wrap(exhibit.footnote ?? "", inside);
  const top = margin + titleHeight + 6;
  const below = margin - 6 + foot.length * PAGE.line;
  const room = Math.max(200, PAGE.height - top - below);

  // The plot takes the width that its key leaves.
  const drawBeside = (key: number): Markup => exhibit.draw({ width: inside - key - margin, height: room });
  const longest = Math.max(0, ...exhibit.keys(drawBeside(KEY_WIDTH)).map(({ label }) => label.length));
  const keyWidth = Math.min(KEY_WIDTH, Math.ceil(28 + LETTER_WIDTH * longest));
  const plot = drawBeside(keyWidth);
  const [plotWidth, plotHeight] = [Number(plot.attributes.width), Number(plot.attributes.height)];
  const left = (width - plotWidth - margin - keyWidth) / 2;
  const spare = Math.max(0, room - plotHeight) / 2;

  const height = Math.max(PAGE.height, top + plotHeight + below);
  const size = { width: Math.round(width * ZOOM), height: Math.round(height * ZOOM) };
  const root = h(
    "svg",
    {
      xmlns: "http://www.w3.org/2000/svg",
      viewBox: `0 0 ${width} ${height}`,
      ...size,
      role: "img",
      "font-family": FONT,
      "font-size": 11,
    },
    h("title", {}, report.heading),
    h("desc", {}, `${plot.attributes["aria-label"]}`),
    h("rect", { width, height, fill: COLOURS.background }),
    h("g", { transform: `translate(${margin} ${margin - 4})` }, title),
    place(left, top + spare, plot),
    place(left + plotWidth + margin, top + spare, keyOf(exhibit.keys(plot), room - spare)),
    place(
      margin,
      height - below,
      foot.map((words, row) => text("fx-tick", [0, (row + 0.8) * PAGE.line], words, "start")),
    ),
  );
  // XML has no way to write most control characters, or the last two of Unicode's first plane.
  const svg = escapeUnprintable(toHtml(root)).replace(/[\uFFFE\uFFFF]/g, "\uFFFD");
  return { svg: `<?xml version="1.0" encoding="UTF-8"?>\n${svg}\n`, ...size };
}
