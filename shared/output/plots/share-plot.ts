import { h, type Markup } from "../markup.ts";
import { canvas, DEFAULT_HEIGHT, DEFAULT_WIDTH, dot, round, type Size, text } from "./canvas.ts";

const COLUMNS = 25;
const ROWS = 20;
const CAPTION_HEIGHT = 26;

/** Draws a probability as a field of dots, of which that share is feasible. */
export function sharePlot(share: number, size: Size = {}): Markup {
  const { width = DEFAULT_WIDTH, height = DEFAULT_HEIGHT } = size;
  const total = COLUMNS * ROWS;
  const failing = Math.round((1 - share) * total);
  const step = Math.min(width / COLUMNS, (height - CAPTION_HEIGHT) / ROWS);
  const left = (width - step * COLUMNS) / 2;
  const dots = Array.from({ length: total }, (_, place) => {
    const x = round(left + step * ((place % COLUMNS) + 0.5));
    const y = round(step * (Math.floor(place / COLUMNS) + 0.5));
    return dot(place < total - failing ? "fx-served" : "fx-failed", [x, y], round(step * 0.34));
  });
  const count = failing === 0 ? "Fewer than 1" : `About ${failing}`;
  const caption = `${count} in ${total} ${failing > 1 ? "are" : "is"} infeasible`;
  const bottom = Math.ceil(step * ROWS) + CAPTION_HEIGHT;
  return canvas(width, bottom, caption, h("g", {}, dots), text("fx-axis", [width / 2, bottom - 9], caption));
}
