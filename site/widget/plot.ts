// The pictures. Each is plain data, which `toHtml` writes as a string, and is styled by `styles/plot.css`.
export { type Markup, toHtml } from "./markup.ts";
export { sliceLegend } from "./plots/legend.ts";
export { linePlot } from "./plots/line.ts";
export { type SliceStyle, slicePlot } from "./plots/slice.ts";
